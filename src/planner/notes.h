// Notes on a statement that is being planned, which stay with its plan. They are kept among the
// plan's dependencies, under numbers that no catalog cache has.
#pragma once

#include "pg/server.h"

extern "C" {
#include "nodes/pathnodes.h"
}

namespace hierarchy::planner {

enum class Note : std::int16_t {
    kSerial = -7301,  // the plan must not enter parallel mode
    kWarned = -7302,  // of the text at a location
};

inline bool has_note(const List* dependencies, Note note, uint32 value = 0) {
    for (int i = 0; i < list_length(dependencies); ++i) {
        const auto* item = list_nth_node(PlanInvalItem, dependencies, i);
        if (item->cacheId == static_cast<int>(note) && item->hashValue == value) {
            return true;
        }
    }
    return false;
}

inline void add_note(PlannerGlobal* statement, Note note, uint32 value = 0) {
    PlanInvalItem* item = makeNode(PlanInvalItem);
    item->cacheId = static_cast<int>(note);
    item->hashValue = value;
    statement->invalItems = lappend(statement->invalItems, item);
}

}  // namespace hierarchy::planner
