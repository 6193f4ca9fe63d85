// The scanners of CSV and JSON. Writing what they read back in its place must change nothing.
// tests/python/test_json_lines.py compares the JSON one with Python's `json`.
#include <array>

#include "input.hpp"
#include "ranking/format.hpp"
#include "scan/csv.hpp"
#include "scan/escapes.hpp"
#include "scan/json.hpp"
#include "scan/json_strings.hpp"

namespace ff::fuzz {
namespace {

namespace scan = ffperm::scan;

void check_csv(std::string_view text, std::string_view delimiter) {
  const scan::CsvRows rows = scan::scan_csv(text, {delimiter, scan::Quoting::quotes});
  const scan::Spans cells{text, rows.cell_starts, rows.cell_ends};
  const scan::Packed spelled = scan::spell_csv(cells, rows.contents.spans(), delimiter);
  const scan::Edits edits{cells, spelled.spans()};
  REQUIRE(scan::splice(text, {&edits, 1}) == text);
  const auto whole = static_cast<int64_t>(text.size());
  REQUIRE((rows.fault == scan::CsvFault::none) == (rows.row_starts.back() == whole));
  REQUIRE(scan::scan_csv(text, {delimiter, scan::Quoting::none}).row_starts.back() == whole);
  const std::vector<uint8_t> found = scan::among(cells, cells, true);
  REQUIRE(std::ranges::count(found, 0) == 0);
  REQUIRE(scan::PhraseIndex(text).contains(cells).size() == cells.size());
}

// An escape has several spellings, so it is the contents that must survive being written and read.
void check_escapes(std::string_view text, std::string_view delimiter) {
  const scan::CsvDialect dialect{delimiter, scan::Quoting::backslash};
  const scan::CsvRows rows = scan::scan_csv(text, dialect);
  const scan::Spans cells{text, rows.cell_starts, rows.cell_ends};
  const scan::Packed spelled = scan::spell_escaped(cells, rows.contents.spans(), delimiter);
  const scan::Edits edits{cells, spelled.spans()};
  const std::string_view whole_rows = text.substr(0, static_cast<size_t>(rows.row_starts.back()));
  // The last line end keeps an escaped one at the end of the text from counting as unfinished.
  const scan::CsvRows again = scan::scan_csv(scan::splice(whole_rows, {&edits, 1}) + '\n', dialect);
  REQUIRE(again.fault == scan::CsvFault::none && again.contents.text == rows.contents.text);
  REQUIRE(std::ranges::mismatch(rows.contents.offsets, again.contents.offsets).in1 ==
          rows.contents.offsets.end());
}

constexpr unsigned every_value =
    scan::json_visit::collect | scan::json_visit::arrays | scan::json_visit::objects;

// Each kind of visit, by the key's size, so that the fuzzer can steer it.
unsigned choose_by_key(int32_t /*parent*/, std::optional<std::string_view> key, size_t /*offset*/,
                       int64_t /*number*/) {
  constexpr unsigned as_map = every_value | scan::json_visit::maps;
  constexpr std::array visits = {every_value, every_value, as_map, 0U, scan::json_visit::collect};
  return visits[key.value_or("").size() % visits.size()];
}

scan::JsonRecords scan_whole(std::string_view text, int64_t items_before = 0) {
  return scan::scan_json(text, items_before, true, every_value, choose_by_key);
}

void check_json_strings(std::string_view text, const scan::JsonRecords& found) {
  scan::Offsets starts;
  scan::Offsets ends;
  for (const scan::JsonValue& value : found.values) {
    REQUIRE(value.member_start <= value.start && value.start < value.end);
    if (value.kind != static_cast<int32_t>(scan::JsonKind::string)) continue;
    starts.push_back(value.start);
    ends.push_back(value.end);
  }
  const scan::Spans strings{text, starts, ends};
  const scan::Packed contents = scan::json_contents(strings);
  const scan::Packed spelled =
      scan::spell_json(strings, contents.spans(), std::vector<uint8_t>(strings.size()));
  REQUIRE(scan::json_contents(spelled.spans()).text == contents.text);
}

// Wherever a read ends, the two blocks must hold the records of the whole text.
void check_json_cut(std::string_view text, const scan::JsonRecords& whole, size_t read) {
  const scan::JsonRecords head = scan::scan_json(text.substr(0, read), 0, false, 0, {});
  const scan::JsonRecords first = scan_whole(text.substr(0, head.cut));
  const scan::JsonRecords second = scan_whole(text.substr(head.cut), head.items_before_cut);
  REQUIRE(first.fault == nullptr && second.fault == nullptr);
  REQUIRE(first.records.size() + second.records.size() == whole.records.size());
  REQUIRE(first.values.size() + second.values.size() == whole.values.size());
  REQUIRE(second.items_before_cut == whole.items_before_cut);
}

// A record is valid as a cell, and stays so without any of its members.
void check_json_cells(std::string_view text, const scan::JsonRecords& found) {
  const auto scan_cell = [](std::string_view cell) {
    const std::array<int64_t, 2> edges = {0, static_cast<int64_t>(cell.size())};
    const scan::Spans cells{cell, {edges.data(), 1}, {edges.data() + 1, 1}};
    return scan::scan_json_cells(cells, every_value, choose_by_key);
  };
  REQUIRE(scan_cell(text).records.size() == 1);
  if (found.records.empty() || found.records[0].is_faulty != 0) return;
  const std::string_view cell =
      scan::Spans{text, {&found.records[0].start, 1}, {&found.records[0].end, 1}}[0];
  const scan::JsonRecords before = scan_cell(cell);
  REQUIRE(before.fault == nullptr);
  scan::Offsets starts;
  scan::Offsets ends;
  for (const scan::JsonValue& value : before.values) {
    const int64_t earliest = ends.empty() ? 0 : ends.back();
    if (value.path == 0 || value.member_start < earliest || value.end % 3 == 0) continue;
    starts.push_back(value.member_start);
    ends.push_back(value.end);
  }
  const auto [cut_starts, cut_ends] = scan::json_member_cuts({cell, starts, ends});
  const scan::Edits cuts{{cell, cut_starts, cut_ends}, {cell, cut_starts, cut_starts}};
  const scan::JsonRecords after = scan_cell(scan::splice(cell, {&cuts, 1}));
  REQUIRE(after.fault == nullptr && after.values.size() + starts.size() <= before.values.size());
}

void check_json(std::string_view text) {
  const scan::JsonRecords found = scan_whole(text);
  check_json_strings(text, found);
  check_json_cells(text, found);
  if (found.fault != nullptr) return;
  for (const size_t read : {text.size() / 3, text.size() / 2, text.size()}) {
    check_json_cut(text, found, read);
  }
}

}  // namespace
}  // namespace ff::fuzz

int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
  const std::string_view text(reinterpret_cast<const char*>(data), size);
  try {
    ff::check_utf8(text);
  } catch (const ff::Error&) {
    return 0;  // both require valid UTF-8
  }
  for (const char* const delimiter : {",", "\t", "\xc2\xa7"}) {
    ff::fuzz::check_csv(text, delimiter);
    ff::fuzz::check_escapes(text, delimiter);
  }
  ff::fuzz::check_json(text);
  return 0;
}
