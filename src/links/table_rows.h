// The row forms of the functions, whose source is NULL::some_table and which return its rows whole.
#pragma once

#include "rows/row_store.h"
#include "sql/source.h"

namespace hierarchy::links {

// The name of the table or view that the first argument stands for. Raises if it stands for none.
// `other_form` is shown in the hint.
const char* table_of(const pg::Arguments& arguments, const char* other_form);

// Where the fields of the source's rows are among the columns that are read.
Array<int> read_fields(const sql::Source& source, sql::SelectList& reads);

// Forms values of the row type, in the current context.
class RowFormer {
public:
    RowFormer(Oid row_type, std::span<const int> fields, const rows::RowStore& store);

    // NULL for kNone.
    NullableDatum form(Id row);

private:
    TupleDesc shape_;
    std::span<const int> fields_;
    const rows::RowStore* store_;
    Array<Datum> values_;
    Array<bool> nulls_;
};

// The text of an argument that is a source, in either form. Null for a NULL text.
const char* source_text(const pg::Arguments& arguments, pg::Name name);

}  // namespace hierarchy::links
