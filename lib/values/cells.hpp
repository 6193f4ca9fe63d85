// The text of a table's cell: white space around a value, and what may be a tweak.
#pragma once

#include <string_view>

namespace ff {

// Without Unicode's white space and the separators U+001C to U+001F at either end. The result lies
// within the text, even if it is empty.
std::string_view trim_white_space(std::string_view text);

// Whether the text is a number such as 1.23457E+15, as a spreadsheet rounds a long ID.
bool is_in_scientific_notation(std::string_view text);

}  // namespace ff
