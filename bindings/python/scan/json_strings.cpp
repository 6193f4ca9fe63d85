#include "json_strings.hpp"

#include <algorithm>
#include <charconv>

namespace ffperm::scan {
namespace {

constexpr std::string_view escape_letters = "\"\\/bfnrt";
constexpr std::string_view escaped_characters = "\"\\/\b\f\n\r\t";
constexpr size_t unit_escape_size = 6;  // \u and four digits

struct Character {
  uint32_t code;
  std::string_view spelling;
};

// Requires text that is not empty. A character that is cut short takes what is left.
Character first_utf8(std::string_view text) {
  const auto lead = static_cast<unsigned char>(text[0]);
  const size_t size = lead < 0xc0 ? 1 : lead < 0xe0 ? 2 : lead < 0xf0 ? 3 : 4;
  Character first{size == 1 ? lead : lead & (0x7fU >> size), text.substr(0, size)};
  for (const char c : first.spelling.substr(1)) {
    first.code = first.code << 6 | (static_cast<unsigned char>(c) & 0x3fU);
  }
  return first;
}

// The UTF-16 unit of the \u escape that starts the text, or 0 if none does.
uint32_t unit_escape(std::string_view text) {
  uint32_t unit = 0;
  if (text.size() >= unit_escape_size && text.starts_with("\\u")) {
    std::from_chars(text.data() + 2, text.data() + unit_escape_size, unit, 16);
  }
  return unit;
}

// The first character of a string's inside, which must not be empty.
Character first_written(std::string_view text) {
  if (text[0] != '\\' || text.size() == 1) return first_utf8(text);
  if (const size_t at = escape_letters.find(text[1]); at != std::string_view::npos) {
    return {static_cast<uint32_t>(escaped_characters[at]), text.substr(0, 2)};
  }
  const uint32_t high = unit_escape(text);
  if (high >= 0xd800 && high < 0xdc00) {
    const uint32_t low = unit_escape(text.substr(unit_escape_size));
    if (low >= 0xdc00 && low < 0xe000) {
      return {0x10000 + ((high - 0xd800) << 10 | (low - 0xdc00)),
              text.substr(0, 2 * unit_escape_size)};
    }
  }
  return {high, text.substr(0, unit_escape_size)};
}

void append_utf8(std::string& out, uint32_t code) {
  const unsigned more = code < 0x80 ? 0 : code < 0x800 ? 1 : code < 0x10000 ? 2 : 3;
  // The first byte of several starts with a 1 bit for each byte.
  out += static_cast<char>((more == 0 ? 0 : 0xff80U >> more) | code >> (6 * more));
  for (unsigned i = more; i-- > 0;) out += static_cast<char>(0x80 | (code >> (6 * i) & 0x3f));
}

void append_unit_escapes(std::string& out, uint32_t code, bool capitals) {
  const auto append_unit = [&](uint32_t unit) {
    const char* const digits = capitals ? "0123456789ABCDEF" : "0123456789abcdef";
    out += "\\u";
    for (const unsigned shift : {12U, 8U, 4U, 0U}) out += digits[unit >> shift & 15];
  };
  if (code < 0x10000) return append_unit(code);
  append_unit(0xd800 + ((code - 0x10000) >> 10));
  append_unit(0xdc00 + (code & 0x3ff));
}

bool must_be_escaped(uint32_t code) { return code < ' ' || code == '"' || code == '\\'; }

// How the \u escapes of a string are written.
struct EscapeStyle {
  bool escapes_non_ascii = false;
  bool capitals = false;

  explicit EscapeStyle(std::string_view inside) {
    for (size_t at = inside.find('\\'); at != std::string_view::npos; at = inside.find('\\')) {
      const auto [code, spelling] = first_written(inside.substr(at));
      inside.remove_prefix(at + spelling.size());
      if (!spelling.starts_with("\\u")) continue;
      escapes_non_ascii |= code >= 0x80;
      capitals |= spelling.find_first_of("ABCDEF") != std::string_view::npos;
    }
  }
};

void append_escaped(std::string& out, std::string_view content, std::string_view old) {
  const auto is_special = [](char c) { return must_be_escaped(static_cast<unsigned char>(c)); };
  if (old.find('\\') == std::string_view::npos && std::ranges::none_of(content, is_special)) {
    out += content;
    return;
  }
  const EscapeStyle style(old);
  while (!content.empty()) {
    const auto [code, bytes] = first_utf8(content);
    const Character before = old.empty() ? Character{UINT32_MAX, {}} : first_written(old);
    content.remove_prefix(bytes.size());
    old.remove_prefix(before.spelling.size());
    if (code == before.code) {
      out += before.spelling;
    } else if (must_be_escaped(code) && escaped_characters.find(bytes) != std::string_view::npos) {
      out += {'\\', escape_letters[escaped_characters.find(bytes)]};
    } else if (must_be_escaped(code) || (code >= 0x80 && style.escapes_non_ascii)) {
      append_unit_escapes(out, code, style.capitals);
    } else {
      out += bytes;
    }
  }
}

// The inside of a string, and the whole of any other value.
std::string_view unquoted(std::string_view value) {
  return value.size() >= 2 && value[0] == '"' ? value.substr(1, value.size() - 2) : value;
}

}  // namespace

void append_unescaped(std::string& out, std::string_view inside) {
  for (size_t at = inside.find('\\'); at != std::string_view::npos; at = inside.find('\\')) {
    const auto [code, spelling] = first_written(inside.substr(at));
    append_utf8(out.append(inside, 0, at), code);
    inside.remove_prefix(at + spelling.size());
  }
  out += inside;
}

Packed json_contents(const Spans& values) {
  Packed out;
  for (size_t i = 0; i < values.size(); ++i) {
    append_unescaped(out.text, unquoted(values[i]));
    out.end_row();
  }
  return out;
}

Packed spell_json(const Spans& old_values, const Spans& contents, std::span<const uint8_t> bare) {
  Packed out;
  for (size_t i = 0; i < contents.size(); ++i) {
    if (bare[i] != 0) {
      out.text += contents[i];
    } else {
      append_escaped(out.text += '"', contents[i], unquoted(old_values[i]));
      out.text += '"';
    }
    out.end_row();
  }
  return out;
}

}  // namespace ffperm::scan
