#include "values/type.hpp"

#include "support/error.hpp"

namespace ff {
namespace {

bool has_valid_width(const Type& type) {
  const u32 width = type.width;
  const bool is_word = std::has_single_bit(width) && width <= 8;
  switch (type.id) {
    case TypeId::text:
    case TypeId::binary:
    case TypeId::ip:
    case TypeId::mac:
      return width == 0;
    case TypeId::signed_integer:
      return is_word || width == 0;
    case TypeId::unsigned_integer:
      return is_word;
    case TypeId::decimal:
      return width == 0 || (std::has_single_bit(width) && width >= 4 && width <= 32);
    case TypeId::floating:
    case TypeId::date:
      return width == 4 || width == 8;
    case TypeId::timestamp:
    case TypeId::instant:
      return width == 8;
    case TypeId::uuid:
      return width == 16;
  }
  return false;
}

bool has_valid_digits(const Type& type) {
  if (type.id == TypeId::timestamp || type.id == TypeId::instant) {
    return type.scale <= 9 && type.precision == 0;
  }
  if (type.id != TypeId::decimal) return type.scale == 0 && type.precision == 0;
  if (type.precision == 0) return type.width == 0 && type.scale == 0;
  return type.scale <= max_precision(0) && type.precision <= max_precision(type.width);
}

}  // namespace

void check_type(const Type& type) {
  if (!has_valid_width(type)) throw Error(Cause::argument, "no type has this id and width");
  if (!has_valid_digits(type)) {
    throw Error(Cause::argument, "the type cannot have this scale and precision");
  }
}

}  // namespace ff
