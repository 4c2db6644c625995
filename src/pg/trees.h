// The server's tree walkers, for lambdas. Each goes one step down, and the lambda decides whether
// to go further.
#pragma once

#include "pg/server.h"

namespace hierarchy::pg {

// Converts to whichever type of function pointer a release of the server declares for a callback.
template <typename Function>
struct TreeCallback {
    template <typename Wanted>
    operator Wanted*() const {  // NOLINT(google-explicit-constructor)
        return reinterpret_cast<Wanted*>(reinterpret_cast<void (*)()>(function));
    }

    Function* function;
};

// A copy of an analysed expression or query, with what `change` returns for each of its children.
template <typename Change>
Node* map_children(Node* tree, Change change) {
    const TreeCallback<Node*(Node*, void*)> callback{[](Node* child, void* context) {
        return child == nullptr ? nullptr : (*static_cast<Change*>(context))(child);
    }};
    return IsA(tree, Query)
               ? as_node(query_tree_mutator(castNode(Query, tree), callback, &change, 0))
               : expression_tree_mutator(tree, callback, &change);
}

// Calls `visit` with each child of a node that the grammar made, before analysis.
template <typename Visit>
void each_raw_child(Node* tree, Visit visit) {
    const TreeCallback<bool(Node*, void*)> callback{[](Node* child, void* context) {
        if (child != nullptr) {
            (*static_cast<Visit*>(context))(child);
        }
        return false;
    }};
    raw_expression_tree_walker(tree, callback, &visit);
}

}  // namespace hierarchy::pg
