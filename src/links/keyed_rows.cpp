#include "links/keyed_rows.h"

#include "links/key_walk.h"
#include "links/shapes.h"
#include "rows/key_values.h"

namespace hierarchy::links {
namespace {

bool may_go_by_level(const SourceQueries& queries, const Request& request) {
    const Definition& definition = queries.definition();
    const bool has_start = definition.start.has_value();
    return request.load != Load::kBulk && request.options.orphans == core::Orphans::kIgnore &&
           queries.by_parent().exist() && (has_start || !definition.is_edge_list) &&
           (has_start || request.options.depth.has_value() || request.load == Load::kIncremental);
}

// A start row is read as a root only. If it is also someone's child, it is read again as that.
std::optional<Loaded> load_by_level(const pg::Call& call, const SourceQueries& queries,
                                    const Request& request, Periods* periods) {
    KeyWalk walk(call, queries, periods);
    Id root_count = 0;
    bool has_roots = false;
    if (!walk.attempt(
            {.goes_down = true, .least_budget = request.load == Load::kAuto ? 0 : HUGE_VAL}, [&] {
                walk.read_roots();
                root_count = walk.rows().size();
                has_roots = walk.rows().received() > 0;
                walk.descend(std::int64_t{request.options.depth.value_or(PG_INT32_MAX)} +
                             (queries.counts_children ? 1 : 0));
            })) {
        return std::nullopt;
    }
    if (queries.definition().is_edge_list) {
        // Where a top lies below another, its links have been read twice.
        const Loaded links = walk.rows().finish();
        const bool are_apart =
            std::ranges::count(links.rows.parent.first(root_count), kNone) == root_count;
        return are_apart ? std::optional(with_tops(call.memory, links)) : std::nullopt;
    }
    Loaded loaded = walk.rows().finish(root_count);
    if (!has_roots && !queries.definition().start.has_value()) {
        queries.whole().run(call, {}, [&](TupleTableSlot* /*any*/) {
            loaded.lacks_roots = true;
            return false;
        });
    }
    return loaded;
}

}  // namespace

const char* Loaded::show_key(Id row) const {
    const auto types = queries->key_types();
    return rows::show_key({KeyBuffer(*queries).node_of(*store, row), types.size()}, types);
}

const char* Loaded::show_parent(Id row) const {
    const auto types = queries->key_types();
    return rows::show_key({KeyBuffer(*queries).parent_of(*store, row), types.size()}, types);
}

Loaded load_whole(const pg::Call& call, const SourceQueries& queries, Periods* periods) {
    if (queries.definition().path.has_value()) {
        return load_paths(call, queries, periods);
    }
    KeyedRows all(call, queries, periods);
    all.add_all();
    return queries.definition().is_edge_list ? with_tops(call.memory, all.finish()) : all.finish();
}

Loaded load(const pg::Call& call, const SourceQueries& queries, const Request& request) {
    Periods* periods = periods_of(call, queries.period(), request);
    if (may_go_by_level(queries, request)) {
        if (const std::optional<Loaded> part = load_by_level(call, queries, request, periods)) {
            return *part;
        }
    }
    return load_whole(call, queries, periods);
}

KeyedRows::KeyedRows(const pg::Call& call, const SourceQueries& queries, Periods* periods)
    : call_(&call),
      queries_(&queries),
      periods_(periods),
      store_(make<rows::RowStore>(call.memory, queries.columns())),
      index_(call.memory, store_, queries.node_columns(), queries.key_types(),
             queries.definition().association.null_parts),
      is_start_(call.memory) {}

void KeyedRows::add_all() {
    // Asking `queries_` about each row would cost as much as storing it.
    const std::span<const int> parents = queries_->parent_columns();
    const int only_parent = queries_->start_column() < 0 && parents.size() == 1 ? parents[0] : -1;
    lacks_roots_ = true;
    queries_->whole().run(*call_, {}, [this, only_parent](TupleTableSlot* row) {
        const bool is_start =
            only_parent >= 0 ? row->tts_isnull[only_parent] : queries_->starts(row);
        if (is_start) {
            lacks_roots_ = false;
        }
        add(row, is_start);
        return true;
    });
    lacks_roots_ = lacks_roots_ && received_ > 0;
    call_->note({pg::ReadMethod::kWhole, received_, call_->whole_for});
}

void KeyedRows::name_keys() {
    if (keys_.size() < store_.size()) {
        keys_ = call_->memory.take_pages<Id>(store_.size());
        if (queries_->key_types().size() == 1) {
            dense_ = rows::DenseIndex::build(call_->memory, store_, queries_->node_columns()[0],
                                             queries_->key_types()[0]);
        }
        if (dense_.has_value()) {
            dense_->name_keys(keys_);
        } else {
            index_.add(0, keys_);
        }
    }
}

Id KeyedRows::find(const NullableDatum* key) {
    name_keys();
    return dense_.has_value() ? dense_->find(*key) : index_.find(key);
}

Loaded KeyedRows::finish(Id first_child) {
    name_keys();
    const std::span<Id> parents = call_->memory.take_pages<Id>(store_.size());
    std::fill_n(parents.begin(), first_child, kNone);
    core::TotalOrder key_order;
    if (dense_.has_value()) {
        dense_->find(store_, queries_->parent_columns()[0], first_child,
                     parents.subspan(first_child));
        key_order = dense_->finish();
    } else {
        index_.find(store_, queries_->parent_columns(), first_child, parents.subspan(first_child));
    }
    index_.free();
    pg::report_progress("keys matched", store_.size());
    return {queries_, periods_, &store_, {keys_, parents, is_start_, {}}, lacks_roots_, key_order};
}

}  // namespace hierarchy::links
