#include "rollup/path_totals.h"

#include "measure/aggregate.h"
#include "pg/settings.h"

namespace hierarchy::rollup {
namespace {

// One measure's value along a walk in rank order.
class RollDown {
public:
    // `path` has the stored rows from the start node to the node that the walk has come to.
    // `is_last_child` says that the walk will not come to another child of its parent.
    virtual void enter(std::span<const Id> path, bool is_last_child) = 0;

    // For the path that was entered last. The result is in the current context.
    virtual NullableDatum value(std::span<const Id> path) = 0;

protected:
    ~RollDown() = default;
};

// A node's state is a copy of its parent's with one more row. The last child takes the original.
class Carried final : public RollDown {
public:
    Carried(const pg::Call& call, const measure::Measure& measure, const rows::RowStore& store)
        : store_(store), aggregate_(call, measure), states_(call.memory) {}

    void enter(std::span<const Id> path, bool is_last_child) override {
        states_.resize(path.size() - 1);
        if (states_.empty()) {
            states_.add(aggregate_.start());
        } else if (is_last_child) {
            states_.add(std::exchange(states_.back(), {}));
        } else {
            states_.add(aggregate_.copy(states_.back()));
        }
        aggregate_.advance(states_.back(), store_, path.back());
        aggregate_.collect(states_);
    }

    NullableDatum value(std::span<const Id> /*path*/) override {
        return aggregate_.keep(aggregate_.finish(states_.back(), true));
    }

private:
    const rows::RowStore& store_;
    measure::Aggregate aggregate_;
    Array<measure::State> states_;
};

class DistinctCount final : public RollDown {
public:
    DistinctCount(pg::Memory& memory, const measure::Measure& measure, const rows::RowStore& store)
        : values_(measure::number_values(memory, measure, store)),
          uses_(memory.take_array<Id>(store.size())),
          on_path_(memory) {}

    void enter(std::span<const Id> path, bool /*is_last_child*/) override {
        for (; on_path_.size() >= path.size(); on_path_.pop()) {
            CHECK_FOR_INTERRUPTS();
            const Id value = on_path_.back();
            if (value != kNone && --uses_[value] == 0) {
                --count_;
            }
        }
        const Id value = on_path_.add(values_[path.back()]);
        if (value != kNone && uses_[value]++ == 0) {
            ++count_;
        }
    }

    NullableDatum value(std::span<const Id> /*path*/) override { return rows::bigint(count_); }

private:
    std::span<const Id> values_;
    std::span<Id> uses_;
    Array<Id> on_path_;
    int64 count_ = 0;
};

class RecomputingPaths final : public RollDown {
public:
    RecomputingPaths(const pg::Call& call, const measure::Measure& measure,
                     const rows::RowStore& store)
        : measure_(call, measure, store) {}

    void enter(std::span<const Id> /*path*/, bool /*is_last_child*/) override {}
    NullableDatum value(std::span<const Id> path) override { return measure_.over(path); }

private:
    measure::Recomputed measure_;
};

RollDown& roll_down(const pg::Call& call, const measure::Measure& measure,
                    const rows::RowStore& store) {
    if (measure.can_copy()) {
        return make<Carried>(call, measure, store);
    }
    if (measure.counts_distinct()) {
        return make<DistinctCount>(call.memory, measure, store);
    }
    return make<RecomputingPaths>(call, measure, store);
}

bool has_root(const core::Outline& outline) {
    for (Id top = 0; top < outline.size(); top = outline.end(top)) {
        CHECK_FOR_INTERRUPTS();
        if (outline[top].parent_rank == 0) {
            return true;
        }
    }
    return false;
}

class Paths final : public pg::Cursor {
public:
    Paths(const pg::Call& call, const PathPlan& plan, const measure::Selection& selection)
        : plan_(plan),
          nodes_(*selection.nodes),
          outline_(nodes_.outline()),
          writer_(plan.columns, nodes_.store()),
          values_(call, plan.measure_list, outline_.size()),
          computed_(call.memory.take_array<NullableDatum>(plan.first_measure +
                                                          plan.measure_list.items.size())),
          selected_before_(call.memory.take_array<Id>(outline_.size() + 1)),
          starts_(call.memory),
          path_nodes_(call.memory),
          path_rows_(call.memory) {
        // A part of a hierarchy may have no root. Its paths then start at its tops.
        const bool starts_at_roots = !plan.has_start && has_root(outline_);
        const auto is_start = [&](Id node) {
            if (!plan.has_start) {
                return starts_at_roots ? outline_[node].parent_rank == 0
                                       : outline_.up(node) == kNone;
            }
            return plan.has_selection ? input::meets(nodes_, node, plan.is_start)
                                      : selection.is_selected[node];
        };
        for (Id node = 0; node < outline_.size(); ++node) {
            CHECK_FOR_INTERRUPTS();
            const bool is_selected = !plan.has_selection || selection.is_selected[node];
            selected_before_[node + 1] = selected_before_[node] + (is_selected ? 1 : 0);
            if (is_start(node)) {
                starts_.add(node);
            }
        }
        std::uint64_t count = 0;
        for (const Id start : starts_) {
            CHECK_FOR_INTERRUPTS();
            count += selected_under(start);
        }
        pg::check_rows(count, "Narrow start_where or node_where");
        pg::report_progress("paths to measure", count);
        for (const measure::Measure& measure : plan.measures) {
            measures_.add(&roll_down(call, measure, nodes_.store()));
        }
    }

    bool next(Datum* values, bool* nulls) override {
        while (start_ < starts_.size()) {
            CHECK_FOR_INTERRUPTS();
            const Id start = starts_[start_];
            const Id node = start + offset_;
            if (node == outline_.end(start)) {
                ++start_;
                offset_ = 0;
            } else if (selected_under(node) == 0) {
                offset_ = outline_.end(node) - start;
            } else {
                enter(node);
                ++offset_;
                if (selected_before_[node + 1] > selected_before_[node]) {
                    write(start, values, nulls);
                    return true;
                }
            }
        }
        return false;
    }

    void rewind() override { start_ = offset_ = 0; }
    void close() override { values_.close(); }

private:
    [[nodiscard]] Id selected_under(Id node) const {
        return selected_before_[outline_.end(node)] - selected_before_[node];
    }

    void enter(Id node) {
        while (!path_nodes_.empty() && (offset_ == 0 || path_nodes_.back() != outline_.up(node))) {
            path_nodes_.pop();
            path_rows_.pop();
        }
        nodes_.prefetch_ahead(node);
        const bool is_last = offset_ > 0 && outline_.end(node) == outline_.end(path_nodes_.back());
        path_nodes_.add(node);
        path_rows_.add(outline_.row(node));
        for (RollDown* measure : measures_) {
            measure->enter(path_rows_, is_last);
        }
    }

    void write(Id start, Datum* values, bool* nulls) {
        computed_[input::kStartRankColumn] = rows::bigint(outline_[start].rank);
        computed_[input::kStartIdColumn] = nodes_.get(start, plan_.start_id);
        for (std::size_t i = 0; i < measures_.size(); ++i) {
            values_.aggregates[i] = measures_[i]->value(path_rows_);
        }
        values_.evaluate(computed_.data() + plan_.first_measure);
        writer_.write(path_rows_.back(), computed_.data(), values, nulls);
    }

    const PathPlan& plan_;
    const input::Nodes& nodes_;
    const core::Outline& outline_;
    rows::RowWriter writer_;
    measure::MeasureValues values_;
    std::span<NullableDatum> computed_;
    std::span<Id> selected_before_;
    Array<Id> starts_;
    Array<RollDown*> measures_;
    Array<Id> path_nodes_;
    Array<Id> path_rows_;
    Id start_ = 0;
    Id offset_ = 0;  // of the next node from the start node
};

}  // namespace

PathPlan::PathPlan(const pg::Call& call)
    : measure::MeasurePlan(
          call,
          "A node of a graph has many paths. To follow them all, use hierarchy_compute() with "
          "parent.x inside an aggregate. To count each ancestor once, swap the graph's node_id and "
          "parent_id, and use hierarchy_descendants_aggregate().") {
    rows::Offers offers;
    input::offer_start(offers, node_);
    first_measure = input::kStartColumnCount;
    list(call, node_, offers);
    start_id = input::read_start_id(columns, node_, reads_);
    for (measure::Measure& measure : measures) {
        measure.read_from(reads_, input::relative_rank(node_));
    }
    const auto start = condition_of(call, "start_where");
    const auto selection = condition_of(call, "node_where");
    has_start = start.has_value();
    has_selection = selection.has_value();
    if (start.has_value() && has_selection) {
        is_start = reads_.add(*start);
    }
    prepare(call, has_selection ? selection : start,
            columns.wants(input::kStartRankColumn) ? "start_rank" : nullptr);
}

pg::Cursor& measure_paths(const pg::Call& call, const PathPlan& plan) {
    measure::Selection selection = plan.read(
        call, plan.has_selection ? core::Direction::kAncestors : core::Direction::kDescendants);

    // Whether the paths start at the tops depends on whether there is a root anywhere.
    const core::Outline& outline = selection.nodes->outline();
    if (selection.is_part && !plan.has_start && outline.size() > 0 && !has_root(outline)) {
        selection = plan.read(call, std::nullopt);
    }
    return make<Paths>(call, plan, selection);
}

}  // namespace hierarchy::rollup
