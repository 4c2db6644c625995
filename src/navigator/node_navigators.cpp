#include "navigator/node_navigators.h"

#include "navigator/distance_warning.h"
#include "navigator/reader.h"
#include "pg/settings.h"
#include "sql/columns.h"
#include "sql/plan_cache.h"

namespace hierarchy::navigator {
namespace {

using core::Direction;

enum Argument : std::uint8_t {
    kSource,
    kStartWhere,
    kDistanceFrom,
    kDistanceTo,
    kDistinctNodes,
    kParams
};
constexpr int kDistinctSiblings = 2;
constexpr int kDistanceColumn = kStartColumnCount;

bool has_distances(const pg::Call& call) {
    return call.arguments.count() > kDistinctNodes;
}

bool wants_distinct_nodes(const pg::Call& call) {
    const pg::Arguments& arguments = call.arguments;
    const int position = has_distances(call) ? int{kDistinctNodes} : kDistinctSiblings;
    if (!arguments.is_null(kParams) && arguments.type(kParams) == TEXTOID) {
        pg::refuse_argument("argument \"params\" must be a row", "Write ROW(value, ...).");
    }
    const auto given = arguments.any(position);
    return given.has_value() && DatumGetBool(pg::convert(*given, BOOLOID, "distinct_nodes").value);
}

core::Request request_of(const pg::Call& call, Direction direction) {
    core::Request request{direction};
    if (has_distances(call)) {
        request.distance_from =
            call.arguments.integer(kDistanceFrom).value_or(request.distance_from);
        request.distance_to = call.arguments.integer(kDistanceTo).value_or(request.distance_to);
    }
    request.distinct_nodes = wants_distinct_nodes(call);
    return request;
}

struct NavigatorPlan : pg::Plan {
    explicit NavigatorPlan(const pg::Call& call) {
        pg::Source& source =
            open_source(call, "source", call.arguments.required_text(kSource, "source"));
        Layout::check(source);
        pg::SelectList reads;
        columns = pg::ColumnList(call, offers_of(source, has_distances(call)), reads);
        start_id = read_start_id(columns, source, reads);
        Reader::Options options;
        if (const char* text = call.arguments.text(kStartWhere)) {
            options.start = source.condition("start_where", text);
        }
        if (columns.wants(kStartRankColumn)) {
            options.shows_ranks = "start_rank";
        } else if (!has_distances(call) && columns.wants(kDistanceColumn)) {
            options.shows_ranks = pg::kSiblingDistanceName;
        }
        reader = &pg::make<Reader>(*this, call, source, reads, options);
    }

    pg::ColumnList columns;
    const Reader* reader = nullptr;
    int start_id = -1;
};

class Selection final : public pg::Cursor {
public:
    Selection(const NavigatorPlan& plan, const Extract& extract, core::Navigation& navigation,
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
        const Nodes& nodes = *extract_.nodes;
        const Id start = extract_.starts[next_start_ - 1];
        const core::Position& from = nodes.outline()[start];
        const core::Position& node = nodes.outline()[selected_.front()];
        selected_ = selected_.subspan(1);
        const std::array<NullableDatum, kDistanceColumn + 1> computed{
            pg::bigint(from.rank), nodes.get(start, plan_.start_id),
            direction_ == Direction::kSiblings ? pg::bigint(node.rank - from.rank)
                                               : pg::integer(node.level - from.level)};
        writer_.write(node.row, computed.data(), values, nulls);
        return true;
    }

    void rewind() override {
        next_start_ = 0;
        selected_ = {};
    }

private:
    const NavigatorPlan& plan_;
    Extract extract_;
    core::Navigation& navigation_;
    Direction direction_;
    pg::RowWriter writer_;
    Id next_start_ = 0;
    std::span<const Id> selected_;
};

}  // namespace

void offer_start(pg::Offers& offers, const pg::Source& source) {
    offers.add("start_rank", kStartRankColumn, INT8OID);
    if (const pg::Column* key = source.find("node_id")) {
        offers.add("start_id", kStartIdColumn, key->expression.type_only());
    }
}

pg::Offers offers_of(const pg::Source& source, bool has_distances) {
    pg::Offers offers;
    offers.add(has_distances ? "hierarchy_distance" : pg::kSiblingDistanceName, kDistanceColumn,
               has_distances ? INT4OID : INT8OID);
    offer_start(offers, source);
    offers.add_source(source, [](const pg::Column&) { return true; });
    return offers;
}

int read_start_id(const pg::ColumnList& columns, const pg::Source& source, pg::SelectList& reads) {
    return columns.wants(kStartIdColumn) ? reads.add(source.find("node_id")->expression) : -1;
}

pg::Cursor& navigate(const pg::Call& call, Direction direction) {
    if (pg::Source::is_shapeless(call, kSource)) {
        return pg::no_rows();
    }
    const auto& plan = pg::plan_for<NavigatorPlan>(call);
    const core::Request request = request_of(call, direction);
    if (has_distances(call)) {
        warn_of_wrong_sign(call, direction, call.arguments.integer(kDistanceFrom),
                           call.arguments.integer(kDistanceTo));
    }
    const Extract extract = plan.reader->read(call, request);

    auto& navigation = pg::make_in_core([&] {
        return core::Navigation(call.memory, extract.nodes->outline(), extract.starts, request);
    });
    std::uint64_t count = 0;
    pg::contain([&] { count = navigation.count(pg::max_rows()); });
    pg::check_rows(count,
                   request.distinct_nodes
                       ? "Narrow start_where or the distance"
                       : "To get each node once, and not once for each start node, pass "
                         "distinct_nodes => true. Otherwise narrow start_where or the distance");
    pg::report_progress("nodes selected", count);
    return pg::make<Selection>(plan, extract, navigation, direction);
}

pg::Array<pg::Column> navigator_columns(const pg::Call& call) {
    return pg::columns_of<NavigatorPlan>(call);
}

double estimate(const pg::Call& call, Direction direction) {
    constexpr double kSubtreeRows = 100;
    constexpr double kNeighbours = 10;  // children, siblings or ancestors of a node
    const auto& plan = pg::plan_for<NavigatorPlan>(call);
    const core::Request request = request_of(call, direction);
    const double rows = plan.reader->rows();
    const double starts = plan.reader->start_rows();
    if (starts < 1 || request.distance_from > request.distance_to) {
        return 0;
    }
    double each = kNeighbours;
    if (direction == Direction::kDescendants) {
        each = std::min(plan.reader->starts_at_top() ? rows / starts : kSubtreeRows,
                        std::pow(kNeighbours, std::min(request.distance_to, 9)));
    } else if (direction == Direction::kAncestors) {
        const double levels = std::min(request.distance_to, 0) + 1.0 - request.distance_from;
        each = std::clamp(levels, 0.0, kNeighbours);
    }
    return std::min(starts * std::min(each, rows),
                    request.distinct_nodes ? rows : rows * kNeighbours);
}

}  // namespace hierarchy::navigator
