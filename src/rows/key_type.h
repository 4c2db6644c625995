// How the values of one part of a key are compared and hashed.
#pragma once

#include "sql/expression.h"

extern "C" {
#include "common/hashfn.h"
#include "lib/rbtree.h"
#include "utils/sortsupport.h"
}

namespace hierarchy::rows {

struct KeyType {
    // For a type's default equality. Raises unless it can be hashed or sorted.
    static KeyType of(Oid type, Oid collation, const char* argument);

    Oid type;
    Oid collation;
    Oid equal;  // operator
    Oid less;   // operator, if the type can be sorted
    Oid hash;   // function, if the type can be hashed
};

// The functions of a key type, for one call.
class KeyFunctions {
public:
    KeyFunctions(pg::Memory& memory, const KeyType& type);

    // Whether equal hashes mean equal values.
    [[nodiscard]] bool is_hash_exact() const { return kind_ == Kind::kSmallWord; }

    [[nodiscard]] bool is_word() const { return kind_ == Kind::kSmallWord || kind_ == Kind::kWord; }

    // Both may allocate in the current context, unless the values are words.
    uint32 hash(Datum value) {
        return kind_ == Kind::kSmallWord ? murmurhash32(DatumGetUInt32(value)) : hash_other(value);
    }
    bool equal(Datum a, Datum b) { return is_word() ? word(a) == word(b) : equal_other(a, b); }

private:
    friend bool is_equal_by_bytes(Oid type, Oid collation);

    // The first four are equal exactly when their bytes are.
    enum class Kind : std::uint8_t { kSmallWord, kWord, kUuid, kBytes, kHashed, kSorted };

    static Kind kind_of(const KeyType& type);
    [[nodiscard]] Datum word(Datum value) const {
        return kind_ == Kind::kSmallWord ? DatumGetUInt32(value) : value;
    }
    uint32 hash_other(Datum value);
    bool equal_other(Datum a, Datum b);
    uint32 number_of(Datum value);

    pg::Memory* memory_;
    KeyType type_;
    Kind kind_;
    FmgrInfo* equal_ = nullptr;
    FmgrInfo* hash_ = nullptr;

    // A type that cannot be hashed has its values numbered in a search tree.
    RBTree* numbers_ = nullptr;
    uint32 number_count_ = 0;
};

// Whether the type has an equality under which equal values have the same bytes.
bool is_equal_by_bytes(Oid type, Oid collation);

// A comparator in the current context. `less` may be a type's "<" or its ">".
SortSupport make_comparator(Oid less, Oid collation, bool nulls_first = false,
                            bool abbreviate = false);

}  // namespace hierarchy::rows
