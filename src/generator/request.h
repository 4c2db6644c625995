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
    kEdgeList,
    kPath,
    kArgumentCount,
};

inline constexpr std::array<const char*, kArgumentCount> kNames{"source",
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
                                                                "params",
                                                                "edge_list",
                                                                "path"};

// Where the generator's arguments stand in a function's list.
struct Positions {
    [[nodiscard]] constexpr int of(Argument argument) const {
        return argument < kEdgeList ? source + argument : edge_list + (argument - kEdgeList);
    }

    int source = kSource;       // the first of those up to `load`
    int edge_list = kEdgeList;  // the first of those after `params`
};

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
    bool is_edge_list = false;
    const char* path = nullptr;

    // Whether the hierarchy has nodes that are no row of the source, whatever `orphans` says.
    [[nodiscard]] bool has_generated_rows() const {
        return levels != nullptr || path != nullptr || is_edge_list;
    }
};

// A set of arguments.
using Given = std::uint32_t;

struct Request {
    // The arguments in `bound` count as given, though their values come later. Raises for a bad
    // option or combination.
    explicit Request(const pg::Arguments& arguments, Positions positions = {}, Given bound = 0);

    // Whether the argument was passed, and is not NULL.
    [[nodiscard]] bool has(Argument argument) const { return (given >> argument & 1) != 0; }

    Given given;
    Fragments fragments;
    core::Options options;
    Load load = Load::kAuto;

    // The ends of the interval asked for, and the arguments that gave them.
    std::array<std::optional<pg::Parameter>, 2> interval;
    std::array<Argument, 2> interval_arguments{kValidFrom, kValidTo};
};

}  // namespace hierarchy::generator
