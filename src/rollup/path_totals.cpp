#include "rollup/path_totals.h"

#include "input/hierarchy_input.h"
#include "pg/settings.h"
#include "rollup/roll_down.h"

namespace hierarchy::rollup {
namespace {

class Paths final : public pg::Cursor {
public:
    Paths(const pg::Call& call, const PathPlan& plan, const measure::Selection& selection)
        : plan_(plan),
          nodes_(*selection.nodes),
          outline_(nodes_.outline()),
          writer_(plan.columns, nodes_.store()),
          computed_(
              call.memory.take_array<NullableDatum>(plan.first_measure + plan.measures.size())),
          selected_before_(call.memory.take_array<Id>(outline_.size() + 1)),
          starts_(call.memory),
          path_nodes_(call.memory),
          path_rows_(call.memory) {
        for (Id node = 0; node < outline_.size(); ++node) {
            CHECK_FOR_INTERRUPTS();
            selected_before_[node + 1] =
                selected_before_[node] +
                (!plan.has_selection || selection.is_selected[node] ? 1 : 0);
            if (!plan.has_start      ? outline_[node].parent_rank == 0
                : plan.has_selection ? input::meets(nodes_, node, plan.is_start)
                                     : selection.is_selected[node]) {
                starts_.add(node);
            }
        }
        // A part of a hierarchy may have no root. Its paths then start at its tops.
        const bool lacks_roots = !plan.has_start && starts_.empty();
        for (Id top = 0; lacks_roots && top < outline_.size(); top = outline_.end(top)) {
            CHECK_FOR_INTERRUPTS();
            starts_.add(top);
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
        path_rows_.add(outline_[node].row);
        for (RollDown* measure : measures_) {
            measure->enter(path_rows_, is_last);
        }
    }

    void write(Id start, Datum* values, bool* nulls) {
        computed_[input::kStartRankColumn] = rows::bigint(outline_[start].rank);
        computed_[input::kStartIdColumn] = nodes_.get(start, plan_.start_id);
        for (std::size_t i = 0; i < measures_.size(); ++i) {
            computed_[plan_.first_measure + i] = measures_[i]->value(path_rows_);
        }
        writer_.write(path_rows_.back(), computed_.data(), values, nulls);
    }

    const PathPlan& plan_;
    const input::Nodes& nodes_;
    const core::Outline& outline_;
    rows::RowWriter writer_;
    std::span<NullableDatum> computed_;
    std::span<Id> selected_before_;
    Array<Id> starts_;
    Array<RollDown*> measures_;
    Array<Id> path_nodes_;
    Array<Id> path_rows_;
    Id start_ = 0;
    Id offset_ = 0;  // of the next node from the start node
};

bool has_root(const core::Outline& outline) {
    for (Id top = 0; top < outline.size(); top = outline.end(top)) {
        CHECK_FOR_INTERRUPTS();
        if (outline[top].parent_rank == 0) {
            return true;
        }
    }
    return false;
}

}  // namespace

PathPlan::PathPlan(const pg::Call& call) : measure::MeasurePlan(call) {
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
