// The core says at which rows the unreached parts begin. This file counts those by their missing
// parent keys, so that a message can name the commonest, and then chooses the hint: a repair of the
// keys if one is safe, and else the option that accepts the rows.
//
// All that is done only if the memory limit has room for it: advice must not make a call fail that
// already has its result.
#include "diagnose/diagnosis.h"

#include "pg/settings.h"
#include "rows/key_values.h"

extern "C" {
#include "utils/rls.h"
}

namespace hierarchy::diagnose {
namespace {

// How many of the commonest missing keys are examined for a repair, and how many are shown.
constexpr std::size_t kMostExamined = 100;
constexpr std::size_t kMostShown = 5;

const char* sentences(const char* first, const char* second) {
    if (second == nullptr || *second == '\0') {
        return first;
    }
    return *first == '\0' ? second : psprintf("%s %s", first, second);
}

// The option that the unreached rows need besides, with what it does to a total.
const char* further_option(bool breaks_cycles, bool allows_parents) {
    if (breaks_cycles) {
        return " and cycles => 'breakup', which repeats a key of each cycle and counts a node once "
               "for each path to it";
    }
    return allows_parents
               ? " and multiple_parents => 'allowed', which counts a node once for each path to it"
               : "";
}

bool has_row_security(const links::Loaded& loaded) {
    for (const Oid relation : oids_of(loaded.queries->whole().access().relations)) {
        if (check_enable_rls(relation, InvalidOid, true) == RLS_ENABLED) {
            return true;
        }
    }
    return false;
}

// The two hash tables, of missing keys and of folded keys, take most of this when they grow.
bool has_room(const pg::Memory& memory, std::size_t rows, std::size_t bytes = 0) {
    constexpr std::size_t kBytesPerRow = 128;
    constexpr std::size_t kBytesBesides = std::size_t{128} * 1024;
    return MemoryContextMemAllocated(memory.context(), true) + rows * kBytesPerRow + bytes +
               kBytesBesides <=
           pg::max_memory();
}

void tally_missing_keys(Evidence& evidence, std::span<const Id> tops) {
    const links::Loaded& loaded = evidence.loaded;
    Array<MissingKey>& missing = evidence.missing;
    rows::KeyIndex index(evidence.memory, *loaded.store, loaded.queries->parent_columns(),
                         loaded.queries->key_types(), loaded.definition().association.null_parts);
    const auto references = evidence.memory.take_array<Id>(loaded.rows.key.size());
    for (const Id row : tops) {
        Id first = kNone;
        index.add(row, {&first, 1});
        if (first != kNone) {
            ++references[first];
        }
    }
    index.free();

    const auto is_commoner = [](MissingKey a, MissingKey b) { return a.references > b.references; };
    for (const Id row : tops) {
        CHECK_FOR_INTERRUPTS();
        if (references[row] == 0) {
            continue;
        }
        ++evidence.missing_count;
        const MissingKey key = missing.add({row, references[row]});
        std::rotate(std::upper_bound(missing.begin(), &missing.back(), key, is_commoner),
                    &missing.back(), missing.end());
        missing.resize(std::min(missing.size(), kMostExamined));
    }
    pfree(references.data());
}

const char* missing_keys_sentence(const Evidence& evidence) {
    const links::Loaded& loaded = evidence.loaded;
    const std::size_t shown = std::min(evidence.missing.size(), kMostShown);
    const char* keys = sql::join(static_cast<int>(shown), ", ", [&](int i) {
        const auto [row, references] = evidence.missing[i];
        return psprintf("%s (in %u %s)", loaded.show_parent(row), references,
                        references == 1 ? "row" : "rows");
    });
    return psprintf("The parent %s %s%s %s no row%s.", shown == 1 ? "key" : "keys", keys,
                    evidence.missing_count > shown
                        ? psprintf(" and %zu more", evidence.missing_count - shown)
                        : "",
                    shown == 1 ? "matches" : "match",
                    loaded.queries->period().has_value() ? " in the interval asked for" : "");
}

// A sentence for each cause. There is none if start_where is the only cause.
const char* causes(const Evidence& evidence, const core::Unreached& unreached) {
    const links::Loaded& loaded = evidence.loaded;
    const char* text = "";
    if (const std::span<const Id> cycle = unreached.cycle; !cycle.empty()) {
        const char* path = show_keys(
            loaded, cycle.first(std::min(cycle.size(), core::Refusal::kMaxShown)), cycle.size());
        text = unreached.cycle_count == 1 ? psprintf("There is a cycle: %s.", path)
                                          : psprintf("There are %u cycles, the first being %s.",
                                                     unreached.cycle_count, path);
    }
    if (!evidence.missing.empty()) {
        text = sentences(text, missing_keys_sentence(evidence));
    }
    if (const Id row = unreached.out_of_period; row != kNone) {
        text = sentences(
            text, psprintf("The period of key %s lies outside the validity of its parent %s.",
                           loaded.show_key(row), loaded.show_parent(row)));
    }
    return text;
}

// Among the unreached rows.
bool has_repeated_key(std::span<const Id> keys, std::span<const std::uint8_t> reached) {
    for (Id row = 0; row < keys.size(); ++row) {
        CHECK_FOR_INTERRUPTS();
        if (keys[row] != kNone && keys[row] != row &&
            (reached[row] == 0 || reached[keys[row]] == 0)) {
            return true;
        }
    }
    return false;
}

// A repair of the keys comes first. Whatever it leaves unreached is diagnosed by the next call.
// Only the whole source can show that a repair does no harm.
const char* remedy(const Evidence& evidence, Extent extent, const core::Options& options,
                   bool has_cycle, bool repeats_keys) {
    const links::Definition& definition = evidence.loaded.definition();
    if (const char* repair = extent == Extent::kWhole ? find_repair(evidence) : nullptr) {
        return repair;
    }

    const bool lacks_parents = !evidence.missing.empty();
    const char* further =
        further_option(has_cycle && options.cycles == core::Cycles::kError,
                       repeats_keys && options.multiple_parents != core::MultipleParents::kAllowed);
    const bool may_be_hidden = lacks_parents && has_row_security(evidence.loaded);
    const bool may_be_edge_list =
        lacks_parents && !definition.start.has_value() && !definition.has_generated_rows &&
        (repeats_keys || !may_be_hidden) &&
        (evidence.lacks_roots || (repeats_keys && !definition.period.has_value()));

    // A key that is hidden, or has no row in the interval, may well be a parent's.
    const bool may_be_marker = extent == Extent::kWhole && !definition.start.has_value() &&
                               !definition.has_generated_rows && !definition.period.has_value() &&
                               !may_be_hidden;

    // Links that share a child would each bring its subtree as a tree of orphans.
    const bool may_keep_orphans =
        !options.spantree && !options.depth.has_value() && !(may_be_edge_list && repeats_keys);
    const char* text = "";
    if (may_be_edge_list) {
        text = psprintf(
            "If the rows are links, and each missing parent is to be added as a root, pass "
            "edge_list => true%s.",
            further);
    } else if (has_cycle) {
        text = "Correct one of the parent keys on the cycle.";
    } else if (may_be_hidden) {
        text = "Row security may hide the parents' rows.";
    } else if (lacks_parents) {
        text = "Correct the parent keys, or add the rows that they refer to.";
    }
    if (may_be_marker) {
        text = sentences(text, offer_marker(evidence));
    }
    if (may_keep_orphans) {
        text = sentences(
            text,
            psprintf("To keep the rows as trees of their own, pass orphans => 'root'%s.", further));
    }
    return sentences(text, "To leave them out, pass orphans => 'ignore'.");
}

struct Advice {
    const char* causes;
    const char* remedy;
};

// Some of `reached` must be 0.
Advice advise(pg::Memory& memory, const links::Loaded& loaded,
              std::span<const std::uint8_t> reached, Extent extent, const core::Options& options) {
    const core::Unreached& unreached =
        pg::make_in_core([&] { return core::explain_unreached(memory, loaded.rows, reached); });
    const bool lacks_roots = extent == Extent::kWhole && !loaded.definition().start.has_value() &&
                             unreached.count == reached.size();
    Evidence evidence{memory, loaded, lacks_roots, Array<MissingKey>(memory)};
    if (!unreached.tops.empty()) {
        tally_missing_keys(evidence, unreached.tops);
    }
    return {causes(evidence, unreached), remedy(evidence, extent, options, !unreached.cycle.empty(),
                                                has_repeated_key(loaded.rows.key, reached))};
}

Advice advise(pg::Memory& memory, const links::Loaded& whole, const core::Options& options) {
    const auto& reached = pg::make_in_core([&] { return core::find_reached(memory, whole.rows); });
    return advise(memory, whole, reached, Extent::kWhole, options);
}

const char* message_for(std::uint64_t count, bool lacks_roots, Extent extent) {
    const char* rows = psprintf(UINT64_FORMAT " %s", count, count == 1 ? "row" : "rows");
    if (extent == Extent::kPart) {
        return psprintf("hierarchy leaves out at least %s that no root reaches", rows);
    }
    return lacks_roots ? psprintf("hierarchy has no roots, so it leaves out %s", rows)
                       : psprintf("hierarchy leaves out %s that no root reaches", rows);
}

// `advise` is called if there is room for that.
void warn(const char* message, bool has_room, FunctionRef<Advice()> advise) {
    constexpr const char* kPlainHint =
        "List the problems with hierarchy_check(). To leave the rows out, pass orphans => "
        "'ignore'.";
    if (!rows::may_show_keys()) {
        ereport(WARNING, errmsg("hierarchy leaves out rows that no root reaches"),
                errhint("%s", kPlainHint));
    } else if (!has_room) {
        ereport(WARNING, errmsg("%s", message),
                errdetail("hierarchy.max_memory leaves no room to look for the cause."),
                errhint("%s", kPlainHint));
    } else {
        const auto [causes, remedy] = advise();
        ereport(WARNING, errmsg("%s", message), errdetail("%s", causes), errhint("%s", remedy));
    }
}

// A load that goes level by level never sees the unreached rows, so the source is read again.
// Returns whether there are such rows.
bool warn_of_unread(const pg::Call& call, const links::Request& request,
                    const links::Loaded& loaded, const core::Hierarchy& ranked) {
    std::uint64_t rows = 0;
    std::uint64_t bytes = 0;
    loaded.queries->whole().run(call, {}, [&](TupleTableSlot* row) {
        if (loaded.periods == nullptr || loaded.periods->admits(row)) {
            ++rows;
            bytes +=
                heap_compute_data_size(row->tts_tupleDescriptor, row->tts_values, row->tts_isnull);
        }
        return true;
    });
    if (rows <= loaded.store->size()) {
        return false;
    }
    const auto& placed =
        pg::make_in_core([&] { return core::find_reached(call.memory, loaded.rows, ranked); });
    const std::uint64_t count = rows - std::ranges::count(placed, 1);

    // Loading takes about as much for each row as diagnosing it, besides the values themselves.
    const bool fits = has_room(call.memory, 2 * rows, 2 * bytes);
    warn(message_for(count, ranked.nodes.empty(), Extent::kWhole), fits, [&] {
        links::Periods* periods = links::periods_of(call, loaded.queries->period(), request);
        links::Loaded whole = links::load_whole(call, *loaded.queries, periods);
        if (periods != nullptr) {
            whole.rows.period = periods->number(*whole.store);
        }
        return advise(call.memory, whole, request.options);
    });
    return true;
}

}  // namespace

void explain_orphans(pg::Memory& memory, const links::Loaded& loaded, const core::Options& options,
                     const char*& detail, const char*& hint) {
    if (rows::may_show_keys() && has_room(memory, loaded.rows.key.size())) {
        const Advice advice = advise(memory, loaded, options);
        detail = sentences(detail, advice.causes);
        hint = advice.remedy;
    }
}

void warn_of_unreached(const pg::Call& call, const links::Request& request,
                       const links::Loaded& loaded, const core::Hierarchy& ranked, Extent extent) {
    const bool has_depth = request.options.depth.has_value();
    if (loaded.definition().start.has_value() || request.has_orphans_option ||
        (has_depth && (!loaded.lacks_roots || extent == Extent::kPart))) {
        return;
    }
    const bool may_be_partial =
        request.load == links::Load::kIncremental || (has_depth && loaded.store->size() == 0);
    if (extent == Extent::kWhole && may_be_partial &&
        warn_of_unread(call, request, loaded, ranked)) {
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
        warn(message_for(count, ranked.nodes.empty(), extent),
             has_room(call.memory, reached.size()),
             [&] { return advise(call.memory, loaded, reached, extent, request.options); });
    }
}

}  // namespace hierarchy::diagnose
