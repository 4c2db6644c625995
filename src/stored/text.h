// SQL that is stored as the text argument of a call.
#pragma once

#include "stored/catalog.h"

namespace hierarchy::stored {

// A name in a string would miss a rename, so objects go in as constants of the reg* types, which
// are spelled out at each use, as the reader's search path needs them.
class Text {
public:
    Text& add(const char* words);
    Text& add_type(Oid type);
    Text& add_operator(Oid operator_id);
    Text& add_collation(Oid collation);

    // The member as a source. `references` are the arguments of one that is a function.
    Text& add_source(const Member& member, const char* references);

    // An expression of type text.
    [[nodiscard]] const char* sql() const;

    // Whether an expression is a constant, or of the kind that sql() writes. Its value then depends
    // only on the catalogs and the search path.
    static bool is_one(Node* expression);

    // Locks the views that such an expression names. A replacement may drop one during the wait,
    // and the expression is then changed to name the view that has taken its place.
    static void lock_views(Node* expression);

private:
    Text& add_constant(const char* constant);

    const char* parts_ = nullptr;  // the expressions that come before `words_`
    const char* words_ = "";
};

}  // namespace hierarchy::stored
