// Finding JSON's values and their paths, so that some can be replaced where they stand.
//
// JSON libraries give values and not their places, so they could not keep every other byte.
// The syntax is RFC 8259, with Python's NaN and Infinity as numbers. Every function requires valid
// UTF-8 of at most max_json_bytes.
#pragma once

#include <functional>
#include <optional>

#include "spans.hpp"

namespace ffperm::scan {

inline constexpr size_t max_json_depth = 128;        // of objects and arrays within each other
inline constexpr size_t max_json_bytes = INT32_MAX;  // so that an offset fits in 32 bits

// An object or an array with nothing in it is `empty`.
enum class JsonKind : uint8_t { null, empty, boolean, number, string, array, object };

// What to do at a path, as a sum of these. Whatever is not entered only has its syntax checked,
// which takes no memory.
namespace json_visit {
inline constexpr unsigned collect = 1;  // collect its values, and refuse a key that is repeated
inline constexpr unsigned arrays = 2;   // enter its arrays
inline constexpr unsigned objects = 4;  // enter its objects
inline constexpr unsigned maps = 8;     // enter its objects as arrays of a "key" and a "value"
}  // namespace json_visit

// Chooses the visit for a new path, which is a member of the path `parent`, or with no key an item.
// Path 0 is a record, and each path with a visit other than 0 takes the next number.
// It is also told where the path was met: the offset, and JsonRecord::number.
using ChooseVisit = std::function<unsigned(int32_t parent, std::optional<std::string_view> key,
                                           size_t offset, int64_t number)>;

// Python sees a table of these, so all fields have one type. Offsets are into the text.
struct JsonValue {
  int32_t path;
  int32_t kind;
  int32_t record;        // an index into JsonRecords::records
  int32_t member_start;  // of its key, or its own start in an array, or -1 in a map
  int32_t start;         // the value as it is written
  int32_t end;
};

struct JsonRecord {
  int64_t start;  // outside an array, a record takes the spaces around it and its line's end
  int64_t end;
  int64_t number;  // its index among cells; or its place in an array, from 1; or else 0
  int64_t is_faulty;
};

struct JsonRecords {
  std::vector<JsonValue> values;  // in the order of their starts, and none of a faulty record
  std::vector<JsonRecord> records;

  // Where the text can be cut, so that a scan of the rest and of what follows it can take over.
  size_t cut = 0;
  int64_t items_before_cut = 0;  // of the array that is open there, or 0 if none is

  const char* fault = nullptr;  // of the first faulty record
  size_t fault_at = 0;
  int32_t fault_path = 0;  // the nearest path with a number
};

// The records of a file are its values, but an array counts as its items. Stops at a fault.
// `items_before` is the items_before_cut of the text before this one, and `is_last` says that no
// more text can follow. Even then it is no fault if the text ends after an item.
JsonRecords scan_json(std::string_view text, int64_t items_before, bool is_last,
                      unsigned record_visit, const ChooseVisit& choose);

// Each cell is one record, whatever its kind. Goes on after a fault.
JsonRecords scan_json_cells(const Spans& cells, unsigned record_visit, const ChooseVisit& choose);

// The starts and ends of what to remove so that these members or items go, with their commas.
// Requires that they come in the order of the text, and that none lies within another.
std::pair<Offsets, Offsets> json_member_cuts(const Spans& members);

}  // namespace ffperm::scan
