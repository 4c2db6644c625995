// A runtime that measures what the core uses and can fail it on purpose.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdlib>
#include <exception>
#include <limits>

#include "core/runtime.h"

namespace hierarchy::core::test {

struct OutOfMemory : std::exception {};
struct Cancelled : std::exception {};

inline constexpr std::size_t kNever = std::numeric_limits<std::size_t>::max();

struct Faults {
    std::size_t memory_limit = kNever;
    std::size_t failing_allocation = kNever;  // counted from 0, reservations included
    std::size_t failing_poll = kNever;
};

class TestRuntime final : public Runtime {
public:
    explicit TestRuntime(Faults faults = {}) : faults_(faults) {}

    [[nodiscard]] std::size_t in_use() const { return in_use_; }
    [[nodiscard]] std::size_t peak() const { return peak_; }
    [[nodiscard]] std::size_t peak_reserved() const { return peak_reserved_; }
    [[nodiscard]] std::size_t allocations() const { return allocations_; }
    [[nodiscard]] std::size_t polls() const { return polls_; }

    void reserve(std::size_t bytes) override {
        charge(bytes);
        reserved_ += bytes;
        peak_reserved_ = std::max(peak_reserved_, reserved_);
    }

    void release(std::size_t bytes) noexcept override {
        reserved_ -= bytes;
        in_use_ -= bytes;
    }

    void poll() override {
        if (polls_++ == faults_.failing_poll) {
            throw Cancelled();
        }
    }

private:
    void charge(std::size_t bytes) {
        if (allocations_++ == faults_.failing_allocation ||
            bytes > faults_.memory_limit - in_use_) {
            throw OutOfMemory();
        }
        in_use_ += bytes;
        peak_ = std::max(peak_, in_use_);
    }

    // malloc keeps this apart from operator new, which the tests watch separately.
    void* do_allocate(std::size_t bytes, std::size_t /*alignment*/) override {
        charge(bytes);
        return std::malloc(bytes);
    }

    void do_deallocate(void* block, std::size_t bytes, std::size_t /*alignment*/) override {
        in_use_ -= bytes;
        std::free(block);
    }

    [[nodiscard]] bool do_is_equal(const memory_resource& other) const noexcept override {
        return this == &other;
    }

    Faults faults_;
    std::size_t in_use_ = 0;
    std::size_t peak_ = 0;
    std::size_t reserved_ = 0;
    std::size_t peak_reserved_ = 0;
    std::size_t allocations_ = 0;
    std::size_t polls_ = 0;
};

}  // namespace hierarchy::core::test
