// The generator's arguments, and what one option implies for another.
#pragma once

#include "core/generate.h"
#include "pg/call.h"

namespace hierarchy::generator {

// In the order of the install script.
enum Argument : std::uint8_t {
    kSource,
    kNodeId,
    kParentId,
    kStartWhere,
    kSiblingsOrderBy,
    kDepth,
    kMultipleParents,
    kOrphans,
    kCycles,
    kSpantree,
    kPeriod,
    kValidFrom,
    kValidTo,
    kValidAt,
    kPeriodBounds,
    kLevels,
    kLoad,
    kParams,
};

inline constexpr std::array<const char*, kParams + 1> kNames{"source",
                                                             "node_id",
                                                             "parent_id",
                                                             "start_where",
                                                             "siblings_order_by",
                                                             "depth",
                                                             "multiple_parents",
                                                             "orphans",
                                                             "cycles",
                                                             "spantree",
                                                             "period",
                                                             "valid_from",
                                                             "valid_to",
                                                             "valid_at",
                                                             "period_bounds",
                                                             "levels",
                                                             "load",
                                                             "params"};

enum class Load : std::uint8_t { kAuto, kBulk, kIncremental };

// The arguments that hold SQL; null where they are left out.
struct Fragments {
    const char* node_id = nullptr;
    const char* parent_id = nullptr;
    const char* start_where = nullptr;
    const char* siblings_order_by = nullptr;
    const char* period = nullptr;
    const char* levels = nullptr;
    bool is_period_end_included = true;
};

// A set of arguments.
using Given = std::uint32_t;

struct Request {
    // The generator's arguments start at position `first`. Those in `bound` count as given,
    // though their values come later. Raises for a bad option or combination.
    explicit Request(const pg::Arguments& arguments, int first = 0, Given bound = 0);

    Fragments fragments;
    core::Options options;
    Load load = Load::kAuto;

    // The ends of the interval asked for, and the arguments that gave them.
    std::array<std::optional<pg::Parameter>, 2> interval;
    std::array<Argument, 2> interval_arguments{kValidFrom, kValidTo};
};

}  // namespace hierarchy::generator
