// What defines a hierarchy: a source and the checked fragments over it.
#pragma once

#include "links/association.h"
#include "links/period.h"
#include "rows/column_list.h"

namespace hierarchy::links {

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
    Definition(sql::Source& source, const Fragments& fragments);

    // The columns of hierarchy(source text, ...).
    [[nodiscard]] rows::Offers offers() const;

    // Those of hierarchy_query() and of a named hierarchy.
    [[nodiscard]] Array<rows::Offer> listed_columns() const;

    const sql::Source* source;
    bool has_generated_rows;  // as Fragments says
    bool is_edge_list;
    Array<sql::Expression> levels;
    std::optional<sql::Expression> path;  // an array
    Association association;
    std::optional<sql::Expression> start;
    Array<sql::SortKey> order;
    std::optional<PeriodColumns> period;
};

// Rank, tree size and the other columns that every form of the generator has.
void offer_structure(rows::Offers& offers);

}  // namespace hierarchy::links
