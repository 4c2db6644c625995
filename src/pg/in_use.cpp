#include "pg/in_use.h"

#include "pg/memory.h"

extern "C" {
#include "access/relation.h"
#include "catalog/dependency.h"
#include "utils/rel.h"
#include "utils/typcache.h"
}

namespace hierarchy::pg {
namespace {

void close_all(Datum list) {
    for (Relation relation :
         items_of<RelationData>(*reinterpret_cast<List**>(DatumGetPointer(list)))) {
        relation_close(relation, NoLock);
    }
}

bool is_among(const List* relations, Oid wanted) {
    for (Relation relation : items_of<RelationData>(relations)) {
        if (RelationGetRelid(relation) == wanted) {
            return true;
        }
    }
    return false;
}

}  // namespace

List* add_row_types(List* relations, Oid type) {
    if (type < FirstNormalObjectId) {
        return relations;
    }
    check_stack_depth();
    const TypeCacheEntry* entry = lookup_type_cache(type, 0);
    switch (entry->typtype) {
        case TYPTYPE_DOMAIN:
            return add_row_types(relations, getBaseType(type));
        case TYPTYPE_RANGE:
            return add_row_types(relations, get_range_subtype(type));
        case TYPTYPE_MULTIRANGE:
            return add_row_types(relations, get_multirange_range(type));
        case TYPTYPE_COMPOSITE:
            break;
        default:
            return add_row_types(relations, entry->typelem);
    }
    if (!list_member_oid(relations, entry->typrelid)) {
        relations = lappend_oid(relations, entry->typrelid);
        TupleDesc fields = lookup_rowtype_tupdesc(type, -1);
        for (int i = 0; i < fields->natts; ++i) {
            relations = add_row_types(relations, TupleDescAttr(fields, i)->atttypid);
        }
        ReleaseTupleDesc(fields);
    }
    return relations;
}

void InUse::add_type(Oid type) {
    in_context(context_, [&] { relations_ = add_row_types(relations_, type); });
}

void InUse::add_relations(const List* relations) {
    in_context(context_, [&] { relations_ = list_concat_unique_oid(relations_, relations); });
}

void InUse::add_toast_table(Oid toast_table) {
    if (list_member_oid(toast_tables_, toast_table)) {
        return;
    }
    in_context(context_, [&] {
        toast_tables_ = lappend_oid(toast_tables_, toast_table);
        // Despite its name, this finds the owner of any relation.
        Oid table = InvalidOid;
        int32 column = 0;
        if (sequenceIsOwned(toast_table, DEPENDENCY_INTERNAL, &table, &column)) {
            relations_ = list_append_unique_oid(relations_, table);
        }
    });
}

// After an error the resource owner closes them instead.
void InUse::keep_open(EState* query, List**& opened) const {
    if (query == nullptr || relations_ == NIL) {
        return;
    }
    in_context(query->es_query_cxt, [&] {
        if (opened == nullptr) {
            opened = &make<List*>(NIL);
            RegisterExprContextCallback(CreateExprContext(query), close_all,
                                        PointerGetDatum(opened));
        }
        for (const Oid id : oids_of(relations_)) {
            if (!is_among(*opened, id)) {
                *opened = lappend(*opened, relation_open(id, AccessShareLock));
            }
        }
    });
}

}  // namespace hierarchy::pg
