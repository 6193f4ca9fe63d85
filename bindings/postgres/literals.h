/* A NULL in a query's text, and a NULL in its data. In rekey, the first is the default of to_format
 * and to_tweak, and keeps the old one. The second is a fault. */
#pragma once

#include "span.h"

/* Whether this argument was left out, or is written as a literal. */
bool is_literal(const FmgrInfo* function, int at);
