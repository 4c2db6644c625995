// Keys as the caller knows them: read from a value of any type, and written into messages.
#pragma once

#include "pg/params.h"
#include "rows/key_index.h"
#include "rows/key_type.h"

namespace hierarchy::rows {

// Adds to `keys` the key that `value` stands for, or each key of an array. NULL stands for none,
// and so does a value that no key can equal, such as 1.5 for an integer. Raises for a value that
// cannot be compared with a key.
void add_keys(ValueSet& keys, std::span<const KeyType> types, const pg::Parameter& value,
              const char* argument);

// A string literal, with escapes for the characters that would not show.
const char* show_text(std::string_view text);

// A key as SQL would write it, so that a space at its end shows: 42, 'HQ ', E'HQ\r', ('EU', NULL).
// A long part is cut short.
const char* show_key(std::span<const NullableDatum> parts, std::span<const KeyType> types);

// The keys were read with the current user's rights. If those are borrowed, as in a SECURITY
// DEFINER function, a message must not tell what the rows hold.
bool may_show_keys();

}  // namespace hierarchy::rows
