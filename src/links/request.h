// The generator's arguments, and what one option implies for another.
#pragma once

#include "core/generate.h"
#include "pg/call.h"

namespace hierarchy::links {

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

struct Request {
    // The arguments in `bound` count as given, though their values come later. Raises for a bad
    // option or combination.
    explicit Request(const pg::Arguments& arguments, std::span<const pg::Name> bound = {});

    Fragments fragments;
    core::Options options;
    Load load = Load::kAuto;
    bool has_orphans_option;  // Even 'ignore' says that odd rows are meant.

    // The ends of the interval asked for, and the arguments that gave them.
    std::array<std::optional<pg::Parameter>, 2> interval;
    std::array<pg::Name, 2> interval_arguments{"valid_from", "valid_to"};
};

}  // namespace hierarchy::links
