#include "navigate/node_navigators.h"

#include "core/graph_navigate.h"
#include "input/hierarchy_input.h"
#include "pg/settings.h"

namespace hierarchy::navigate {
namespace {

using core::Direction;

constexpr const char* kSiblingsHint =
    "Find the node's parents with hierarchy_ancestors() at the distance -1, and their children "
    "with "
    "hierarchy_descendants() at the distance 1.";

bool has_distances(const pg::Call& call) {
    return call.arguments.has("distance_from");
}

bool wants_distinct_nodes(const pg::Call& call) {
    const auto given = call.arguments.any("distinct_nodes");
    return given.has_value() && DatumGetBool(pg::convert(*given, BOOLOID, "distinct_nodes").value);
}

core::Request request_of(const pg::Call& call, Direction direction) {
    core::Request request{direction};
    request.distance_from = call.arguments.integer("distance_from").value_or(request.distance_from);
    request.distance_to = call.arguments.integer("distance_to").value_or(request.distance_to);
    request.distinct_nodes = wants_distinct_nodes(call);
    return request;
}

struct NavigatorPlan : sql::CallPlan {
    explicit NavigatorPlan(const pg::Call& call) {
        sql::Source& source = input::open_structure(
            *this, call, has_distances(call) ? input::kTakesGraphs : kSiblingsHint);
        sql::SelectList reads;
        columns = rows::ColumnList(call, input::offers_of(source, has_distances(call)), reads);
        start_id = input::read_start_id(columns, source, reads);
        input::HierarchyInput::Options options{.is_order_free = true};
        if (const char* text = call.arguments.text("start_where")) {
            options.start = source.condition("start_where", text);
        }
        if (columns.wants(input::kStartRankColumn)) {
            options.shows_ranks = "start_rank";
        } else if (!has_distances(call) && columns.wants(input::kDistanceColumn)) {
            options.shows_ranks = sql::kSiblingDistanceName;
        }
        input = &make<input::HierarchyInput>(*this, call, source, reads, options);
    }

    rows::ColumnList columns;
    const input::HierarchyInput* input = nullptr;
    int start_id = -1;
};

template <typename Navigation>
class Selection final : public pg::Cursor {
public:
    Selection(const NavigatorPlan& plan, const input::Extract& extract, Navigation& navigation,
              Direction direction)
        : plan_(plan),
          extract_(extract),
          navigation_(navigation),
          direction_(direction),
          writer_(plan.columns, extract.nodes->store()) {}

    bool next(Datum* values, bool* nulls) override {
        while (selected_.empty()) {
            CHECK_FOR_INTERRUPTS();
            if (next_start_ == extract_.starts.size()) {
                return false;
            }
            pg::contain([&] { selected_ = navigation_.select(next_start_); });
            ++next_start_;
        }
        const input::Nodes& nodes = *extract_.nodes;
        const Id start = extract_.starts[next_start_ - 1];
        const Id node = selected_.front();
        selected_ = selected_.subspan(1);
        const std::array<NullableDatum, input::kDistanceColumn + 1> computed{
            rows::bigint(nodes.rank(start)), nodes.get(start, plan_.start_id),
            distance(navigation_, start, node)};
        writer_.write(nodes.row(node), computed.data(), values, nulls);
        return true;
    }

    void rewind() override {
        next_start_ = 0;
        selected_ = {};
    }

private:
    [[nodiscard]] NullableDatum distance(const core::Navigation& /*tree*/, Id start,
                                         Id node) const {
        const core::Position from = extract_.nodes->outline()[start];
        const core::Position to = extract_.nodes->outline()[node];
        return direction_ == Direction::kSiblings ? rows::bigint(to.rank - from.rank)
                                                  : rows::integer(to.level - from.level);
    }
    static NullableDatum distance(const core::GraphNavigation& graph, Id /*start*/, Id node) {
        return rows::integer(graph.distance(node));
    }

    const NavigatorPlan& plan_;
    input::Extract extract_;
    Navigation& navigation_;
    Direction direction_;
    rows::RowWriter writer_;
    Id next_start_ = 0;
    std::span<const Id> selected_;
};

void check_count(auto& navigation, const core::Request& request) {
    std::uint64_t count = 0;
    pg::contain([&] { count = navigation.count(pg::max_rows()); });
    pg::check_rows(count,
                   request.distinct_nodes
                       ? "Narrow start_where or the distance"
                       : "To get each node once, and not once for each start node, pass "
                         "distinct_nodes => true. Otherwise narrow start_where or the distance");
    pg::report_progress("nodes selected", count);
}

}  // namespace

pg::Cursor& navigate(const pg::Call& call, Direction direction) {
    if (sql::Source::is_shapeless(call)) {
        return pg::no_rows();
    }
    const auto& plan = sql::plan_for<NavigatorPlan>(call);
    const core::Request request = request_of(call, direction);
    warn_of_wrong_sign(call, direction);
    const input::Extract extract = plan.input->read(call, request);
    const input::Nodes& nodes = *extract.nodes;
    if (!nodes.is_graph()) {
        auto& navigation = pg::make_in_core([&] {
            return core::Navigation(call.memory, nodes.outline(), extract.starts, request);
        });
        check_count(navigation, request);
        return make<Selection<core::Navigation>>(plan, extract, navigation, direction);
    }
    auto& navigation = pg::make_in_core(
        [&] { return core::GraphNavigation(call.memory, nodes.graph(), extract.starts, request); });

    // Counting a graph's pairs takes as long as finding them.
    if (std::uint64_t{nodes.size()} * extract.starts.size() > pg::max_rows()) {
        check_count(navigation, request);
    }
    return make<Selection<core::GraphNavigation>>(plan, extract, navigation, direction);
}

Array<sql::Column> navigator_columns(const pg::Call& call) {
    return rows::columns_of<NavigatorPlan>(call);
}

double estimate(const pg::Call& call, Direction direction) {
    constexpr double kSubtreeRows = 100;
    constexpr double kNeighbours = 10;  // children, siblings or ancestors of a node
    const auto& plan = sql::plan_for<NavigatorPlan>(call);
    const core::Request request = request_of(call, direction);
    const double rows = plan.input->rows();
    const double starts = plan.input->start_rows();
    if (starts < 1 || request.distance_from > request.distance_to) {
        return 0;
    }
    double each = kNeighbours;
    if (direction == Direction::kDescendants) {
        each = std::min(plan.input->starts_at_top() ? rows / starts : kSubtreeRows,
                        std::pow(kNeighbours, std::min(request.distance_to, 9)));
    } else if (direction == Direction::kAncestors) {
        const double levels = std::min(request.distance_to, 0) + 1.0 - request.distance_from;
        each = std::clamp(levels, 0.0, kNeighbours);
    }
    return std::min(starts * std::min(each, rows),
                    request.distinct_nodes ? rows : rows * kNeighbours);
}

}  // namespace hierarchy::navigate
