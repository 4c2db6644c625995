#include "rows/key_type.h"

#include <bit>

extern "C" {
#include "utils/fmgroids.h"
#include "utils/typcache.h"
#include "utils/uuid.h"
}

namespace hierarchy::rows {
namespace {

struct Numbered {
    RBTNode node;
    Datum value;
    uint32 number;
};

uint32 hash_word(std::uint64_t word) {
    return murmurhash32(static_cast<uint32>(word) ^ murmurhash32(static_cast<uint32>(word >> 32)));
}

uint32 hash_uuid(const pg_uuid_t& uuid) {
    const auto halves = std::bit_cast<std::array<std::uint64_t, 2>>(uuid);
    return hash_word(halves[0] ^ hash_word(halves[1]));
}

inline std::span<const unsigned char> bytes_of(Datum value) {
    const auto* plain = reinterpret_cast<const varlena*>(DatumGetPointer(value));
    if (VARATT_IS_EXTERNAL(plain) || VARATT_IS_COMPRESSED(plain)) {
        plain = PG_DETOAST_DATUM_PACKED(value);
    }
    return {reinterpret_cast<const unsigned char*>(VARDATA_ANY(plain)), VARSIZE_ANY_EXHDR(plain)};
}

// For short keys, memcmp() would read on into a cache line that has not been prefetched.
bool same_bytes(std::span<const unsigned char> a, std::span<const unsigned char> b) {
    const std::size_t size = a.size();
    if (size != b.size() || size < sizeof(uint32) || size > 2 * sizeof(uint64)) {
        return std::ranges::equal(a, b);
    }
    const auto both_ends = [&](auto piece) {
        const std::size_t last = size - sizeof(piece);
        return std::memcmp(a.data(), b.data(), sizeof(piece)) == 0 &&
               std::memcmp(&a[last], &b[last], sizeof(piece)) == 0;
    };
    return size < sizeof(uint64) ? both_ends(uint32{}) : both_ends(uint64{});
}

FmgrInfo* look_up(Oid function) {
    auto* info = &make<FmgrInfo>();
    fmgr_info(function, info);
    return info;
}

}  // namespace

KeyType KeyType::of(Oid type, Oid collation, const char* argument) {
    const Oid base = getBaseType(type);
    const TypeCacheEntry* entry =
        lookup_type_cache(base, TYPECACHE_EQ_OPR | TYPECACHE_LT_OPR | TYPECACHE_HASH_PROC);
    if (!OidIsValid(entry->eq_opr) ||
        (!OidIsValid(entry->lt_opr) && !OidIsValid(entry->hash_proc))) {
        ereport(ERROR, errcode(ERRCODE_UNDEFINED_FUNCTION),
                errmsg("argument \"%s\" is of type %s, which can be neither hashed nor sorted",
                       argument, format_type_be(type)),
                errhint("Cast it to a type that can, such as text."));
    }
    if (type_is_collatable(base) && !OidIsValid(collation)) {
        ereport(ERROR, errcode(ERRCODE_INDETERMINATE_COLLATION),
                errmsg("could not determine which collation to use for argument \"%s\"", argument),
                errhint("Use the COLLATE clause to set the collation explicitly."));
    }
    return {base, collation, entry->eq_opr, entry->lt_opr, entry->hash_proc};
}

KeyFunctions::Kind KeyFunctions::kind_of(const KeyType& type) {
    switch (get_opcode(type.equal)) {
        case F_INT2EQ:
        case F_INT4EQ:
        case F_OIDEQ:
        case F_DATE_EQ:
        case F_ENUM_EQ:
            return Kind::kSmallWord;
        case F_INT8EQ:
        case F_TIMESTAMP_EQ:
        case F_TIMESTAMPTZ_EQ:
            return Kind::kWord;
        case F_UUID_EQ:
            return Kind::kUuid;
        case F_BYTEAEQ:
            return Kind::kBytes;
        case F_TEXTEQ:
            return get_collation_isdeterministic(type.collation) ? Kind::kBytes : Kind::kHashed;
        default:
            return OidIsValid(type.hash) ? Kind::kHashed : Kind::kSorted;
    }
}

KeyFunctions::KeyFunctions(pg::Memory& memory, const KeyType& type)
    : memory_(&memory), type_(type), kind_(kind_of(type)) {
    if (kind_ == Kind::kHashed || kind_ == Kind::kSorted) {
        equal_ = look_up(get_opcode(type.equal));
    }
    if (kind_ == Kind::kHashed) {
        hash_ = look_up(type.hash);
    }
    if (kind_ == Kind::kSorted) {
        numbers_ = rbt_create(
            sizeof(Numbered),
            [](const RBTNode* a, const RBTNode* b, void* order) {
                return ApplySortComparator(reinterpret_cast<const Numbered*>(a)->value, false,
                                           reinterpret_cast<const Numbered*>(b)->value, false,
                                           static_cast<SortSupport>(order));
            },
            [](RBTNode*, const RBTNode*, void*) {},
            [](void* order) {
                return static_cast<RBTNode*>(MemoryContextAlloc(
                    static_cast<SortSupport>(order)->ssup_cxt, sizeof(Numbered)));
            },
            nullptr, make_comparator(type.less, type.collation));
    }
}

uint32 KeyFunctions::number_of(Datum value) {
    const Numbered wanted{{}, value, number_count_};
    bool is_new = false;
    auto* found = reinterpret_cast<Numbered*>(rbt_insert(numbers_, &wanted.node, &is_new));
    if (is_new) {
        ++number_count_;
        pg::in_context(memory_->context(), [&] {
            found->value = datumCopy(value, get_typbyval(type_.type), get_typlen(type_.type));
        });
        memory_->step();
    }
    return found->number;
}

uint32 KeyFunctions::hash_other(Datum value) {
    switch (kind_) {
        case Kind::kWord:
            return hash_word(value);
        case Kind::kUuid:
            return hash_uuid(*DatumGetUUIDP(value));
        case Kind::kBytes: {
            const auto bytes = bytes_of(value);
            return hash_bytes(bytes.data(), static_cast<int>(bytes.size()));
        }
        case Kind::kSorted:
            return murmurhash32(number_of(value));
        default:
            // A type's own hash function may leave the high bits, which pick the slot, unused.
            return murmurhash32(DatumGetUInt32(FunctionCall1Coll(hash_, type_.collation, value)));
    }
}

bool KeyFunctions::equal_other(Datum a, Datum b) {
    if (kind_ == Kind::kUuid) {
        return std::memcmp(DatumGetPointer(a), DatumGetPointer(b), UUID_LEN) == 0;
    }
    if (kind_ == Kind::kBytes) {
        return same_bytes(bytes_of(a), bytes_of(b));
    }
    return DatumGetBool(FunctionCall2Coll(equal_, type_.collation, a, b));
}

bool is_equal_by_bytes(Oid type, Oid collation) {
    const Oid equal = lookup_type_cache(getBaseType(type), TYPECACHE_EQ_OPR)->eq_opr;
    return OidIsValid(equal) && (OidIsValid(collation) || !type_is_collatable(type)) &&
           KeyFunctions::kind_of({type, collation, equal, InvalidOid, InvalidOid}) <=
               KeyFunctions::Kind::kBytes;
}

SortSupport make_comparator(Oid less, Oid collation, bool nulls_first, bool abbreviate) {
    SortSupport order = &make<SortSupportData>();
    order->ssup_cxt = CurrentMemoryContext;
    order->ssup_collation = collation;
    order->ssup_nulls_first = nulls_first;
    order->abbreviate = abbreviate;
    PrepareSortSupportFromOrderingOp(less, order);
    return order;
}

}  // namespace hierarchy::rows
