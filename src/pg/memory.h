// A call's memory: one context that holds it all, counted against hierarchy.max_memory.
#pragma once

#include "pg/boundary.h"
#include "pg/in_use.h"

namespace hierarchy::pg {

// Makes an object that belongs to the current memory context. Its destructor never runs, so all
// that it holds must belong to a context too.
template <typename T, typename... Arguments>
T& make(Arguments&&... arguments) {
    return *new (palloc(sizeof(T))) T(std::forward<Arguments>(arguments)...);
}

// Keeps what a call into the core returns, in the same way.
template <typename Body>
auto& make_in_core(Body body) {
    using Result = decltype(body());
    void* place = palloc(sizeof(Result));
    contain([&] { new (place) Result(body()); });
    return *static_cast<Result*>(place);
}

// The same, where the core may refuse its input by throwing a `Refusal`. `report` must raise.
template <typename Refusal, typename Body, typename Report>
auto& make_in_core(Body body, Report report) {
    static_assert(std::is_nothrow_copy_constructible_v<Refusal>);
    using Result = decltype(body());
    void* place = palloc(sizeof(Result));
    void* refusal_place = palloc(sizeof(Refusal));
    const Refusal* refusal = nullptr;
    contain([&] {
        try {
            new (place) Result(body());
        } catch (const Refusal& thrown) {
            refusal = new (refusal_place) Refusal(thrown);
        }
    });
    if (refusal != nullptr) {
        report(*refusal);
    }
    return *static_cast<Result*>(place);
}

// Runs `body` in another memory context. After an error the server resets the current one.
template <typename Body>
void in_context(MemoryContext context, Body body) {
    MemoryContext previous = MemoryContextSwitchTo(context);
    body();
    MemoryContextSwitchTo(previous);
}

// Calls `action` when the context is reset or deleted, on error too. It must not raise.
void on_reset(MemoryContext context, void (*action)(void*), void* argument);

class Memory final : public core::Runtime {
public:
    // Takes the current context as the call's.
    Memory() : context_(CurrentMemoryContext) {}

    [[nodiscard]] MemoryContext context() const { return context_; }
    InUse& in_use() { return outer_ != nullptr ? outer_->in_use() : in_use_; }

    // It outlasts the call's context, and what it holds does not count.
    [[nodiscard]] MemoryContext uncounted_context() const {
        return outer_ != nullptr ? outer_->uncounted_context() : MemoryContextGetParent(context_);
    }

    // The memory of the one call that this one may make itself, which has a limit of its own.
    Memory& nested();

    // A context under the call's.
    [[nodiscard]] MemoryContext make_context() const;

    void* take(std::size_t bytes);

    // A zeroed array.
    template <typename T>
    std::span<T> take_array(std::size_t size) {
        static_assert(std::is_trivially_destructible_v<T>);
        void* block = take(size * sizeof(T));
        clear(block, size * sizeof(T));
        return {static_cast<T*>(block), size};
    }

    // An array of undefined values that, if large, lies wholly in huge pages, which cost a
    // twentieth as much to touch for the first time. It is freed by give_back(), not by pfree().
    template <typename T>
    std::span<T> take_pages(std::size_t size) {
        static_assert(std::is_trivially_destructible_v<T>);
        return {static_cast<T*>(take_aligned(size * sizeof(T), alignof(T))), size};
    }
    template <typename T>
    void give_back(std::span<T> array) {
        do_deallocate(array.data(), array.size_bytes(), alignof(T));
    }

    static void clear(void* block, std::size_t bytes);

    // Raises if the call holds, or with `more` would hold, more than the limit.
    void check(std::uint64_t more = 0) const;

    // The most that the call has held, as counted against the limit.
    [[nodiscard]] std::uint64_t peak() const {
        return nested_ == nullptr
                   ? std::max(peak_, held())
                   : std::max(nested_->peak(), std::max(peak_, held()) + nested_->held());
    }

    // For each step of a loop that allocates by other means than take(), such as aggregate states.
    void step() {
        CHECK_FOR_INTERRUPTS();
        if (++steps_ % kStepsPerCheck == 0) {
            check();
        }
    }

    void reserve(std::size_t bytes) override;
    void release(std::size_t bytes) noexcept override { reserved_ -= bytes; }
    void poll() override;

private:
    static constexpr unsigned kStepsPerCheck = 32;

    void* take_aligned(std::size_t bytes, std::size_t alignment);
    [[nodiscard]] std::uint64_t held() const;

    void* do_allocate(std::size_t bytes, std::size_t alignment) override;
    void do_deallocate(void* block, std::size_t bytes, std::size_t alignment) override;
    [[nodiscard]] bool do_is_equal(const memory_resource& other) const noexcept override {
        return this == &other;
    }

    MemoryContext context_;
    Memory* outer_ = nullptr;
    Memory* nested_ = nullptr;
    InUse in_use_;
    std::size_t reserved_ = 0;
    std::size_t slack_ = 0;  // around aligned blocks, which does not count
    mutable std::uint64_t peak_ = 0;
    unsigned steps_ = 0;
};

// Hands out pieces of large blocks, with no overhead for each. They last as long as the call.
class Arena {
public:
    explicit Arena(Memory& memory) : memory_(&memory) {}

    char* take(std::size_t bytes, std::size_t alignment) {
        std::size_t start = TYPEALIGN(alignment, used_);
        if (start + bytes > size_) {
            add_block(bytes);
            start = 0;
        }
        used_ = start + bytes;
        return block_ + start;
    }

    // A copy of a value that is passed by reference. One that is toasted stays so.
    Datum copy(Datum value, int16 length);

private:
    void add_block(std::size_t at_least);

    Memory* memory_;
    char* block_ = nullptr;
    std::size_t used_ = 0;
    std::size_t size_ = 0;
    std::size_t total_ = 0;
};

}  // namespace hierarchy::pg

namespace hierarchy {
using pg::make;
}  // namespace hierarchy
