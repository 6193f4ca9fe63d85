// The scanners of CSV and JSON Lines. Writing what they read back in its place must change nothing.
// tests/python/test_json_lines.py compares the JSON one with Python's `json`.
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

void check_json(std::string_view text) {
  const scan::JsonRecords records = scan::scan_json(text);
  scan::Offsets starts;
  scan::Offsets ends;
  for (const scan::JsonValue& value : records.values) {
    REQUIRE(value.member_start <= value.start && value.start < value.end);
    if (value.kind != static_cast<int64_t>(scan::JsonKind::string)) continue;
    starts.push_back(value.start);
    ends.push_back(value.end);
  }
  const scan::Spans strings{text, starts, ends};
  const scan::Packed contents = scan::json_contents(strings);
  const scan::Packed spelled =
      scan::spell_json(strings, contents.spans(), std::vector<uint8_t>(strings.size()));
  REQUIRE(scan::json_contents(spelled.spans()).text == contents.text);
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
