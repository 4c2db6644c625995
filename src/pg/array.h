// A growing array for server code: it has no destructor, and raises instead of throwing.
#pragma once

#include "pg/memory.h"

namespace hierarchy::pg {

// A copy shares the elements, so only one of the two may go on growing.
template <typename T>
class Array {
public:
    // For a few elements, in whichever context is current when it grows.
    Array() = default;

    // For data, in the call's context and within its limit.
    explicit Array(Memory& memory) : memory_(&memory) {}

    T& add(const T& value) {
        static_assert(std::is_trivially_destructible_v<T>);
        if (size_ == capacity_) {
            const T kept = value;
            reserve(size_ + 1);
            return *new (data_ + size_++) T(kept);
        }
        return *new (data_ + size_++) T(value);
    }

    // One that shares nothing with this.
    [[nodiscard]] Array copy() const {
        Array other;
        for (const T& value : *this) {
            other.add(value);
        }
        return other;
    }

    // New elements are left undefined.
    void resize(std::size_t size) {
        reserve(size);
        size_ = size;
    }

    void reserve(std::size_t size) {
        if (size <= capacity_) {
            return;
        }
        const std::size_t capacity = std::max({size, 2 * capacity_, std::size_t{8}});
        const std::size_t bytes = capacity * kElementSize;
        auto* data = static_cast<T*>(memory_ != nullptr ? memory_->take(bytes) : palloc(bytes));
        constexpr std::size_t kPiece = std::size_t{1} << 18;
        for (std::size_t done = 0; done < size_; done += kPiece) {
            CHECK_FOR_INTERRUPTS();
            std::memcpy(static_cast<void*>(data + done), data_ + done,
                        std::min(kPiece, size_ - done) * kElementSize);
        }
        if (data_ != nullptr && memory_ != nullptr) {
            pfree(data_);
        }
        data_ = data;
        capacity_ = capacity;
    }

    void free() {
        if (data_ != nullptr) {
            pfree(data_);
        }
        data_ = nullptr;
        size_ = capacity_ = 0;
    }

    void clear() { size_ = 0; }
    void pop() { --size_; }

    [[nodiscard]] std::size_t size() const { return size_; }
    [[nodiscard]] int count() const { return static_cast<int>(size_); }
    [[nodiscard]] bool empty() const { return size_ == 0; }
    T* data() { return data_; }
    T* begin() { return data_; }
    T* end() { return data_ + size_; }
    T& back() { return data_[size_ - 1]; }
    T& operator[](std::size_t index) { return data_[index]; }
    [[nodiscard]] const T* data() const { return data_; }
    [[nodiscard]] const T* begin() const { return data_; }
    [[nodiscard]] const T* end() const { return data_ + size_; }
    [[nodiscard]] const T& back() const { return data_[size_ - 1]; }
    const T& operator[](std::size_t index) const { return data_[index]; }

private:
    static constexpr std::size_t kElementSize = sizeof(std::array<T, 1>);

    Memory* memory_ = nullptr;
    T* data_ = nullptr;
    std::size_t size_ = 0;
    std::size_t capacity_ = 0;
};

}  // namespace hierarchy::pg

namespace hierarchy {
using pg::Array;
}  // namespace hierarchy
