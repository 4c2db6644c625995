// Numbers the distinct prefixes of arrays.
#pragma once

#include "pg/array.h"
#include "rows/key_type.h"

namespace hierarchy::rows {

class PrefixTree {
public:
    PrefixTree(pg::Memory& memory, const KeyType& element);

    // Returns the number of the whole array, without its NULLs; kNone if that leaves nothing.
    Id add(Datum array);

    // An element of the array that was added last: 0 gives its last one. NULL if it is too short.
    [[nodiscard]] NullableDatum from_end(std::size_t skipped) const;

    [[nodiscard]] Id size() const { return static_cast<Id>(prefixes_.size()); }

    // The prefix that is one element shorter, or kNone; and that element, which lasts.
    [[nodiscard]] Id parent(Id prefix) const { return prefixes_[prefix].parent; }
    [[nodiscard]] Datum last(Id prefix) const { return prefixes_[prefix].last; }

private:
    struct Prefix {
        Datum last;
        Id parent;
    };
    struct Slot {
        uint32 hash;
        Id prefix_after;  // 0 if the slot is empty
        Id parent;
    };
    struct Step {
        Datum element;
        uint32 hash;  // of the elements up to this one
        Id prefix = kNone;
    };

    void read_steps(Datum array);
    void make_room(std::size_t more);
    [[nodiscard]] std::size_t home(uint32 hash) const { return hash & (slots_.size() - 1); }
    Id find_or_add(Id parent, const Step& step);

    pg::Memory* memory_;
    KeyFunctions functions_;
    int16 length_ = 0;
    bool is_by_value_ = false;
    char alignment_ = 0;
    pg::Arena arena_;
    MemoryContext scratch_;
    Array<Prefix> prefixes_;
    std::span<Slot> slots_;
    Array<Step> steps_;
};

}  // namespace hierarchy::rows
