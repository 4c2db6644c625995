#include "global_heap.h"

#include <malloc.h>

#include <algorithm>
#include <cstdlib>
#include <new>

namespace hierarchy::core::test {
namespace {

struct Watch {
    bool is_on = false;
    std::size_t failing_allocation = 0;
    HeapUse use;
} watch;

void* allocate(std::size_t bytes) noexcept {
    if (watch.is_on && watch.use.allocations++ == watch.failing_allocation) {
        return nullptr;
    }
    void* const block = std::malloc(std::max<std::size_t>(bytes, 1));
    if (watch.is_on) {
        watch.use.in_use += malloc_usable_size(block);
        watch.use.peak = std::max(watch.use.peak, watch.use.in_use);
    }
    return block;
}

void deallocate(void* block) noexcept {
    if (watch.is_on) {
        watch.use.in_use -= malloc_usable_size(block);
    }
    std::free(block);
}

}  // namespace

void start_watching_heap(std::size_t failing_allocation) {
    watch = {true, failing_allocation, {}};
}

HeapUse stop_watching_heap() {
    watch.is_on = false;
    return watch.use;
}

}  // namespace hierarchy::core::test

void* operator new(std::size_t bytes) {
    void* const block = hierarchy::core::test::allocate(bytes);
    if (block == nullptr) {
        throw std::bad_alloc();
    }
    return block;
}

void* operator new(std::size_t bytes, const std::nothrow_t& /*tag*/) noexcept {
    return hierarchy::core::test::allocate(bytes);
}

void operator delete(void* block) noexcept {
    hierarchy::core::test::deallocate(block);
}

void operator delete(void* block, std::size_t /*bytes*/) noexcept {
    hierarchy::core::test::deallocate(block);
}
