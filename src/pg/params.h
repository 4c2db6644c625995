// The argument `params`: the values of $1, $2 and so on.
#pragma once

#include "pg/array.h"

namespace hierarchy::pg {

struct Parameter {
    Oid type;
    Datum value;
    bool is_null;
    TupleDesc row_shape = nullptr;  // for an array of anonymous rows, where it can be told
};

class Params {
public:
    Params() = default;

    explicit Params(const Array<Parameter>& parameters) : parameters_(parameters) {}

    // From a value of type record.
    explicit Params(Datum row);

    // From the expression that will give that value. Only constants have a value yet; the rest are
    // NULL. Nothing is returned if not even the types can be told.
    static std::optional<Params> from_expression(Node* row);

    // Records in the expression what columns its arrays of anonymous rows have, since an empty
    // array cannot say so itself.
    static void note_row_shapes(Node* row);

    [[nodiscard]] const Array<Parameter>& all() const { return parameters_; }
    [[nodiscard]] int count() const { return parameters_.count(); }

    [[nodiscard]] Params followed_by(const Parameter& last) const {
        Params more(parameters_.copy());
        more.parameters_.add(last);
        return more;
    }

    // The types as the parser and SPI want them.
    [[nodiscard]] Array<Oid> types() const;

    // The values as SPI wants them, followed by `extra`.
    [[nodiscard]] ParamListInfo bind(std::span<const Parameter> extra) const;

private:
    Array<Parameter> parameters_;
};

// The value as another type: text is read by that type's input function, and anything else takes
// an assignment cast.
Parameter convert(const Parameter& value, Oid type, const char* argument);

// What the type's output function gives.
const char* as_text(Datum value, Oid type);

}  // namespace hierarchy::pg
