#include "objects.hpp"

#include <datetime.h>

#include <charconv>
#include <chrono>
#include <cstring>

namespace ffperm::python {
namespace {

namespace chrono = std::chrono;
using Micros = chrono::sys_time<chrono::microseconds>;

py::object checked(PyObject* made) {
  if (made == nullptr) throw py::error_already_set();
  return py::reinterpret_steal<py::object>(made);
}

// A class that is never imported here: a module that is not loaded has made no values.
class LoadedClass {
 public:
  constexpr LoadedClass(const char* module, const char* name) : module_(module), name_(name) {}

  bool has(py::handle object) {
    if (class_ == nullptr) {
      PyObject* const module = PyDict_GetItemString(PyImport_GetModuleDict(), module_);
      if (module == nullptr || !py::hasattr(module, name_)) return false;
      class_ = py::getattr(module, name_).release().ptr();
    }
    return PyObject_TypeCheck(object.ptr(), reinterpret_cast<PyTypeObject*>(class_)) != 0;
  }
  // Requires that `has` was true once.
  [[nodiscard]] py::handle get() const { return class_; }

 private:
  const char* module_;
  const char* name_;
  PyObject* class_ = nullptr;
};

// The GIL guards these.
LoadedClass decimal_class("decimal", "Decimal"), uuid_class("uuid", "UUID");
LoadedClass ipv4_class("ipaddress", "IPv4Address"), ipv6_class("ipaddress", "IPv6Address");
LoadedClass numpy_integer("numpy", "integer"), numpy_duration("numpy", "timedelta64");
LoadedClass numpy_float32("numpy", "float32");

// How far a datetime is ahead of UTC, or None if it is no instant.
py::object offset_of(py::handle time) {
  if (!PyDateTime_Check(time.ptr())) return py::none();
  PyObject* const zone = PyDateTime_DATE_GET_TZINFO(time.ptr());
  if (zone == Py_None) return py::none();
  if (zone == PyDateTime_TimeZone_UTC) return checked(PyDelta_FromDSU(0, 0, 0));
  static PyObject* const name = PyUnicode_InternFromString("utcoffset");
  return checked(PyObject_CallMethodNoArgs(time.ptr(), name));
}

bool has_zone(py::handle time) { return !offset_of(time).is_none(); }

// Requires a date, or a datetime, whose zone is ignored.
Micros clock_reading(py::handle time) {
  PyObject* const object = time.ptr();
  const chrono::sys_days day = chrono::year(PyDateTime_GET_YEAR(object)) /
                               PyDateTime_GET_MONTH(object) / PyDateTime_GET_DAY(object);
  if (!PyDateTime_Check(object)) return day;
  return day + chrono::hours(PyDateTime_DATE_GET_HOUR(object)) +
         chrono::minutes(PyDateTime_DATE_GET_MINUTE(object)) +
         chrono::seconds(PyDateTime_DATE_GET_SECOND(object)) +
         chrono::microseconds(PyDateTime_DATE_GET_MICROSECOND(object));
}

Micros in_utc(py::handle time) {
  const py::object offset = offset_of(time);
  if (offset.is_none()) return clock_reading(time);
  return clock_reading(time) - chrono::days(PyDateTime_DELTA_GET_DAYS(offset.ptr())) -
         chrono::seconds(PyDateTime_DELTA_GET_SECONDS(offset.ptr())) -
         chrono::microseconds(PyDateTime_DELTA_GET_MICROSECONDS(offset.ptr()));
}

py::object time_like(py::handle old, Micros time) {
  const auto midnight = chrono::floor<chrono::days>(time);
  const chrono::year_month_day date(midnight);
  const chrono::hh_mm_ss clock(time - midnight);
  const auto small = [](auto number) { return static_cast<int>(number); };
  const int year = int{date.year()}, month = small(unsigned{date.month()});
  const int day = small(unsigned{date.day()}), hour = small(clock.hours().count());
  const int minute = small(clock.minutes().count()), second = small(clock.seconds().count());
  const int micros = small(clock.subseconds().count());
  if (PyDate_CheckExact(old.ptr())) return checked(PyDate_FromDate(year, month, day));
  if (!PyDateTime_Check(old.ptr())) return old.attr("replace")(year, month, day);
  const bool is_instant = has_zone(old);
  PyObject* const zone = PyDateTime_DATE_GET_TZINFO(old.ptr());
  py::object moved;
  if (PyDateTime_CheckExact(old.ptr())) {
    moved = checked(PyDateTimeAPI->DateTime_FromDateAndTime(
        year, month, day, hour, minute, second, micros, is_instant ? PyDateTime_TimeZone_UTC : zone,
        PyDateTimeAPI->DateTimeType));
  } else {  // a subclass may hold more, as pandas' holds nanoseconds
    moved = is_instant ? old.attr("astimezone")(py::handle(PyDateTime_TimeZone_UTC))
                       : py::reinterpret_borrow<py::object>(old);
    moved = moved.attr("replace")(year, month, day, hour, minute, second, micros);
  }
  if (!is_instant || zone == PyDateTime_TimeZone_UTC) return moved;
  static PyObject* const name = PyUnicode_InternFromString("astimezone");
  return checked(PyObject_CallMethodOneArg(moved.ptr(), name, zone));
}

template <class T>
T number_in(std::string_view bytes) {
  T number;
  std::memcpy(&number, bytes.data(), sizeof number);
  return number;
}

py::object integer_of(std::string_view text) {
  int64_t small = 0;
  if (std::from_chars(text.data(), text.data() + text.size(), small).ec == std::errc()) {
    return py::int_(small);
  }
  return checked(PyLong_FromString(std::string(text).c_str(), nullptr, 10));
}

}  // namespace

std::optional<ff_type> type_of(py::handle object) {
  PyObject* const pointer = object.ptr();
  if (PyUnicode_Check(pointer)) return ff_type{FF_TYPE_TEXT, 0, 0, 0};
  if (PyLong_Check(pointer) && !PyBool_Check(pointer)) return ff_type{FF_TYPE_INT, 0, 0, 0};
  if (PyBytes_Check(pointer) || PyByteArray_Check(pointer)) return ff_type{FF_TYPE_BINARY, 0, 0, 0};
  if (PyFloat_Check(pointer)) return ff_type{FF_TYPE_FLOAT, 8, 0, 0};
  if (PyDateTimeAPI == nullptr) PyDateTime_IMPORT;
  if (PyDateTimeAPI == nullptr) throw py::error_already_set();
  if (PyDateTime_Check(pointer) && !PyDateTime_CheckExact(pointer) &&
      checked(PyObject_RichCompare(pointer, pointer, Py_NE)).ptr() == Py_True) {
    return std::nullopt;  // pandas' NaT
  }
  if (has_zone(object)) return ff_type{FF_TYPE_INSTANT, 8, 6, 0};
  if (PyDateTime_Check(pointer)) return ff_type{FF_TYPE_TIMESTAMP, 8, 6, 0};
  if (PyDate_Check(pointer)) return ff_type{FF_TYPE_DATE, 8, 0, 0};
  if (decimal_class.has(object)) return ff_type{FF_TYPE_DECIMAL, 0, 0, 0};
  if (uuid_class.has(object)) return ff_type{FF_TYPE_UUID, 16, 0, 0};
  if (ipv4_class.has(object) || ipv6_class.has(object)) return ff_type{FF_TYPE_IP, 0, 0, 0};
  if (numpy_float32.has(object)) return ff_type{FF_TYPE_FLOAT, 4, 0, 0};
  if (numpy_integer.has(object) && !numpy_duration.has(object))
    return ff_type{FF_TYPE_INT, 0, 0, 0};
  return std::nullopt;
}

template <class T>
std::string_view ObjectValue::bytes_of(T number) {
  std::memcpy(room_.data(), &number, sizeof number);
  return {room_.data(), sizeof number};
}

std::string_view ObjectValue::text_of(PyObject* made, size_t row) {
  held_ = checked(made);
  return utf8_of(held_, row);
}

std::string_view ObjectValue::integer_text(py::handle integer) {
  int overflow = 0;
  const long long small = PyLong_AsLongLongAndOverflow(integer.ptr(), &overflow);
  if (overflow == 0) {
    return {room_.data(), std::to_chars(room_.data(), room_.data() + room_.size(), small).ptr};
  }
  // Python refuses to print over 4,300 digits. Any number beyond the library's limit can stand in.
  constexpr size_t bits_of_4100_digits = 13620;
  const py::object whole = checked(PyNumber_Index(integer.ptr()));
  if (whole.attr("bit_length")().cast<size_t>() <= bits_of_4100_digits) {
    return text_of(PyNumber_ToBase(whole.ptr(), 10), FF_NOWHERE);
  }
  return text_of(py::str(std::string(FF_MAX_TWEAK_BYTES + 1, '9')).release().ptr(), FF_NOWHERE);
}

ObjectValue::ObjectValue(py::handle object, const ff_type& type, size_t row) {
  std::string_view bytes;
  switch (type.id) {
    case FF_TYPE_TEXT:
    case FF_TYPE_BINARY:
      if (PyUnicode_Check(object.ptr())) {
        bytes = utf8_of(object, row);
        break;
      }
      held_ = checked(PyBytes_FromObject(object.ptr()));
      bytes = held_.cast<std::string_view>();
      break;
    case FF_TYPE_INT:
      bytes = integer_text(object);
      break;
    case FF_TYPE_FLOAT: {
      const auto number = object.cast<double>();
      bytes = type.width == 4 ? bytes_of(static_cast<float>(number)) : bytes_of(number);
      break;
    }
    case FF_TYPE_DATE:
      bytes = bytes_of<int64_t>(
          chrono::floor<chrono::days>(clock_reading(object)).time_since_epoch().count());
      break;
    case FF_TYPE_TIMESTAMP:
    case FF_TYPE_INSTANT:
      bytes = bytes_of<int64_t>(in_utc(object).time_since_epoch().count());
      break;
    case FF_TYPE_UUID: {
      static PyObject* const name = PyUnicode_InternFromString("bytes");
      held_ = checked(PyObject_GetAttr(object.ptr(), name));
      bytes = held_.cast<std::string_view>();
      break;
    }
    default:
      bytes = text_of(PyObject_Str(object.ptr()), row);
  }
  value_ = {type, bytes.data(), bytes.size()};
}

py::object object_of(std::string_view bytes, const ff_type& type, py::handle old) {
  switch (type.id) {
    case FF_TYPE_INT:
      return type.width == 0 ? integer_of(bytes) : py::int_(number_in<int64_t>(bytes));
    case FF_TYPE_UINT:
      return py::int_(number_in<uint64_t>(bytes));
    case FF_TYPE_FLOAT:
      if (type.width == 4) return numpy_float32.get()(number_in<float>(bytes));
      return py::float_(number_in<double>(bytes));
    case FF_TYPE_DECIMAL:
      return decimal_class.get()(py::str(bytes));
    case FF_TYPE_DATE:
      return time_like(old, chrono::sys_days(chrono::days(number_in<int64_t>(bytes))));
    case FF_TYPE_TIMESTAMP:
    case FF_TYPE_INSTANT:
      return time_like(old, Micros(chrono::microseconds(number_in<int64_t>(bytes))));
    case FF_TYPE_UUID:
      return uuid_class.get()(py::none(), py::bytes(bytes));
    case FF_TYPE_IP:
      return py::module_::import("ipaddress").attr("ip_address")(py::str(bytes));
    default:
      return py::str(bytes);
  }
}

}  // namespace ffperm::python
