// The text that a typed value counts as, and the typed value of a result's text
// (docs/specification.md, "Cells and typed values").
#pragma once

#include "values/numbers.hpp"

namespace ff {

// For a format of this kind, which must suit the type. Throws if no format could read the value.
std::string_view text_of_value(const Value& value, Kind kind, TextRoom& room);

// Throws if the value can be no tweak.
std::string_view text_of_tweak(const Value& tweak, TextRoom& room);

// A text that all spellings of one value of this kind share. Any other text gives itself.
std::string_view canonical_text(std::string_view text, Kind kind, TextRoom& room);

// Requires 32 hexadecimal digits in lower case, with a UUID's hyphens.
void store_uuid(std::string_view text, char* out);

}  // namespace ff
