// The texts that stand for a missing value, such as "NULL". They pass a cipher unchanged, so no
// token may equal one: a token that would takes m more steps (docs/specification-formats.md).
#pragma once

#include <vector>

#include "ranking/format.hpp"
#include "support/strings.hpp"

namespace ff {

inline constexpr size_t max_placeholders = 256;

class Placeholders {
 public:
  // The format must outlive this. Throws, with the row, for a text that cannot be a placeholder.
  Placeholders(const Format& format, Strings texts);

  [[nodiscard]] bool empty() const { return texts_.empty(); }
  [[nodiscard]] bool contains(std::string_view text) const;
  [[nodiscard]] const std::vector<std::string>& texts() const { return texts_; }
  [[nodiscard]] bool reserves_any() const { return !reserved_.empty(); }

  // Whether this rank is that of a placeholder which the format can read. `model` is the text that
  // gives the rank its spelling.
  [[nodiscard]] bool is_reserved(std::string_view model, const Layout& layout,
                                 const Rank& rank) const;

 private:
  struct Reserved {
    Rank rank;
    Rank last;
    std::string visible;
    bool is_extended_spelling;
  };

  void add_if_readable(const Format& side, std::string_view text);

  const Format& format_;
  std::vector<std::string> texts_;
  std::vector<Reserved> reserved_;
};

}  // namespace ff
