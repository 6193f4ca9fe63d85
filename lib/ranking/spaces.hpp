// Spaces and tabs around a value, as in a fixed-width field: they stay, and change no token.
#pragma once

#include <algorithm>

#include "ranking/format.hpp"

namespace ff {

// The format Bare, which never sees them. Bare must not be final.
template <class Bare>
class AmongSpaces final : public Bare {
 public:
  using Bare::Bare;

  void read(std::string_view value, Layout& layout, Rank& rank) const override {
    const std::string_view bare = trim(value);
    try {
      Bare::read(bare, layout, rank);
    } catch (Error& error) {
      if (error.position != nowhere) error.position += before(value, bare).size();
      throw;
    }
  }

  char* write(std::string_view model, const Layout& layout, Rank& rank, char* out) const override {
    const std::string_view bare = trim(model);
    if (bare.size() == model.size()) return Bare::write(bare, layout, rank, out);
    char* end = std::ranges::copy(before(model, bare), out).out;
    end = Bare::write(bare, layout, rank, end);
    end = std::copy(bare.data() + bare.size(), model.data() + model.size(), end);
    check_length({out, end});  // a token may be longer than its value
    return end;
  }

  [[nodiscard]] bool is_extended_spelling(std::string_view text) const override {
    return Bare::is_extended_spelling(trim(text));
  }

 private:
  static bool is_blank(char byte) { return byte == ' ' || byte == '\t'; }

  static std::string_view trim(std::string_view text) {
    while (!text.empty() && is_blank(text.front())) text.remove_prefix(1);
    while (!text.empty() && is_blank(text.back())) text.remove_suffix(1);
    return text;
  }

  static std::string_view before(std::string_view text, std::string_view part) {
    return {text.data(), part.data()};
  }
};

}  // namespace ff
