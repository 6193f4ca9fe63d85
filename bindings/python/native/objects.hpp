// Python's own objects as the typed values of ffperm.h, and back.
#pragma once

#include "boundary.hpp"

namespace ffperm::python {

// Null for an object that stands for no typed value.
std::optional<ff_type> type_of(py::handle object);

// An object's bytes, which last as long as this and the object do.
class ObjectValue {
 public:
  // `type` is the object's own, or the one that it shares with the others of its list. An Error
  // names `row`.
  ObjectValue(py::handle object, const ff_type& type, size_t row = FF_NOWHERE);
  ObjectValue(const ObjectValue&) = delete;
  ObjectValue& operator=(const ObjectValue&) = delete;
  ~ObjectValue() = default;

  [[nodiscard]] const ff_value& get() const { return value_; }
  [[nodiscard]] std::string_view bytes() const {
    return {static_cast<const char*>(value_.data), value_.len};
  }

 private:
  std::string_view integer_text(py::handle integer);
  std::string_view text_of(PyObject* made, size_t row);
  template <class T>
  std::string_view bytes_of(T number);

  ff_value value_;
  std::array<char, 24> room_;
  py::object held_;
};

// The object of a result. A time is of the class of `old`, the value that it came from,
// and a time keeps its zone.
py::object object_of(std::string_view bytes, const ff_type& type, py::handle old);

}  // namespace ffperm::python
