// Writes keys into messages.
#pragma once

#include "rows/key_type.h"

namespace hierarchy::pg {

// A string literal, with escapes for the characters that would not show.
const char* show_text(std::string_view text);

// A key as SQL would write it, so that a space at its end shows: 42, 'HQ ', E'HQ\r', ('EU', NULL).
// A long part is cut short.
const char* show_key(std::span<const NullableDatum> parts, std::span<const KeyType> types);

}  // namespace hierarchy::pg
