// What the bindings share: buffers, integers, strings and errors between Python and the C API.
//
// The typed package checks every argument's type first. That matters, because pybind11's own
// TypeError would print the arguments, secrets included.
#pragma once

#include <pybind11/pybind11.h>

#include <deque>
#include <string>
#include <vector>

#include "ffperm.hpp"
#include "view.hpp"

namespace ffperm::python {

void bind_key(py::module_& module);
void bind_ff1(py::module_& module);
void bind_cipher(py::module_& module);
void bind_columns(py::module_& module);

// Makes ffperm.Error, TypeError or MemoryError the pending exception.
void set_python_error(const Error& error);

// The same for the exception being handled, outside pybind11's own calls.
void raise_current_exception() noexcept;

// Runs call(ff_error&) without the GIL, and throws if it fails.
template <class Call>
void call_unlocked(const Call& call) {
  const py::gil_scoped_release unlocked;
  detail::check(call);
}

// A (data, offsets) pair as ff_strings, or None as NULL.
class StringsView {
 public:
  explicit StringsView(py::handle pair);

  [[nodiscard]] const ff_strings* get() const { return data_ ? &strings_ : nullptr; }

 private:
  std::optional<View<const char>> data_;
  std::optional<View<const int64_t>> offsets_;
  ff_strings strings_{};
};

// Python ints of any size as ff_ints.
class Integers {
 public:
  explicit Integers(const py::iterable& numbers);
  explicit Integers(const View<const int64_t>& numbers);

  [[nodiscard]] const ff_int* data() const { return integers_.data(); }
  [[nodiscard]] size_t size() const { return integers_.size(); }

 private:
  std::deque<std::string> magnitudes_;
  std::vector<uint64_t> big_endian_words_;
  std::vector<ff_int> integers_;
};

// A str's UTF-8, which lives as long as the str. A lone surrogate is an Error with its position.
std::string_view utf8_of(py::handle text, size_t row = FF_NOWHERE);

// Takes strings that the library returned, as a (data, offsets) pair of arrays that owns them.
py::tuple adopt(ff_strings* strings);

// A list of str or bytes as a (data, offsets) pair, and back as a list of str.
py::tuple pack(const py::list& rows);
py::list unpack(const py::tuple& pair);

}  // namespace ffperm::python
