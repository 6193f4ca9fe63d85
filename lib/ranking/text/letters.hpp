// Ranking a text as a numeral with a digit for each character, for `text` and `email`.
#pragma once

#include "ranking/format.hpp"
#include "ranking/keep.hpp"

namespace ff::text {

// The bytes of a text that are encrypted. Both ends lie between characters.
struct Hidden {
  size_t start;
  size_t end;
};

// What `keep` leaves to encrypt. Characters that stay anyway do not count as kept.
Hidden hidden_part(std::string_view text, const Keep& keep);

// As Format::read. The characters outside `hidden` are checked too, and enter the tweak.
void read_letters(std::string_view text, Hidden hidden, bool ignore_case, Layout& layout,
                  Rank& rank);

// As Format::write. The result has the size of `model`, and its letter case.
char* write_letters(std::string_view model, Hidden hidden, bool ignore_case, Rank& rank, char* out);

}  // namespace ff::text
