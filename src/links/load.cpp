#include "links/load.h"

#include "links/key_walk.h"
#include "links/shapes.h"

namespace hierarchy::links {
namespace {

bool goes_by_level(const SourceQueries& queries, const Request& request) {
    const Definition& definition = queries.definition();
    if (request.load == Load::kBulk || request.options.orphans != core::Orphans::kIgnore ||
        !queries.by_parent().exist() ||
        (definition.is_edge_list && !definition.start.has_value())) {
        return false;
    }
    return request.load == Load::kIncremental ||
           ((definition.start.has_value() || request.options.depth.has_value()) &&
            queries.by_parent().are_indexed() && !definition.source->is_volatile());
}

bool has_rows(const pg::Call& call, const SourceQueries& queries) {
    bool found = false;
    queries.whole().run(call, {}, [&](TupleTableSlot*) { return !(found = true); });
    return found;
}

// A start row is read as a root only. If it is also someone's child, it is read again as that.
std::optional<Loaded> load_by_level(const pg::Call& call, const SourceQueries& queries,
                                    const Request& request, const Periods* periods) {
    KeyWalk key_walk(call, queries, periods,
                     request.load == Load::kAuto ? queries.source_rows()
                                                 : std::numeric_limits<double>::infinity());
    key_walk.read_roots();
    const Id root_count = key_walk.keyed_rows().size();
    const bool has_roots = key_walk.keyed_rows().received() > 0;
    key_walk.descend(std::int64_t{request.options.depth.value_or(PG_INT32_MAX)} +
                     (queries.counts_children ? 1 : 0));
    key_walk.note(pg::ReadMethod::kByLevel);
    if (key_walk.has_given_up()) {
        return std::nullopt;
    }
    if (queries.definition().is_edge_list) {
        // Where a top lies below another, its links have been read twice.
        const Loaded links = key_walk.keyed_rows().finish();
        const bool are_apart =
            std::ranges::count(links.rows.parent.first(root_count), kNone) == root_count;
        return are_apart ? std::optional(with_tops(call.memory, queries, links)) : std::nullopt;
    }
    Loaded loaded = key_walk.keyed_rows().finish(root_count);
    loaded.lacks_roots =
        !has_roots && !queries.definition().start.has_value() && has_rows(call, queries);
    return loaded;
}

}  // namespace

Loaded load_whole(const pg::Call& call, const SourceQueries& queries, const Periods* periods) {
    if (queries.definition().path.has_value()) {
        return load_paths(call, queries, periods);
    }
    KeyedRows keyed_rows(call, queries, periods);
    keyed_rows.add_all();
    const Loaded loaded = keyed_rows.finish();
    return queries.definition().is_edge_list ? with_tops(call.memory, queries, loaded) : loaded;
}

Loaded load(const pg::Call& call, const SourceQueries& queries, const Request& request,
            const Periods* periods) {
    const std::optional<Loaded> part = goes_by_level(queries, request)
                                           ? load_by_level(call, queries, request, periods)
                                           : std::nullopt;
    return part.has_value() ? *part : load_whole(call, queries, periods);
}

}  // namespace hierarchy::links
