#include "pg/row_type_watch.h"

extern "C" {
#include "utils/inval.h"
#include "utils/plancache.h"
#include "utils/syscache.h"
#include "utils/typcache.h"
}

namespace hierarchy::pg {
namespace {

// The catalog cache reports a changed column or type only by a hash value, and by 0 when it has
// lost track. Two may share a bit here, which costs no more than a needless analysis.
constexpr std::size_t kBits = std::size_t{1} << 16;
std::array<uint8, kBits / 8> watched{};

uint8& byte_of(uint32 hash) {
    return watched[hash % kBits / 8];
}

void watch(uint32 hash) {
    byte_of(hash) |= 1 << hash % 8;
}

void notice_change(Datum /*argument*/, int /*cache*/, uint32 hash) {
    if (hash == 0 || (byte_of(hash) >> hash % 8 & 1) != 0) {
        ResetPlanCache();
    }
}

}  // namespace

void watch_row_type(Oid row_type) {
    static bool is_registered = false;
    if (!std::exchange(is_registered, true)) {
        CacheRegisterSyscacheCallback(ATTNUM, notice_change, 0);
        CacheRegisterSyscacheCallback(TYPEOID, notice_change, 0);
    }
    watch(GetSysCacheHashValue1(TYPEOID, ObjectIdGetDatum(row_type)));
    const Oid table = get_typ_typrelid(row_type);
    TupleDesc shape = lookup_rowtype_tupdesc(row_type, -1);
    const int count = shape->natts;
    ReleaseTupleDesc(shape);
    for (int column = 1; column <= count; ++column) {
        watch(GetSysCacheHashValue2(ATTNUM, ObjectIdGetDatum(table), Int16GetDatum(column)));
    }
}

}  // namespace hierarchy::pg
