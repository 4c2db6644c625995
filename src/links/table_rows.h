// The row forms of the functions, whose source is NULL::some_table and which return its rows whole.
#pragma once

#include "rows/row_store.h"
#include "sql/source.h"

namespace hierarchy::links {

// The name of the table or view that the first argument stands for. Raises if it stands for none.
// `other_form` is shown in the hint.
const char* table_of(const pg::Arguments& arguments, const char* other_form);

// Where each field of the row type is among the columns that are read; -1 for one that has been
// dropped. With a `call`, it is also -1 for those that the calling query never looks at.
Array<int> read_fields(Oid row_type, const sql::Source& source, sql::SelectList& reads,
                       const pg::Call* call = nullptr);

// Forms values of the row type, in the current context.
class RowFormer {
public:
    RowFormer(Oid row_type, std::span<const int> fields);

    // NULL for kNone.
    NullableDatum form(const rows::RowStore& store, Id row);

private:
    TupleDesc shape_;
    std::span<const int> fields_;
    Array<Datum> values_;
    Array<bool> nulls_;
};

// The text of an argument that is a source, in either form. Null for a NULL text.
const char* source_text(const pg::Arguments& arguments, pg::Name name);

}  // namespace hierarchy::links
