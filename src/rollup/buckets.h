// The rows that a roll-up measures, in buckets, and an aggregate over any list of those buckets.
#pragma once

#include "measure/inputs.h"

namespace hierarchy::rollup {

// The values of hierarchy_aggregate_type.
enum RowType : std::uint8_t { kNodeRow, kSubtotal, kBalance, kNotMatched, kTotal, kRowTypeCount };
inline constexpr std::array kAddedRowTypes{kSubtotal, kBalance, kNotMatched, kTotal};

using RowTypes = std::uint8_t;

constexpr RowTypes bit_of(RowType type) {
    return 1U << type;
}

// Without group_by, bucket n is node n, and the last one has the facts that match no node. With it,
// each group is a section of buckets in rank order, and the last bucket is in no section.
struct Buckets {
    [[nodiscard]] Id count() const { return static_cast<Id>(kinds.size()); }
    [[nodiscard]] Id section_count() const { return static_cast<Id>(added_rows.size()); }
    [[nodiscard]] bool is_selected(Id bucket) const { return kinds[bucket] == kSubtotal; }

    // kNone for facts that match no node.
    [[nodiscard]] Id node(Id bucket) const {
        if (kinds[bucket] == kNotMatched) {
            return kNone;
        }
        return grouped_nodes.empty() ? bucket : grouped_nodes[bucket];
    }

    // For each bucket: kSubtotal if its node is selected, kBalance or kNotMatched.
    std::span<const RowType> kinds;

    // Section s is the buckets from sections[s] up to sections[s + 1], and has its own added rows.
    std::span<const Id> sections;
    std::span<const RowTypes> added_rows;

    std::span<const Id> grouped_nodes = {};
};

// What has been read for one of the inputs' aggregates, in the form that suits it.
class BucketInputs {
public:
    BucketInputs(const pg::Call& call, measure::Inputs& inputs, int index,
                 const input::Nodes& nodes, Id bucket_count);

    // Takes in the buckets in this order. The result is in the current context.
    NullableDatum over(std::span<const Id> buckets);

    // For an aggregate that can combine: adds a bucket's rows to a state of `owner`.
    void add_to(measure::Aggregate& owner, measure::State& state, Id bucket) const;

    // For each step of a loop over the buckets in their order.
    void prefetch_ahead(Id bucket) const {
        if (states.empty()) {
            nodes.store().prefetch_ahead(
                bucket, nodes.size(), [&](Id ahead) { return nodes.row(ahead); }, measure.columns);
        }
    }

    // Where each node is its own one row: its first argument, or NULL if it fails the FILTER. For a
    // loop in rank order.
    [[nodiscard]] NullableDatum value_at(Id node) const {
        prefetch_ahead(node);
        const auto get = [&](int column) { return nodes.store().get(nodes.row(node), column); };
        return measure.accepts(get) ? get(measure.columns[0]) : rows::kNull;
    }

    const measure::Measure& measure;
    const input::Nodes& nodes;

    // If it can combine. Without `states`, each node is its own one row.
    measure::Aggregate* aggregate;
    std::span<measure::State> states;

    // If it cannot. For count(DISTINCT), `values` has a number or kNone for each of `held.rows`.
    measure::HeldRows held{};
    std::span<Id> values;
    measure::Recomputed* recomputed = nullptr;  // for any other

private:
    NullableDatum merge(std::span<const Id> buckets);
    NullableDatum count_distinct(std::span<const Id> buckets);

    template <typename Visit>
    void each_place(std::span<const Id> buckets, Visit visit) const;

    const pg::Call& call_;
    measure::Aggregate* merger_ = nullptr;
    std::span<bool> is_seen_;
    Array<Id> rows_;
};

}  // namespace hierarchy::rollup
