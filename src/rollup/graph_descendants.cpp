// In a graph, a node may be reached by many paths and must count once, so its state cannot simply
// be merged into all its parents. A search from each selected node is always right, and is what an
// aggregate gets to which order matters. The others work on the folded graph
// (core/graph_folding.h):
//
//   count, and sums of exact numbers    blocks of bits in the core, as does count(DISTINCT)
//   min, max and their like             merged into all parents, since twice does them no harm
//   any other that can combine          folded, and then merged with each shared part below
//
// With group_by, that is done for one group after another if most nodes have most groups. If not,
// it would cost more than the result is large, and the search serves all aggregates. Nothing here
// holds the pairs of a node and a descendant.
#include "core/cells.h"
#include "core/graph_measures.h"
#include "core/row_groups.h"
#include "rollup/decimals.h"
#include "rollup/descendants.h"

extern "C" {
#include "utils/fmgroids.h"
}

namespace hierarchy::rollup {
namespace {

// Finds the buckets below a node. All the measures of its rows share one search.
class BucketSearch {
public:
    BucketSearch(pg::Memory& memory, const core::RankedGraph& graph,
                 std::span<const Id> grouped_nodes)
        : first_node_(static_cast<Id>(grouped_nodes.size())) {
        const core::Adjacency* links = &graph.children;
        if (!grouped_nodes.empty()) {
            links = &pg::make_in_core(
                [&] { return core::with_leaves(memory, graph.children, grouped_nodes); });
        }
        search_ = &pg::make_in_core([&] { return core::GraphSearch(memory, *links); });
    }

    // Those from `first` up to `end`, in rising order.
    std::span<const Id> below(Id node, Id first, Id end) {
        if (std::exchange(searched_, node) != node) {
            const std::array start{first_node_ + node};
            pg::contain([&] {
                search_->run(start);
                found_ = search_->in_rank_order();
            });
        }
        return {std::ranges::lower_bound(found_, first), std::ranges::lower_bound(found_, end)};
    }

private:
    Id first_node_;
    core::GraphSearch* search_;
    Id searched_ = kNone;
    std::span<const Id> found_;
};

class Searching final : public RollUp {
public:
    Searching(BucketSearch& search, BucketInputs& inputs, const Buckets& buckets)
        : search_(search), inputs_(inputs), sections_(buckets.sections) {}

    NullableDatum of(const NodeRow& row) override {
        return inputs_.over(
            search_.below(row.node, sections_[row.section], sections_[row.section + 1]));
    }

private:
    BucketSearch& search_;
    BucketInputs& inputs_;
    std::span<const Id> sections_;
};

// Calls `visit` with each bucket of a section that a selected node reaches, and with its node.
template <typename Visit>
void each_bucket(const core::Folding& folding, const Buckets& buckets, Id section, Visit visit) {
    for (Id bucket = buckets.sections[section]; bucket < buckets.sections[section + 1]; ++bucket) {
        CHECK_FOR_INTERRUPTS();
        const Id node = buckets.node(bucket);
        if (node != kNone && folding.part_of[node] != kNone) {
            visit(bucket, node);
        }
    }
}

class ExactSums final : public RollUp {
public:
    static bool suits(const measure::Measure& measure) {
        constexpr std::array<Oid, 6> kSums{F_COUNT_,   F_COUNT_ANY, F_SUM_INT2,
                                           F_SUM_INT4, F_SUM_INT8,  F_SUM_NUMERIC};
        return std::ranges::count(kSums, measure.call->aggfnoid) > 0;
    }

    ExactSums(const core::Folding& folding, const BucketInputs& inputs)
        : folding_(folding),
          inputs_(inputs),
          is_numeric_(inputs.measure.result.type == NUMERICOID),
          reads_numerics_(is_numeric_ && (!inputs.states.empty() ||
                                          inputs.measure.call->aggfnoid == F_SUM_NUMERIC)) {}

    // False if the numbers have too many digits.
    bool add_up(pg::Memory& memory, const Buckets& buckets) {
        bool fits = true;
        for (Id section = 0; fits && section < buckets.section_count(); ++section) {
            Decimals& sums = sums_.add(Decimals(memory, inputs_.nodes.size()));
            each_bucket(folding_, buckets, section, [&](Id bucket, Id node) {
                if (reads_numerics_) {
                    fits = fits && sums.set_numeric(node, own(bucket));
                } else {
                    sums.set_bigint(node, own(bucket));
                }
            });
            fits = fits && sums.add_up(memory, folding_);
        }
        for (std::size_t section = 0; !fits && section < sums_.size(); ++section) {
            sums_[section].free();
        }
        return fits;
    }

    NullableDatum of(const NodeRow& row) override {
        const Decimals& sums = sums_[row.section];
        const Id part = folding_.part_of[row.node];
        return is_numeric_ ? sums.numeric(part) : sums.bigint(part);
    }

private:
    // What a bucket's own rows add.
    [[nodiscard]] NullableDatum own(Id bucket) const {
        measure::Aggregate& aggregate = *inputs_.aggregate;
        if (!inputs_.states.empty()) {
            measure::State& state = inputs_.states[bucket];
            return state.exists ? aggregate.finish(state, true) : rows::kNull;
        }
        if (is_numeric_) {
            return inputs_.value_at(bucket);
        }
        inputs_.prefetch_ahead(bucket);
        measure::State state = aggregate.start();
        inputs_.add_to(aggregate, state, bucket);
        return aggregate.finish(state, false);
    }

    const core::Folding& folding_;
    const BucketInputs& inputs_;
    bool is_numeric_;
    bool reads_numerics_;
    Array<Decimals> sums_;  // by section
};

class MergedParts final : public RollUp {
public:
    MergedParts(const pg::Call& call, const core::Folding& folding, const BucketInputs& inputs,
                const Buckets& buckets)
        : memory_(call.memory),
          folding_(folding),
          parts_(call, inputs.measure),
          total_(call, inputs.measure),
          arena_(call.memory),
          states_(call.memory.take_array<measure::State>(folding.size())) {
        if (!is_idempotent(inputs.measure) && !folding.shared.empty()) {
            shared_ = &pg::make_in_core([&] { return core::SharedParts(memory_, folding); });
        }
        for (Id section = 0; section < buckets.section_count(); ++section) {
            for (measure::State& state : states_) {
                memory_.step();
                state = parts_.start();
            }
            each_bucket(folding, buckets, section, [&](Id bucket, Id node) {
                memory_.step();
                inputs.prefetch_ahead(bucket);
                inputs.add_to(parts_, states_[folding.part_of[node]], bucket);
            });
            measure_parts(results_.add(memory_.take_array<NullableDatum>(folding.size())));
            parts_.clear();
        }
        pfree(states_.data());
    }

    NullableDatum of(const NodeRow& row) override {
        return results_[row.section][folding_.part_of[row.node]];
    }

private:
    static bool is_idempotent(const measure::Measure& measure) {
        constexpr std::array<std::string_view, 7> kNames{"min",   "max",     "bool_and", "bool_or",
                                                         "every", "bit_and", "bit_or"};
        return std::ranges::count(kNames, get_func_name(measure.call->aggfnoid)) > 0;
    }

    // Children come first, so all that lies below a part is done when its turn comes.
    void measure_parts(std::span<NullableDatum> results) {
        std::size_t next_selected = 0;
        for (Id part = 0; part < folding_.size(); ++part) {
            memory_.step();
            if (next_selected < folding_.selected.size() &&
                folding_.selected[next_selected] == part) {
                results[part] = result_of(part);
                ++next_selected;
            }
            if (shared_ != nullptr && folding_.is_shared(part)) {
                continue;
            }
            for (const Id parent : folding_.parents.of(part)) {
                memory_.step();
                parts_.merge(states_[parent], states_[part]);
            }
        }
    }

    NullableDatum result_of(Id part) {
        std::span<const Id> shared;
        if (shared_ != nullptr) {
            pg::contain([&] { shared = shared_->below(part); });
        }
        if (shared.empty()) {
            return parts_.keep(parts_.finish(states_[part], true), &arena_);
        }
        measure::State total = total_.copy(states_[part]);
        for (const Id below : shared) {
            CHECK_FOR_INTERRUPTS();
            total_.merge(total, states_[below]);
        }
        const NullableDatum result = total_.keep(total_.finish(total, false), &arena_);
        total_.clear();
        return result;
    }

    pg::Memory& memory_;
    const core::Folding& folding_;
    measure::Aggregate parts_;  // owns `states_`
    measure::Aggregate total_;
    pg::Arena arena_;
    std::span<measure::State> states_;
    core::SharedParts* shared_ = nullptr;      // null if a part may go to all its parents
    Array<std::span<NullableDatum>> results_;  // by section, then by part
};

class DistinctInParts final : public RollUp {
public:
    DistinctInParts(pg::Memory& memory, const core::Folding& folding, const BucketInputs& inputs,
                    const Buckets& buckets)
        : folding_(folding) {
        const auto offsets = memory.take_array<Id>(inputs.nodes.size() + 1);
        for (Id section = 0; section < buckets.section_count(); ++section) {
            // A node that has no bucket in the section gets an empty range.
            const Id first = inputs.held.offsets[buckets.sections[section]];
            Id bucket = buckets.sections[section];
            for (Id node = 0; node < inputs.nodes.size(); ++node) {
                CHECK_FOR_INTERRUPTS();
                if (bucket < buckets.sections[section + 1] && buckets.node(bucket) == node) {
                    ++bucket;
                }
                offsets[node + 1] = inputs.held.offsets[bucket] - first;
            }
            counts_.add(pg::make_in_core([&] {
                return core::count_distinct_below(memory, folding, offsets,
                                                  inputs.values.subspan(first, offsets.back()),
                                                  inputs.held.store->size());
            }));
        }
        pfree(offsets.data());
    }

    NullableDatum of(const NodeRow& row) override {
        return rows::bigint(counts_[row.section][folding_.part_of[row.node]]);
    }

private:
    const core::Folding& folding_;
    Array<std::span<const std::int64_t>> counts_;  // by section, then by part
};

class GraphDescendants final : public Descendants {
public:
    GraphDescendants(const pg::Call& call, const measure::Selection& selection)
        : call_(call),
          memory_(call.memory),
          graph_(selection.nodes->graph()),
          is_selected_(selection.is_selected),
          folding_(pg::make_in_core([&] {
              const auto is_selected = [&](Id node) { return is_selected_[node]; };
              return core::fold_graph(memory_, graph_,
                                      core::select_rows(memory_, graph_.size(), is_selected));
          })) {}

    Array<Id> of_selected() override {
        Array<Id> nodes(memory_);
        for (Id node = 0; node < graph_.size(); ++node) {
            CHECK_FOR_INTERRUPTS();
            if (folding_.part_of[node] != kNone) {
                nodes.add(node);
            }
        }
        return nodes;
    }

    std::uint64_t count_rows(const core::Cells& cells) override {
        constexpr std::uint64_t kMostPlacesForRow = 8;
        std::uint64_t count = 0;
        pg::contain([&] { count = core::count_groups(memory_, folding_, is_selected_, cells); });
        goes_by_section_ = std::uint64_t{cells.group_count} * graph_.size() <=
                           kMostPlacesForRow * (count + graph_.size());
        return count;
    }

    CellBuckets place(const core::Cells& cells) override {
        cells_ = &pg::make_in_core([&] { return core::sort_cells(memory_, graph_.size(), cells); });
        if (goes_by_section_) {
            has_group_ =
                pg::make_in_core([&] { return core::groups_below(memory_, folding_, *cells_); });
        }
        return {cells_->place_of_cell, cells_->node_of_place, cells_->group_offsets};
    }

    void list_rows(Id node, Array<NodeRow>& rows) override {
        const std::span<const Id> sections = cells_->group_offsets;
        if (goes_by_section_) {
            const std::size_t count = sections.size() - 1;
            for (Id section = 0; section < count; ++section) {
                CHECK_FOR_INTERRUPTS();
                if (has_group_[folding_.part_of[node] * count + section] != 0) {
                    rows.add({node, section, kNone});
                }
            }
            return;
        }
        Id next = 0;
        for (const Id bucket : search().below(node, 0, sections.back())) {
            CHECK_FOR_INTERRUPTS();
            if (bucket >= sections[next]) {
                next =
                    static_cast<Id>(std::ranges::upper_bound(sections, bucket) - sections.begin());
                rows.add({node, next - 1, kNone});
            }
        }
    }

    RollUp& roll_up(BucketInputs& inputs, const Buckets& buckets) override {
        if (!goes_by_section_ || inputs.recomputed != nullptr) {
            return make<Searching>(search(), inputs, buckets);
        }
        if (inputs.aggregate == nullptr) {
            return make<DistinctInParts>(memory_, folding_, inputs, buckets);
        }
        if (ExactSums::suits(inputs.measure)) {
            auto& sums = make<ExactSums>(folding_, inputs);
            if (sums.add_up(memory_, buckets)) {
                return sums;
            }
        }
        return make<MergedParts>(call_, folding_, inputs, buckets);
    }

private:
    BucketSearch& search() {
        if (search_ == nullptr) {
            pg::in_context(memory_.context(), [&] {
                search_ = &make<BucketSearch>(
                    memory_, graph_,
                    cells_ != nullptr ? cells_->node_of_place : std::span<const Id>());
            });
        }
        return *search_;
    }

    const pg::Call& call_;
    pg::Memory& memory_;
    const core::RankedGraph& graph_;
    std::span<const bool> is_selected_;
    const core::Folding& folding_;
    BucketSearch* search_ = nullptr;
    bool goes_by_section_ = true;

    // With group_by.
    const core::SortedCells* cells_ = nullptr;
    std::span<const std::uint8_t> has_group_;
};

}  // namespace

Descendants& descendants_in_graph(const pg::Call& call, const measure::Selection& selection) {
    return make<GraphDescendants>(call, selection);
}

}  // namespace hierarchy::rollup
