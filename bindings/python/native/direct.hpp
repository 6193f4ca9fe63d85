// Short paths for one value, as plain built-in functions: pybind11's dispatch costs as much as FF1.
#pragma once

#include "boundary.hpp"

namespace ffperm::python {

// A function that gives Call(handle, its arguments), and keeps the handle alive.
template <class Handle, py::object (*Call)(const Handle&, std::span<PyObject* const>)>
py::object built_in(const py::object& handle) {
  struct Self {
    py::object owner;
    const Handle& handle;
  };
  const auto call = [](PyObject* capsule, PyObject* const* arguments,
                       Py_ssize_t count) noexcept -> PyObject* {
    const auto* self = static_cast<const Self*>(PyCapsule_GetPointer(capsule, nullptr));
    try {
      return Call(self->handle, {arguments, static_cast<size_t>(count)}).release().ptr();
    } catch (const std::exception&) {
      raise_current_exception();
      return nullptr;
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

template <class Handle, py::object (*Call)(const Handle&, py::handle, py::handle)>
py::object call_or_none(const Handle& handle, std::span<PyObject* const> arguments) {
  if (arguments.size() != 2) throw py::type_error("expected two arguments");
  try {
    return Call(handle, arguments[0], arguments[1]);
  } catch (const std::exception&) {
    return py::none();
  }
}

// Such a function of two arguments, which gives None for anything unusual, refusals included, and
// leaves that to the general path.
template <class Handle, py::object (*Call)(const Handle&, py::handle, py::handle)>
py::object direct(const py::object& handle) {
  return built_in<Handle, call_or_none<Handle, Call>>(handle);
}

}  // namespace ffperm::python
