// The list of formats, and the way from a spec to one of them.
#pragma once

#include <span>

#include "ranking/format.hpp"

namespace ff {

struct KnownFormat {
  std::string_view name;  // of a literal, so a NUL follows it
  FormatMaker* make;
  const char* example_spec;
  const char* example_value;
  const char* purpose;
};

inline constexpr size_t max_formats = 32;

// In the order of their names.
std::span<const KnownFormat> all_formats();

struct NamedFormat {
  std::string_view name;
  std::unique_ptr<const Format> format;
};

// Throws with the position of the fault.
NamedFormat parse_spec(std::string_view spec);

}  // namespace ff
