// The limits hierarchy.max_rows and hierarchy.max_memory.
#pragma once

#include "pg/server.h"

namespace hierarchy::pg {

void define_settings();

std::uint64_t max_rows();
std::uint64_t max_memory();  // in bytes

// `needed` is a lower bound; `advice` says how to ask for less.
[[noreturn]] void refuse_rows(std::uint64_t needed, const char* advice);
[[noreturn]] void refuse_memory(std::uint64_t needed, const char* advice);

inline void check_rows(std::uint64_t needed, const char* advice) {
    if (needed > max_rows()) {
        refuse_rows(needed, advice);
    }
}

}  // namespace hierarchy::pg
