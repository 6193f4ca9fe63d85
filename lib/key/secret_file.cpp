#include "key/secret_file.hpp"

#include <sodium.h>

#include "support/error.hpp"

namespace ff {
namespace {

[[noreturn]] void refuse_file(const char* reason) { throw Error(Cause::argument, reason); }

[[noreturn]] void refuse_fields() {
  refuse_file("the secret file is damaged: a field is missing, extra or of the wrong length");
}

// The words of a file, one after another.
class FileWords {
 public:
  // The text is ASCII, so dropping a byte-order mark and all zero bytes undoes UTF-16.
  explicit FileWords(std::string_view text) {
    for (const std::string_view mark : {"\xef\xbb\xbf", "\xff\xfe", "\xfe\xff"}) {
      if (!text.starts_with(mark)) continue;
      text.remove_prefix(mark.size());
      break;
    }
    for (const char byte : text) {
      const bool is_space = (byte >= '\t' && byte <= '\r') || (byte >= 0x1c && byte <= ' ');
      if (byte != 0) text_.push_back(is_space ? ' ' : byte);
    }
  }

  // Empty past the last.
  std::string_view next() {
    const std::string_view all(text_.data(), text_.size());
    const size_t start = std::min(all.find_first_not_of(' ', at_), all.size());
    at_ = std::min(all.find(' ', start), all.size());
    return all.substr(start, at_ - start);
  }

 private:
  WipedVector<char> text_;
  size_t at_ = 0;
};

// Removes the prefix, which is in lower case, if the word has it in either case.
bool take_prefix(std::string_view& word, std::string_view prefix) {
  const auto lower = [](char c) { return c >= 'A' && c <= 'Z' ? c - 'A' + 'a' : c; };
  if (!std::ranges::equal(word.substr(0, prefix.size()), prefix, {}, lower)) return false;
  word.remove_prefix(prefix.size());
  return true;
}

std::string_view take_field(FileWords& words, std::string_view name) {
  std::string_view word = words.next();
  if (!take_prefix(word, name) || word.empty()) refuse_fields();
  return word;
}

bool decode_hex(std::string_view digits, std::span<u8> out) {
  return digits.size() == 2 * out.size() &&
         sodium_hex2bin(out.data(), out.size(), digits.data(), digits.size(), nullptr, nullptr,
                        nullptr) == 0;
}

bool decode_base64(std::string_view word, std::span<u8> out) {
  const auto variants = {sodium_base64_VARIANT_ORIGINAL, sodium_base64_VARIANT_ORIGINAL_NO_PADDING,
                         sodium_base64_VARIANT_URLSAFE, sodium_base64_VARIANT_URLSAFE_NO_PADDING};
  // Some releases of libsodium take bytes beyond ASCII for digits.
  if (std::ranges::any_of(word, [](char byte) { return (byte & 0x80) != 0; })) return false;
  return std::ranges::any_of(variants, [&](int variant) {
    size_t size = 0;
    return sodium_base642bin(out.data(), out.size(), word.data(), word.size(), nullptr, &size,
                             nullptr, variant) == 0 &&
           size == out.size();
  });
}

// It stops growing at 2^32 - 1.
u32 take_cost(FileWords& words, std::string_view name) {
  u64 cost = 0;
  for (const char digit : take_field(words, name)) {
    if (digit < '0' || digit > '9') refuse_fields();
    cost = std::min<u64>(cost * 10 + static_cast<u64>(digit - '0'), ~u32{0});
  }
  return static_cast<u32>(cost);
}

Fingerprint take_last_field(FileWords& words) {
  Fingerprint stated{};
  if (!decode_hex(take_field(words, "fingerprint="), stated) || !words.next().empty()) {
    refuse_fields();
  }
  return stated;
}

Secret stored_secret(FileWords& words) {
  Secret secret;
  if (!decode_hex(take_field(words, "secret="), secret)) refuse_fields();
  if (take_last_field(words) != fingerprint(secret)) {
    refuse_file("the secret file is damaged: its secret does not match its fingerprint");
  }
  return secret;
}

Secret derived_secret(FileWords& words, std::optional<Bytes> passphrase) {
  std::array<u8, salt_bytes> salt{};
  if (!decode_hex(take_field(words, "salt="), salt)) refuse_fields();
  const u32 passes = take_cost(words, "passes=");
  const u32 memory_kib = take_cost(words, "memory_kib=");
  const Fingerprint stated = take_last_field(words);
  // A damaged cost must not hold the machine for hours.
  if (passes < 1 || passes > 64 || memory_kib < 8 || memory_kib > 4194304) {
    refuse_file(
        "the secret file is damaged: passes must be from 1 to 64, and memory_kib from 8 to "
        "4194304");
  }
  if (!passphrase) throw Error(Cause::passphrase);
  if (passphrase->empty())
    refuse_file("the secret file cannot be unlocked: the passphrase is empty");
  const Secret secret = secret_from_passphrase(*passphrase, salt, passes, memory_kib);
  if (fingerprint(secret) != stated) {
    refuse_file("the secret file cannot be unlocked: the passphrase is wrong");
  }
  return secret;
}

Secret bare_secret(std::string_view word, FileWords& rest) {
  if (word.empty()) refuse_file("the secret file is empty");
  Secret secret;
  if ((decode_hex(word, secret) || decode_base64(word, secret)) && rest.next().empty()) {
    return secret;
  }
  if (take_prefix(word, "ffperm-") && word.find("-v") != std::string_view::npos) {
    refuse_file("the secret file is of a kind that needs a later ffperm");
  }
  refuse_file(
      "the secret file holds neither what `ffperm keygen` writes nor 64 hexadecimal digits, nor 32 "
      "bytes in base64");
}

bool is_heading(std::string_view word, std::string_view heading) {
  return take_prefix(word, heading) && word.empty();
}

}  // namespace

Secret parse_secret_file(std::string_view text, std::optional<Bytes> passphrase) {
  if (text.size() > max_secret_file_bytes) {
    refuse_file("the secret file is too large: it has over 4,096 bytes");
  }
  FileWords words(text);
  const std::string_view first = words.next();
  if (is_heading(first, "ffperm-passphrase-v1")) return derived_secret(words, passphrase);
  const Secret secret =
      is_heading(first, "ffperm-secret-v1") ? stored_secret(words) : bare_secret(first, words);
  if (passphrase) refuse_file("the secret file holds a secret, and takes no passphrase");
  return secret;
}

}  // namespace ff
