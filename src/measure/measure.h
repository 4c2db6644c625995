// One aggregate of a measure or a formula, and the columns that it reads.
#pragma once

#include "rows/row_order.h"
#include "sql/source.h"

namespace hierarchy::measure {

// What pg_aggregate says of an aggregate, for the types of one call.
struct Functions {
    Oid transition = InvalidOid;
    Oid combine = InvalidOid;
    Oid final = InvalidOid;
    Oid serialize = InvalidOid;
    Oid deserialize = InvalidOid;
    Oid state_type = InvalidOid;
    const char* initial_state = nullptr;
    bool final_takes_extra = false;
    bool final_modifies = false;
    Oid owner = InvalidOid;
};

struct Measure {
    // Whether the states of two sets of rows can be merged, and whether a state can be copied.
    [[nodiscard]] bool can_combine() const;
    [[nodiscard]] bool can_copy() const;
    [[nodiscard]] bool counts_distinct() const;
    [[nodiscard]] bool is_built_in() const { return call->aggfnoid < FirstGenbkiObjectId; }

    [[nodiscard]] bool is(const Measure& other) const {
        return is_product == other.is_product && equal(call, other.call);
    }

    // Adds what it needs to `reads`. Rows that its ORDER BY leaves tied go by `rank`.
    void read_from(sql::SelectList& reads, const sql::Expression& rank);

    // Whether a row passes its FILTER. `get` gives the row's columns.
    template <typename Get>
    [[nodiscard]] bool accepts(Get get) const {
        if (filter_column < 0) {
            return true;
        }
        const NullableDatum passes = get(filter_column);
        return !passes.isnull && DatumGetBool(passes.value);
    }

    const char* name;
    const char* blame;  // for the CONTEXT of an error in the aggregate's functions
    Aggref* call;
    sql::Expression result;
    Functions functions = {};
    bool is_product = false;

    // Null unless it is one of the server's own aggregates.
    const char* sql = nullptr;

    // The transition function takes the first `input_count`; the rest are only sorted by.
    Array<sql::Expression> arguments = {};
    int input_count = 0;
    std::optional<sql::Expression> filter = std::nullopt;

    // Gives the direct arguments of an ordered-set aggregate.
    const sql::Statement* direct_arguments = nullptr;

    Array<int> columns = {};
    int filter_column = -1;
    Array<rows::SortColumn> order = {};
};

// The aggregate that the parser made `call` of, or product() in its place. The caller says where
// its `arguments` and `filter` come from.
Measure measure_of(const char* name, const char* blame, Aggref* call, bool is_product);

// Fills in `sql`, and `arguments` and `filter` as columns to read, with the casts that the parser
// added. The call's columns are those of `query`.
void take_arguments(Measure& measure, const pg::Params& params, const Query* query);

}  // namespace hierarchy::measure
