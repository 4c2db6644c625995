// One item of `measures` or `formulas`: an expression with aggregates that the executor cannot run
// for us. The server's parser analyses it, and the aggregates are then taken out.
#pragma once

#include "measure/measure.h"

namespace hierarchy::measure {

// Raises if there are more of `what` than a row can have columns.
void check_count(int count, const char* what);

class ListItem {
public:
    // `kind` is "measure" or "formula". `parse` has the relations that the item may name.
    ListItem(const char* kind, const char* name, ParseState* parse)
        : kind_(kind), name_(name), parse_(parse) {}

    // Raises, with the hint, if it has a window or set-returning function. The caller assigns the
    // collations.
    Node* analyze(Node* raw, const char* window_hint);

    // A copy of an analysed expression, with what `for_aggregate` returns in the place of each of
    // the item's own aggregates. Any other part is offered to `for_other`, with the number of
    // subqueries around it, and is looked into if that returns null.
    Node* split(Node* value, FunctionRef<Node*(Aggref*)> for_aggregate,
                FunctionRef<Node*(Node*, Index)> for_other, Index depth = 0) const;

    // For an aggregate that split() has found.
    [[nodiscard]] Measure measure_of(Aggref* call, const char* blame) const;

    // For ereport(): points at a place in the text.
    int point_at(int location) const { return parser_errposition(parse_, location); }

private:
    void find_products(Node* raw);
    void explain_product() const;

    const char* kind_;
    const char* name_;
    ParseState* parse_;
    Bitmapset* products_ = nullptr;  // where the text calls product()
};

}  // namespace hierarchy::measure
