// `iban`: the account's digits and letters are a numeral in mixed radix, and the check digits are
// computed anew.
#include "ranking/digit_strings.hpp"
#include "ranking/spaces.hpp"
#include "ranking/text/letters.hpp"

namespace ff {
namespace {

// An IBAN in upper case, without its spaces and hyphens.
class CompactIban {
 public:
  static constexpr size_t head = 4;  // the country and the check digits

  explicit CompactIban(std::string_view value) {
    Scanner text(value, Cause::format);
    // Counting in `text` or `size_` would go through memory, since any store of a char may alias.
    size_t size = 0;
    for (size_t at = 0; at < value.size();) {
      const auto byte = static_cast<u8>(value[at]);
      const bool letter = is_ascii_letter(byte);
      if (size < symbols_.size() && (letter ? size / 2 != 1 : size >= 2 && is_digit(byte))) {
        symbols_[size++] = static_cast<char>(letter ? byte & ~case_bit : byte);
        ++at;
        continue;
      }
      text.skip(at - text.offset());
      const char gap = take_gap(text);
      if (gap == 0) text.refuse(not_an_iban);
      if (gap == '-' && size == 0) text.refuse_at(0, not_an_iban);
      at = text.offset();
    }
    if (size < shortest) text.refuse_at(value.size(), not_an_iban);
    size_ = size;
  }

  [[nodiscard]] std::string_view text() const { return {symbols_.data(), size_}; }
  [[nodiscard]] char* data() { return symbols_.data(); }

  // The two that ISO 7064 MOD 97-10 gives, from 02 to 98.
  [[nodiscard]] std::array<char, 2> check_digits() const {
    u64 number = 0;
    const auto append = [&number](std::string_view part) {
      for (const u8 symbol : as_bytes(part)) {
        if (number >> 56 != 0) number %= 97;  // so that two more digits fit
        number = is_digit(symbol) ? 10 * number + symbol - '0' : 100 * number + symbol - 'A' + 10;
      }
    };
    append(text().substr(head));
    append(text().substr(0, 2));
    const u64 check = 98 - number % 97 * 100 % 97;
    return {static_cast<char>('0' + check / 10), static_cast<char>('0' + check % 10)};
  }

  // Writes this with the gaps and the letter case of `model`.
  char* spell_like(std::string_view model, char* out) const {
    const char* next = symbols_.data();
    for (const char old : model) {
      const bool is_gap = old == ' ' || old == '-' || static_cast<u8>(old) >= 0x80;
      *out++ = is_gap ? old : static_cast<char>(*next++ | (old & case_bit));
    }
    return out;
  }

 private:
  static constexpr size_t shortest = 15;  // Norway's
  static constexpr u8 case_bit = 0x20;    // set in small letters, and in all digits
  static constexpr const char* not_an_iban =
      "expected two letters, two digits, and 11 to 30 letters or digits; for this value, use the "
      "format text";

  // Returns ' ' or '-' for the space or the dash that it takes, and otherwise 0.
  static char take_gap(Scanner& text) {
    const u8 byte = text.peek();
    if (byte >= 0x80) return take_unicode_separator(text);
    if (byte != ' ' && byte != '-') return 0;
    text.skip(1);
    return static_cast<char>(byte);
  }

  std::array<char, 34> symbols_{};
  size_t size_ = 0;
};

class Iban : public Format {
 public:
  explicit Iban(Scanner& spec) {
    take_options(spec, ":", "iban takes only keep_first=N", {keep_.first_option()});
  }

  [[nodiscard]] std::string parameters() const override { return keep_.parameters(); }

  [[nodiscard]] bool is_extended_spelling(std::string_view text) const override {
    return !is_ascii(text);
  }

  void read(std::string_view value, Layout& layout, Rank& rank) const override {
    CompactIban iban(value);
    if (!std::ranges::equal(iban.check_digits(), iban.text().substr(2, 2))) {
      throw Error(Cause::format, "the check digits are wrong; for this value, use the format text",
                  count_characters(value.substr(0, value.find_first_of("0123456789"))));
    }
    std::fill_n(iban.data() + 2, 2, '0');  // they must not enter the tweak
    text::read_letters(iban.text(), hidden(iban), false, layout, rank);
  }

  char* write(std::string_view model, const Layout& /*layout*/, Rank& rank,
              char* out) const override {
    const CompactIban old(model);
    CompactIban iban = old;
    text::write_letters(old.text(), hidden(old), false, rank, iban.data());
    std::ranges::copy(iban.check_digits(), iban.data() + 2);
    return iban.spell_like(model, out);
  }

 private:
  [[nodiscard]] text::Hidden hidden(const CompactIban& iban) const {
    return {std::min(CompactIban::head + keep_.first, iban.text().size()), iban.text().size()};
  }

  Keep keep_;
};

}  // namespace

std::unique_ptr<Format> make_iban(Scanner& spec) {
  return std::make_unique<AmongSpaces<Iban>>(spec);
}

}  // namespace ff
