#include "generator/load.h"

#include "generator/edge_list.h"
#include "generator/gathering.h"
#include "generator/paths.h"

namespace hierarchy::generator {
namespace {

bool goes_by_level(const Reading& reading, const Request& request) {
    const Definition& definition = reading.definition();
    if (request.load == Load::kBulk || request.options.orphans != core::Orphans::kIgnore ||
        !reading.by_parent().exist() ||
        (definition.is_edge_list && !definition.start.has_value())) {
        return false;
    }
    return request.load == Load::kIncremental ||
           ((definition.start.has_value() || request.options.depth.has_value()) &&
            reading.by_parent().are_indexed() && !definition.source->is_volatile());
}

bool has_rows(const pg::Call& call, const Reading& reading) {
    bool found = false;
    reading.whole().run(call, {}, [&](TupleTableSlot*) { return !(found = true); });
    return found;
}

// A start row is read as a root only. If it is also someone's child, it is read again as that.
std::optional<Loaded> load_by_level(const pg::Call& call, const Reading& reading,
                                    const Request& request, const Periods* periods) {
    Gathering gathering(call, reading, periods,
                        request.load == Load::kAuto ? reading.source_rows()
                                                    : std::numeric_limits<double>::infinity());
    gathering.read_roots();
    const Id root_count = gathering.intake().size();
    const bool has_roots = gathering.intake().received() > 0;
    gathering.descend(std::int64_t{request.options.depth.value_or(PG_INT32_MAX)} +
                      (reading.counts_children ? 1 : 0));
    gathering.note(pg::ReadMethod::kByLevel);
    if (gathering.has_given_up()) {
        return std::nullopt;
    }
    if (reading.definition().is_edge_list) {
        // Where a top lies below another, its links have been read twice.
        const Loaded links = gathering.intake().finish();
        const bool are_apart =
            std::ranges::count(links.rows.parent.first(root_count), kNone) == root_count;
        return are_apart ? std::optional(with_tops(call.memory, reading, links)) : std::nullopt;
    }
    Loaded loaded = gathering.intake().finish(root_count);
    loaded.lacks_roots =
        !has_roots && !reading.definition().start.has_value() && has_rows(call, reading);
    return loaded;
}

}  // namespace

Loaded load_whole(const pg::Call& call, const Reading& reading, const Periods* periods) {
    if (reading.definition().path.has_value()) {
        return load_paths(call, reading, periods);
    }
    Intake intake(call, reading, periods);
    intake.add_all();
    const Loaded loaded = intake.finish();
    return reading.definition().is_edge_list ? with_tops(call.memory, reading, loaded) : loaded;
}

Loaded load(const pg::Call& call, const Reading& reading, const Request& request,
            const Periods* periods) {
    const std::optional<Loaded> part = goes_by_level(reading, request)
                                           ? load_by_level(call, reading, request, periods)
                                           : std::nullopt;
    return part.has_value() ? *part : load_whole(call, reading, periods);
}

}  // namespace hierarchy::generator
