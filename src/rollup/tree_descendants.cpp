// Measuring each subtree by itself would cost every node its whole subtree. Where an aggregate can
// merge states, one pass against rank order merges each node's state into its parent's, as a node's
// descendants all come after it. count(DISTINCT) has a linear method of its own. Only the other
// aggregates read a subtree again, and only for the nodes that are selected.
#include "core/group_by.h"
#include "core/group_forest.h"
#include "core/kin_counts.h"
#include "rollup/decimals.h"
#include "rollup/descendants.h"

extern "C" {
#include "utils/fmgroids.h"
}

namespace hierarchy::rollup {
namespace {

class Combined final : public RollUp {
public:
    Combined(pg::Memory& memory, const core::Outline& outline, BucketInputs& inputs,
             const Buckets& buckets)
        : inputs_(inputs),
          aggregate_(*inputs.aggregate),
          arena_(memory),
          results_(memory.take_array<NullableDatum>(outline.size())) {
        aggregate_.set_aside();
        measure_nodes(memory, outline, buckets);
        aggregate_.clear();
    }

    NullableDatum of(const NodeRow& row) override { return results_[row.bucket]; }

private:
    // The state of a bucket's own rows.
    measure::State own(Id bucket) {
        if (!inputs_.states.empty() && inputs_.states[bucket].exists) {
            return std::exchange(inputs_.states[bucket], {});
        }
        measure::State state = aggregate_.start();
        inputs_.add_to(aggregate_, state, bucket);
        return state;
    }

    // Only the nodes above the current one have states, and only once a child of theirs is done.
    void measure_nodes(pg::Memory& memory, const core::Outline& outline, const Buckets& buckets) {
        Array<measure::State> path(memory);
        for (Id node = 0; node < outline.size(); ++node) {
            CHECK_FOR_INTERRUPTS();
            inputs_.prefetch_ahead(node);
            if (path.empty() && !buckets.is_selected(node)) {
                continue;
            }
            path.add({});
            for (Id done = node; !path.empty() && outline.end(done) == node + 1;
                 done = outline.up(done)) {
                measure::State state = path.back().exists ? path.back() : own(done);
                path.pop();
                if (buckets.is_selected(done)) {
                    results_[done] =
                        aggregate_.keep(aggregate_.finish(state, !path.empty()), &arena_);
                }
                if (!path.empty()) {
                    if (!path.back().exists) {
                        path.back() = own(outline.up(done));
                    }
                    aggregate_.merge(path.back(), state);
                }
                aggregate_.collect(path);
            }
        }
    }

    BucketInputs& inputs_;
    measure::Aggregate& aggregate_;
    pg::Arena arena_;
    std::span<NullableDatum> results_;
};

class DecimalSums final : public RollUp {
public:
    explicit DecimalSums(const Decimals& sums) : sums_(sums) {}

    // Null unless it is sum(numeric) over the nodes' own rows, with few enough digits.
    static RollUp* attempt(pg::Memory& memory, const core::Outline& outline,
                           const BucketInputs& inputs) {
        if (inputs.measure.call->aggfnoid != F_SUM_NUMERIC || !inputs.states.empty()) {
            return nullptr;
        }
        Decimals sums(memory, outline.size());
        bool fits = true;
        for (Id node = 0; fits && node < outline.size(); ++node) {
            CHECK_FOR_INTERRUPTS();
            fits = sums.set_numeric(node, inputs.value_at(node));
        }
        if (!fits || !sums.add_up(outline)) {
            sums.free();
            return nullptr;
        }
        return &make<DecimalSums>(sums);
    }

    NullableDatum of(const NodeRow& row) override { return sums_.numeric(row.bucket); }

private:
    Decimals sums_;
};

class DistinctCounts final : public RollUp {
public:
    DistinctCounts(pg::Memory& memory, const core::Outline& outline, const BucketInputs& inputs)
        : counts_(pg::make_in_core([&] {
              return core::count_distinct(memory, outline,
                                          inputs.held.offsets.first(outline.size() + 1),
                                          inputs.values, inputs.held.store->size());
          })) {}

    NullableDatum of(const NodeRow& row) override { return rows::bigint(counts_[row.bucket]); }

private:
    std::span<const Id> counts_;
};

// Each result is computed when it is asked for.
class Recomputing final : public RollUp {
public:
    Recomputing(const core::Outline& outline, const BucketInputs& inputs)
        : outline_(outline), inputs_(inputs) {}

    NullableDatum of(const NodeRow& row) override {
        const measure::HeldRows& held = inputs_.held;
        const Id first = held.offsets[row.bucket];
        return inputs_.recomputed->over(
            held.rows.subspan(first, held.offsets[outline_.end(row.bucket)] - first));
    }

private:
    const core::Outline& outline_;
    const BucketInputs& inputs_;
};

class TreeDescendants final : public Descendants {
public:
    TreeDescendants(pg::Memory& memory, const measure::Selection& selection)
        : memory_(memory),
          nodes_(selection.nodes->outline()),
          is_selected_(selection.is_selected),
          buckets_(&nodes_) {}

    Array<Id> of_selected() override {
        Array<Id> found(memory_);
        for (Id node = 0, end = 0; node < nodes_.size(); ++node) {
            CHECK_FOR_INTERRUPTS();
            if (is_selected_[node]) {
                end = std::max(end, nodes_.end(node));
            }
            if (node < end) {
                found.add(node);
            }
        }
        return found;
    }

    std::uint64_t count_rows(const core::Cells& cells) override {
        pg::contain([&] { row_count_ = core::count_groups(memory_, nodes_, is_selected_, cells); });
        return row_count_;
    }

    CellBuckets place(const core::Cells& cells) override {
        const auto& forest = pg::make_in_core(
            [&] { return core::group_forest(memory_, nodes_, is_selected_, cells, row_count_); });
        buckets_ = &pg::make_in_core([&] { return core::Outline(forest.nodes); });
        const auto node_of_bucket = memory_.take_array<Id>(buckets_->size());
        section_of_bucket_ = memory_.take_array<Id>(buckets_->size());
        for (Id bucket = 0, section = 0; bucket < buckets_->size(); ++bucket) {
            CHECK_FOR_INTERRUPTS();
            if (bucket == forest.group_offsets[section + 1]) {
                ++section;
            }
            node_of_bucket[bucket] = buckets_->row(bucket);
            section_of_bucket_[bucket] = section;
        }
        by_node_ = &pg::make_in_core(
            [&] { return core::group_by(memory_, node_of_bucket, nodes_.size()); });
        return {forest.place_of_cell, node_of_bucket, forest.group_offsets};
    }

    void list_rows(Id node, Array<NodeRow>& rows) override {
        for (Id i = by_node_->offsets[node]; i < by_node_->offsets[node + 1]; ++i) {
            CHECK_FOR_INTERRUPTS();
            const Id bucket = by_node_->members[i];
            rows.add({node, section_of_bucket_[bucket], bucket});
        }
    }

    RollUp& roll_up(BucketInputs& inputs, const Buckets& buckets) override {
        if (inputs.recomputed != nullptr) {
            return make<Recomputing>(*buckets_, inputs);
        }
        if (inputs.aggregate == nullptr) {
            return make<DistinctCounts>(memory_, *buckets_, inputs);
        }
        RollUp* sums = DecimalSums::attempt(memory_, *buckets_, inputs);
        return sums != nullptr ? *sums : make<Combined>(memory_, *buckets_, inputs, buckets);
    }

private:
    pg::Memory& memory_;
    const core::Outline& nodes_;
    std::span<const bool> is_selected_;

    // The nodes' own outline, or with group_by a forest for each group.
    const core::Outline* buckets_;

    // With group_by.
    std::uint64_t row_count_ = 0;
    std::span<Id> section_of_bucket_;
    const core::Groups* by_node_ = nullptr;
};

}  // namespace

Descendants& descendants_in_tree(const pg::Call& call, const measure::Selection& selection) {
    return make<TreeDescendants>(call.memory, selection);
}

}  // namespace hierarchy::rollup
