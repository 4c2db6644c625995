// There are two ways to the same rows. Down a table with a unique key, a PreorderWalk yields them
// as it goes. Otherwise the rows around the start keys are read first, through the indexes or by a
// scan, and the core walks those. Siblings have a total order, so the second way can also take over
// from the first at any row, which it does when the subtree turns out to be much of the table.
#include "input/table_walk.h"

#include "generator/generation.h"
#include "links/table_rows.h"
#include "pg/settings.h"
#include "rows/key_values.h"

namespace hierarchy::input {
namespace {

void check_after(Id rows_with_key) {
    if (rows_with_key == 0) {
        pg::refuse_argument(
            "no row at or below the start has the key in argument \"after\"",
            "If that row is gone, pass the key of an earlier one, or NULL to begin again.");
    }
    if (rows_with_key > 1) {
        ereport(ERROR, errcode(ERRCODE_CARDINALITY_VIOLATION),
                errmsg("more than one row at or below the start has the key in argument \"after\""),
                errhint("Page with OFFSET where keys are not unique."));
    }
}

}  // namespace

WalkedTable::WalkedTable(sql::CallPlan& plan, const pg::Call& call, const char* other_form)
    : source_(plan.open_source(call, "source", links::table_of(call.arguments, other_form))),
      definition_(source_, {.node_id = call.arguments.text("node_id"),
                            .parent_id = call.arguments.text("parent_id"),
                            .siblings_order_by = call.arguments.text("siblings_order_by")}) {
    if (const char* text = call.arguments.text("only_where")) {
        only_ = source_.condition("only_where", text).distinct();
    }
    if (const char* text = call.arguments.text("stop_where")) {
        stop_ = source_.condition("stop_where", text);
    }
}

void WalkedTable::prepare(const sql::SelectList& reads, core::Direction direction) {
    sql::SelectList columns = reads;
    pruning_ = {only_.has_value() ? columns.add(*only_) : -1,
                stop_.has_value() ? columns.add(*stop_) : -1};
    queries_ = &make<links::SourceQueries>(definition_, columns);
    if (direction == core::Direction::kDescendants) {
        children_ = &make<links::ChildQueries>(*queries_, pruning_.only_column);
    }
}

void WalkedTable::add_keys(rows::ValueSet& keys, const pg::Call& call, pg::Name argument) const {
    if (const auto value = call.arguments.any(argument)) {
        rows::add_keys(keys, queries_->key_types(), *value, argument.text());
    }
}

WalkedRows::WalkedRows(const pg::Call& call, const WalkedTable& table, links::KeyedRows* read,
                       rows::ValueSet& keys, Id count)
    : call_(call), table_(table), start_keys_(call.memory), rowless_children_(call.memory) {
    if (read == nullptr) {
        read = &make<links::KeyedRows>(call, table.queries());
        read->add_all();
    }
    for (Id i = 0; i < count; ++i) {
        CHECK_FOR_INTERRUPTS();
        if (const Id key = read->find(keys.key(i)); key != kNone) {
            start_keys_.add(key);
        }
    }
    loaded_ = read->finish();
    links::KeyBuffer key(table.queries());
    const bool may_have_rowless = table.children() != nullptr && start_keys_.size() < count;
    for (Id row = 0; may_have_rowless && row < loaded_.store->size(); ++row) {
        CHECK_FOR_INTERRUPTS();
        if (loaded_.rows.parent[row] == kNone) {
            if (const Id start = keys.find(key.parent_of(*loaded_.store, row)); start < count) {
                rowless_children_.add({row, start});
            }
        }
    }
}

std::span<core::Visit> WalkedRows::walk(links::Pruning pruning, core::WalkLimits limits) {
    const rows::RowStore& store = *loaded_.store;
    Array<core::Passage> passages(call_.memory);
    for (Id row = 0; pruning.exists() && row < store.size(); ++row) {
        CHECK_FOR_INTERRUPTS();
        const auto at_most =
            pruning.passes(store, row) ? core::Passage::kStop : core::Passage::kLeftOut;
        passages.add(pruning.leads_on(store, row) ? core::Passage::kOpen : at_most);
    }
    generator::Siblings siblings(call_.memory, loaded_);
    const auto walk = table_.children() != nullptr ? core::walk_down : core::walk_up;
    return pg::make_in_core([&] {
        return walk(call_.memory, loaded_.rows, siblings,
                    {start_keys_, rowless_children_, limits, passages});
    });
}

TableWalk::TableWalk(const pg::Call& call, const WalkedTable& table)
    : call_(call),
      table_(table),
      keys_(call.memory, table.queries().key_types()),
      streamed_(call.memory) {
    const bool is_down = table.children() != nullptr;
    const std::int64_t from = call.arguments.integer("distance_from").value_or(PG_INT32_MIN);
    const std::int64_t to = call.arguments.integer("distance_to").value_or(PG_INT32_MAX);
    const std::int64_t farthest = is_down ? to : -from;
    least_distance_ = std::max<std::int64_t>(is_down ? from : -to, 0);
    limits_.most_distance = static_cast<Id>(farthest);
    if (const auto limit = call.arguments.integer("siblings_limit")) {
        if (*limit < 0) {
            pg::refuse_argument("argument \"siblings_limit\" must not be negative");
        }
        limits_.most_siblings = *limit;
    }
    table.add_keys(keys_, call, "key");
    start_count_ = keys_.values().size();
    if (!call.arguments.is_null("after")) {
        after_ = &make<rows::ValueSet>(call.memory, table.queries().key_types());
        table.add_keys(*after_, call, "after");
    }
    if (start_count_ == 0 || farthest < least_distance_) {
        return;
    }

    if (is_down && links::PreorderWalk::suits(*table.children())) {
        stream_ =
            &make<links::PreorderWalk>(call, *table.children(), table.pruning(), keys_, limits_);
        if (const std::optional<Id> found = stream_->start(after_)) {
            if (after_ != nullptr) {
                check_after(*found);
            }
            store_ = &stream_->store();
            is_complete_ = false;
            return;
        }
    }
    read_all(true);
}

void TableWalk::read_all(bool may_use_indexes) {
    // The place of `after` is in the walk that has no conditions or limits.
    const bool is_down = table_.children() != nullptr;
    const std::int64_t levels =
        after_ != nullptr ? links::KeyWalk::kAllLevels : limits_.most_distance;
    links::KeyWalk walk(call_, table_.queries());
    walk.prune(after_ != nullptr ? links::Pruning() : table_.pruning());
    const bool is_walked =
        may_use_indexes && walk.attempt({.goes_up = true, .goes_down = is_down && levels > 0}, [&] {
            for (Id i = 0; i < start_count_; ++i) {
                CHECK_FOR_INTERRUPTS();
                walk.upward().add(keys_.key(i));
            }
            if (is_down) {
                walk.turn_down();
                walk.descend(levels);
            } else {
                walk.climb(levels + 1);
            }
        });

    WalkedRows read(call_, table_, is_walked ? &walk.rows() : nullptr, keys_, start_count_);
    std::span<core::Visit> visits = read.walk(table_.pruning(), limits_);
    if (after_ != nullptr) {
        keep_after(read, visits);
    }
    if (least_distance_ > 0) {
        const auto is_too_near = [&](core::Visit visit) {
            return visit.distance < least_distance_;
        };
        visits = {visits.begin(), std::remove_if(visits.begin(), visits.end(), is_too_near)};
    }
    pg::report_progress("rows walked", visits.size());
    store_ = read.loaded().store;
    parents_ = read.loaded().rows.parent;
    visits_ = visits;
    is_complete_ = true;
}

void TableWalk::keep_after(WalkedRows& read, std::span<core::Visit>& visits) {
    const rows::RowStore& store = *read.loaded().store;
    const auto is_later = call_.memory.take_array<bool>(store.size());
    links::KeyBuffer key(table_.queries());
    Id found = 0;
    for (const core::Visit& visit : read.walk({}, {})) {
        CHECK_FOR_INTERRUPTS();
        is_later[visit.row] = found > 0;
        if (after_->find(key.node_of(store, visit.row)) != kNone) {
            ++found;
        }
    }
    check_after(found);
    const auto is_earlier = [&](core::Visit visit) { return !is_later[visit.row]; };
    visits = {visits.begin(), std::remove_if(visits.begin(), visits.end(), is_earlier)};
}

// A policy or a condition may read a setting that has changed since the first rows were taken. The
// scan's rows then begin otherwise, and to go on at the same place would skip or repeat some.
void TableWalk::turn_to_scan() {
    may_scan_ = false;
    read_all(false);
    links::KeyBuffer key(table_.queries());
    const auto is_same = [&](core::Visit streamed, core::Visit scanned) {
        CHECK_FOR_INTERRUPTS();
        const Id number = keys_.find(key.node_of(stream_->store(), streamed.row));
        return streamed.distance == scanned.distance &&
               number == keys_.find(key.node_of(*store_, scanned.row));
    };
    if (std::ranges::mismatch(streamed_, visits_, is_same).in1 != streamed_.end()) {
        store_ = &stream_->store();
        parents_ = {};
        visits_ = streamed_;
        is_complete_ = false;
    }
}

void TableWalk::step() {
    const std::optional<core::Visit> visit = stream_->next();
    if (!visit.has_value()) {
        is_complete_ = true;
        return;
    }
    if (visit->distance >= least_distance_) {
        streamed_.add(*visit);
        visits_ = streamed_;
    }
    if (may_scan_ && stream_->favours_scan()) {
        turn_to_scan();
    }
}

std::optional<core::Visit> TableWalk::at(std::size_t place) {
    while (place >= visits_.size() && !is_complete_) {
        pg::in_context(call_.memory.context(), [&] { step(); });
    }
    if (place >= visits_.size()) {
        return std::nullopt;
    }
    if (place >= pg::max_rows()) {
        pg::refuse_rows(visits_.size(), "Narrow the distance");
    }
    store_->prefetch_ahead(
        place, visits_.size(), [&](std::size_t i) { return visits_[i].row; }, store_->pointers());
    return visits_[place];
}

void TableWalk::close() {
    if (stream_ != nullptr) {
        stream_->close();
    }
}

const Nodes& TableWalk::nodes(const pg::Call& call, const WalkedTable& table) {
    auto& walk = make<TableWalk>(call, table);
    Id count = 0;
    while (walk.at(count).has_value()) {
        CHECK_FOR_INTERRUPTS();
        ++count;
    }
    walk.close();

    const auto nodes = call.memory.take_array<core::Node>(count);
    Array<Id> path(call.memory);
    const auto close_last = [&](Id end) {
        nodes[path.back()].tree_size = end - path.back();
        path.pop();
    };
    for (Id node = 0; node < count; ++node) {
        CHECK_FOR_INTERRUPTS();
        const auto [row, distance] = walk.visits_[node];
        // The children of a start key that has no row follow the last start row's, as tops.
        const bool has_no_parent = !walk.parents_.empty() && walk.parents_[row] == kNone;
        while (!path.empty() && (has_no_parent || walk.visits_[path.back()].distance >= distance)) {
            close_last(node);
        }
        nodes[node] = {row, 0, path.empty() ? 0 : path.back() + 1,
                       static_cast<Id>(path.size() + 1)};
        path.add(node);
    }
    while (!path.empty()) {
        close_last(count);
    }
    return make<Nodes>(
        count > 0 ? walk.store() : rows::RowStore(call.memory, table.queries().columns()),
        make<core::Outline>(nodes));
}

}  // namespace hierarchy::input
