// The count is a walk that remembers the sizes of subtrees and stops at the limit. A subtree
// depends on its key, its validity and the depth left, and on its ancestors only if it can run into
// one of them, which needs its parent to be in the same cycle group. Inside such groups, counting
// simple paths is #P-complete, so there the walk goes through every node.
#include "core/unfolding.h"

#include <cstddef>
#include <utility>

#include "core/cycles.h"

namespace hierarchy::core {
namespace {

struct Subtree {
    Id key;
    Id level;  // 0 without a depth, where it makes no difference
    std::uint32_t from;
    std::uint32_t until;

    bool operator==(const Subtree&) const = default;
};

// A hash table with open addressing, whose growth can be cancelled.
class SubtreeSizes {
public:
    explicit SubtreeSizes(Runtime& runtime) : runtime_(runtime), slots_(&runtime) {}

    // 0 if it is not known.
    [[nodiscard]] Id find(const Subtree& subtree) const {
        return slots_.empty() ? 0 : slots_[slot_of(subtree)].size;
    }

    void insert(const Subtree& subtree, Id size) {
        if (2 * ++used_ > slots_.size()) {
            grow();
        }
        slots_[slot_of(subtree)] = {subtree, size};
    }

private:
    struct Slot {
        Subtree subtree;
        Id size;
    };

    [[nodiscard]] std::size_t slot_of(const Subtree& subtree) const {
        constexpr std::uint64_t kGoldenRatio = 0x9e3779b97f4a7c15;
        std::uint64_t hash = 0;
        for (const std::uint32_t part : {subtree.key, subtree.level, subtree.from, subtree.until}) {
            hash = (hash ^ part) * kGoldenRatio;
            hash ^= hash >> 32;
        }
        const std::size_t mask = slots_.size() - 1;
        std::size_t index = hash & mask;
        while (slots_[index].size != 0 && slots_[index].subtree != subtree) {
            index = (index + 1) & mask;
        }
        return index;
    }

    void grow() {
        constexpr std::size_t kFirstSize = 16;
        const std::size_t size = std::max(kFirstSize, 2 * slots_.size());
        const Vector<Slot> old = std::exchange(slots_, zeroed<Slot>(runtime_, size));
        for (const Slot& slot : old) {
            runtime_.tick();
            if (slot.size != 0) {
                slots_[slot_of(slot.subtree)] = slot;
            }
        }
    }

    Runtime& runtime_;
    Vector<Slot> slots_;
    std::size_t used_ = 0;
};

// What the counter does with an occurrence, given its parent's key and its own.
enum class Treatment : std::uint8_t { kRemember, kWalk, kAsLeaf };

template <typename Treat>
class Counter {
public:
    Counter(Runtime& runtime, const Rows& rows, Id depth, std::uint64_t limit, Treat treat)
        : has_depth_(depth != kAnyDepth),
          limit_(limit),
          treat_(treat),
          sizes_(runtime),
          has_size_(zeroed<std::uint8_t>(runtime, rows.key.size())),
          path_(&runtime) {}

    bool enter(const Occurrence& node) {
        ++work_;
        const Treatment treatment =
            path_.empty() ? Treatment::kRemember : treat_(path_.back().subtree.key, node.key);
        if (node.is_cycle || treatment == Treatment::kAsLeaf) {
            ++total_;
            return false;
        }
        const Subtree subtree{node.key, has_depth_ ? node.level : 0, node.validity.from,
                              node.validity.until};
        const bool remember = treatment == Treatment::kRemember;
        if (remember && has_size_[node.key] != 0) {
            if (const Id size = sizes_.find(subtree); size != 0) {
                total_ += size;
                return false;
            }
        }
        path_.push_back({subtree, static_cast<Id>(total_++), work_, remember});
        return true;
    }

    void leave(Id key) {
        const Frame& frame = path_.back();
        if (frame.remember && work_ - frame.work_before >= kWorthRemembering) {
            sizes_.insert(frame.subtree, static_cast<Id>(total_ - frame.total_before));
            has_size_[key] = 1;
            work_ = frame.work_before;
        }
        path_.pop_back();
    }

    [[nodiscard]] bool is_done() const { return total_ > limit_; }
    [[nodiscard]] std::uint64_t total() const { return total_; }

private:
    // Only a subtree that takes this many steps to count again gets an entry, so that the table
    // stays far smaller than the hierarchy would be.
    static constexpr Id kWorthRemembering = 16;

    struct Frame {
        Subtree subtree;
        Id total_before;
        Id work_before;
        bool remember;
    };

    bool has_depth_;
    std::uint64_t limit_;
    Treat treat_;
    SubtreeSizes sizes_;
    Vector<std::uint8_t> has_size_;
    Vector<Frame> path_;
    std::uint64_t total_ = 0;
    Id work_ = 0;  // steps taken that no entry in the table covers yet
};

// Numbers the keys as a depth-first search finishes them. The edges that lead to a lower number
// form an acyclic graph with as many of the edges as such a search can keep.
class FinishOrder {
public:
    FinishOrder(Runtime& runtime, const Rows& rows)
        : number_(zeroed<Id>(runtime, rows.key.size())) {}

    bool enter(const Occurrence& node) { return !node.is_cycle && number_[node.key] == 0; }
    void leave(Id key) { number_[key] = ++finished_; }
    [[nodiscard]] static bool is_done() { return false; }

    [[nodiscard]] bool descends(Id parent, Id key) const { return number_[key] < number_[parent]; }

private:
    Vector<Id> number_;
    Id finished_ = 0;
};

}  // namespace

std::uint64_t count_nodes(Runtime& runtime, const Rows& rows, const Forest& forest, Cycles cycles,
                          std::uint64_t limit) {
    const auto count = [&](auto treat) {
        Counter counter(runtime, rows, forest.depth, limit, treat);
        walk(runtime, rows, forest, forest.depth, counter);
        return counter.total();
    };
    const auto count_acyclic = [&] { return count([](Id, Id) { return Treatment::kRemember; }); };

    if (cycles == Cycles::kError) {
        return count_acyclic();
    }
    const CycleGroups groups = find_cycle_groups(runtime, rows, forest.children);
    if (groups.empty()) {
        return count_acyclic();
    }

    FinishOrder order(runtime, rows);
    walk(runtime, without_periods(rows), forest, kAnyDepth, order);
    const std::uint64_t at_least = count([&](Id parent, Id key) {
        return order.descends(parent, key) ? Treatment::kRemember : Treatment::kAsLeaf;
    });
    if (at_least > limit) {
        return at_least;
    }
    return count([&](Id parent, Id key) {
        return groups.same_group(parent, key) ? Treatment::kWalk : Treatment::kRemember;
    });
}

}  // namespace hierarchy::core
