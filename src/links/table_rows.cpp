#include "links/table_rows.h"

#include "pg/row_type_watch.h"

extern "C" {
#include "catalog/pg_class.h"
#include "storage/lmgr.h"
#include "utils/syscache.h"
#include "utils/typcache.h"
}

namespace hierarchy::links {
namespace {

// The relation whose row type this is, if any, with the lock of a reader. Raises if it was dropped.
Oid lock_table_of(Oid row_type) {
    const Oid relation = get_typ_typrelid(row_type);
    if (OidIsValid(relation)) {
        LockRelationOid(relation, AccessShareLock);
    }
    if (!SearchSysCacheExists1(TYPEOID, ObjectIdGetDatum(row_type))) {
        ereport(ERROR, errcode(ERRCODE_UNDEFINED_TABLE),
                errmsg("the table that is the source has been dropped"));
    }
    return relation;
}

}  // namespace

const char* table_of(const pg::Arguments& arguments, const char* other_form) {
    const Oid row_type = arguments.type("source");
    const Oid relation = lock_table_of(row_type);
    if (!OidIsValid(relation) || get_rel_relkind(relation) == RELKIND_COMPOSITE_TYPE ||
        !arguments.is_null("source")) {
        const char* function = get_func_name(arguments.function());
        pg::refuse_argument(
            psprintf("source must be %sa NULL of a table's or view's row type, but is %s%s",
                     other_form != nullptr ? "text, or " : "",
                     arguments.is_null("source") ? "of type " : "a value of type ",
                     format_type_be(row_type)),
            psprintf(
                "Write %s(NULL::some_table, ...)%s.", function,
                other_form != nullptr ? psprintf(" or %s(%s, ...)", function, other_form) : ""));
    }
    pg::watch_row_type(row_type);
    return quote_qualified_identifier(get_namespace_name(get_rel_namespace(relation)),
                                      get_rel_name(relation));
}

Array<int> read_fields(Oid row_type, const sql::Source& source, sql::SelectList& reads,
                       const pg::Call* call) {
    TupleDesc shape = lookup_rowtype_tupdesc_copy(row_type, -1);
    const sql::Column* column = source.columns().begin();
    Array<int> fields;
    for (int i = 0; i < shape->natts; ++i) {
        const sql::Column* own = TupleDescAttr(shape, i)->attisdropped ? nullptr : column++;
        const bool is_unread =
            call != nullptr && bms_is_member(call->result->natts + i, call->unread);
        fields.add(own == nullptr || is_unread ? -1 : reads.add(own->expression));
    }
    return fields;
}

RowFormer::RowFormer(Oid row_type, std::span<const int> fields)
    : shape_(lookup_rowtype_tupdesc_copy(row_type, -1)), fields_(fields) {
    values_.resize(shape_->natts);
    nulls_.resize(shape_->natts);
}

NullableDatum RowFormer::form(const rows::RowStore& store, Id row) {
    if (row == kNone) {
        return rows::kNull;
    }
    const char* record = store.record(row);
    for (int i = 0; i < shape_->natts; ++i) {
        const NullableDatum value = fields_[i] < 0 ? rows::kNull : store.get(record, fields_[i]);
        values_[i] = value.value;
        nulls_[i] = value.isnull;
    }
    return {HeapTupleGetDatum(heap_form_tuple(shape_, values_.data(), nulls_.data())), false};
}

const char* source_text(const pg::Arguments& arguments, pg::Name name) {
    return arguments.type(name) == TEXTOID ? arguments.text(name) : table_of(arguments, nullptr);
}

}  // namespace hierarchy::links
