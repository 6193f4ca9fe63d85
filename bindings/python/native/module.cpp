// ffperm._native: the C API, nearly call for call. _native.pyi has the signatures.
#include "boundary.hpp"

namespace ffperm::python {
namespace {

template <size_t Size>
py::bytes bytes_of(const std::array<uint8_t, Size>& bytes) {
  return {reinterpret_cast<const char*>(bytes.data()), Size};
}

void bind_library(py::module_& module) {
  module.def("version", ff_version);
  module.def("backend", [] {
    const char* name = nullptr;
    detail::check(ff_backend(&name));
    return name;
  });
  module.def("backend_at", ff_backend_at);
}

void bind_secrets(py::module_& module) {
  module.def("generate_secret", [] { return bytes_of(generate_secret()); });
  module.def("secret_from_passphrase", [](py::handle passphrase_bytes, py::handle salt_bytes,
                                          uint32_t passes, uint32_t memory_kib) {
    const View<const char> passphrase(passphrase_bytes);
    const ByteView salt(salt_bytes);
    if (salt.size() != FF_SALT_BYTES) {
      throw Error(FF_ERR_ARGUMENT, {FF_NOWHERE, FF_NOWHERE, "the salt must be 16 bytes"});
    }
    std::array<uint8_t, FF_SECRET_BYTES> secret{};
    call_unlocked([&](ff_error& error) {
      return ff_secret_from_passphrase(secret.data(), secret.size(), passphrase.data(),
                                       passphrase.size(), salt.data(), passes, memory_kib, &error);
    });
    return bytes_of(secret);
  });
  // None if the text needs a passphrase, and there is none.
  module.def("parse_secret", [](py::handle text_bytes, py::handle passphrase_bytes) -> py::object {
    const View<const char> text(text_bytes);
    std::optional<View<const char>> passphrase;
    if (!passphrase_bytes.is_none()) passphrase.emplace(passphrase_bytes);
    std::array<uint8_t, FF_SECRET_BYTES> secret{};
    ff_status status = FF_OK;
    call_unlocked([&](ff_error& error) {
      status = ff_secret_parse(secret.data(), secret.size(), text.data(), text.size(),
                               passphrase ? passphrase->data() : nullptr,
                               passphrase ? passphrase->size() : 0, &error);
      return status == FF_ERR_PASSPHRASE ? FF_OK : status;
    });
    if (status == FF_ERR_PASSPHRASE) return py::none();
    return bytes_of(secret);
  });
  module.def("fingerprint", [](py::handle secret_bytes) {
    const ByteView secret(secret_bytes);
    std::array<uint8_t, FF_FINGERPRINT_BYTES> fingerprint{};
    detail::check(ff_secret_fingerprint(secret.data(), secret.size(), fingerprint.data()));
    return bytes_of(fingerprint);
  });
}

}  // namespace
}  // namespace ffperm::python

PYBIND11_MODULE(_native, module) {
  using namespace ffperm::python;
  // NOLINTNEXTLINE(performance-unnecessary-value-param): pybind11 fixes the signature
  py::register_local_exception_translator([](std::exception_ptr thrown) {
    try {
      if (thrown) std::rethrow_exception(thrown);
    } catch (const ffperm::Error& error) {
      set_python_error(error);
    }
  });
  bind_library(module);
  bind_secrets(module);
  bind_key(module);
  bind_ff1(module);
  bind_cipher(module);
  bind_columns(module);
  module.def("pack", pack);
  module.def("unpack", unpack);
}
