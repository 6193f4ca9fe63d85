#include "prp/ff1_text.hpp"

#include "support/error.hpp"

namespace ff {

// Appends the digits of one checked string.
void Ff1Text::decode(std::string_view text, Buffer<u16>& digits) const {
  // A symbol takes at most 4 bytes, so a huge input is refused unread.
  if (text.size() > 4 * max_ff1_length) ff1_.check_length(text.size());
  const size_t start = digits.size();
  alphabet_.decode(text, digits);
  ff1_.check_length(digits.size() - start);
}

size_t Ff1Text::apply(Direction direction, Bytes tweak, std::string_view text,
                      std::span<char> out) const {
  if (alphabet_.is_decimal() && text.size() <= out.size() &&
      ff1_.try_decimal(direction, tweak, text, out.data())) {
    return text.size();
  }
  Buffer<u16> digits;
  decode(text, digits);
  ff1_.apply(direction, tweak, digits, digits.data());
  Buffer<char> result;
  result.reserve(text.size());
  alphabet_.encode(digits, result);
  if (result.size() <= out.size()) std::ranges::copy(result, out.begin());
  return result.size();
}

OwnedStrings Ff1Text::apply(Direction direction, const Tweaks& tweaks, Strings rows) const {
  OwnedStrings result;
  if (alphabet_.is_decimal()) {
    result.data.resize(rows.symbols().size());
    if (ff1_.try_decimal(direction, tweaks, rows, result.data.data())) {
      result.offsets.resize(rows.count + 1);
      std::transform(rows.offsets, rows.offsets + rows.count + 1, result.offsets.begin(),
                     [origin = rows.offsets[0]](i64 offset) { return offset - origin; });
      return result;
    }
    result.data.clear();
  }

  OwnedRows<u16> input;
  for (size_t row = 0; row < rows.count; ++row) {
    for_row(row, [&] { decode(as_text(rows[row]), input.data); });
    input.end_row();
  }
  Buffer<u16> digits(input.data.size());
  ff1_.apply(direction, tweaks, input.view(), digits.data());
  const Rows<u16> output{digits.data(), input.offsets.data(), rows.count};
  result.data.reserve(rows.symbols().size());
  for (size_t row = 0; row < rows.count; ++row) {
    alphabet_.encode(output[row], result.data);
    result.end_row();
  }
  return result;
}

}  // namespace ff
