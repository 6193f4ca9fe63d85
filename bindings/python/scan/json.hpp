// Finding every value of JSON Lines and its path, so that some can be replaced where they stand.
//
// JSON libraries give values and not their places, so they could not keep every other byte.
#pragma once

#include "spans.hpp"

namespace ffperm::scan {

inline constexpr size_t max_json_depth = 128;  // of objects and arrays within each other

enum class JsonKind : uint8_t { null, boolean, number, string, array, object };

// All fields are int64_t, so that Python sees a table of them. Offsets are into the text.
struct JsonValue {
  int64_t path;  // an index into JsonRecords::parents
  int64_t kind;
  int64_t record;
  int64_t start;  // the value as it is written
  int64_t end;
  int64_t member_start;  // of its key, or its own start in an array
  int64_t previous_end;  // of the value before it in the same object or array, or -1
  int64_t next_start;    // the member_start of the one after it, or -1
};

// The records before the first fault. A record is a line with one object; blank lines are skipped.
struct JsonRecords {
  // Path 0 is a record. Any other is the key of a member of its parent, or else an array's item.
  Offsets parents{0};
  std::vector<uint8_t> is_item{0};
  Packed keys{"", {0, 0}};

  std::vector<JsonValue> values;  // in the order of their starts, and not the records themselves
  Offsets record_starts;
  Offsets record_ends;  // after the line's end

  const char* fault = nullptr;
  size_t fault_at = 0;
  int64_t fault_path = 0;
};

// Takes RFC 8259, and Python's NaN and Infinity as numbers. A repeated key is a fault. Requires
// valid UTF-8.
JsonRecords scan_json(std::string_view text);

}  // namespace ffperm::scan
