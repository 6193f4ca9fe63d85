// Which types suit a format, and whether a type can hold every token.
#pragma once

#include "values/cell_cipher.hpp"

namespace ff {

// The two ends of a conversion, which decrypts with `from` and then encrypts with `to`.
struct Ends {
  // Throws Cause::null if both are null.
  Ends(const CellCipher* from, const CellCipher* to);

  const CellCipher& reader;
  const CellCipher& writer;
  Kind reads;
  Kind writes;
};

// These throw Cause::type, with a reason that says what would serve.

// Unless values of `type` suit the format.
void check_value_type(const Ends& ends, const Type& type);

// As ff_result_type.
Type choose_result_type(const Ends& ends, const Type& type);

// As check_value_type, and unless `result` can hold the results.
void check_types(const Ends& ends, const Type& type, const Type& result);

// Throws Cause::width unless the type holds every token that has this one's layout.
void check_digits(const Ends& ends, const Numeral& token, const Type& result);

}  // namespace ff
