// A format ranks a value into [0, N) and back (docs/specification-formats.md). To add one,
// derive from Format in a file of its own in formats/, and list its maker here and in
// cipher/spec.cpp.
#pragma once

#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "ranking/rank.hpp"
#include "ranking/scanner.hpp"

namespace ff {

// No format but `prose` reads or writes a longer value.
inline constexpr size_t max_value_length = 4096;  // characters
inline constexpr size_t max_value_bytes = 4 * max_value_length;
inline constexpr size_t max_prose_bytes = size_t{1} << 20;

// What encryption leaves as it is. Values of one layout are permuted among themselves.
struct Layout {
  Rank last;  // N - 1
  // A number that the format keeps: mostly a count of digits or characters, but for some formats
  // a year, a scale, or the index of a block of addresses.
  size_t length = 0;
  std::string kept;

  bool operator==(const Layout&) const = default;
};

// Throws Cause::domain_too_large if N is above 2^4096.
void check_last(const Rank& last);

// Appends a least significant digit to a rank in mixed radix.
inline void append_digit(u64 digit, u64 radix, Layout& layout, Rank& rank) {
  rank.multiply_add(radix, digit);
  layout.last.multiply_add(radix, radix - 1);
  if (!layout.last.fits_u128()) check_last(layout.last);
}

// What a value stands for. ffperm.h describes each as FF_KIND_*, with the same numbers.
enum class Kind : u32 { text, digits, integer, decimal, date, timestamp, uuid, ip, mac };

// What a caller with typed data needs to know of a format: ff_cipher_info describes each field.
struct Traits {
  Kind kind = Kind::text;
  bool may_gain_leading_zero = false;
  bool has_own_characters = false;
  bool wants_nfc = false;
  u32 scale = 0;
  bool any_scale = false;  // a token has as many significant decimals as its value
  size_t max_bytes = max_value_bytes;
  std::string lowest;
  std::string highest;
  std::string typed_spec;  // empty if the spec itself serves
};

class PiecewiseFormat;

// Immutable, and used by many threads at once.
class Format {
 public:
  Format() = default;
  Format(const Format&) = delete;
  Format& operator=(const Format&) = delete;
  virtual ~Format() = default;

  // The spec's parameters, in a form that all equivalent spellings share.
  [[nodiscard]] virtual std::string parameters() const { return {}; }

  // Fills in a value's layout and rank, which come as zero and empty. Throws, with the position,
  // unless the value is in the format. It may be invalid UTF-8, but it is not too long.
  virtual void read(std::string_view value, Layout& layout, Rank& rank) const = 0;

  // Writes the value of this rank in the layout that `model` was read to have, with the separators
  // of `model`, and returns its end. `out` has room for max_value_bytes. The rank is used up.
  // Requires N > 1, unless `passes_lone_values`. Throws if no value has that rank.
  virtual char* write(std::string_view model, const Layout& layout, Rank& rank,
                      char* out) const = 0;

  // What a layout adds to the tweak: at most max_value_bytes. It may be put in `room`.
  [[nodiscard]] virtual std::string_view visible_in(const Layout& layout,
                                                    std::string& /*room*/) const {
    return layout.kept;
  }
  [[nodiscard]] std::string visible(const Layout& layout) const {
    std::string room;
    return std::string(visible_in(layout, room));
  }

  [[nodiscard]] virtual Traits traits() const { return {}; }

  // The format that reads and writes tokens, where they are spelled unlike the values. It has the
  // same layouts and ranks, and its `write` gets a `model` that this format read, and vice versa.
  [[nodiscard]] virtual const Format& tokens() const { return *this; }

  // Whether a value that is alone in its layout (N = 1) passes. Otherwise it is refused.
  [[nodiscard]] virtual bool passes_lone_values() const { return false; }

  // Whether a text that `read` takes has a spelling that release 1.1 refused. A placeholder in such
  // a spelling reserved no rank then, so it must not change the tokens of the other spellings now.
  [[nodiscard]] virtual bool is_extended_spelling(std::string_view /*text*/) const { return false; }

  // D of `shift=D`, or 0. With it, ranks count days, and P adds to them.
  [[nodiscard]] virtual u32 max_shift() const { return 0; }

  [[nodiscard]] virtual const PiecewiseFormat* piecewise() const { return nullptr; }
};

// A format that cuts a value into pieces, each with a layout and a rank of its own. A token has the
// size of its value.
class PiecewiseFormat : public Format {
 public:
  struct Piece {
    size_t start = 0;  // bytes
    size_t end = 0;
    Layout layout;
    Rank rank;

    bool operator==(const Piece&) const = default;
  };

  // The pieces of any input, each with N > 1. Throws as `read_value` does.
  [[nodiscard]] virtual std::vector<Piece> cut(std::string_view value) const = 0;

  // Writes one piece of `model`, with this rank, into `out`, which holds a copy of `model`.
  virtual void write_piece(std::string_view model, const Piece& piece, Rank rank,
                           char* out) const = 0;

  [[nodiscard]] const PiecewiseFormat* piecewise() const final { return this; }

  // A whole value has no rank, so these throw.
  void read(std::string_view value, Layout& layout, Rank& rank) const final;
  char* write(std::string_view model, const Layout& layout, Rank& rank, char* out) const final;
};

// Each takes the spec from just after the format's name, and stops where its parameters end.
using FormatMaker = std::unique_ptr<Format>(Scanner& spec);
FormatMaker make_alphabet, make_card, make_code, make_date, make_digits, make_email, make_iban,
    make_int, make_ip, make_ipv4, make_ipv6, make_mac, make_number, make_phone, make_prose,
    make_regex, make_ssn, make_text, make_timestamp, make_uuid;

// These throw unless the text is valid UTF-8, and unless a value is short enough.
void check_utf8(std::string_view text);
void check_length(std::string_view value);

// Whether an Error of `read` or `write` refuses the value, and is no failure of the machine.
inline bool is_about_the_value(const Error& error) { return error.cause != Cause::crypto; }

// Format::read on any input, and into a layout and rank that may have been used before.
FF_INLINE void read_value(const Format& format, std::string_view value, Layout& layout,
                          Rank& rank) {
  if (value.size() > max_value_length) check_length(value);
  layout.last.set(0);
  layout.length = 0;
  layout.kept.clear();
  rank.set(0);
  try {
    format.read(value, layout, rank);
  } catch (const Error&) {
    check_utf8(value);  // no format accepts invalid UTF-8, and this is the better reason
    throw;
  }
}

}  // namespace ff
