// What the calls on one value and those on columns share.
#pragma once

#include "objects.hpp"

namespace ffperm::python {

// Decrypts with `from` and then encrypts with `to`. One of the two may be null.
struct Ciphers {
  const ff_cipher* from;
  const ff_cipher* to;

  static Ciphers of(const Cipher* source, const Cipher* target) {
    return {source != nullptr ? source->get() : nullptr,
            target != nullptr ? target->get() : nullptr};
  }

  // That of the cipher which reads the values.
  [[nodiscard]] const ff_cipher_info& reader() const;

  // As ff_result_type. A TypeError calls the values `name`.
  [[nodiscard]] ff_type result_type(const ff_type& type, std::string_view name) const;
};

// Cipher.encrypt, decrypt or rekey for one value or a short list, which need no NumPy. Gives
// NotImplemented for all else.
py::object convert_few(const Ciphers& ciphers, py::handle value, py::handle m, py::handle tweaks,
                       py::handle errors);

}  // namespace ffperm::python
