// The backslash escapes of PostgreSQL's COPY and MySQL's SELECT INTO OUTFILE.
//
// \b \f \n \r \t and \v are as in C, and so are \ooo in octal and \xhh. \Z is the byte 26. Before
// any other character, a delimiter or a line end included, a backslash stands for that character.
// A cell that is just \N is a null, and reads as empty.
#pragma once

#include "spans.hpp"

namespace ffperm::scan {

// Appends the contents of a cell. Requires that it does not end in the middle of an escape.
void decode_escapes(std::string& out, std::string_view cell);

// Each of `contents` written in place of an old cell. An empty one keeps a null. A tab or a line
// end is escaped with a letter, as by COPY, unless the old cell has MySQL's backslash before the
// byte.
Packed spell_escaped(const Spans& old_cells, const Spans& contents, std::string_view delimiter);

}  // namespace ffperm::scan
