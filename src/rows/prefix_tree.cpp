// A prefix is found in a hash table by its parent and its last element. Its hash comes from its
// elements alone, so all the slots that an array needs can be fetched from memory at once.
#include "rows/prefix_tree.h"

extern "C" {
#include "access/tupmacs.h"
#include "common/hashfn.h"
#include "utils/array.h"
}

namespace hierarchy::rows {

PrefixTree::PrefixTree(pg::Memory& memory, const KeyType& element)
    : memory_(&memory),
      functions_(memory, element),
      arena_(memory),
      scratch_(memory.make_context()),
      prefixes_(memory),
      steps_(memory) {
    get_typlenbyvalalign(element.type, &length_, &is_by_value_, &alignment_);
}

void PrefixTree::make_room(std::size_t more) {
    if (2 * (prefixes_.size() + more) < slots_.size()) {
        return;
    }
    if (prefixes_.size() + more > core::kMaxRows) {
        ereport(ERROR, errcode(ERRCODE_PROGRAM_LIMIT_EXCEEDED),
                errmsg("cannot hold more than %u rows", size()));
    }
    const std::span<Slot> old = slots_;
    slots_ = memory_->take_array<Slot>(std::bit_ceil(3 * (prefixes_.size() + more) + 64));
    for (const Slot& slot : old) {
        CHECK_FOR_INTERRUPTS();
        if (slot.prefix_after != 0) {
            std::size_t place = home(slot.hash);
            while (slots_[place].prefix_after != 0) {
                place = home(place + 1);
            }
            slots_[place] = slot;
        }
    }
    if (!old.empty()) {
        pfree(old.data());
    }
}

// NULLs take no space among an array's values.
void PrefixTree::read_steps(Datum array) {
    const ArrayType* plain = DatumGetArrayTypeP(array);
    const char* end = reinterpret_cast<const char*>(plain) + VARSIZE(plain);
    steps_.clear();
    constexpr uint32 kOddMultiplier = 0x9e3779b1;
    uint32 hash = 0;
    for (const char* place = ARR_DATA_PTR(plain); place < end;) {
        CHECK_FOR_INTERRUPTS();
        const Datum element = fetch_att(place, is_by_value_, length_);
        hash = (std::rotl(hash, 13) + 1) * kOddMultiplier + functions_.hash(element);
        steps_.add({element, hash});
        const std::size_t size = att_addlength_pointer(0, length_, place);
        place += att_align_nominal(size, alignment_);
    }
}

Id PrefixTree::find_or_add(Id parent, const Step& step) {
    for (std::size_t place = home(step.hash);; place = home(place + 1)) {
        CHECK_FOR_INTERRUPTS();
        Slot& slot = slots_[place];
        if (slot.prefix_after == 0) {
            prefixes_.add(
                {is_by_value_ ? step.element : arena_.copy(step.element, length_), parent});
            slot = {step.hash, size(), parent};
            return size() - 1;
        }
        // Under one parent, the hashes of two prefixes differ as those of their last elements do.
        if (slot.hash == step.hash && slot.parent == parent &&
            (functions_.is_hash_exact() ||
             functions_.equal(last(slot.prefix_after - 1), step.element))) {
            return slot.prefix_after - 1;
        }
    }
}

Id PrefixTree::add(Datum array) {
    Id prefix = kNone;
    pg::in_context(scratch_, [&] {
        read_steps(array);
        make_room(steps_.size());
        for (const Step& step : steps_) {
            core::prefetch(&slots_[home(step.hash)]);
        }
        for (std::size_t i = 0; i < steps_.size() && !functions_.is_hash_exact(); ++i) {
            if (const Id after = slots_[home(steps_[i].hash)].prefix_after; after != 0) {
                core::prefetch(&prefixes_[after - 1]);
            }
        }
        for (Step& step : steps_) {
            prefix = step.prefix = find_or_add(prefix, step);
        }
    });
    MemoryContextReset(scratch_);
    return prefix;
}

NullableDatum PrefixTree::from_end(std::size_t skipped) const {
    if (skipped >= steps_.size()) {
        return {0, true};
    }
    const Step& step = steps_[steps_.size() - 1 - skipped];
    return {functions_.is_word() ? step.element : last(step.prefix), false};
}

}  // namespace hierarchy::rows
