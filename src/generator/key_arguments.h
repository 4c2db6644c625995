// Fills in the arguments node_id and parent_id where they are left out.
#pragma once

#include "sql/source.h"

namespace hierarchy::generator {

struct KeyArguments {
    const char* node_id;
    const char* parent_id;
};

// One that is null becomes the source's column of that name, or else what the constraints of the
// source's table say. Raises if neither gives it.
KeyArguments complete_keys(pg::Source& source, KeyArguments given);

}  // namespace hierarchy::generator
