// Reads the keys that a caller gives as a value of any type.
#pragma once

#include "pg/params.h"
#include "rows/key_index.h"

namespace hierarchy::pg {

// Adds to `keys` the key that `value` stands for, or each key of an array. NULL stands for none,
// and so does a value that no key can equal, such as 1.5 for an integer. Raises for a value that
// cannot be compared with a key.
void add_keys(ValueSet& keys, std::span<const KeyType> types, const Parameter& value,
              const char* argument);

}  // namespace hierarchy::pg
