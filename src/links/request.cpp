#include "links/request.h"

#include "pg/settings.h"

namespace hierarchy::links {
namespace {

template <typename Enum>
Enum as(std::optional<int> choice, Enum otherwise) {
    return choice.has_value() ? static_cast<Enum>(*choice) : otherwise;
}

void refuse_together(bool both, const char* first, const char* second, const char* hint = nullptr) {
    if (both) {
        pg::refuse_argument(psprintf("%s cannot be used with %s", first, second), hint);
    }
}

void check_combination(const Request& request, FunctionRef<bool(pg::Name)> has) {
    const core::Options& options = request.options;
    const char* const keeping_orphans = "any orphans option but 'ignore'";
    const bool keeps_orphans = options.orphans != core::Orphans::kIgnore;
    refuse_together(has("depth") && keeps_orphans, "depth", keeping_orphans,
                    "Filter on hierarchy_level instead.");
    refuse_together(options.spantree && keeps_orphans, "spantree", keeping_orphans);
    refuse_together(options.spantree && has("period"), "spantree", "period");
    refuse_together(options.spantree && options.cycles != core::Cycles::kBreakup, "spantree",
                    "cycles => 'error'", "It implies cycles => 'breakup'.");
    refuse_together(options.cycles == core::Cycles::kBreakup &&
                        options.multiple_parents != core::MultipleParents::kAllowed,
                    options.spantree ? "spantree" : "cycles => 'breakup'",
                    "any multiple_parents option but 'allowed'",
                    "It implies multiple_parents => 'allowed'.");
    const auto exclude = [&](pg::Name one, std::initializer_list<pg::Name> others,
                             const char* hint) {
        for (const pg::Name other : others) {
            refuse_together(has(one) && has(other), one.text(), other.text(), hint);
        }
    };
    exclude("levels", {"node_id", "parent_id"}, nullptr);
    exclude("path", {"node_id", "parent_id", "levels"}, nullptr);
    if (request.fragments.is_edge_list) {
        exclude("edge_list", {"levels", "path"}, "Each top gets a node without it.");
    }
    exclude("valid_at", {"valid_from", "valid_to"}, "valid_at sets both valid_from and valid_to.");

    const auto needs_period = [&](pg::Name argument, bool is_given) {
        if (is_given && !has("period")) {
            pg::refuse_argument(psprintf("%s needs period", argument.text()),
                                "Name the columns, as in period => 'date_from, date_to'.");
        }
    };
    needs_period("valid_from", has("valid_from"));
    needs_period("valid_to", has("valid_to"));
    needs_period("valid_at", has("valid_at"));
    needs_period("period_bounds", !request.fragments.is_period_end_included);
}

}  // namespace

Request::Request(const pg::Arguments& arguments, std::span<const pg::Name> bound)
    : has_orphans_option(!arguments.is_null("orphans")) {
    fragments = {arguments.text("node_id"),     arguments.text("parent_id"),
                 arguments.text("start_where"), arguments.text("siblings_order_by"),
                 arguments.text("period"),      arguments.text("levels")};
    fragments.is_period_end_included =
        arguments.option("period_bounds", {"[]", "[)"}).value_or(0) == 0;
    fragments.is_edge_list = arguments.flag("edge_list").value_or(false);
    fragments.path = arguments.text("path");

    options.depth = arguments.integer("depth");
    options.spantree = arguments.flag("spantree").value_or(false);
    options.orphans = as(arguments.option("orphans", {"ignore", "error", "root", "adopt"}),
                         core::Orphans::kIgnore);
    options.cycles = as(arguments.option("cycles", {"error", "breakup"}),
                        options.spantree ? core::Cycles::kBreakup : core::Cycles::kError);
    options.multiple_parents =
        as(arguments.option("multiple_parents", {"not allowed", "leaves only", "allowed"}),
           options.cycles == core::Cycles::kBreakup ? core::MultipleParents::kAllowed
                                                    : core::MultipleParents::kNotAllowed);
    options.max_rows = pg::max_rows();
    load = as(arguments.option("load", {"auto", "bulk", "incremental"}), Load::kAuto);

    check_combination(*this, [&](pg::Name name) {
        return !arguments.is_null(name) || std::ranges::count(bound, name) > 0;
    });

    if (!arguments.is_null("valid_at")) {
        interval_arguments = {"valid_at", "valid_at"};
    }
    for (const int end : {0, 1}) {
        interval[end] = arguments.any(interval_arguments[end]);
    }
}

}  // namespace hierarchy::links
