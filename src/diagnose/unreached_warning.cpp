// Comparing two counts shows whether every row was reached, so a clean source pays nothing. Missing
// rows are found and diagnosed only if the memory limit has room for that: advice must not make a
// call fail that already has its result.
#include "diagnose/messages.h"

#include "rows/key_values.h"

namespace hierarchy::diagnose {
namespace {

constexpr const char* kPlainHint =
    "List the problems with hierarchy_check(). To leave the rows out, pass orphans => 'ignore'.";

struct Size {
    std::uint64_t rows = 0;
    std::uint64_t bytes = 0;
};

// Reads the whole source without keeping it.
Size measure_source(const pg::Call& call, const links::SourceQueries& queries,
                    const links::Periods* periods) {
    Size size;
    queries.whole().run(call, {}, [&](TupleTableSlot* row) {
        if (periods == nullptr || periods->admits(row)) {
            ++size.rows;
            size.bytes +=
                heap_compute_data_size(row->tts_tupleDescriptor, row->tts_values, row->tts_isnull);
        }
        return true;
    });
    return size;
}

const char* message_for(std::uint64_t count, bool lacks_roots, Extent extent) {
    const char* rows = psprintf(UINT64_FORMAT " %s", count, count == 1 ? "row" : "rows");
    if (extent == Extent::kPart) {
        return psprintf("hierarchy leaves out at least %s that no root reaches", rows);
    }
    return lacks_roots ? psprintf("hierarchy has no roots, so it leaves out %s", rows)
                       : psprintf("hierarchy leaves out %s that no root reaches", rows);
}

// `diagnose` is called if there is room for that, and returns a Diagnosis.
template <typename Diagnose>
void warn(const links::Request& request, const char* message, bool has_room, Diagnose diagnose) {
    if (!rows::may_show_keys()) {
        ereport(WARNING, errmsg("hierarchy leaves out rows that no root reaches"),
                errhint("%s", kPlainHint));
    } else if (!has_room) {
        ereport(WARNING, errmsg("%s", message),
                errdetail("hierarchy.max_memory leaves no room to look for the cause."),
                errhint("%s", kPlainHint));
    } else {
        const Diagnosis diagnosis = diagnose();
        const char* causes = diagnosis.causes();
        const char* remedy = diagnosis.remedy(request.options);
        ereport(WARNING, errmsg("%s", message), errdetail("%s", causes), errhint("%s", remedy));
    }
}

// A load that goes level by level never sees the unreached rows, so the source is read again.
// Returns whether there are such rows.
bool warn_of_unread(const pg::Call& call, const links::SourceQueries& queries,
                    const links::Request& request, const links::Loaded& loaded,
                    const core::Hierarchy& ranked) {
    links::Periods* periods = links::periods_of(call, queries.period(), request);
    const Size size = measure_source(call, queries, periods);
    if (size.rows <= loaded.store->size()) {
        return false;
    }
    const auto& placed =
        pg::make_in_core([&] { return core::find_reached(call.memory, loaded.rows, ranked); });
    const std::uint64_t count = size.rows - std::ranges::count(placed, 1);

    // Loading takes about as much for each row as diagnosing it, besides the values themselves.
    const bool has_room = Diagnosis::has_room(call.memory, 2 * size.rows, 2 * size.bytes);
    warn(request, message_for(count, ranked.nodes.empty(), Extent::kWhole), has_room, [&] {
        auto& whole = make<links::Loaded>(links::load_whole(call, queries, periods));
        if (periods != nullptr) {
            whole.rows.period = periods->number(*whole.store);
        }
        const auto& reached =
            pg::make_in_core([&] { return core::find_reached(call.memory, whole.rows); });
        return Diagnosis(call.memory, queries, whole, reached, Extent::kWhole);
    });
    return true;
}

}  // namespace

void warn_of_unreached(const pg::Call& call, const links::SourceQueries& queries,
                       const links::Request& request, const links::Loaded& loaded,
                       const core::Hierarchy& ranked, Extent extent) {
    const bool has_depth = request.options.depth.has_value();
    if (queries.definition().start.has_value() || request.has_orphans_option ||
        (has_depth && (!loaded.lacks_roots || extent == Extent::kPart))) {
        return;
    }
    const bool may_be_partial =
        request.load == links::Load::kIncremental || (has_depth && loaded.store->size() == 0);
    if (extent == Extent::kWhole && may_be_partial &&
        warn_of_unread(call, queries, request, loaded, ranked)) {
        return;
    }

    // Without multiple parents no row is placed twice, so the counts alone show a clean source.
    if (request.options.multiple_parents == core::MultipleParents::kNotAllowed &&
        ranked.nodes.size() == loaded.rows.key.size()) {
        return;
    }
    const auto& reached =
        pg::make_in_core([&] { return core::find_reached(call.memory, loaded.rows, ranked); });
    if (const std::uint64_t count = std::ranges::count(reached, 0); count > 0) {
        warn(request, message_for(count, ranked.nodes.empty(), extent),
             Diagnosis::has_room(call.memory, reached.size()),
             [&] { return Diagnosis(call.memory, queries, loaded, reached, extent); });
    }
}

}  // namespace hierarchy::diagnose
