// A prefix is found in a hash table by its parent and its last element. Its hash comes from its
// elements alone, so all the slots that an array needs can be fetched from memory at once.
#include "rows/prefix_tree.h"

extern "C" {
#include "access/tupmacs.h"
#include "common/hashfn.h"
#include "utils/array.h"
}

namespace hierarchy::pg {

PrefixTree::PrefixTree(Memory& memory, const KeyType& element)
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
        std::size_t place = home(slot.hash);
        while (slot.prefix_after != 0 && slots_[place].prefix_after != 0) {
            place = home(place + 1);
        }
        slots_[place] = slot.prefix_after != 0 ? slot : slots_[place];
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
    uint32 hash = 0;
    for (const char* place = ARR_DATA_PTR(plain); place < end;) {
        CHECK_FOR_INTERRUPTS();
        const Datum element = fetch_att(place, is_by_value_, length_);
        hash = murmurhash32(hash + 1) + functions_.hash(element);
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
            slot = {step.hash, size()};
            return size() - 1;
        }
        if (const Id found = slot.prefix_after - 1;
            slot.hash == step.hash && prefixes_[found].parent == parent &&
            functions_.equal(prefixes_[found].last, step.element)) {
            return found;
        }
    }
}

Id PrefixTree::add(Datum array) {
    Id prefix = kNone;
    in_context(scratch_, [&] {
        read_steps(array);
        make_room(steps_.size());
        for (const Step& step : steps_) {
            core::prefetch(&slots_[home(step.hash)]);
        }
        for (const Step& step : steps_) {
            if (const Id after = slots_[home(step.hash)].prefix_after; after != 0) {
                core::prefetch(&prefixes_[after - 1]);
            }
        }
        for (const Step& step : steps_) {
            prefix = find_or_add(prefix, step);
        }
    });
    MemoryContextReset(scratch_);
    return prefix;
}

}  // namespace hierarchy::pg
