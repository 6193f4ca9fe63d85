// `phone`: the national number and the extension are one numeral with no leading zero. The
// international prefix, the country code and trunk zeros stay. With `country`, a national number is
// ranked as its international spelling is.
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

// How many digits, if any, stand for a plus: 00, or 011 as it is dialled from country 1.
size_t exit_code_length(std::string_view number, std::string_view home) {
  if (number.starts_with("00")) return number.starts_with("000") ? 0 : 2;
  return home == "1" && number.starts_with("011") && !number.starts_with("0110") ? 3 : 0;
}

bool take_extension_mark(Scanner& text) {
  return text.take_in_any_case("extension") || text.take_in_any_case("ext") ||
         text.take_in_any_case("x");
}

// A number's digits, and the parts that they make up.
class PhoneDigits {
 public:
  // `home` is the spec's country, or empty. It must outlive this.
  PhoneDigits(std::string_view value, std::string_view home) : country(home) {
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
          text.refuse(
              "expected a digit, a separator or an extension; for this value, use the format text");
        }
        text.skip(text.rest().size() - reader.rest().size());
      }
    }
    const std::string_view number(room_.data(), std::min(main_size, size_));
    const size_t exit_code = has_plus ? 0 : exit_code_length(number, home);
    if (has_plus || exit_code > 0) {
      const std::string_view rest = number.substr(exit_code);
      if (rest.starts_with('0')) text.refuse_at(0, no_number);
      country = rest.substr(0, country_code_length(rest));
      start_ = number.size() - rest.size() + country.size();
    }
    // No token may start with a trunk prefix, or it would be read as one.
    least_first = !home.empty() && country == "1" ? '2' : '1';
    start_ = number.find_first_not_of(least_first == '2' ? "01" : "0", start_);
    if (start_ == std::string_view::npos) text.refuse_at(0, no_number);
    extension_size = size_ - number.size();
  }

  // The national number after its trunk prefix, and then the extension.
  [[nodiscard]] std::span<char> significant() { return {&room_[start_], size_ - start_}; }

  char* spell_like(std::string_view model, char* out) const {
    const char* next = room_.data();
    for (const char old : model) *out++ = is_digit(static_cast<u8>(old)) ? *next++ : old;
    return out;
  }

  std::string_view country;
  size_t extension_size = 0;
  char least_first = '1';  // the least digit that a national number starts with

 private:
  static constexpr const char* no_number =
      "it has no valid country code or no national number; for this value, use the format digits";

  DigitRoom room_;
  size_t size_ = 0;
  size_t start_ = 0;
};

class Phone : public Format {
 public:
  explicit Phone(Scanner& spec) {
    const auto take_country = [this](Scanner& rest) {
      const size_t start = rest.offset();
      while (is_digit(rest.peek())) rest.skip(1);
      home_ = rest.since(start);
      if (home_.starts_with('0') || home_.size() != country_code_length(home_)) {
        rest.refuse_at(start, "country is a calling code, such as 1, 44 or 353");
      }
    };
    take_options(spec, ":", "phone takes keep_first=N and country=CC",
                 {keep_.first_option(), {"country=", take_country}});
  }

  // Without country=, which only says how to read a national spelling. So that spelling gets the
  // digits of the international one, but only under the country= of its own country.
  [[nodiscard]] std::string parameters() const override { return keep_.parameters(); }

  [[nodiscard]] Traits traits() const override {
    Traits traits;
    traits.kind = Kind::digits;
    return traits;
  }

  void read(std::string_view value, Layout& layout, Rank& rank) const override {
    PhoneDigits phone(value, home_);
    const std::span<char> digits = phone.significant();
    layout.kept.append(phone.country).append(phone.extension_size, 'x') += ':';
    if (keep_.first == 0) digits[0] = static_cast<char>(digits[0] - phone.least_first + '0');
    const std::string_view hidden = keep_.split({digits.data(), digits.size()}, layout.kept);
    read_decimal(hidden, rank);
    if (keep_.first == 0) {
      set_first_digits(static_cast<u64>('9' + 1 - phone.least_first), hidden.size(), layout.last);
    } else {
      set_nines(hidden.size(), layout.last);
    }
  }

  char* write(std::string_view model, const Layout& /*layout*/, Rank& rank,
              char* out) const override {
    PhoneDigits phone(model, home_);
    write_decimal(rank, phone.significant().subspan(keep_.first));
    char& first = phone.significant()[0];
    if (keep_.first == 0) first = static_cast<char>(first - '0' + phone.least_first);
    return phone.spell_like(model, out);
  }

 private:
  Keep keep_;
  std::string home_;
};

}  // namespace

std::unique_ptr<Format> make_phone(Scanner& spec) {
  return std::make_unique<AmongSpaces<Phone>>(spec);
}

}  // namespace ff
