#include "generator/messages.h"

#include "pg/settings.h"

extern "C" {
#include "parser/parse_coerce.h"
}

namespace hierarchy::generator {
namespace {

const char* show_keys(const Reading& reading, const pg::RowStore& store, std::span<const Id> rows,
                      std::uint64_t count, const char* separator) {
    const char* keys = pg::join(static_cast<int>(rows.size()), separator, [&](int i) {
        return reading.show_key(store, rows[i], reading.node_columns());
    });
    return count > rows.size()
               ? psprintf("%s%s(" UINT64_FORMAT " more)", keys, separator, count - rows.size())
               : keys;
}

// The checker takes no levels, so it is no help with those.
[[noreturn]] void refuse(const Reading& reading, int code, const char* message, const char* detail,
                         const char* remedy) {
    // The keys were read with the current user's rights, which may be borrowed.
    const bool may_show = has_privs_of_role(GetOuterUserId(), GetUserId());
    ereport(ERROR, errcode(code), errmsg("%s", message), may_show ? errdetail("%s", detail) : 0,
            errhint("Pass %s%s.", remedy,
                    reading.definition().levels.empty()
                        ? ", or list the problems with hierarchy_check()"
                        : ""));
}

// An incremental load reads a root that is also a child as two rows, a bulk load as one.
bool is_root_and_child(const core::Rows& rows, Id first, Id second) {
    return first == second ? rows.is_start[first] != 0
                           : rows.is_start[first] != rows.is_start[second];
}

[[noreturn]] void refuse_parents(const Reading& reading, const Loaded& loaded,
                                 std::span<const Id> rows, core::MultipleParents policy) {
    const pg::RowStore& store = *loaded.store;
    const char* key = reading.show_key(store, rows.front(), reading.node_columns());
    const char* first = reading.show_key(store, rows.front(), reading.parent_columns());
    const char* second = reading.show_key(store, rows.back(), reading.parent_columns());
    const bool allows_leaves = policy == core::MultipleParents::kLeavesOnly;
    const char* message = allows_leaves
                              ? "hierarchy has a node with multiple parents that is no leaf"
                              : "hierarchy has a node with multiple parents";
    const char* remedy = allows_leaves ? "multiple_parents => 'allowed'"
                                       : "multiple_parents => 'allowed' or 'leaves only'";
    const bool has_levels = !reading.definition().levels.empty();
    const char* detail = nullptr;
    if (std::strcmp(first, second) != 0) {
        detail = psprintf("Key %s occurs with the parent keys %s and %s.", key, first, second);
    } else if (is_root_and_child(loaded.rows, rows.front(), rows.back())) {
        detail = psprintf("Key %s meets start_where and also lies under %s.", key, first);
        if (has_levels) {
            remedy = psprintf("a start_where that also asks for NULL in the lower levels, or %s",
                              remedy);
        }
    } else if (has_levels) {
        detail = psprintf("More than one row has the level values %s.", key);
    } else {
        detail = psprintf("Key %s occurs more than once, with the parent key %s.", key, first);
    }
    refuse(reading, ERRCODE_CARDINALITY_VIOLATION, message, detail, remedy);
}

}  // namespace

const char* show_path(const Reading& reading, const pg::RowStore& store, std::span<const Id> rows,
                      std::uint64_t length) {
    return show_keys(reading, store, rows, length, " -> ");
}

void report_refusal(const core::Refusal& refusal, const Reading& reading, const Loaded& loaded,
                    const core::Options& options) {
    const pg::RowStore& store = *loaded.store;
    const auto rows = std::span(refusal.rows).first(refusal.shown);
    switch (refusal.cause) {
        case core::Refusal::Cause::kCycle:
            refuse(reading, ERRCODE_INVALID_RECURSION, "hierarchy has a cycle",
                   psprintf("The path is %s.", show_path(reading, store, rows, refusal.count)),
                   "cycles => 'breakup'");
        case core::Refusal::Cause::kMultipleParents:
            refuse_parents(reading, loaded, rows, options.multiple_parents);
        case core::Refusal::Cause::kOrphans:
            refuse(reading, ERRCODE_FOREIGN_KEY_VIOLATION, "hierarchy has orphans",
                   psprintf("No root reaches the %s %s.",
                            refusal.count == 1 ? "row with the key" : "rows with the keys",
                            show_keys(reading, store, rows, refusal.count, ", ")),
                   "orphans => 'ignore', 'root' or 'adopt'");
        case core::Refusal::Cause::kTooManyRows:
            break;
    }
    pg::refuse_rows(refusal.count,
                    options.spantree || options.multiple_parents != core::MultipleParents::kAllowed
                        ? "Narrow start_where or depth"
                        : "Pass spantree => true to place each node once under a root");
}

void warn_of_no_roots(const Definition& definition) {
    const KeyPart& key = definition.association.parts[0];
    const TYPCATEGORY category = TypeCategory(key.type.type);
    const char* own_key = psprintf("%s = %s", key.parent.sql, key.node.sql);
    const auto as_argument = [](const char* condition) {
        return psprintf("start_where => %s", pg::quote_string(condition));
    };
    const char* marker = category == TYPCATEGORY_NUMERIC  ? "0"
                         : category == TYPCATEGORY_STRING ? "''"
                                                          : nullptr;
    ereport(
        WARNING, errmsg("hierarchy has no roots"),
        errdetail("By default the roots are the rows whose parent key is NULL, and there is none."),
        errhint("Say which rows are roots, as in %s.",
                marker == nullptr
                    ? as_argument(own_key)
                    : psprintf("%s or %s", as_argument(psprintf("%s = %s", key.parent.sql, marker)),
                               as_argument(own_key))));
}

}  // namespace hierarchy::generator
