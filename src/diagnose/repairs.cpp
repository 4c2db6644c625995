// A hint that leads to a wrong total is worse than none. So each repair is offered only after a
// check that it cuts no link that holds today, and that it makes no two keys equal. The
// rows cannot show what the user meant, so each hint also states what it assumes.
#include "diagnose/diagnosis.h"

extern "C" {
#include "parser/parse_coerce.h"
}

namespace hierarchy::diagnose {
namespace {

constexpr const char* kSameKeys =
    "node_id and parent_id are the same. As parent_id, pass the column that holds the parent's "
    "key.";

// The values that imports and other systems write for "no parent".
bool is_marker(std::string_view text) {
    constexpr std::array<std::string_view, 10> kMarkers{
        "",    "0",   "-1",  "null", "none",
        "nil", "n/a", "\\n", "-",    "00000000-0000-0000-0000-000000000000"};
    text = trimmed(text, kWhiteSpace);
    return std::ranges::any_of(kMarkers, [&](std::string_view marker) {
        return marker.size() == text.size() &&
               pg_strncasecmp(marker.data(), text.data(), text.size()) == 0;
    });
}

bool is_same_on_both_sides(const links::KeyPart& part) {
    return part.node.is(part.parent);
}

bool is_own_parent(const core::Rows& rows, Id row) {
    return rows.key[row] != kNone && rows.key[row] == rows.parent[row];
}

// The arguments node_id and parent_id, as a repair rewrites them.
class Keys {
public:
    explicit Keys(const links::Loaded& loaded) : parts_(loaded.definition().association.parts) {
        for (const links::KeyPart& part : parts_) {
            if (!is_same_on_both_sides(part)) {
                link_ = nodes_.count();
                ++link_count_;
            }
            nodes_.add(part.node.sql);
            parents_.add(part.parent.sql);
        }
    }

    // The part that tells a parent from its child. A part such as a tenant is the same for both.
    [[nodiscard]] int link() const { return link_; }

    void null_if(const char* value) {
        parents_[link_] = psprintf("nullif(%s, %s)", parents_[link_], value);
    }

    void null_if_own_key() {
        if (link_count_ <= 1) {
            null_if(nodes_[link_]);
        } else {
            parents_[link_] = psprintf("CASE WHEN (%s) <> (%s) THEN %s END", list(parents_),
                                       list(nodes_), parents_[link_]);
        }
    }

    void fold(const Folding& folding) {
        for (int i = 0; i < nodes_.count(); ++i) {
            if (is_foldable(parts_[i].type)) {
                nodes_[i] = folding.sql(nodes_[i]);
                parents_[i] = folding.sql(parents_[i]);
            }
        }
    }

    void swap() { std::swap(nodes_, parents_); }

    [[nodiscard]] const char* inequality() const {
        return psprintf(nodes_.size() == 1 ? "(%s = %s) IS NOT TRUE" : "((%s) = (%s)) IS NOT TRUE",
                        list(parents_), list(nodes_));
    }

    [[nodiscard]] const char* parent_argument() const {
        return psprintf("parent_id => %s", sql::quote_string(list(parents_)));
    }

    [[nodiscard]] const char* both_arguments() const {
        return psprintf("node_id => %s and %s", sql::quote_string(list(nodes_)), parent_argument());
    }

private:
    static const char* list(const Array<const char*>& items) { return sql::join_all(items, ", "); }

    std::span<const links::KeyPart> parts_;
    Array<const char*> nodes_;
    Array<const char*> parents_;
    int link_ = 0;
    int link_count_ = 0;
};

enum class OwnParents : std::uint8_t {
    kNone,
    kRoots,  // such a row's key has no other parent
    kLoops,  // some have
};

OwnParents find_own_parents(pg::Memory& memory, const links::Loaded& loaded) {
    const core::Rows& rows = loaded.rows;
    const auto is_looped = memory.take_array<bool>(rows.key.size());
    OwnParents found = OwnParents::kNone;
    for (Id row = 0; row < rows.key.size(); ++row) {
        CHECK_FOR_INTERRUPTS();
        if (is_own_parent(rows, row)) {
            is_looped[rows.key[row]] = true;
            found = OwnParents::kRoots;
        }
    }
    for (Id row = 0; row < rows.key.size() && found == OwnParents::kRoots; ++row) {
        memory.step();
        if (rows.key[row] == kNone || !is_looped[rows.key[row]] || is_own_parent(rows, row)) {
            continue;
        }
        // An incremental load does not look up a start row's parent, so the keys are compared here.
        if (!same_text(loaded.show_key(row), loaded.show_parent(row))) {
            found = OwnParents::kLoops;
        }
    }
    pfree(is_looped.data());
    return found;
}

const char* hint_for_loops(const links::Loaded& loaded) {
    return psprintf(
        "If the rows that link a key to itself do not count, leave them out of the source with "
        "WHERE %s.",
        Keys(loaded).inequality());
}

// With the keys swapped, every row has a parent key of its own, and the only node keys that are
// nobody's parent key are the roots' NULL or marker.
bool are_keys_swapped(const Evidence& evidence, int link) {
    const core::Rows& rows = evidence.loaded.rows;
    if (!evidence.lacks_roots || evidence.missing.empty() || evidence.missing[0].references > 1) {
        return false;
    }
    const auto is_referred_to = evidence.memory.take_array<bool>(rows.key.size());
    for (const Id parent : rows.parent) {
        CHECK_FOR_INTERRUPTS();
        if (parent != kNone && std::exchange(is_referred_to[parent], true)) {
            return false;
        }
    }
    bool has_root = false;
    for (Id row = 0; row < rows.key.size(); ++row) {
        evidence.memory.step();
        if (rows.key[row] == kNone || is_own_parent(rows, row)) {
            has_root = true;
        } else if (rows.key[row] == row && !is_referred_to[row]) {
            if (!is_marker(pg::as_text(evidence.loaded.key_part(row, link).value,
                                       evidence.types()[link].type))) {
                return false;
            }
            has_root = true;
        }
    }
    return has_root;
}

// A blank line of a spreadsheet has '' for both keys. It is its own parent, and that of every root
// that is marked by ''. Returns such a row, if no other kind of row is its own parent.
std::optional<Id> find_blank_row(const Evidence& evidence) {
    const core::Rows& rows = evidence.loaded.rows;
    if (evidence.types().size() > 1 || !is_foldable(evidence.types()[0])) {
        return std::nullopt;
    }
    std::optional<Id> blank;
    for (Id row = 0; row < rows.key.size(); ++row) {
        evidence.memory.step();
        if (is_own_parent(rows, row)) {
            const Datum key = evidence.loaded.parent_part(row).value;
            if (*pg::as_text(key, evidence.types()[0].type) != '\0') {
                return std::nullopt;
            }
            blank = row;
        }
    }
    return blank;
}

// Whether a link that holds has the value in that part of its parent key, as another tenant's may.
bool is_in_use(const Evidence& evidence, int link, Datum value) {
    rows::KeyFunctions functions(evidence.memory, evidence.types()[link]);
    for (Id row = 0; evidence.types().size() > 1 && row < evidence.loaded.store->size(); ++row) {
        evidence.memory.step();
        if (evidence.loaded.rows.parent[row] != kNone &&
            functions.equal(evidence.loaded.parent_part(row, link).value, value)) {
            return true;
        }
    }
    return false;
}

// The distinct values that the missing keys have in that part.
Array<Datum> missing_values(const Evidence& evidence, int link) {
    rows::KeyFunctions functions(evidence.memory, evidence.types()[link]);
    Array<Datum> values;
    for (const MissingKey& key : evidence.missing) {
        const Datum value = evidence.loaded.parent_part(key.row, link).value;
        if (std::ranges::none_of(values,
                                 [&](Datum seen) { return functions.equal(seen, value); })) {
            values.add(value);
        }
    }
    return values;
}

Array<Datum> find_markers(const Evidence& evidence, int link) {
    const Oid type = evidence.types()[link].type;
    Array<Datum> markers;
    for (const Datum value : missing_values(evidence, link)) {
        if (is_marker(pg::as_text(value, type)) && !is_in_use(evidence, link, value)) {
            markers.add(value);
        }
    }
    return markers;
}

// The numeric types include regclass and its kin, which write 0 as "-" and other values as names.
const char* literal_of(Datum value, Oid type) {
    const char* text = pg::as_text(value, type);
    if (TypeCategory(type) != TYPCATEGORY_NUMERIC) {
        return quote_literal_cstr(text);
    }
    if (same_text(text, "-")) {
        return "0";
    }
    const bool is_integer = text[std::strspn(text, "-0123456789")] == '\0';
    return is_integer ? text : psprintf("%s::%s", quote_literal_cstr(text), sql::type_name(type));
}

}  // namespace

const char* repair_own_parents(pg::Memory& memory, const links::Loaded& loaded) {
    if (std::ranges::all_of(loaded.definition().association.parts, is_same_on_both_sides)) {
        return kSameKeys;
    }
    const OwnParents found = find_own_parents(memory, loaded);
    if (found != OwnParents::kRoots) {
        return found == OwnParents::kLoops ? hint_for_loops(loaded) : nullptr;
    }
    Keys keys(loaded);
    keys.null_if_own_key();
    return psprintf("If a row that is its own parent is a root, pass %s.", keys.parent_argument());
}

const char* offer_marker(const Evidence& evidence) {
    constexpr std::size_t kLongestMarker = 100;
    Keys keys(evidence.loaded);
    const Array<Datum> values = missing_values(evidence, keys.link());
    if (values.size() != 1 || is_in_use(evidence, keys.link(), values[0])) {
        return nullptr;
    }
    const char* marker = literal_of(values[0], evidence.types()[keys.link()].type);
    if (std::strlen(marker) > kLongestMarker) {
        return nullptr;
    }
    keys.null_if(marker);
    return psprintf("If %s as the parent key marks a root, pass %s.", marker,
                    keys.parent_argument());
}

const char* find_repair(const Evidence& evidence) {
    const links::Definition& definition = evidence.loaded.definition();
    if (definition.association.null_parts == rows::NullParts::kAreValues) {
        return nullptr;  // Levels have no keys to rewrite.
    }
    if (std::ranges::all_of(definition.association.parts, is_same_on_both_sides)) {
        return kSameKeys;
    }
    Keys keys(evidence.loaded);

    // A NULL parent key makes a root only where start_where is left to its default.
    const bool can_mark_roots = !definition.start.has_value();
    Array<Datum> markers = can_mark_roots ? find_markers(evidence, keys.link()) : Array<Datum>();
    const std::optional<Id> blank = can_mark_roots ? find_blank_row(evidence) : std::nullopt;
    if (blank.has_value()) {
        markers.add(evidence.loaded.parent_part(*blank).value);
    }
    if (markers.empty() && are_keys_swapped(evidence, keys.link())) {
        keys.swap();
        return psprintf("If the keys are swapped, pass %s.", keys.both_arguments());
    }

    Array<const char*> marks;
    const rows::KeyType& type = evidence.types()[keys.link()];
    for (const Datum marker : markers) {
        marks.add(literal_of(marker, type.type));
        keys.null_if(marks.back());
    }
    const OwnParents own = can_mark_roots && !blank.has_value()
                               ? find_own_parents(evidence.memory, evidence.loaded)
                               : OwnParents::kNone;
    if (own == OwnParents::kRoots) {
        marks.add("a row's own key");
        keys.null_if_own_key();
    }
    const char* condition =
        marks.empty() ? nullptr
                      : psprintf("%s as the parent key marks a root", sql::join_all(marks, " or "));

    if (const Folding* folding = find_folding(evidence, markers)) {
        keys.fold(*folding);
        return psprintf(
            "Parent keys would match %s, which changes node_id too. If the spellings mean the "
            "same%s, pass %s.",
            folding->description, condition != nullptr ? psprintf(", and %s", condition) : "",
            keys.both_arguments());
    }
    if (condition != nullptr) {
        return psprintf("If %s, pass %s.", condition, keys.parent_argument());
    }
    return own == OwnParents::kLoops ? hint_for_loops(evidence.loaded) : nullptr;
}

}  // namespace hierarchy::diagnose
