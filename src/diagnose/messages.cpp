#include "diagnose/messages.h"

#include "diagnose/diagnosis.h"
#include "pg/settings.h"
#include "rows/key_values.h"
#include "sql/columns.h"

extern "C" {
#include "utils/catcache.h"
#include "utils/syscache.h"
}

namespace hierarchy::diagnose {
namespace {

// An error context that prints nothing, and only marks for_totals().
struct TotalsMark {
    void operator()() const {}

    bool takes_graphs;
};

// The innermost mark, or null.
const TotalsMark* totals_mark() {
    const ErrorContextCallback* entry = error_context_stack;
    while (entry != nullptr && entry->callback != call_report<TotalsMark>) {
        entry = entry->previous;
    }
    return entry != nullptr ? static_cast<const TotalsMark*>(entry->arg) : nullptr;
}

[[noreturn]] void refuse(int code, const char* message, const char* detail, const char* hint) {
    ereport(ERROR, errcode(code), errmsg("%s", message),
            rows::may_show_keys() ? errdetail("%s", detail) : 0, errhint("%s", hint));
}

bool has_levels(const links::Loaded& loaded) {
    return loaded.definition().association.null_parts == rows::NullParts::kAreValues;
}

constexpr const char* kLinkByRank =
    "To keep the nodes of the source apart, pass node_id => 'hierarchy_rank' and parent_id => "
    "'nullif(hierarchy_parent_rank, 0)'. Its node_id is then source_node_id.";

// Whether the source is a hierarchy, whose nodes are linked again by their node_id.
bool relinks_hierarchy(const links::Loaded& loaded) {
    const links::Definition& definition = loaded.definition();
    const auto& parts = definition.association.parts;
    const auto is_column = [&](const sql::Expression& key, const char* name) {
        const sql::Column* column = definition.source->find(name);
        return column != nullptr && column->expression.is(key);
    };
    return !has_levels(loaded) && !definition.is_edge_list && parts.size() == 1 &&
           is_column(parts[0].node, "node_id") && is_column(parts[0].parent, "parent_id") &&
           definition.source->find(sql::kRankName) != nullptr &&
           definition.source->find(sql::kParentRankName) != nullptr;
}

// hierarchy_check() takes no levels, so it is not suggested for a hierarchy that has them.
const char* with_checker(const links::Loaded& loaded, const char* hint) {
    return has_levels(loaded) ? hint
                              : psprintf("%s hierarchy_check() lists all the problems.", hint);
}

[[noreturn]] void refuse_cycle(pg::Memory& memory, const links::Loaded& loaded,
                               std::span<const Id> rows, std::uint64_t length) {
    const char* hint =
        length == 2 && rows::may_show_keys() ? repair_own_parents(memory, loaded) : nullptr;
    refuse(ERRCODE_INVALID_RECURSION, "hierarchy has a cycle",
           psprintf("The path is %s.", show_keys(loaded, rows, length)),
           hint != nullptr
               ? hint
               : with_checker(loaded,
                              "Correct one of the parent keys on the cycle, or pass cycles => "
                              "'breakup' to repeat its first key and stop there."));
}

// An incremental load reads a root that is also a child as two rows, a bulk load as one.
bool is_root_and_child(const core::Rows& rows, Id first, Id second) {
    return first == second ? rows.is_start[first] != 0
                           : rows.is_start[first] != rows.is_start[second];
}

// Whether the two rows agree in every column that was read.
bool are_copies(const rows::RowStore& store, Id first, Id second) {
    for (int column = 0; column < store.column_count(); ++column) {
        const NullableDatum a = store.get(first, column);
        const NullableDatum b = store.get(second, column);
        if (a.isnull != b.isnull ||
            (!a.isnull && !datum_image_eq(a.value, b.value, store.is_by_value(column),
                                          store.type_length(column)))) {
            return false;
        }
    }
    return true;
}

const char* merge_or_drop(const char* merging, const char* dropping) {
    return psprintf(
        "If each row counts, merge them in the source with %s, taking count(*) and the sums of "
        "their values. If they are copies, keep one with %s, which drops the others from every "
        "count and total.",
        merging, dropping);
}

// For two rows with the same key and the same parent key. To allow multiple parents would count
// such a node twice, with all that is below it. Equal rows need not be copies: two people can hold
// one post.
const char* hint_for_duplicates(const links::Loaded& loaded, Id first, Id second) {
    if (has_levels(loaded)) {
        return merge_or_drop("GROUP BY", "SELECT DISTINCT");
    }
    if (const auto periods = loaded.rows.period; !periods.empty()) {
        const core::Period a = periods[first];
        const core::Period b = periods[second];
        if (std::max(a.from, b.from) >= std::min(a.until, b.until)) {
            return "The rows hold at different times. Pass valid_at to look at one moment, or "
                   "multiple_parents => 'allowed' to get a node for each period.";
        }
        if (!are_copies(*loaded.store, first, second)) {
            return "The rows' periods overlap. Correct them, or pass period_bounds => '[)' if the "
                   "end of a period is not part of it.";
        }
    }
    sql::SelectList keys;
    for (const auto side : {&links::KeyPart::node, &links::KeyPart::parent}) {
        for (const links::KeyPart& part : loaded.definition().association.parts) {
            keys.add(part.*side);
        }
    }
    return merge_or_drop(psprintf("GROUP BY %s", keys.sql()),
                         psprintf("SELECT DISTINCT ON (%s)", keys.sql()));
}

// Sentences that offer the same rows as a graph, each with a space after it. Empty unless the rows
// are read for a function that takes one, and are links that hold at all times.
const char* offer_of_graph(const links::Loaded& loaded) {
    constexpr std::size_t kLongestSource = 200;
    const links::Definition& definition = loaded.definition();
    const TotalsMark* mark = totals_mark();
    if (mark == nullptr || !mark->takes_graphs || has_levels(loaded) ||
        definition.period.has_value()) {
        return "";
    }
    const sql::Source& source = *definition.source;
    const bool shows_source = rows::may_show_keys() && std::strlen(source.from()) <= kLongestSource;
    const char* from = shows_source ? source.from() : "...";
    const auto keys = [&](sql::Expression links::KeyPart::*side) {
        return sql::join_all(definition.association.parts, ", ",
                             [&](const links::KeyPart& part) { return (part.*side).sql; });
    };
    const char* node_id = keys(&links::KeyPart::node);
    const char* call =
        psprintf("hierarchy_graph_query(%s, %s, %s%s)", sql::quote_string(from),
                 sql::quote_string(node_id), sql::quote_string(keys(&links::KeyPart::parent)),
                 source.parameter_count() > 0 ? ", params => ..." : "");
    const char* nodes = "";
    if (!definition.is_edge_list) {
        nodes = psprintf(
            "If the rows of a key repeat the node's columns, add nodes => %s, node_key => %s. ",
            sql::quote_string(psprintf("SELECT DISTINCT ON (%s) * FROM %s", node_id, from)),
            sql::quote_string(node_id));
    }
    return psprintf(
        "%s A measure then counts a shared node once, and not once for each path as under "
        "multiple_parents => 'allowed'. A formula still follows every link, and calls the link's "
        "columns link.x. %s%s",
        with_update(psprintf("To keep each node once, pass %s as the source.", call)), nodes,
        definition.start.has_value() ? "A graph's start_where is over its nodes. " : "");
}

[[noreturn]] void refuse_parents(const links::Loaded& loaded, Id row, Id other,
                                 core::MultipleParents policy) {
    const char* key = loaded.show_key(row);
    const char* first = loaded.show_parent(row);
    const char* second = loaded.show_parent(other);
    const auto parents = loaded.rows.parent;
    const bool is_same_parent = parents[row] != kNone && parents[other] != kNone
                                    ? parents[row] == parents[other]
                                    : same_text(first, second);
    const bool allows_leaves = policy == core::MultipleParents::kLeavesOnly;
    const char* allow = "multiple_parents => 'allowed'";
    const char* detail = nullptr;
    const char* hint = nullptr;
    if (!is_same_parent) {
        detail = psprintf("Key %s occurs with the parent keys %s and %s.", key, first, second);
        hint = with_checker(
            loaded, psprintf("%sTo place the node, and count it, under each parent, pass %s.",
                             offer_of_graph(loaded), allow));
    } else if (is_root_and_child(loaded.rows, row, other)) {
        detail = psprintf("Key %s meets start_where and also lies under %s.", key, first);
        hint =
            psprintf("Make start_where %s. To get the node in both places, pass %s.",
                     !loaded.definition().levels.empty() ? "also ask for NULL in the lower levels"
                                                         : "select only the topmost rows",
                     allow);
    } else if (loaded.definition().path.has_value()) {
        detail = psprintf("More than one row has the same path, which ends in %s.", key);
    } else if (has_levels(loaded)) {
        detail = psprintf("More than one row has the level values %s.", key);
    } else {
        detail = psprintf("Key %s occurs more than once, with the parent key %s.", key, first);
    }
    if (row != other && relinks_hierarchy(loaded) && !is_root_and_child(loaded.rows, row, other)) {
        hint = kLinkByRank;
    }
    refuse(ERRCODE_CARDINALITY_VIOLATION,
           allows_leaves ? "hierarchy has a node with multiple parents that is no leaf"
                         : "hierarchy has a node with multiple parents",
           detail, hint != nullptr ? hint : hint_for_duplicates(loaded, row, other));
}

[[noreturn]] void refuse_orphans(pg::Memory& memory, const links::Loaded& loaded,
                                 std::span<const Id> rows, std::uint64_t count,
                                 const core::Options& options) {
    const char* detail = psprintf("No root reaches the %s %s.",
                                  count == 1 ? "row with the key" : "rows with the keys",
                                  show_keys(loaded, rows, count, ", "));
    const char* hint = with_checker(loaded,
                                    "To keep the rows as trees of their own, pass orphans => "
                                    "'root'. To leave them out, pass orphans => 'ignore'.");
    explain_orphans(memory, loaded, options, detail, hint);
    refuse(ERRCODE_FOREIGN_KEY_VIOLATION, "hierarchy has orphans", detail, hint);
}

// What looks like a listing may yet be totalled, by the calling query or after it has been stored.
// So the offer of spantree says what it changes.
const char* advice_for_too_many_rows(const links::Loaded& loaded, const core::Options& options) {
    if (totals_mark() != nullptr) {
        const bool has_paths = options.multiple_parents != core::MultipleParents::kNotAllowed;
        const char* graph = has_paths ? offer_of_graph(loaded) : "";
        return psprintf(
            "%s%s the generator's start_where, which leaves the other nodes out of every measure "
            "and formula",
            graph, *graph == '\0' ? "Narrow" : "Otherwise narrow");
    }
    if (options.spantree || options.multiple_parents != core::MultipleParents::kAllowed ||
        loaded.queries->period().has_value()) {
        return "Narrow start_where or depth";
    }
    return "To list each node once under a root, pass spantree => true. That drops all but one "
           "path to it, and so changes totals. Otherwise narrow start_where or depth";
}

}  // namespace

void for_totals(bool takes_graphs, FunctionRef<void()> body) {
    with_error_context(TotalsMark{takes_graphs}, body);
}

const char* with_update(const char* hint, const char* novelty) {
    CatCList* found =
        SearchSysCacheList1(PROCNAMEARGSNSP, CStringGetDatum("hierarchy_graph_query"));
    const bool is_updated = found->n_members > 0;
    ReleaseSysCacheList(found);
    return is_updated ? hint
                      : psprintf("%s To use %s, first run ALTER EXTENSION hierarchy UPDATE.", hint,
                                 novelty);
}

const char* show_keys(const links::Loaded& loaded, std::span<const Id> rows, std::uint64_t count,
                      const char* separator) {
    const char* keys = sql::join_all(rows, separator, [&](Id row) { return loaded.show_key(row); });
    return count > rows.size()
               ? psprintf("%s%s(" UINT64_FORMAT " more)", keys, separator, count - rows.size())
               : keys;
}

void report_refusal(pg::Memory& memory, const core::Refusal& refusal, const links::Loaded& loaded,
                    const core::Options& options) {
    const auto rows = std::span(refusal.rows).first(refusal.shown);
    switch (refusal.cause) {
        case core::Refusal::Cause::kCycle:
            refuse_cycle(memory, loaded, rows, refusal.count);
        case core::Refusal::Cause::kMultipleParents:
            refuse_parents(loaded, rows.front(), rows.back(), options.multiple_parents);
        case core::Refusal::Cause::kOrphans:
            refuse_orphans(memory, loaded, rows, refusal.count, options);
        case core::Refusal::Cause::kTooManyRows:
            break;
    }
    pg::refuse_rows(refusal.count, advice_for_too_many_rows(loaded, options));
}

void warn_of_merged_nodes(pg::Memory& memory, const links::Loaded& loaded,
                          const core::Hierarchy& ranked) {
    if (!relinks_hierarchy(loaded)) {
        return;
    }
    // An incremental load reads a root that is also a child twice, which is no repetition.
    const core::Rows& rows = loaded.rows;
    const auto is_repeated = memory.take_array<bool>(rows.key.size());
    for (Id row = 0; row < rows.key.size(); ++row) {
        CHECK_FOR_INTERRUPTS();
        if (const Id key = rows.key[row];
            key != kNone && key != row &&
            !(is_root_and_child(rows, key, row) && are_copies(*loaded.store, key, row))) {
            is_repeated[key] = true;
        }
    }
    for (const core::Node& node : ranked.nodes) {
        CHECK_FOR_INTERRUPTS();
        const Id key = rows.key[node.row];
        if (node.tree_size > 1 && key != kNone && is_repeated[key]) {
            ereport(WARNING,
                    errmsg("hierarchy merges nodes of its source that have the same node_id"),
                    rows::may_show_keys()
                        ? errdetail("Key %s gets the children of all its occurrences.",
                                    loaded.show_key(key))
                        : 0,
                    errhint("%s", kLinkByRank));
            break;
        }
    }
    pfree(is_repeated.data());
}

}  // namespace hierarchy::diagnose
