// `code`: an integer is its own rank, and its token is that rank in Crockford's base 32, with a
// letter first. It is the one format whose values and tokens are spelled differently.
#include "ranking/digit_strings.hpp"
#include "ranking/options.hpp"
#include "ranking/spaces.hpp"

namespace ff {
namespace {

constexpr std::string_view base32 = "0123456789ABCDEFGHJKMNPQRSTVWXYZ";
constexpr u64 first_letter = 10;  // its digit

std::string decimal_of(Rank number) {
  std::string digits(number.bit_length() / 3 + 1, '0');  // a digit holds over three bits
  write_decimal(number, digits);
  return digits.substr(std::min(digits.find_first_not_of('0'), digits.size() - 1));
}

struct CodeSpec {
  explicit CodeSpec(Scanner& spec) {
    constexpr const char* usage = "expected code:LENGTH, and perhaps ,max=M and ,prefix=TEXT";
    constexpr u32 longest = 64;
    spec.expect(":", usage);
    length = spec.take_number(longest, "a code has at most 64 characters");
    if (length == 0) spec.refuse_at(spec.offset() - 1, "a code has at least one character");
    last = base32.size() - first_letter - 1;
    for (u32 i = 1; i < length; ++i) last.multiply_add(32, 31);
    most = last;
    const auto take_max = [this](Scanner& rest) {
      const size_t start = rest.offset();
      read_decimal(take_spec_numeral(rest), most);
      if (most > last) rest.refuse_at(start, "there are too few codes of this length for max");
    };
    const auto take_prefix = [this](Scanner& rest) {
      for (; !rest.done() && rest.peek() != ','; rest.skip(1)) {
        if (rest.peek() <= ' ' || rest.peek() > '~' || prefix.size() == longest) {
          rest.refuse("a prefix has up to 64 ASCII letters, digits or punctuation marks");
        }
        prefix += rest.rest().front();
      }
    };
    take_options(spec, ",", usage, {{"max=", take_max}, {"prefix=", take_prefix}});
  }

  u32 length = 0;
  Rank last;  // N - 1
  Rank most;  // M
  std::string prefix;
};

class CodeTokens : public Format {
 public:
  explicit CodeTokens(const CodeSpec& spec) : spec_(spec) {}

  void read(std::string_view value, Layout& layout, Rank& rank) const override {
    Scanner text(value, Cause::format);
    if (!text.take_in_any_case(spec_.prefix)) text.refuse("the code lacks its prefix");
    for (u32 i = 0; i < spec_.length; ++i, text.skip(1)) {
      while (text.peek() == '-') text.skip(1);
      const u64 digit = digit_of(text.peek());
      if (digit == not_base32) text.refuse(text.done() ? "the code is too short" : no_code);
      if (i == 0 && digit < first_letter) text.refuse(no_code);
      rank.multiply_add(32, i == 0 ? digit - first_letter : digit);
    }
    while (text.peek() == '-') text.skip(1);
    text.expect_end("the code is too long");
    layout.last = spec_.last;
  }

  char* write(std::string_view /*model*/, const Layout& /*layout*/, Rank& rank,
              char* out) const override {
    out = std::ranges::copy(spec_.prefix, out).out;
    for (u32 i = spec_.length - 1; i > 0; --i) out[i] = base32[rank.divide_by(32)];
    out[0] = base32[rank.low_word() + first_letter];
    return out + spec_.length;
  }

 private:
  static constexpr u8 not_base32 = 32;
  static constexpr const char* no_code = "no code has this character here";

  static u64 digit_of(u8 symbol) {
    static constexpr auto digits = [] {
      std::array<u8, 256> table{};
      table.fill(not_base32);
      const auto add = [&](char upper, u8 digit) {
        table[static_cast<u8>(upper)] = table[static_cast<u8>(upper | 0x20)] = digit;
      };
      for (u8 digit = 0; digit < 32; ++digit) add(base32[digit], digit);
      add('O', 0);
      add('I', 1);
      add('L', 1);
      return table;
    }();
    return digits[symbol];
  }

  const CodeSpec& spec_;
};

class CodeValues : public Format {
 public:
  explicit CodeValues(Scanner& spec) : spec_(spec), tokens_(spec_) {}

  // Without max, so that raising it changes no code.
  [[nodiscard]] std::string parameters() const override {
    std::string options = std::to_string(spec_.length);
    append_text(options, "prefix=", spec_.prefix);
    return options;
  }

  [[nodiscard]] Traits traits() const override {
    Traits traits;
    traits.kind = Kind::integer;
    traits.lowest += '0';
    traits.highest = decimal_of(spec_.most);
    return traits;
  }

  [[nodiscard]] const Format& tokens() const override { return tokens_; }

  void read(std::string_view value, Layout& layout, Rank& rank) const override {
    Scanner text(value, Cause::format);
    read_decimal(text.take_numeral(), rank);
    text.expect_end("expected a digit");
    if (rank > spec_.most) text.refuse_at(0, "the integer is above the format's max");
    layout.last = spec_.last;
  }

  char* write(std::string_view /*model*/, const Layout& /*layout*/, Rank& rank,
              char* out) const override {
    if (rank > spec_.most) throw Error(Cause::format, "no integer up to max has this code");
    return std::ranges::copy(decimal_of(std::move(rank)), out).out;
  }

 private:
  CodeSpec spec_;
  AmongSpaces<CodeTokens> tokens_;
};

}  // namespace

std::unique_ptr<Format> make_code(Scanner& spec) {
  return std::make_unique<AmongSpaces<CodeValues>>(spec);
}

}  // namespace ff
