// Where the columns of a call's result come from.
#pragma once

#include "rows/column_list.h"

namespace hierarchy::planner {

struct Origin {
    // The column of a table whose values these are. There is none for a computed column, or where
    // the caller lacks a privilege on the way to it.
    Oid table = InvalidOid;
    AttrNumber column = InvalidAttrNumber;
    bool has_children = false;  // which are read with the table

    // Row security or a security barrier stands between the caller and the table's rows.
    bool is_screened = false;

    // The column tells nodes apart. This is good only for estimates: a key may occur twice.
    bool is_key = false;
};

struct ResultColumn {
    const char* name;
    sql::Expression type;

    // The source's column that it shows, or null. For start_id, that is a column of the start node.
    const char* source_name = nullptr;
    bool is_of_start = false;

    Origin origin = {};
};

// Whether every function's column of this name tells nodes apart.
bool is_key_name(const char* name);

class Origins : public sql::CallPlan {
public:
    // The function must be one that takes a column list. Raises what the call's set-up would.
    static const Origins& of(const pg::Call& call);

    explicit Origins(const pg::Call& call);

    [[nodiscard]] const ResultColumn* find(const char* name) const;

    // Whether a source or a fragment calls a volatile function.
    [[nodiscard]] bool is_volatile() const { return is_volatile_; }

private:
    // These fill in each column's source_name. The first returns the source, if there is one.
    const sql::Source* name_columns(const pg::Call& call);
    void name_offered_columns(const sql::Source& source, const rows::Offers& offers,
                              bool has_generated_rows);
    void name_passed_columns(const sql::Source& source);

    Array<ResultColumn> columns_;
    bool is_volatile_ = false;
};

}  // namespace hierarchy::planner
