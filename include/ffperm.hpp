// RAII and exceptions over ffperm.h, which documents every call. get() gives the C handle, for the
// calls that are not wrapped here.
#ifndef FFPERM_HPP
#define FFPERM_HPP

#include <array>
#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <stdexcept>
#include <string>
#include <string_view>
#include <type_traits>
#include <vector>

#include "ffperm.h"

namespace ffperm {

using Bytes = std::span<const std::uint8_t>;

class Error : public std::runtime_error {
 public:
  Error(ff_status status, const ff_error& where)
      : std::runtime_error(where.reason != nullptr ? where.reason : ff_status_message(status)),
        status_(status),
        where_(where) {}

  [[nodiscard]] ff_status status() const { return status_; }
  // The row and the character at fault, or FF_NOWHERE.
  [[nodiscard]] std::size_t index() const { return where_.index; }
  [[nodiscard]] std::size_t position() const { return where_.position; }

 private:
  ff_status status_;
  ff_error where_;
};

namespace detail {

// Runs call(ff_error&), and throws if it fails.
template <class Call>
void check(const Call& call) {
  ff_error where{FF_NOWHERE, FF_NOWHERE, nullptr};
  const ff_status status = call(where);
  if (status != FF_OK) throw Error(status, where);
}

inline void check(ff_status status) {
  check([status](ff_error& /*where*/) { return status; });
}

template <auto Free>
struct Release {
  template <class Handle>
  void operator()(Handle* handle) const {
    Free(handle);
  }
};

}  // namespace detail

inline std::array<std::uint8_t, FF_SECRET_BYTES> generate_secret() {
  std::array<std::uint8_t, FF_SECRET_BYTES> secret{};
  detail::check(ff_secret_generate(secret.data(), secret.size()));
  return secret;
}

// The secret in the text of a secret file.
inline std::array<std::uint8_t, FF_SECRET_BYTES> parse_secret(
    std::string_view text, const std::optional<std::string>& passphrase = std::nullopt) {
  std::array<std::uint8_t, FF_SECRET_BYTES> secret{};
  detail::check([&](ff_error& where) {
    return ff_secret_parse(secret.data(), secret.size(), text.data(), text.size(),
                           passphrase ? passphrase->data() : nullptr,
                           passphrase ? passphrase->size() : 0, &where);
  });
  return secret;
}

class Key {
 public:
  Key(Bytes secret, std::uint64_t n, const ff_options& options = FF_OPTIONS_INIT) {
    ff_key* key = nullptr;
    detail::check(ff_key_new(&key, secret.data(), secret.size(), n, &options));
    key_.reset(key);
  }
  // N as big-endian bytes.
  Key(Bytes secret, Bytes n, const ff_options& options = FF_OPTIONS_INIT) {
    ff_key* key = nullptr;
    detail::check(
        ff_key_new_wide(&key, secret.data(), secret.size(), n.data(), n.size(), &options));
    key_.reset(key);
  }

  [[nodiscard]] const ff_key* get() const { return key_.get(); }

  [[nodiscard]] std::uint64_t encrypt(std::uint64_t x, std::int64_t m = 1) const {
    detail::check(ff_encrypt(get(), x, m, &x));
    return x;
  }
  [[nodiscard]] std::uint64_t decrypt(std::uint64_t y, std::int64_t m = 1) const {
    detail::check(ff_decrypt(get(), y, m, &y));
    return y;
  }

  void encrypt_in_place(std::span<std::uint64_t> values, std::int64_t m = 1) const {
    in_place(ff_encrypt_batch, values, m);
  }
  void decrypt_in_place(std::span<std::uint64_t> values, std::int64_t m = 1) const {
    in_place(ff_decrypt_batch, values, m);
  }

  [[nodiscard]] std::vector<std::uint64_t> orbit(std::uint64_t x, std::size_t count,
                                                 std::int64_t start = 0,
                                                 std::int64_t step = 1) const {
    std::vector<std::uint64_t> values(count);
    detail::check(ff_orbit(get(), x, count, start, step, values.data()));
    return values;
  }

  [[nodiscard]] std::vector<ff_run> cycle_structure() const {
    std::size_t count = 0;
    detail::check(ff_run_count(get(), &count));
    std::vector<ff_run> runs(count);
    detail::check(ff_cycle_structure(get(), runs.data(), count));
    return runs;
  }

  [[nodiscard]] std::uint64_t cycle_length(std::uint64_t x) const {
    detail::check(ff_cycle_length(get(), x, &x));
    return x;
  }

  [[nodiscard]] std::optional<std::uint64_t> distance(std::uint64_t x, std::uint64_t y) const {
    std::uint64_t m = 0;
    int found = 0;
    detail::check(ff_distance(get(), x, y, &m, &found));
    return found != 0 ? std::optional(m) : std::nullopt;
  }

 private:
  void in_place(decltype(ff_encrypt_batch) call, std::span<std::uint64_t> values,
                std::int64_t m) const {
    detail::check([&](ff_error& where) {
      return call(get(), values.data(), values.size(), m, values.data(), &where.index);
    });
  }

  std::unique_ptr<ff_key, detail::Release<ff_key_free>> key_;
};

class Cipher {
 public:
  Cipher(Bytes secret, std::string_view spec,
         const ff_cipher_options& options = FF_CIPHER_OPTIONS_INIT) {
    ff_cipher* cipher = nullptr;
    detail::check([&](ff_error& where) {
      return ff_cipher_new(&cipher, secret.data(), secret.size(), spec.data(), spec.size(),
                           &options, &where);
    });
    cipher_.reset(cipher);
  }

  [[nodiscard]] const ff_cipher* get() const { return cipher_.get(); }

  [[nodiscard]] std::string encrypt(std::string_view value, std::int64_t m = 1) const {
    return iterate(ff_cipher_encrypt, value, m);
  }
  [[nodiscard]] std::string decrypt(std::string_view value, std::int64_t m = 1) const {
    return iterate(ff_cipher_decrypt, value, m);
  }

  // One value of a type that has a width, which is the size of T.
  template <class T>
  [[nodiscard]] T encrypt_value(const ff_type& type, T value, std::int64_t m = 1,
                                const ff_value* tweak = nullptr) const {
    return iterate_value(ff_encrypt_value, type, value, m, tweak);
  }
  template <class T>
  [[nodiscard]] T decrypt_value(const ff_type& type, T value, std::int64_t m = 1,
                                const ff_value* tweak = nullptr) const {
    return iterate_value(ff_decrypt_value, type, value, m, tweak);
  }

 private:
  template <class T>
  T iterate_value(decltype(ff_encrypt_value) call, const ff_type& type, T value, std::int64_t m,
                  const ff_value* tweak) const {
    static_assert(std::is_trivially_copyable_v<T>);
    const ff_value given{type, &value, sizeof value};
    detail::check([&](ff_error& where) {
      return call(get(), &given, m, tweak, nullptr, &value, sizeof value, nullptr, &where);
    });
    return value;
  }

  std::string iterate(decltype(ff_cipher_encrypt) call, std::string_view value,
                      std::int64_t m) const {
    std::array<char, std::size_t{2} * FF_MAX_VALUE_BYTES> near;
    std::vector<char> far(value.size() > FF_MAX_VALUE_BYTES ? value.size() + FF_MAX_VALUE_BYTES
                                                            : 0);
    const std::span<char> result = far.empty() ? std::span<char>(near) : far;
    std::size_t size = 0;
    detail::check([&](ff_error& where) {
      return call(get(), value.data(), value.size(), m, result.data(), result.size(), &size,
                  &where);
    });
    return {result.data(), size};
  }

  std::unique_ptr<ff_cipher, detail::Release<ff_cipher_free>> cipher_;
};

// The type of the results. Either cipher may be null.
inline ff_type result_type(const ff_cipher* from, const ff_cipher* to, const ff_type& type) {
  ff_type result{};
  detail::check([&](ff_error& where) { return ff_result_type(from, to, &type, &result, &where); });
  return result;
}

struct ConvertedColumn {
  std::unique_ptr<ff_column, detail::Release<ff_column_free>> values;
  std::vector<std::uint8_t> outcomes;  // an FF_ROW_* for each row
};

inline ConvertedColumn convert_column(const ff_conversion& conversion, const ff_column& values) {
  ConvertedColumn result{nullptr, std::vector<std::uint8_t>(values.count)};
  ff_column* out = nullptr;
  detail::check([&](ff_error& where) {
    return ff_convert_column(&conversion, &values, &out, result.outcomes.data(), &where);
  });
  result.values.reset(out);
  return result;
}

class FF1 {
 public:
  explicit FF1(Bytes key, std::string_view alphabet = "0123456789",
               const ff_ff1_options& options = FF_FF1_OPTIONS_INIT) {
    ff_ff1* ff1 = nullptr;
    detail::check([&](ff_error& where) {
      return ff_ff1_new_text(&ff1, key.data(), key.size(), alphabet.data(), alphabet.size(),
                             &options, &where);
    });
    ff1_.reset(ff1);
  }

  [[nodiscard]] const ff_ff1* get() const { return ff1_.get(); }

  [[nodiscard]] std::string encrypt(std::string_view text, Bytes tweak = {}) const {
    return apply(ff_ff1_encrypt_text, text, tweak);
  }
  [[nodiscard]] std::string decrypt(std::string_view text, Bytes tweak = {}) const {
    return apply(ff_ff1_decrypt_text, text, tweak);
  }

 private:
  std::string apply(decltype(ff_ff1_encrypt_text) call, std::string_view text, Bytes tweak) const {
    std::string result(4 * text.size(), '\0');
    std::size_t size = 0;
    detail::check([&](ff_error& where) {
      return call(get(), text.data(), text.size(), tweak.data(), tweak.size(), result.data(),
                  result.size(), &size, &where);
    });
    result.resize(size);
    return result;
  }

  std::unique_ptr<ff_ff1, detail::Release<ff_ff1_free>> ff1_;
};

}  // namespace ffperm

#endif  // FFPERM_HPP
