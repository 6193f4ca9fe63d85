#include "key/derivation.hpp"

#include <sodium.h>

namespace ff {
namespace {

// Appends a field's length, and returns the room for its `size` bytes.
std::span<u8> append_field(std::vector<u8>& message, size_t size) {
  message.resize(message.size() + field_length_bytes + size);
  const std::span<u8> field = std::span(message).last(field_length_bytes + size);
  to_bytes(u64{size}, field.first(field_length_bytes));
  return field.last(size);
}

void append_integer(std::vector<u8>& message, const Big& value) {
  to_bytes(value, append_field(message, byte_length_vartime(value)));
}

}  // namespace

Derivation::Derivation(const Secret& secret, const Big& n, const Shape& shape) : secret_(secret) {
  require_sodium();
  std::vector<u8> shape_bytes;
  for (const ShapeRun& run : shape) {
    append_integer(shape_bytes, run.length);
    append_integer(shape_bytes, run.count);
  }
  fields_.reserve(2 * field_length_bytes + byte_length_vartime(n) + shape_bytes.size());
  append_integer(fields_, n);
  std::ranges::copy(shape_bytes, append_field(fields_, shape_bytes.size()).begin());
}

DerivedKeys Derivation::keys(Bytes tweak) const {
  static constexpr std::array<u8, 16> salt{};
  std::array<u8, 16> personal{};
  std::ranges::copy(derivation_label, personal.begin());
  std::array<u8, field_length_bytes> tweak_length{};
  to_bytes(u64{tweak.size()}, tweak_length);

  DerivedKeys keys;
  Wiped<crypto_generichash_blake2b_state> state;
  crypto_generichash_blake2b_init_salt_personal(&state, secret_.data(), secret_.size(),
                                                keys.digest_.size(), salt.data(), personal.data());
  for (const Bytes part : {Bytes(fields_), Bytes(tweak_length), tweak}) {
    crypto_generichash_blake2b_update(&state, part.data(), part.size());
  }
  crypto_generichash_blake2b_final(&state, keys.digest_.data(), keys.digest_.size());
  return keys;
}

}  // namespace ff
