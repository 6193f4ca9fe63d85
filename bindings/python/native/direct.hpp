// Short paths for one value, as plain built-in functions: pybind11's dispatch costs as much as FF1.
// They give None for anything unusual, refusals included, and leave that to the general path.
#pragma once

#include "boundary.hpp"

namespace ffperm::python {

// A function of two arguments that gives Call(handle, first, second), and keeps the handle alive.
template <class Handle, py::object (*Call)(const Handle&, py::handle, py::handle)>
py::object direct(const py::object& handle) {
  struct Self {
    py::object owner;
    const Handle& handle;
  };
  const auto call = [](PyObject* capsule, PyObject* const* arguments,
                       Py_ssize_t count) noexcept -> PyObject* {
    if (count != 2) return PyErr_Format(PyExc_TypeError, "expected two arguments");
    const auto* self = static_cast<const Self*>(PyCapsule_GetPointer(capsule, nullptr));
    try {
      return Call(self->handle, arguments[0], arguments[1]).release().ptr();
    } catch (const std::exception&) {
      return py::none().release().ptr();
    }
  };
  static PyMethodDef definition{"direct",
                                reinterpret_cast<PyCFunction>(reinterpret_cast<void (*)()>(+call)),
                                METH_FASTCALL, nullptr};

  const py::capsule capsule(new Self{handle, handle.cast<const Handle&>()},
                            [](void* self) { delete static_cast<Self*>(self); });
  PyObject* const function = PyCFunction_New(&definition, capsule.ptr());
  if (function == nullptr) throw py::error_already_set();
  return py::reinterpret_steal<py::object>(function);
}

}  // namespace ffperm::python
