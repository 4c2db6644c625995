// The lines of a picture of a hierarchy.
#pragma once

#include "navigator/nodes.h"
#include "output/labels.h"

namespace hierarchy::output {

// Each node's label is the first of its columns.
pg::Cursor& picture_of(pg::Memory& memory, const navigator::Nodes& nodes, Format format);

// For a source that has no rows and does not tell its columns.
pg::Cursor& empty_picture(Format format);

}  // namespace hierarchy::output
