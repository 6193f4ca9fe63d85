// Standard FF1 on UTF-8 text in an alphabet.
#pragma once

#include <string_view>

#include "prp/ff1.hpp"
#include "support/symbol_table.hpp"

namespace ff {

class Ff1Text {
 public:
  // Both must outlive this, and have the same radix.
  Ff1Text(const Ff1& ff1, const SymbolTable& alphabet) : ff1_(ff1), alphabet_(alphabet) {}

  // Returns the size of the result, and writes it only if it fits. May work in place.
  size_t apply(Direction direction, Bytes tweak, std::string_view text, std::span<char> out) const;
  [[nodiscard]] OwnedStrings apply(Direction direction, const Tweaks& tweaks, Strings rows) const;

 private:
  void decode(std::string_view text, Buffer<u16>& digits) const;

  const Ff1& ff1_;
  const SymbolTable& alphabet_;
};

}  // namespace ff
