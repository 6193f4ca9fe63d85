/* Between the database's encoding and the UTF-8 that the library takes. The server's own
 * conversions would quote the bytes that they refuse. Results are in the current memory context. */
#pragma once

#include "span.h"

/* Each replaces *string, or gives false if a character has no equivalent. */
bool to_utf8(Span* string);
bool from_utf8(Span* string);

/* For an argument that is not the value: raises an error that names it. */
Span utf8_argument(Span string, const char* name);

/* Replaces UTF-8 with its normal form C, and tells whether that differs. */
bool compose(Span* string);
