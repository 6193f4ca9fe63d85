// The C API's calls on typed values.
#include "cipher_handle.hpp"

using namespace ff;
using namespace ff::capi;

namespace {

static_assert(static_cast<u32>(TypeId::mac) == FF_TYPE_MAC);
static_assert(static_cast<u8>(Outcome::refused) == FF_ROW_REFUSED);

struct ReturnedColumn : ff_column {
  ConvertedColumn storage;
};

Type type_of(const ff_type& given) {
  const Type type{static_cast<TypeId>(given.id), given.width, given.scale, given.precision};
  check_type(type);
  return type;
}

ff_type public_type(const Type& type) {
  return {static_cast<u32>(type.id), type.width, type.scale, type.precision};
}

Value value_of(const ff_value* given) {
  const Type type = type_of(required(given).type);
  if (type.width != 0 && given->len != type.width) {
    throw Error(Cause::argument, "a value's length is not its type's width");
  }
  return {type, text_of(static_cast<const char*>(given->data), given->len)};
}

Column column_of(const ff_column* given) {
  const Type type = type_of(required(given).type);
  const auto* const data = static_cast<const char*>(given->data);
  if (type.width == 0) {
    return {type, rows_of(data, given->size, given->offsets, given->count), given->nulls};
  }
  if (array_of(data, given->count, type.width).size() > given->size) {
    throw Error(Cause::argument, "a column's data is too short for its rows");
  }
  return {type, {data, nullptr, given->count}, given->nulls};
}

// Null if there are none.
const Column* tweak_column(const ff_column* given, size_t rows, Column& room) {
  if (given == nullptr) return nullptr;
  room = column_of(given);
  if (room.count() != 1 && room.count() != rows) throw Error(Cause::count);
  return &room;
}

ff_status iterate_value(Direction direction, const ff_cipher* cipher, const ff_value* given, i64 m,
                        const ff_value* tweak, const ff_type* result_type, void* out,
                        size_t capacity, size_t* out_len, ff_error* error) {
  return guard(error, [&] {
    const Value value = value_of(given);
    const Type result = result_type == nullptr ? value.type : type_of(*result_type);
    const Value row_tweak = tweak == nullptr ? Value() : value_of(tweak);
    const std::array<i64, 2> offsets = {0, std::ssize(row_tweak.bytes)};
    const Column tweaks{row_tweak.type, {row_tweak.bytes.data(), offsets.data(), 1}};
    size_t known_len = 0;
    convert_value(direction, required(cipher), value, m, tweak == nullptr ? nullptr : &tweaks,
                  result, array_of(static_cast<char*>(out), capacity),
                  out_len == nullptr && result.width != 0 ? known_len : required(out_len));
  });
}

// What the cipher's format reads of a value.
std::string_view bare_text(const ff_cipher& cipher, const Value& value, TextRoom& room) {
  const Ends ends(nullptr, &cipher);
  check_value_type(ends, value.type);
  return cipher.read(text_of_value(value, ends.reads, room), !value.type.is_text()).value;
}

std::span<u8> room_of(u8* number, size_t width) {
  if (width == 0 || width > FF_MAX_WIDTH) throw Error(Cause::width);
  return array_of(number, width);
}

void store(const Big& number, std::span<u8> room) {
  if (byte_length_vartime(number) > room.size()) throw Error(Cause::width);
  to_bytes(number, room);
}

}  // namespace

namespace ff::capi {

void convert_value(Direction direction, const ff_cipher& cipher, const Value& value, i64 m,
                   const Column* tweak, const Type& result, std::span<char> out, size_t& out_len) {
  require_same_or_disjoint(std::span(value.bytes), out);
  const Conversion conversion =
      direction == Direction::encrypt
          ? Conversion(nullptr, nullptr, &cipher, tweak, value.type, result)
          : Conversion(&cipher, tweak, nullptr, nullptr, value.type, result);
  Conversion::Scratch scratch;
  const std::string_view bytes = conversion.convert(value.bytes, Step(m), 0, scratch);
  if (bytes.size() > out.size()) throw Error(Cause::capacity);
  if (bytes.data() != out.data()) std::ranges::copy(bytes, out.data());
  out_len = bytes.size();
}

void store_domain_size(const ff_cipher& cipher, const Value& value, u8* n, size_t width) {
  const std::span<u8> room = room_of(n, width);
  TextRoom text;
  store(cipher.cipher().domain_size(bare_text(cipher, value, text), !value.type.is_text()), room);
}

void store_distance(const ff_cipher& cipher, const Value& x, const Value& y, u8* m, size_t width,
                    int& found) {
  const std::span<u8> room = room_of(m, width);
  const bool typed = !x.type.is_text();
  const bool y_is_a_code = cipher.token_kind() != cipher.traits().kind;
  if (y_is_a_code ? !y.type.is_text() : y.type.is_text() == typed) {
    throw Error(
        Cause::type,
        "x and y must both be strings, or both not. With the format code, y must be a string");
  }
  std::array<TextRoom, 2> texts;
  const std::string_view start = for_row(0, [&] { return bare_text(cipher, x, texts[0]); });
  const std::string_view end = for_row(1, [&] { return bare_text(cipher, y, texts[1]); });
  const auto steps = cipher.cipher().distance(start, end, typed);
  if (steps) store(*steps, room);
  found = steps ? 1 : 0;
}

}  // namespace ff::capi

ff_status ff_result_type(const ff_cipher* from, const ff_cipher* to, const ff_type* type,
                         ff_type* result, ff_error* error) {
  return guard(error, [&] {
    required(result) = public_type(choose_result_type(Ends(from, to), type_of(required(type))));
  });
}

ff_status ff_encrypt_value(const ff_cipher* cipher, const ff_value* value, int64_t m,
                           const ff_value* tweak, const ff_type* result_type, void* out,
                           size_t capacity, size_t* out_len, ff_error* error) {
  return iterate_value(Direction::encrypt, cipher, value, m, tweak, result_type, out, capacity,
                       out_len, error);
}

ff_status ff_decrypt_value(const ff_cipher* cipher, const ff_value* value, int64_t m,
                           const ff_value* tweak, const ff_type* result_type, void* out,
                           size_t capacity, size_t* out_len, ff_error* error) {
  return iterate_value(Direction::decrypt, cipher, value, m, tweak, result_type, out, capacity,
                       out_len, error);
}

ff_status ff_value_domain_size(const ff_cipher* cipher, const ff_value* value, uint8_t* n,
                               size_t width, ff_error* error) {
  return guard(error, [&] { store_domain_size(required(cipher), value_of(value), n, width); });
}

ff_status ff_value_distance(const ff_cipher* cipher, const ff_value* x, const ff_value* y,
                            uint8_t* m, size_t width, int* found, ff_error* error) {
  return guard(error, [&] {
    store_distance(required(cipher), value_of(x), value_of(y), m, width, required(found));
  });
}

ff_status ff_convert_column(const ff_conversion* conversion, const ff_column* values,
                            ff_column** out, uint8_t* outcomes, ff_error* error) {
  return guard(error, [&] {
    static constexpr u8 one = 1;
    static constexpr ff_int one_step{&one, 1, 0};
    ff_column*& result = required(out);
    const ff_conversion given = read_options(&required(conversion));
    const Column column = column_of(values);
    const size_t count = column.count();
    const Type type = given.result_type == nullptr ? column.type : type_of(*given.result_type);
    const Steps<ff_int> steps(given.m == nullptr ? &one_step : given.m,
                              given.m == nullptr ? 1 : given.m_count, count, Direction::encrypt);
    std::array<Column, 2> tweaks;
    const Conversion checked(given.from, tweak_column(given.from_tweaks, count, tweaks[0]),
                             given.to, tweak_column(given.to_tweaks, count, tweaks[1]), column.type,
                             type);
    ConvertedColumn done = checked.convert(
        column, {[&](size_t row) { return steps[row]; }, steps.per_row()}, flag(given.lenient));
    // Moving a vector keeps its memory.
    auto* const returned = new ReturnedColumn{
        {public_type(type), done.rows.data.data(), done.rows.data.size(),
         type.width == 0 ? done.rows.offsets.data() : nullptr, count, done.nulls.data()},
        std::move(done)};
    result = returned;
    if (outcomes != nullptr && count > 0) {
      std::memcpy(outcomes, returned->storage.outcomes.data(), count);
    }
  });
}

void ff_column_free(ff_column* column) { delete static_cast<ReturnedColumn*>(column); }

ff_status ff_column_texts(const ff_column* column, ff_strings** out, ff_error* error) {
  return guard(error, [&] {
    ff_strings*& result = required(out);
    result = hand_over(tweak_texts(column_of(column)));
  });
}
