// Taking CSV apart without losing a byte.
//
// CSV libraries forget which cells were quoted. To a database that is the difference between an
// empty string and a null, so they could not write the other columns back as they were.
#pragma once

#include "spans.hpp"

namespace ffperm::scan {

// How a cell can hold the delimiter or a line end.
enum class Quoting : uint8_t {
  none,
  quotes,     // if its first character after any spaces, tabs and no-break spaces is a quote
  backslash,  // as escapes.hpp describes
};

// A row ends with LF, CRLF, CR or the text.
struct CsvDialect {
  std::string_view delimiter;  // one character, which is no quote, backslash or line end
  Quoting quoting;
};

enum class CsvFault : uint8_t {
  none,
  unfinished,  // the text ends within quotes, or within or just after an escaped line end
  text_after_quote,
};

// The rows before the first fault.
struct CsvRows {
  Offsets row_starts{0};   // where each row starts in the text, and then where the last one ends
  Offsets first_cells{0};  // the index of each row's first cell, and then the count of cells
  Offsets cell_starts;     // each cell as it is written, with its padding and quotes
  Offsets cell_ends;
  Packed contents;        // each cell without its escapes, or its quotes and the padding outside
  Offsets tabular_cells;  // the quoted cells that hold both a line break and the delimiter
  CsvFault fault = CsvFault::none;
  size_t fault_at = 0;  // the start of the faulty cell
};

CsvRows scan_csv(std::string_view text, CsvDialect dialect);

// Each of `contents` written in place of an old cell: with that cell's padding and quotes if it was
// quoted, and otherwise in quotes only if it needs them. For Quoting::quotes.
Packed spell_csv(const Spans& old_cells, const Spans& contents, std::string_view delimiter);

}  // namespace ffperm::scan
