// _native.Key. Wide values are big-endian bytes, `width` each.
#include "direct.hpp"

namespace ffperm::python {
namespace {

Key make_key(py::handle secret_bytes, py::handle n_bytes, py::handle tweak_bytes, uint32_t shape,
             py::handle run_bytes, size_t run_width, bool precompute, size_t threads) {
  const ByteView secret(secret_bytes);
  const ByteView n(n_bytes);
  const ByteView tweak(tweak_bytes);
  const ByteView runs(run_bytes);
  ff_options options = FF_OPTIONS_INIT;
  options.tweak = tweak.data();
  options.tweak_len = tweak.size();
  options.threads = threads;
  options.shape = shape;
  options.precompute = precompute ? 1 : 0;
  if (run_width != 0) {
    options.run_count = runs.size() / run_width / 2;
    options.wide_runs = runs.data();
    options.run_width = run_width;
  }
  return {{secret.data(), secret.size()}, Bytes(n.data(), n.size()), options};
}

template <auto Call>
py::object iterate_one(const Key& key, py::handle x, py::handle m) {
  if (!PyLong_CheckExact(x.ptr()) || !PyLong_CheckExact(m.ptr())) return py::none();
  int overflow = 0;
  const int64_t steps = PyLong_AsLongAndOverflow(m.ptr(), &overflow);
  uint64_t value = PyLong_AsUnsignedLong(x.ptr());
  if (value == UINT64_MAX && PyErr_Occurred() != nullptr) {
    PyErr_Clear();
    return py::none();
  }
  if (overflow != 0 || Call(key.get(), value, steps, &value) != FF_OK) return py::none();
  return py::int_(value);
}

void iterate_words(const Key& key, bool decrypt, py::handle x, py::handle m, py::handle tweak_rows,
                   py::handle y) {
  const View<const uint64_t> in(x);
  const View<const int64_t> steps(m);
  const StringsView tweaks(tweak_rows);
  const View<uint64_t> out(y);
  call_unlocked([&](ff_error& error) {
    return (decrypt ? ff_decrypt_each : ff_encrypt_each)(key.get(), in.data(), in.size(),
                                                         steps.data(), steps.size(), tweaks.get(),
                                                         out.sized(in.size()), &error.index);
  });
}

size_t count_of(size_t size, size_t width) {
  if (width == 0 || size % width != 0) throw py::value_error("the buffer holds no whole values");
  return size / width;
}

void iterate_wide(const Key& key, bool decrypt, py::handle x, size_t width, const py::iterable& m,
                  py::handle tweak_rows, py::handle y) {
  const ByteView in(x);
  const Integers steps(m);
  const StringsView tweaks(tweak_rows);
  const View<uint8_t> out(y);
  call_unlocked([&](ff_error& error) {
    return (decrypt ? ff_decrypt_wide : ff_encrypt_wide)(
        key.get(), in.data(), width, count_of(in.size(), width), steps.data(), steps.size(),
        tweaks.get(), out.sized(in.size()), &error.index);
  });
}

void rekey_wide(const Key& from, const Key& to, py::handle x, size_t width, const py::int_& m,
                py::handle y) {
  const ByteView in(x);
  const Integers steps(py::make_tuple(m));
  const View<uint8_t> out(y);
  call_unlocked([&](ff_error& error) {
    return ff_rekey_wide(from.get(), to.get(), in.data(), width, count_of(in.size(), width),
                         steps.data(), out.sized(in.size()), &error.index);
  });
}

void orbit_words(const Key& key, uint64_t x, int64_t start, int64_t step, py::handle y) {
  const View<uint64_t> out(y);
  call_unlocked([&](ff_error& /*error*/) {
    return ff_orbit(key.get(), x, out.size(), start, step, out.data());
  });
}

void orbit_wide(const Key& key, py::handle x, const py::int_& start, const py::int_& step,
                py::handle y) {
  const ByteView in(x);
  const Integers steps(py::make_tuple(start, step));
  const View<uint8_t> out(y);
  call_unlocked([&](ff_error& /*error*/) {
    return ff_orbit_wide(key.get(), in.data(), in.size(), count_of(out.size(), in.size()),
                         steps.data(), steps.data() + 1, out.data());
  });
}

uint8_t* bytes_in(std::string& buffer) { return reinterpret_cast<uint8_t*>(buffer.data()); }

py::bytes cycle_structure(const Key& key, size_t width) {
  size_t count = 0;
  detail::check(ff_run_count(key.get(), &count));
  std::string runs(2 * width * count, '\0');
  detail::check(ff_cycle_structure_wide(key.get(), bytes_in(runs), width, count));
  return runs;
}

py::bytes cycle_length(const Key& key, std::string x) {
  detail::check(ff_cycle_length_wide(key.get(), bytes_in(x), x.size(), bytes_in(x)));
  return x;
}

py::object key_distance(const Key& key, std::string x, py::handle y) {
  int found = 0;
  detail::check(ff_distance_wide(key.get(), bytes_in(x), ByteView(y).sized(x.size()), x.size(),
                                 bytes_in(x), &found));
  if (found == 0) return py::none();
  return py::bytes(x);
}

}  // namespace

void bind_key(py::module_& module) {
  py::class_<Key>(module, "Key")
      .def(py::init(&make_key))
      .def("direct_encrypt", direct<Key, iterate_one<ff_encrypt>>)
      .def("direct_decrypt", direct<Key, iterate_one<ff_decrypt>>)
      .def("iterate_words", iterate_words)
      .def("iterate_wide", iterate_wide)
      .def("rekey", rekey_wide)
      .def("orbit_words", orbit_words)
      .def("orbit_wide", orbit_wide)
      .def("cycle_structure", cycle_structure)
      .def("cycle_length", cycle_length)
      .def("distance", key_distance);
}

}  // namespace ffperm::python
