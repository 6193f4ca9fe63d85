// Python's buffer protocol, for both extension modules.
#pragma once

#include <pybind11/pybind11.h>

#include <cstdint>

namespace ffperm::python {

namespace py = pybind11;

// A contiguous buffer of T, held for as long as this lives. T is const for input.
template <class T>
class View {
 public:
  explicit View(py::handle object) {
    const int flags = std::is_const_v<T> ? PyBUF_SIMPLE : PyBUF_WRITABLE;
    if (PyObject_GetBuffer(object.ptr(), &buffer_, flags) != 0) throw py::error_already_set();
  }
  View(const View&) = delete;
  View& operator=(const View&) = delete;
  ~View() { PyBuffer_Release(&buffer_); }

  [[nodiscard]] T* data() const { return static_cast<T*>(buffer_.buf); }
  [[nodiscard]] size_t size() const { return static_cast<size_t>(buffer_.len) / sizeof(T); }

  // The data of an output that must hold `count` elements.
  [[nodiscard]] T* sized(size_t count) const {
    if (size() != count) throw py::value_error("the output buffer has the wrong size");
    return data();
  }

 private:
  Py_buffer buffer_{};
};

using ByteView = View<const uint8_t>;

}  // namespace ffperm::python
