// Values of one type through one or two ciphers: each becomes text, takes its passes, and comes
// back in the type of the results.
#pragma once

#include "values/result_type.hpp"

namespace ff {

// The FF_ROW_* of ffperm.h, with the same numbers, and a null apart from other missing values.
enum class Outcome : u8 { converted, missing, refused, null };

// One cipher in one direction.
struct Pass {
  const CellCipher* cipher = nullptr;  // null if there is no such pass
  Direction direction = Direction::encrypt;
  const Column* tweaks = nullptr;  // null, or one row for all, or one for each
  bool typed = false;              // as in Cipher::Job

  // The tweak of a row that has a value. Requires `tweaks`. Throws if the row must be refused.
  [[nodiscard]] std::string_view tweak(size_t row, TextRoom& room) const;
};

// Memory for one result, which is on the stack unless the text is unusually long.
class ResultRoom {
 public:
  std::span<char> at_least(size_t size) {
    if (size <= near_.size()) return near_;
    far_.resize(size);
    return far_;
  }

 private:
  std::array<char, max_value_bytes + 256> near_;  // with room for the usual padding
  Buffer<char> far_;
};

struct ConvertedColumn {
  OwnedStrings rows;  // whose offsets are unused if the type has a width
  std::vector<u8> nulls;
  std::vector<Outcome> outcomes;
};

class Conversion {
 public:
  // Holds what one row becomes on its way.
  struct Scratch {
    TextRoom text;
    std::array<ResultRoom, 2> results;
    std::array<char, 32> stored;
  };

  // The tweaks must outlive this. Throws Cause::type unless both types serve.
  Conversion(const CellCipher* from, const Column* from_tweaks, const CellCipher* to,
             const Column* to_tweaks, const Type& type, const Type& result);

  // The bytes of a value's result, which lie in the scratch or in the value. `row` picks the
  // tweaks, and m is that of encrypting. Throws if the value is refused.
  std::string_view convert(std::string_view bytes, const Step& m, size_t row,
                           Scratch& scratch) const;

  // Unless `lenient`, the first refused row throws.
  [[nodiscard]] ConvertedColumn convert(const Column& values, const RowSteps& steps,
                                        bool lenient) const;

 private:
  // As text_of_value.
  [[nodiscard]] std::string_view text_of(const Value& value, TextRoom& room) const;
  // Converts the column with no text, unless that is beyond the cipher's ScaledIntFormat.
  bool convert_scaled_ints(const Column& values, const RowSteps& steps, ConvertedColumn& out) const;
  void convert_texts(const Column& values, const RowSteps& steps, ConvertedColumn& out) const;
  // The bytes of a result's text in the type of the results. `out` has room for its width.
  std::string_view store(std::string_view text, bool is_missing, const Value& old,
                         std::string_view old_text, char* out) const;
  // The bytes of the result of a row that has no value.
  [[nodiscard]] std::string_view store_null(const Column& values, size_t row,
                                            Outcome& outcome) const;
  void store_all(Strings texts, const Column& values, Strings old_texts,
                 ConvertedColumn& out) const;

  Ends ends_;
  Type type_;
  Type result_;
  std::array<Pass, 2> passes_;
};

// As ff_column_texts.
OwnedStrings tweak_texts(const Column& column);

}  // namespace ff
