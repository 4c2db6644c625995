// The limits hierarchy.max_rows and hierarchy.max_memory.
#pragma once

#include "pg/server.h"

namespace hierarchy::pg {

void define_settings();

std::uint64_t max_rows();
std::uint64_t max_memory();  // in bytes

// For a tuplestore. Its buffer counts against the memory limit, so a low limit makes it spill
// early.
inline int buffer_kilobytes() {
    return static_cast<int>(std::min<std::uint64_t>(work_mem, max_memory() / 1024 / 8));
}

// `needed` is a lower bound; `advice` says how to ask for less.
[[noreturn]] void refuse_rows(std::uint64_t needed, const char* advice);
[[noreturn]] void refuse_memory(std::uint64_t needed, const char* advice);

inline void check_rows(std::uint64_t needed, const char* advice) {
    if (needed > max_rows()) {
        refuse_rows(needed, advice);
    }
}

}  // namespace hierarchy::pg
