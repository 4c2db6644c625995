// Writes a node's label so that each format shows it as plain text.
#pragma once

#include "pg/server.h"

namespace hierarchy::output {

// In the order of the choices of the argument `format`.
enum class Format : std::uint8_t { kText, kDot, kMermaid };

const char* escape_label(std::string_view label, Format format);

}  // namespace hierarchy::output
