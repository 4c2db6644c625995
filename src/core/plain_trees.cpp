// A depth-first walk waits for one cache miss after another. Here the rows are laid out breadth
// first instead, where the queue tells what to prefetch and siblings end up adjacent, ready to be
// sorted in one batch. Tree sizes are then summed backwards and ranks handed out forwards. The
// loops avoid branching on the number of children, which no processor can predict.
#include "core/unfolding.h"

#include <algorithm>
#include <cstddef>
#include <cstring>
#include <utility>

#include "core/forest.h"
#include "core/row_groups.h"

namespace hierarchy::core {
namespace {

// The first two positions are imaginary parents, of the regular roots and of the top orphans.
constexpr Id kAboveRoots = 0;
constexpr Id kAboveOrphans = 1;
constexpr Id kFirst = 2;

constexpr std::size_t kAhead = 24;
constexpr std::size_t kBurst = RowGroups::kPadding;

// Rows by their position in breadth-first order.
class Layout {
public:
    Layout(Runtime& runtime, const Rows& rows)
        : runtime_(runtime),
          rows_(rows),
          children_(group_rows(runtime, rows.parent)),
          row_(zeroed<Id>(runtime, kFirst + rows.key.size() + 3 * kAhead)),
          above_(zeroed<Id>(runtime, kFirst + rows.key.size() + kBurst)) {}

    [[nodiscard]] Id size() const { return end_ - kFirst; }

    template <typename Predicate>
    void add_roots(Id above, Predicate is_root) {
        sweep(runtime_, 0, rows_.key.size(), [&](Id row) {
            if (is_root(row)) {
                row_[end_] = row;
                above_[end_++] = above;
            }
        });
    }

    // Lays out what lies below the roots. False if a key comes twice.
    bool descend(Id depth) {
        // Where every row has a key of its own, not looking it up saves a cache miss for each.
        bool keys_repeat = false;
        sweep(runtime_, 0, rows_.key.size(),
              [&](Id row) { keys_repeat |= key_or_row(rows_, row) != row; });
        return keys_repeat ? descend<true>(depth) : descend<false>(depth);
    }

    // The children's index has done its job, so its two arrays are used for other things from here
    // on: fresh memory costs more than the passes over it.
    Hierarchy rank(SiblingOrder& order) && {
        Vector<Id>& position_of = children_.rows;
        sweep(runtime_, kFirst, end_, [&](Id position) {
            prefetch<true>(&position_of[row_[position + 2 * kAhead]]);
            position_of[row_[position]] = position;
        });
        sort_siblings(order, children_.offsets);
        sum_sizes(children_.offsets);
        return write_nodes(position_of, children_.offsets);
    }

private:
    template <bool kKeysRepeat>
    bool descend(Id depth) {
        constexpr Id kBits = 64;
        auto seen = zeroed<std::uint64_t>(runtime_, rows_.key.size() / kBits + 1);
        Id* const row = row_.data();
        Id* const above = above_.data();
        const Id* const offsets = children_.offsets.data();
        const Id* const children = children_.rows.data();
        const std::size_t capacity = kFirst + rows_.key.size();
        const auto key_at = [&](std::size_t position) {
            return kKeysRepeat ? key_or_row(rows_, row[position]) : row[position];
        };

        std::size_t end = end_;
        std::size_t level_end = end;
        Id distance = 0;
        for (Id next = kFirst; next < end; ++next) {
            runtime_.tick();
            if (next == level_end) {
                level_end = end;
                ++distance;
            }
            // Entries past the end of the queue are stale, but always valid rows.
            if constexpr (kKeysRepeat) {
                prefetch(&rows_.key[row[next + 3 * kAhead]]);
            }
            prefetch(&offsets[key_at(next + 2 * kAhead)]);
            prefetch(&seen[key_at(next + kAhead) / kBits]);
            prefetch(&children[offsets[key_at(next + kAhead)]]);

            const Id key = key_at(next);
            const std::uint64_t bit = std::uint64_t{1} << (key % kBits);
            const Id count = distance < depth ? offsets[key + 1] - offsets[key] : 0;
            if ((seen[key / kBits] & bit) != 0 || end + count > capacity) {
                return false;
            }
            seen[key / kBits] |= bit;

            // Copies whole bursts, even for a leaf; the next node overwrites the excess.
            const Id* const first = children + offsets[key];
            for (std::size_t done = 0;; runtime_.tick()) {
                std::memcpy(row + end + done, first + done, kBurst * sizeof(Id));
                std::fill_n(above + end + done, kBurst, next);
                done += kBurst;
                if (done >= count) {
                    break;
                }
            }
            end += count;
        }
        end_ = static_cast<Id>(end);
        return true;
    }

    void sort_siblings(SiblingOrder& order, Vector<Id>& offsets) {
        std::size_t groups = 0;
        Id previous = kNone;
        sweep(runtime_, kFirst, end_, [&](Id position) {
            offsets[groups] = position - kFirst;
            groups += above_[position] != previous ? 1 : 0;
            previous = above_[position];
        });
        offsets[groups] = size();
        if (groups < size()) {
            order.sort({offsets.data(), groups + 1}, {row_.data() + kFirst, size()});
        }
    }

    void sum_sizes(Vector<Id>& sizes) const {
        sweep(runtime_, 0, end_, [&](Id position) { sizes[position] = 1; });
        sweep(runtime_, 0, size(), [&](Id from_end) {
            const Id position = end_ - 1 - from_end;
            sizes[above_[position]] += sizes[position];
        });
    }

    // Sorting has moved rows among their siblings, while sizes and above_ still go by the old
    // positions. Each size is replaced by the rank, which is what the node's children need.
    Hierarchy write_nodes(const Vector<Id>& position_of, Vector<Id>& size_then_rank) {
        Hierarchy result{zeroed<Node>(runtime_, size()), zeroed<std::uint8_t>(runtime_, size()),
                         Vector<Period>(&runtime_)};
        const Id regular = size_then_rank[kAboveRoots] - 1;
        sweep(runtime_, regular, size(), [&](Id index) { result.flags[index] = kIsOrphan; });
        size_then_rank[kAboveRoots] = 0;
        size_then_rank[kAboveOrphans] = 0;

        Id previous = kAboveRoots;
        Id rank = 1;
        Id level = 1;
        Id level_begin = kFirst;
        sweep(runtime_, kFirst, end_, [&](Id place) {
            prefetch(&position_of[row_[place + 2 * kAhead]]);
            const Id above = above_[place];
            if (above >= level_begin) {
                level_begin = place;
                ++level;
            }
            // The top orphans' ranks run on from the roots'.
            const Id parent_rank = size_then_rank[above];
            const Id restart = above != previous && above != kAboveOrphans ? kNone : 0;
            rank = (restart & (parent_rank + 1)) | (~restart & rank);
            previous = above;

            const Id size = std::exchange(size_then_rank[position_of[row_[place]]], rank);
            result.nodes[rank - 1] = {row_[place], size, parent_rank, level};
            rank += size;
        });
        return result;
    }

    Runtime& runtime_;
    const Rows& rows_;
    RowGroups children_;
    Vector<Id> row_;
    Vector<Id> above_;  // the parent's position
    Id end_ = kFirst;
};

std::optional<Hierarchy> trees_without_periods(Runtime& runtime, const Rows& rows,
                                               SiblingOrder& order, const Options& options,
                                               Id depth) {
    Layout layout(runtime, rows);
    layout.add_roots(kAboveRoots, [&](Id row) { return rows.is_start[row] != 0; });
    if (options.orphans == Orphans::kRoot || options.orphans == Orphans::kAdopt) {
        layout.add_roots(kAboveOrphans, [&](Id row) {
            return rows.is_start[row] == 0 && rows.parent[row] == kNone;
        });
    }
    if (!layout.descend(depth) || layout.size() > options.max_rows ||
        (options.orphans != Orphans::kIgnore && layout.size() < rows.key.size())) {
        return std::nullopt;
    }
    return std::move(layout).rank(order);
}

// False if a row is left without any validity.
bool cut_periods(Runtime& runtime, const Rows& rows, Hierarchy& result) {
    result.validity = zeroed<Period>(runtime, result.nodes.size());
    bool all_remain = true;
    sweep(runtime, 0, result.nodes.size(), [&](Id index) {
        const Node& node = result.nodes[index];
        const Period above = node.level == 1 ? kAlways : result.validity[node.parent_rank - 1];
        result.validity[index] = validity_under(rows, node.row, above);
        all_remain &= !is_empty(result.validity[index]);
    });
    return all_remain;
}

}  // namespace

std::optional<Hierarchy> plain_trees(Runtime& runtime, const Rows& rows, SiblingOrder& order,
                                     const Options& options, Id depth) {
    std::optional<Hierarchy> result = trees_without_periods(runtime, rows, order, options, depth);
    if (result && !rows.period.empty() && !cut_periods(runtime, rows, *result)) {
        return std::nullopt;
    }
    return result;
}

}  // namespace hierarchy::core
