// JSON's strings, to and from the text that they stand for.
#pragma once

#include "spans.hpp"

namespace ffperm::scan {

// Appends what `inside`, the part of a string between its quotes, stands for. A lone surrogate
// becomes its three bytes, which are not UTF-8, so that a cipher refuses it.
void append_unescaped(std::string& out, std::string_view inside);

// What each string stands for. Any other value is given as it is written.
Packed json_contents(const Spans& values);

// Each of `contents` as a string in place of an old value, or with no quotes where `bare` is set.
// An unchanged character keeps its escape. A changed one beyond ASCII is written as \u if the old
// string had such escapes. Other optional escapes are lost.
Packed spell_json(const Spans& old_values, const Spans& contents, std::span<const uint8_t> bare);

}  // namespace ffperm::scan
