// The types that values have outside the library, and views of such values. ffperm.h describes
// them as ff_type, ff_value and ff_column.
#pragma once

#include "support/strings.hpp"

namespace ff {

// The FF_TYPE_* of ffperm.h, with the same numbers.
enum class TypeId : u32 {
  text,
  binary,
  signed_integer,
  unsigned_integer,
  decimal,
  floating,
  date,
  timestamp,
  instant,
  uuid,
  ip,
  mac,
};

struct Type {
  TypeId id = TypeId::text;
  u32 width = 0;  // in bytes, or 0 for strings
  u32 scale = 0;
  u32 precision = 0;

  [[nodiscard]] bool is_text() const { return id <= TypeId::binary; }
  [[nodiscard]] bool is_integer() const {
    return id == TypeId::signed_integer || id == TypeId::unsigned_integer;
  }
  [[nodiscard]] bool is_number() const { return !is_text() && id <= TypeId::floating; }
  [[nodiscard]] bool is_time() const { return id >= TypeId::date && id <= TypeId::instant; }

  bool operator==(const Type&) const = default;
};

// The most digits that a decimal of 0, 4, 8, 16 or 32 bytes may declare.
constexpr u32 max_precision(u32 width) {
  if (width == 0) return 1000;  // as in PostgreSQL
  if (width <= 8) return width == 4 ? 9 : 18;
  return width == 16 ? 38 : 76;
}

// Throws Cause::argument unless ffperm.h lists such a type.
void check_type(const Type& type);

struct Value {
  Type type;
  std::string_view bytes;
};

struct Column {
  Type type;
  Strings rows;  // with no offsets, if the type has a width
  const u8* nulls = nullptr;

  [[nodiscard]] size_t count() const { return rows.count; }
  [[nodiscard]] bool is_null(size_t row) const { return nulls != nullptr && nulls[row] != 0; }
  [[nodiscard]] std::string_view bytes(size_t row) const {
    if (type.width == 0) return as_text(rows[row]);
    return {rows.data + row * type.width, type.width};
  }
  [[nodiscard]] Value operator[](size_t row) const { return {type, bytes(row)}; }
};

// Requires as many bytes as T has, at any alignment.
template <class T>
T load(std::string_view bytes) {
  T value;
  std::memcpy(&value, bytes.data(), sizeof value);
  return value;
}

// Requires 1, 2, 4 or 8 bytes.
inline i64 load_signed(std::string_view bytes) {
  if (bytes.size() == 8) return load<i64>(bytes);
  if (bytes.size() == 4) return load<std::int32_t>(bytes);
  return bytes.size() == 2 ? load<std::int16_t>(bytes) : i64{load<std::int8_t>(bytes)};
}

// Writes the word's lowest `width` bytes. Requires a width of 1, 2, 4 or 8.
inline void store_word(u64 word, size_t width, char* out) {
  if (width == 8) {  // a copy of a constant size needs no call
    std::memcpy(out, &word, 8);
  } else if (width == 4) {
    std::memcpy(out, &word, 4);
  } else {
    std::memcpy(out, &word, width);
  }
}

}  // namespace ff
