// The tokens of JSON.
#pragma once

#include <exception>

#include "json.hpp"

namespace ffperm::scan {

struct JsonFault : std::exception {
  explicit JsonFault(const char* why) : reason(why) {}

  const char* reason;
};

// A place in a text, which moves over JSON's tokens.
class JsonCursor {
 protected:
  explicit JsonCursor(std::string_view text) : text_(text) {}

  [[nodiscard]] bool at_end() const { return at_ == text_.size(); }
  [[nodiscard]] char next() const { return at_end() ? '\0' : text_[at_]; }

  bool advance_if(bool matches, size_t size) {
    if (matches) at_ += size;
    return matches;
  }
  bool take(char expected) { return advance_if(next() == expected, 1); }
  bool take(std::string_view word) {
    return advance_if(next() == word[0] && text_.substr(at_).starts_with(word), word.size());
  }
  bool take_any(std::string_view set) {
    return advance_if(set.find(next()) != std::string_view::npos, 1);
  }
  bool take_digits() {
    const size_t start = at_;
    while (next() >= '0' && next() <= '9') ++at_;
    return at_ != start;
  }
  void skip_spaces() {
    while (next() == ' ' || next() == '\n' || next() == '\t' || next() == '\r') ++at_;
  }

  JsonKind read_scalar() {
    if (next() == '"') {
      read_string();
      return JsonKind::string;
    }
    if (take("null")) return JsonKind::null;
    if (take("true") || take("false")) return JsonKind::boolean;
    if (take("NaN") || take("Infinity") || take("-Infinity")) return JsonKind::number;
    take('-');
    bool valid = take('0') || take_digits();
    if (valid && take('.')) valid = take_digits();
    if (valid && take_any("eE")) {
      take_any("+-");
      valid = take_digits();
    }
    if (!valid) throw JsonFault("expected a value");
    return JsonKind::number;
  }

  void read_string() {
    ++at_;
    for (;;) {
      size_t at = at_;
      while (at < text_.size() && static_cast<unsigned char>(text_[at]) >= ' ' &&
             text_[at] != '"' && text_[at] != '\\') {
        ++at;
      }
      at_ = at;
      if (take('"')) return;
      if (!take('\\')) throw JsonFault("a string is not closed, or has a control character");
      if (take_any("\"\\/bfnrt")) continue;
      bool valid = take('u');
      for (int digit = 0; digit < 4; ++digit) valid = valid && take_any("0123456789abcdefABCDEF");
      if (!valid) throw JsonFault("a backslash starts no escape");
    }
  }

  std::string_view text_;
  size_t at_ = 0;
};

}  // namespace ffperm::scan
