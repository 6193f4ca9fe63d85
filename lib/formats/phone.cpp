// `phone`: the national number and the extension are one numeral with no leading zero. The
// international prefix, the country code and trunk zeros stay.
#include "ranking/digit_strings.hpp"
#include "ranking/keep.hpp"
#include "ranking/spaces.hpp"
#include "ranking/text/classes.hpp"
#include "support/utf8.hpp"

namespace ff {
namespace {

// No country code of ITU-T E.164 begins another, so the first two digits give its length.
size_t country_code_length(std::string_view digits) {
  constexpr std::string_view short_codes =
      "20 27 30 31 32 33 34 36 39 40 41 43 44 45 46 47 48 49 51 52 53 54 55 56 57 58 "
      "60 61 62 63 64 65 66 81 82 84 86 90 91 92 93 94 95 98";
  if (digits.starts_with('1') || digits.starts_with('7')) return 1;
  return short_codes.find(digits.substr(0, 2)) != std::string_view::npos ? 2 : 3;
}

bool take_extension_mark(Scanner& text) {
  return text.take_in_any_case("extension") || text.take_in_any_case("ext") ||
         text.take_in_any_case("x");
}

// A number's digits, and the parts that they make up.
class PhoneDigits {
 public:
  explicit PhoneDigits(std::string_view value) {
    Scanner text(value, Cause::format);
    bool has_plus = false;
    size_t main_size = nowhere;
    while (!text.done()) {
      const u8 byte = text.peek();
      if (is_digit(byte) || is_separator(byte)) {
        room_[size_] = static_cast<char>(byte);
        has_plus |= byte == '+' && size_ == 0;
        size_ += is_digit(byte) ? 1U : 0U;
        text.skip(1);
      } else if (main_size == nowhere && take_extension_mark(text)) {
        main_size = size_;
      } else {
        Utf8Reader reader(text.rest());
        if (!text::look_up(reader.next(), false).kind->is_separator()) {
          text.refuse("expected a digit, a separator or an extension; the format text takes it");
        }
        text.skip(text.rest().size() - reader.rest().size());
      }
    }
    const std::string_view number(room_.data(), std::min(main_size, size_));
    if (has_plus || (number.starts_with("00") && !number.starts_with("000"))) {
      const std::string_view rest = number.substr(has_plus ? 0 : 2);
      if (rest.starts_with('0')) text.refuse_at(0, no_number);
      country = rest.substr(0, country_code_length(rest));
      start_ = number.size() - rest.size() + country.size();
    }
    start_ = number.find_first_not_of('0', start_);
    if (start_ == std::string_view::npos) text.refuse_at(0, no_number);
    extension_size = size_ - number.size();
  }

  // The national number after its zeros, and then the extension.
  [[nodiscard]] std::span<char> significant() { return {&room_[start_], size_ - start_}; }

  char* spell_like(std::string_view model, char* out) const {
    const char* next = room_.data();
    for (const char old : model) *out++ = is_digit(static_cast<u8>(old)) ? *next++ : old;
    return out;
  }

  std::string_view country;
  size_t extension_size = 0;

 private:
  static constexpr const char* no_number =
      "it has no valid country code or no national number; the format digits takes it";

  DigitRoom room_;
  size_t size_ = 0;
  size_t start_ = 0;
};

class Phone : public Format {
 public:
  explicit Phone(Scanner& spec) {
    take_options(spec, ":", "phone takes only keep_first=N", {keep_.first_option()});
  }

  [[nodiscard]] std::string parameters() const override { return keep_.parameters(); }

  [[nodiscard]] Traits traits() const override {
    Traits traits;
    traits.kind = Kind::digits;
    return traits;
  }

  void read(std::string_view value, Layout& layout, Rank& rank) const override {
    PhoneDigits phone(value);
    const std::span<char> digits = phone.significant();
    layout.kept.append(phone.country).append(phone.extension_size, 'x') += ':';
    if (keep_.first == 0) --digits[0];  // 1 to 9 count as 0 to 8
    const std::string_view hidden = keep_.split({digits.data(), digits.size()}, layout.kept);
    read_decimal(hidden, rank);
    if (keep_.first == 0) {
      set_without_leading_zero(hidden.size(), layout.last);
    } else {
      set_nines(hidden.size(), layout.last);
    }
  }

  char* write(std::string_view model, const Layout& /*layout*/, Rank& rank,
              char* out) const override {
    PhoneDigits phone(model);
    write_decimal(rank, phone.significant().subspan(keep_.first));
    if (keep_.first == 0) ++phone.significant()[0];
    return phone.spell_like(model, out);
  }

 private:
  Keep keep_;
};

}  // namespace

std::unique_ptr<Format> make_phone(Scanner& spec) {
  return std::make_unique<AmongSpaces<Phone>>(spec);
}

}  // namespace ff
