#include "generator/request.h"

#include "pg/settings.h"

namespace hierarchy::generator {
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

void check_combination(Given given, const core::Options& options) {
    const auto has = [&](Argument argument) { return (given >> argument & 1) != 0; };
    const char* const keeping_orphans = "any orphans option but 'ignore'";
    const bool keeps_orphans = options.orphans != core::Orphans::kIgnore;
    refuse_together(has(kDepth) && keeps_orphans, kNames[kDepth], keeping_orphans,
                    "Filter on hierarchy_level instead.");
    refuse_together(options.spantree && keeps_orphans, kNames[kSpantree], keeping_orphans);
    refuse_together(options.spantree && has(kPeriod), kNames[kSpantree], kNames[kPeriod]);
    refuse_together(options.spantree && options.cycles != core::Cycles::kBreakup, kNames[kSpantree],
                    "cycles => 'error'", "It implies cycles => 'breakup'.");
    refuse_together(options.cycles == core::Cycles::kBreakup &&
                        options.multiple_parents != core::MultipleParents::kAllowed,
                    options.spantree ? kNames[kSpantree] : "cycles => 'breakup'",
                    "any multiple_parents option but 'allowed'",
                    "It implies multiple_parents => 'allowed'.");
    for (const Argument key : {kNodeId, kParentId}) {
        refuse_together(has(kLevels) && has(key), kNames[kLevels], kNames[key]);
        refuse_together(has(kPath) && has(key), kNames[kPath], kNames[key]);
    }
    refuse_together(has(kPath) && has(kLevels), kNames[kPath], kNames[kLevels]);
    for (const Argument shape : {kLevels, kPath}) {
        refuse_together(has(kEdgeList) && has(shape), kNames[kEdgeList], kNames[shape],
                        "Each top gets a node without it.");
    }
    for (const Argument end : {kValidFrom, kValidTo}) {
        refuse_together(has(kValidAt) && has(end), kNames[kValidAt], kNames[end],
                        "valid_at sets both valid_from and valid_to.");
    }
    for (const Argument argument : {kValidFrom, kValidTo, kValidAt, kPeriodBounds}) {
        if (has(argument) && !has(kPeriod)) {
            pg::refuse_argument(psprintf("%s needs period", kNames[argument]),
                                "Name the columns, as in period => 'date_from, date_to'.");
        }
    }
}

}  // namespace

Request::Request(const pg::Arguments& arguments, Positions positions, Given bound) : given(bound) {
    const auto text = [&](Argument argument) { return arguments.text(positions.of(argument)); };
    const auto option = [&](Argument argument, std::initializer_list<const char*> choices) {
        return arguments.option(positions.of(argument), kNames[argument], choices);
    };
    fragments = {text(kNodeId),          text(kParentId), text(kStartWhere),
                 text(kSiblingsOrderBy), text(kPeriod),   text(kLevels)};
    fragments.is_period_end_included = option(kPeriodBounds, {"[]", "[)"}).value_or(0) == 0;
    fragments.is_edge_list = arguments.flag(positions.of(kEdgeList)).value_or(false);
    fragments.path = text(kPath);

    options.depth = arguments.integer(positions.of(kDepth));
    options.spantree = arguments.flag(positions.of(kSpantree)).value_or(false);
    options.orphans =
        as(option(kOrphans, {"ignore", "error", "root", "adopt"}), core::Orphans::kIgnore);
    options.cycles = as(option(kCycles, {"error", "breakup"}),
                        options.spantree ? core::Cycles::kBreakup : core::Cycles::kError);
    options.multiple_parents =
        as(option(kMultipleParents, {"not allowed", "leaves only", "allowed"}),
           options.cycles == core::Cycles::kBreakup ? core::MultipleParents::kAllowed
                                                    : core::MultipleParents::kNotAllowed);
    options.max_rows = pg::max_rows();
    load = as(option(kLoad, {"auto", "bulk", "incremental"}), Load::kAuto);

    for (int i = 0; i < kArgumentCount; ++i) {
        const auto argument = static_cast<Argument>(i);
        given |=
            argument == kParams || arguments.is_null(positions.of(argument)) ? 0 : Given{1} << i;
    }
    if (fragments.is_period_end_included) {
        given &= ~(Given{1} << kPeriodBounds);  // The default needs no period.
    }
    if (!fragments.is_edge_list) {
        given &= ~(Given{1} << kEdgeList);
    }
    check_combination(given, options);

    if (!arguments.is_null(positions.of(kValidAt))) {
        interval_arguments = {kValidAt, kValidAt};
    }
    for (const int end : {0, 1}) {
        interval[end] = arguments.any(positions.of(interval_arguments[end]));
    }
}

}  // namespace hierarchy::generator
