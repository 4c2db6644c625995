// Watches operator new, which global_heap.cpp replaces for the whole test program.
#pragma once

#include <cstddef>

namespace hierarchy::core::test {

struct HeapUse {
    std::size_t allocations = 0;
    std::size_t in_use = 0;
    std::size_t peak = 0;
};

// Counts from zero, and throws std::bad_alloc for the allocation with this number.
void start_watching_heap(std::size_t failing_allocation);

HeapUse stop_watching_heap();

}  // namespace hierarchy::core::test
