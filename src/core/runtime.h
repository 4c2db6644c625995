// What the core needs from its host: memory that counts against a limit, and a way to be stopped.
#pragma once

#include <cstddef>
#include <cstdint>
#include <limits>
#include <memory_resource>
#include <vector>

namespace hierarchy::core {

// A dense number for a row, a key or a node.
using Id = std::uint32_t;
inline constexpr Id kNone = std::numeric_limits<Id>::max();

// The most rows that a source or a hierarchy may have, so that sums of two ids cannot wrap.
inline constexpr std::uint64_t kMaxRows = std::numeric_limits<std::int32_t>::max();

// Allocating, reserving and polling may each throw; the core lets those exceptions pass.
class Runtime : public std::pmr::memory_resource {
public:
    // Counts memory that Boost takes from the global heap against the limit.
    virtual void reserve(std::size_t bytes) = 0;
    virtual void release(std::size_t bytes) noexcept = 0;

    // Every loop over the data calls this once for each step.
    void tick() {
        if (--until_poll_ == 0) {
            until_poll_ = kPollInterval;
            poll();
        }
    }

    // Throws if the work is to stop.
    virtual void poll() = 0;

private:
    static constexpr std::uint32_t kPollInterval = 4096;
    std::uint32_t until_poll_ = kPollInterval;
};

// GCC drops the calls of a function that does nothing but prefetch, unless it has a side effect.
template <bool kForWriting = false>
void prefetch(const void* address) {
    __builtin_prefetch(address, kForWriting ? 1 : 0);
    asm volatile("");
}

template <typename T>
using Vector = std::pmr::vector<T>;

// A vector of equal values, filled in pieces so that touching fresh memory can be cancelled.
template <typename T, typename... Value>
Vector<T> make_vector(Runtime& runtime, std::size_t size, const Value&... value) {
    constexpr std::size_t kPiece = std::size_t{1} << 18;
    Vector<T> vector(&runtime);
    vector.reserve(size);
    while (size - vector.size() > kPiece) {
        vector.resize(vector.size() + kPiece, value...);
        runtime.poll();
    }
    vector.resize(size, value...);
    return vector;
}

template <typename T>
Vector<T> filled(Runtime& runtime, std::size_t size, const T& value) {
    return make_vector<T>(runtime, size, value);
}

// Several times as fast as filling with zeros.
template <typename T>
Vector<T> zeroed(Runtime& runtime, std::size_t size) {
    return make_vector<T>(runtime, size);
}

}  // namespace hierarchy::core
