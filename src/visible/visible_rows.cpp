// The nodes are read in any way that gives at least the visible ones, and a child of each that has
// one. What shows is then decided in one pass over them, the same for all those ways.
#include "visible/visible_rows.h"

#include "pg/settings.h"
#include "sql/columns.h"

extern "C" {
#include "catalog/pg_collation.h"
#include "utils/jsonb.h"
}

namespace hierarchy::visible {
namespace {

enum Computed : std::uint8_t {
    kRankColumn,
    kTreeSizeColumn,
    kParentRankColumn,
    kRootRankColumn,
    kLevelColumn,
    kDrillStateColumn,
    kIsMatchColumn,
    kComputedCount,
};

constexpr std::int64_t kAllLevels = PG_INT64_MAX;

// Nothing is returned for a value that is no number of levels.
std::optional<std::int64_t> levels_of(const JsonbValue& value) {
    if (value.type != jbvNumeric) {
        return value.type == jbvNull ? std::optional(kAllLevels) : std::nullopt;
    }
    const std::string_view text = numeric_normalize(value.val.numeric);
    if (text.find_first_of("-.") != std::string_view::npos) {
        return std::nullopt;
    }
    std::int64_t levels = kAllLevels;  // It stays so if the number is too large.
    std::from_chars(text.begin(), text.end(), levels);
    return levels;
}

// The arguments `levels` and `expanded`: how far each node is open.
class Expansion final : public input::OpenLevels {
public:
    Expansion(const pg::Call& call, const VisiblePlan& plan)
        : plan_(&plan), memory_(&call.memory), levels_(call.memory) {
        const std::optional<int32> levels = call.arguments.integer("levels");
        if (levels.value_or(0) < 0) {
            pg::refuse_argument("argument \"levels\" must not be negative");
        }
        top_levels_ = (levels.has_value() ? *levels : kAllLevels) - 1;
        if (!call.arguments.is_null("expanded")) {
            read_entries(&DatumGetJsonbP(call.arguments.datum("expanded"))->root);
        }
    }

    // What the node's own entry says, or else `inherited`.
    std::int64_t asked_below(NullableDatum node_id, std::int64_t inherited) {
        const Id entry = entries_ == nullptr ? kNone : entries_->find(&node_id);
        return entry == kNone ? inherited : levels_[entry];
    }

    // Nodes with this node_id are to be read as open, whatever is asked.
    void force_open(NullableDatum node_id) {
        if (forced_ == nullptr) {
            forced_ = &make<rows::ValueSet>(*memory_, plan_->id_type);
        }
        forced_->add(node_id);
    }

    // A node without a node_id cannot be told from the others that have none.
    std::int64_t levels_below(NullableDatum node_id, std::int64_t inherited) override {
        const std::int64_t asked = asked_below(node_id, inherited);
        if (asked > 0 || forced_ == nullptr) {
            return asked;
        }
        return node_id.isnull || forced_->find(&node_id) != kNone ? 1 : 0;
    }

    [[nodiscard]] bool opens_all() const {
        return top_levels_ == kAllLevels - 1 && entries_ == nullptr;
    }
    [[nodiscard]] std::int64_t top_levels() const override { return top_levels_; }
    [[nodiscard]] int id_column() const override { return plan_->node_id; }

private:
    // The names are read as keys, so that any spelling of a key will do.
    void read_entries(JsonbContainer* entries) {
        constexpr const char* kHint =
            R"(Write {"7": 1, "8": 0, "9": null} to open 7 by one level, )"
            "collapse 8 and open all below 9.";
        if (!JsonContainerIsObject(entries)) {
            pg::refuse_argument("argument \"expanded\" must be a JSON object", kHint);
        }
        entries_ = &make<rows::ValueSet>(*memory_, plan_->id_type);
        MemoryContext scratch = memory_->make_context();
        JsonbIterator* items = JsonbIteratorInit(entries);
        JsonbValue key{};
        JsonbValue value{};
        for (JsonbIteratorNext(&items, &key, true);
             JsonbIteratorNext(&items, &key, true) == WJB_KEY;) {
            CHECK_FOR_INTERRUPTS();
            JsonbIteratorNext(&items, &value, true);
            pg::in_context(scratch, [&] {
                const char* name = pnstrdup(key.val.string.val, key.val.string.len);
                const std::optional<std::int64_t> levels = levels_of(value);
                if (!levels.has_value()) {
                    pg::refuse_argument(
                        psprintf("entry \"%s\" of argument \"expanded\" must be a whole "
                                 "number from 0, or null",
                                 name),
                        kHint);
                }
                const pg::Parameter id = pg::convert({UNKNOWNOID, CStringGetDatum(name), false},
                                                     plan_->id_type.type, "expanded");
                if (entries_->add({id.value, id.is_null}) == levels_.size()) {
                    levels_.add(*levels);
                }
            });
            MemoryContextReset(scratch);
        }
    }

    const VisiblePlan* plan_;
    pg::Memory* memory_;
    std::int64_t top_levels_;
    rows::ValueSet* entries_ = nullptr;
    Array<std::int64_t> levels_;  // for each entry
    rows::ValueSet* forced_ = nullptr;
};

// The source's columns of these names are replaced, and not kept under another.
rows::Offers offers_of(const sql::Source& source) {
    rows::Offers own;
    own.add(sql::kRankName, kRankColumn, INT8OID);
    own.add(sql::kTreeSizeName, kTreeSizeColumn, INT8OID);
    own.add(sql::kParentRankName, kParentRankColumn, INT8OID);
    own.add("hierarchy_root_rank", kRootRankColumn, INT8OID);
    own.add(sql::kLevelName, kLevelColumn, INT4OID);
    own.add("hierarchy_drill_state", kDrillStateColumn,
            {nullptr, TEXTOID, -1, DEFAULT_COLLATION_OID});
    own.add("hierarchy_is_match", kIsMatchColumn, BOOLOID);
    rows::Offers offers = own;
    offers.add_source(source,
                      [&](const sql::Column& column) { return own.find(column.name) == nullptr; });
    return offers;
}

using input::Nodes;

// What is true of a node.
constexpr std::uint8_t kExists = 1;  // for the search
constexpr std::uint8_t kIsMatch = 2;
constexpr std::uint8_t kHasChildren = 4;
constexpr std::uint8_t kIsShown = 8;
constexpr std::uint8_t kHasShownBelow = 16;

enum class DrillState : std::uint8_t { kLeaf, kExpanded, kCollapsed };

struct Visible {
    Id node;
    Id tree_size;
    Id parent_rank;
    int32 level;
    DrillState state;
    bool is_match;
};

// False if they could be found only by reading every node.
bool open_above_shown(const pg::Call& call, const VisiblePlan& plan, Expansion& expansion) {
    const auto path = plan.shown == nullptr
                          ? std::nullopt
                          : plan.shown->read_part(call, {core::Direction::kAncestors});
    for (Id node = 0; path.has_value() && node < path->nodes->outline().size(); ++node) {
        CHECK_FOR_INTERRUPTS();
        if (path->nodes->outline().end(node) > node + 1) {
            expansion.force_open(path->nodes->get(node, 0));
        }
    }
    return path.has_value();
}

input::Extract read(const pg::Call& call, const VisiblePlan& plan, Expansion& expansion) {
    const input::HierarchyInput& input = *plan.input;
    if (plan.has_search) {
        return input.is_selective() ? input.read(call, {core::Direction::kAncestors})
                                    : input.read_whole(call);
    }
    const bool can_unfold =
        !expansion.opens_all() && (plan.is_shown < 0 || open_above_shown(call, plan, expansion));
    const Nodes* nodes = can_unfold ? input.unfold(call, expansion) : nullptr;
    return {nodes != nullptr ? nodes : &input.read(call), {}};
}

std::span<std::uint8_t> marks_of(pg::Memory& memory, const VisiblePlan& plan,
                                 const input::Extract& extract) {
    const core::Outline& outline = extract.nodes->outline();
    const auto marks = memory.take_array<std::uint8_t>(outline.size());
    for (const Id hit : extract.starts) {
        marks[hit] = kExists | kIsMatch;
    }
    for (Id node = outline.size(); node-- > 0;) {
        CHECK_FOR_INTERRUPTS();
        std::uint8_t& own = marks[node];
        if (plan.has_search && (own & kExists) == 0) {
            continue;
        }
        own |= kExists;
        if (plan.is_shown >= 0 && input::meets(*extract.nodes, node, plan.is_shown)) {
            own |= kIsShown;
        }
        if (const Id up = outline.up(node); up != kNone) {
            marks[up] |= kExists | kHasChildren |
                         ((own & (kIsShown | kHasShownBelow)) != 0 ? kHasShownBelow : 0);
        }
    }
    return marks;
}

Array<Visible> select(pg::Memory& memory, const VisiblePlan& plan, const Nodes& nodes,
                      std::span<const std::uint8_t> marks, Expansion& expansion) {
    struct Open {
        Id index;
        std::int64_t levels;
    };
    const core::Outline& outline = nodes.outline();
    Array<Visible> visible(memory);
    Array<Open> path(memory);
    const auto close_before = [&](Id node) {
        for (; !path.empty() && outline.end(visible[path.back().index].node) <= node; path.pop()) {
            visible[path.back().index].tree_size = visible.size() - path.back().index;
        }
    };
    for (Id node = 0; node < outline.size();) {
        CHECK_FOR_INTERRUPTS();
        close_before(node);
        const std::uint8_t own = marks[node];
        const std::int64_t inherited = path.empty()
                                           ? expansion.top_levels()
                                           : std::max<std::int64_t>(path.back().levels - 1, 0);
        if ((own & kExists) == 0 || (inherited < 0 && (own & (kIsShown | kHasShownBelow)) == 0)) {
            node = outline.end(node);
            continue;
        }
        const bool is_leaf = (own & kHasChildren) == 0;
        const std::int64_t levels =
            is_leaf ? 0 : expansion.asked_below(nodes.get(node, plan.node_id), inherited);
        const bool is_open = levels > 0 || (own & kHasShownBelow) != 0;
        const Id up = path.empty() ? kNone : path.back().index;
        const int32 level = up == kNone ? outline[node].level : visible[up].level + 1;
        const DrillState state = is_open ? DrillState::kExpanded : DrillState::kCollapsed;
        visible.add(
            {node, 1, up + 1, level, is_leaf ? DrillState::kLeaf : state, (own & kIsMatch) != 0});
        if (is_open) {
            path.add({static_cast<Id>(visible.size() - 1), levels});
        }
        node = is_open ? node + 1 : outline.end(node);
    }
    close_before(kNone);
    return visible;
}

class Rows final : public pg::Cursor {
public:
    Rows(const VisiblePlan& plan, const Nodes& nodes, std::span<const Visible> visible)
        : nodes_(nodes),
          visible_(visible),
          writer_(plan.columns, nodes.store()),
          state_names_{CStringGetTextDatum("leaf"), CStringGetTextDatum("expanded"),
                       CStringGetTextDatum("collapsed")} {}

    bool next(Datum* values, bool* nulls) override {
        if (index_ == visible_.size()) {
            return false;
        }
        const Visible& one = visible_[index_++];
        nodes_.prefetch_ahead(one.node);
        computed_[kRankColumn] = rows::bigint(index_);
        computed_[kTreeSizeColumn] = rows::bigint(one.tree_size);
        computed_[kParentRankColumn] = rows::bigint(one.parent_rank);
        if (one.parent_rank == 0) {
            computed_[kRootRankColumn] = rows::bigint(index_);
        }
        computed_[kLevelColumn] = rows::integer(one.level);
        computed_[kDrillStateColumn] = {state_names_[static_cast<int>(one.state)], false};
        computed_[kIsMatchColumn] = rows::boolean(one.is_match);
        writer_.write(nodes_.outline().row(one.node), computed_.data(), values, nulls);
        return true;
    }

    void rewind() override { index_ = 0; }

private:
    const Nodes& nodes_;
    std::span<const Visible> visible_;
    rows::RowWriter writer_;
    std::array<Datum, 3> state_names_;
    std::array<NullableDatum, kComputedCount> computed_{};
    Id index_ = 0;
};

}  // namespace

VisiblePlan::VisiblePlan(const pg::Call& call) {
    const pg::Arguments& arguments = call.arguments;
    sql::Source& source = input::open_structure(*this, call, input::kUnfoldHint);
    sql::SelectList reads;
    columns = rows::ColumnList(call, offers_of(source), reads);

    const sql::Column* key = source.find("node_id");
    if (key == nullptr && !arguments.is_null("expanded")) {
        pg::refuse_argument("source has no column \"node_id\" for \"expanded\" to name nodes by");
    }
    const char* show = arguments.text("show_where");
    if (key != nullptr && (show != nullptr || !arguments.is_null("expanded"))) {
        node_id = reads.add(key->expression);
        id_type = rows::KeyType::of(getBaseType(key->expression.type), key->expression.collation,
                                    "node_id");
    }
    input::HierarchyInput::Options options;
    if (const char* match = arguments.text("match_where")) {
        options.start = source.condition("match_where", match);
        has_search = true;
    }
    if (show != nullptr) {
        const sql::Expression condition = source.condition("show_where", show);
        is_shown = reads.add(condition);
        if (key != nullptr && !has_search) {
            sql::SelectList only_key;
            only_key.add(key->expression);
            shown = &make<input::HierarchyInput>(*this, call, source, only_key,
                                                 input::HierarchyInput::Options{condition});
        }
    }
    options.unfolds = !has_search;
    input = &make<input::HierarchyInput>(*this, call, source, reads, options);
}

pg::Cursor& visible_rows(const pg::Call& call, const VisiblePlan& plan) {
    Expansion expansion(call, plan);
    const input::Extract extract = read(call, plan, expansion);
    const Array<Visible> visible =
        select(call.memory, plan, *extract.nodes, marks_of(call.memory, plan, extract), expansion);
    pg::check_rows(visible.size(), "Show fewer levels");
    pg::report_progress("nodes visible", visible.size());
    return make<Rows>(plan, *extract.nodes, visible);
}

}  // namespace hierarchy::visible
