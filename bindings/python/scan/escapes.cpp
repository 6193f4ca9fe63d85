#include "escapes.hpp"

#include <algorithm>
#include <charconv>

namespace ffperm::scan {
namespace {

constexpr std::string_view null_cell = "\\N";
// Each letter stands for the control character in the same place. Only the first six are written.
constexpr std::string_view backslash_letters = "bfnrtvZ";
constexpr std::string_view control_characters = "\b\f\n\r\t\v\x1a";
constexpr size_t letters_written = 6;

// Reads up to `most` digits from the front of `text` as one byte. Returns how many there were.
size_t append_byte(std::string& out, std::string_view text, size_t most, int base) {
  const std::string_view digits = text.substr(0, most);
  unsigned byte = 0;
  const char* end = std::from_chars(digits.data(), digits.data() + digits.size(), byte, base).ptr;
  if (end != digits.data()) out += static_cast<char>(byte);
  return static_cast<size_t>(end - digits.data());
}

// Appends what the escape after a backslash stands for, and returns the escape's size.
size_t append_escape(std::string& out, std::string_view escape) {
  if (const size_t digits = append_byte(out, escape, 3, 8); digits != 0) return digits;
  if (escape[0] == 'x') {
    if (const size_t digits = append_byte(out, escape.substr(1), 2, 16); digits != 0) {
      return 1 + digits;
    }
  }
  const size_t letter = backslash_letters.find(escape[0]);
  out += letter == std::string_view::npos ? escape[0] : control_characters[letter];
  return 1;
}

void encode_escapes(std::string& out, std::string_view content, std::string_view old,
                    std::string_view delimiter) {
  for (size_t at = 0; at < content.size(); ++at) {
    const char byte = content[at];
    const size_t letter = control_characters.find(byte);
    if (letter < letters_written) {
      const size_t in_old = old.find(byte);
      const bool is_mysql =
          in_old != std::string_view::npos && in_old > 0 && old[in_old - 1] == '\\';
      out += '\\';
      out += is_mysql ? byte : backslash_letters[letter];
    } else {
      if (byte == '\\' || content.substr(at).starts_with(delimiter)) out += '\\';
      out += byte;
    }
  }
}

}  // namespace

void decode_escapes(std::string& out, std::string_view cell) {
  if (cell == null_cell) return;
  for (size_t at = cell.find('\\'); at != std::string_view::npos; at = cell.find('\\')) {
    out.append(cell, 0, at);
    cell.remove_prefix(at + 1 + append_escape(out, cell.substr(at + 1)));
  }
  out.append(cell);
}

Packed spell_escaped(const Spans& old_cells, const Spans& contents, std::string_view delimiter) {
  const auto may_need_escape = [&](char byte) {
    return (byte >= '\b' && byte <= '\r') || byte == '\\' || byte == delimiter[0];
  };
  Packed out;
  out.offsets.reserve(contents.size() + 1);
  for (size_t i = 0; i < contents.size(); ++i) {
    if (contents[i].empty() && old_cells[i] == null_cell) {
      out.text.append(null_cell);
    } else if (std::ranges::none_of(contents[i], may_need_escape)) {
      out.text.append(contents[i]);
    } else {
      encode_escapes(out.text, contents[i], old_cells[i], delimiter);
    }
    out.end_row();
  }
  return out;
}

}  // namespace ffperm::scan
