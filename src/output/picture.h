// The lines of a picture of a hierarchy.
#pragma once

#include "input/nodes.h"
#include "pg/server.h"

namespace hierarchy::output {

// In the order of the choices of the argument `format`.
enum class Format : std::uint8_t { kText, kDot, kMermaid };

// A label written so that the format shows it as plain text.
const char* escape_label(std::string_view label, Format format);

// Each node's label is the first of its columns.
pg::Cursor& picture_of(pg::Memory& memory, const input::Nodes& nodes, Format format);

// For a source that has no rows and does not tell its columns.
pg::Cursor& empty_picture(Format format);

}  // namespace hierarchy::output
