// What defines a hierarchy: a source and the checked fragments over it.
#pragma once

#include "generator/association.h"
#include "generator/period.h"
#include "rows/column_list.h"

namespace hierarchy::generator {

// The columns that the generator computes.
enum Computed : std::uint8_t {
    kRankColumn,
    kTreeSizeColumn,
    kParentRankColumn,
    kRootRankColumn,
    kLevelColumn,
    kIsCycleColumn,
    kIsOrphanColumn,
    kIsLeafColumn,
    kNodeIdColumn,
    kParentIdColumn,
    kPathColumn,
    kValidFromColumn,
    kValidUntilColumn,
    kLevelNameColumn,
    kSiblingRankColumn,
    kChildCountColumn,
    kNodeColumn,  // the whole source row
    kComputedCount,
};

struct Definition {
    Definition(pg::Source& source, const Fragments& fragments);

    // The columns of hierarchy(source text, ...).
    [[nodiscard]] pg::Offers offers() const;

    // Those of hierarchy_query() and of a named hierarchy.
    [[nodiscard]] pg::Array<pg::Offer> listed_columns() const;

    const pg::Source* source;
    bool has_generated_rows;  // as Fragments says
    bool is_edge_list;
    pg::Array<pg::Expression> levels;
    std::optional<pg::Expression> path;  // an array
    Association association;
    std::optional<pg::Expression> start;
    pg::Array<pg::SortKey> order;
    std::optional<PeriodColumns> period;
};

// Rank, tree size and the other columns that every form of the generator has.
void offer_structure(pg::Offers& offers);

}  // namespace hierarchy::generator
