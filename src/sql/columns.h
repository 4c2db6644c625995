// The names of the hierarchy columns.
#pragma once

#include "sql/source.h"

namespace hierarchy::sql {

inline constexpr const char* kRankName = "hierarchy_rank";
inline constexpr const char* kTreeSizeName = "hierarchy_tree_size";
inline constexpr const char* kParentRankName = "hierarchy_parent_rank";
inline constexpr const char* kLevelName = "hierarchy_level";
inline constexpr const char* kParentRanksName = "hierarchy_parent_ranks";
inline constexpr const char* kCycleName = "hierarchy_cycle";
inline constexpr const char* kSiblingDistanceName = "hierarchy_sibling_distance";

// What makes a source a hierarchy.
inline constexpr std::array kStructureNames{kRankName, kTreeSizeName, kParentRankName, kLevelName};

inline bool is_hierarchy(const Source& source) {
    return std::ranges::all_of(kStructureNames,
                               [&](const char* name) { return source.find(name) != nullptr; });
}

inline bool is_graph(const Source& source) {
    return source.find(kRankName) != nullptr && source.find(kParentRanksName) != nullptr &&
           !is_hierarchy(source);
}

// Whether only a graph has a column of this name.
inline bool is_graph_column(std::string_view name) {
    return name == kParentRanksName || name == kCycleName;
}

// Whether one of our functions returns a column of this name. A user's "hierarchy_code" is not.
inline bool is_hierarchy_column(std::string_view name) {
    constexpr std::array<std::string_view, 13> kNames{kRankName,
                                                      kTreeSizeName,
                                                      kParentRankName,
                                                      kLevelName,
                                                      "hierarchy_root_rank",
                                                      "hierarchy_is_cycle",
                                                      "hierarchy_is_orphan",
                                                      "hierarchy_is_leaf",
                                                      "hierarchy_path",
                                                      "hierarchy_level_name",
                                                      "hierarchy_distance",
                                                      kSiblingDistanceName,
                                                      "hierarchy_aggregate_type"};
    return std::ranges::find(kNames, name) != kNames.end();
}

}  // namespace hierarchy::sql
