// Breadth-first search over keys that takes periods into account and never unfolds the graph.
#pragma once

#include <cstdint>
#include <map>
#include <memory_resource>
#include <utility>

#include "core/forest.h"
#include "core/generate.h"

namespace hierarchy::core {

// For each key, a set of periods.
class Coverage {
public:
    Coverage(Runtime& runtime, const Rows& rows);

    // Whether one of the key's periods contains `period`.
    [[nodiscard]] bool covers(Id key, Period period) const {
        const Period first = first_[key];
        return contains(first, period) || (!is_empty(first) && later_covers(key, period));
    }

    // Adds `period` unless it is covered, and says whether it did.
    bool add(Id key, Period period) {
        if (is_empty(first_[key])) {
            first_[key] = period;
            return true;
        }
        if (covers(key, period)) {
            return false;
        }
        add_later(key, period);
        return true;
    }

    // Empties the set at the cost of what it holds. `entries` must name every key added.
    template <typename Entries>
    void clear(const Entries& entries) {
        for (const auto& entry : entries) {
            runtime_.tick();
            first_[entry.key] = {};
        }
        later_ = nullptr;
        arena_.release();
    }

private:
    // From (key, from) to until. No period of a key contains another, so both ends ascend.
    using Later = std::pmr::map<std::pair<Id, std::uint32_t>, std::uint32_t>;

    [[nodiscard]] bool later_covers(Id key, Period period) const;
    void add_later(Id key, Period period);

    Runtime& runtime_;
    Vector<Period> first_;  // most keys have only one

    // The map lives in the arena and goes with it: its destructor could not be cancelled.
    std::pmr::monotonic_buffer_resource arena_;
    Later* later_ = nullptr;
};

// An occurrence of a key is passed over if an earlier one, which is no deeper, has a validity that
// contains its own: whatever lies below it lies below that one too. Without periods this is a plain
// breadth-first search. With them, each step is still a different node of the hierarchy.
class Search {
public:
    struct Step {
        Id row;
        Id key;
        Id above;  // the step that led here, or kNone
        Id distance;
        Period validity;
    };

    enum class Verdict : std::uint8_t { kFollow, kSkip, kStop };

    Search(Runtime& runtime, const Rows& rows, const RowGroups& children)
        : runtime_(runtime),
          rows_(rows),
          children_(children),
          seen_(runtime, rows),
          steps_(&runtime) {}

    void start_at(Id row, Period validity) {
        runtime_.tick();
        add({row, key_or_row(rows_, row), kNone, 0, validity});
    }

    // Goes on from the starts given so far, to at most `depth` edges from them, and asks
    // meet(step) about every child that has any validity. Returns whether `meet` stopped it.
    template <typename Meet>
    bool run(Id depth, Meet meet) {
        for (; next_ < steps_.size() && steps_[next_].distance < depth; ++next_) {
            runtime_.tick();
            look_ahead();
            const Step above = steps_[next_];
            for (const Id row : children_.of(above.key)) {
                runtime_.tick();
                const Step step{row, key_or_row(rows_, row), next_, above.distance + 1,
                                validity_under(rows_, row, above.validity)};
                const Verdict verdict = is_empty(step.validity) ? Verdict::kSkip : meet(step);
                if (verdict == Verdict::kStop) {
                    steps_.push_back(step);
                    return true;
                }
                if (verdict == Verdict::kFollow) {
                    add(step);
                }
            }
        }
        return false;
    }

    void run(Id depth) {
        run(depth, [](const Step&) { return Verdict::kFollow; });
    }

    // Searches from the start rows, and gives 1 for each row that is a child somewhere below them.
    Vector<std::uint8_t> find_descendants(Id depth);

    [[nodiscard]] const Vector<Step>& steps() const { return steps_; }

    // The rows from a start down to the step at which the search was stopped.
    [[nodiscard]] Vector<Id> path_to_stop() const;

    // Costs as much as the search did, not as much as the graph.
    void reset() {
        seen_.clear(steps_);
        steps_.clear();
        next_ = 0;
    }

private:
    // Follows the chain from a key to its first child's key in stages, as a step nears its turn.
    void look_ahead() const {
        constexpr std::size_t kStage = 8;
        if (next_ + 3 * kStage < steps_.size()) {
            const auto offset = [&](std::size_t stage) {
                return &children_.offsets[steps_[next_ + stage * kStage].key];
            };
            prefetch(offset(3));
            prefetch(&children_.rows[*offset(2)]);
            prefetch(&rows_.key[children_.rows[*offset(1)]]);
        }
    }

    void add(const Step& step) {
        if (seen_.add(step.key, step.validity)) {
            if (steps_.size() == kMaxRows) {
                refuse_row_count(kMaxRows + 1);
            }
            steps_.push_back(step);
        }
    }

    Runtime& runtime_;
    Rows rows_;
    const RowGroups& children_;
    Coverage seen_;
    Vector<Step> steps_;
    Id next_ = 0;
};

}  // namespace hierarchy::core
