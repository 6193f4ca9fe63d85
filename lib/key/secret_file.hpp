// The text of a secret file (docs/specification.md, "Secret files").
#pragma once

#include <optional>

#include "key/secret.hpp"

namespace ff {

inline constexpr size_t max_secret_file_bytes = 4096;

// Throws Cause::passphrase if the file needs one and has none, and otherwise Cause::argument.
Secret parse_secret_file(std::string_view text, std::optional<Bytes> passphrase);

}  // namespace ff
