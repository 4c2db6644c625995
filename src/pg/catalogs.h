// Reads the system catalogs. All results are copies, so there is nothing to release or close.
#pragma once

#include "pg/array.h"

extern "C" {
#include "access/genam.h"
#include "access/table.h"
#include "utils/fmgroids.h"
#include "utils/syscache.h"
}

namespace hierarchy::pg {

// A column of the object's row in a cache. There is none if it is NULL or the object is gone.
inline std::optional<Datum> cached_value(int cache, Oid object, AttrNumber column) {
    HeapTuple tuple = SearchSysCacheCopy1(cache, ObjectIdGetDatum(object));
    bool is_null = true;
    const Datum value = tuple == nullptr ? 0 : SysCacheGetAttr(cache, tuple, column, &is_null);
    return is_null ? std::nullopt : std::optional(value);
}

// The rows of a catalog that have these OIDs in these columns, which the index must begin with.
inline Array<HeapTuple> catalog_rows(Oid catalog, Oid index,
                                     std::initializer_list<std::pair<AttrNumber, Oid>> wanted) {
    Array<ScanKeyData> keys;
    for (const auto& [column, value] : wanted) {
        ScanKeyInit(&keys.add({}), column, BTEqualStrategyNumber, F_OIDEQ, ObjectIdGetDatum(value));
    }
    Relation table = table_open(catalog, AccessShareLock);
    SysScanDesc scan = systable_beginscan(table, index, true, nullptr, keys.count(), keys.data());
    Array<HeapTuple> rows;
    while (HeapTuple tuple = systable_getnext(scan)) {
        rows.add(heap_copytuple(tuple));
    }
    systable_endscan(scan);
    table_close(table, AccessShareLock);
    return rows;
}

}  // namespace hierarchy::pg
