// Any array is a path, so a stray separator or space leaves no row out: it makes a wrong tree. So
// does a line without keys, which becomes a root. Each distinct prefix has one row that names its
// key, and for a clean source only the two ends of that row's last element are looked at.
//
// Mending one fault can cause another: '/' without its blank elements is an empty path. So there is
// one warning, and its hint mends all that was found. The search allocates nothing, and the message
// is freed at once, so the advice cannot take a call over its memory limit.
#include "diagnose/diagnosis.h"

#include "rows/key_values.h"

extern "C" {
#include "access/detoast.h"
#include "mb/pg_wchar.h"
#include "parser/parse_coerce.h"
}

namespace hierarchy::diagnose {
namespace {

constexpr const char* kIfMeant = "If this is meant, pass orphans => 'ignore'.";

// The roots whose key is NULL.
struct KeylessRoots {
    Id count = 0;
    Id first = kNone;
};

KeylessRoots find_keyless_roots(const core::Rows& rows) {
    KeylessRoots found;
    for (Id row = 0; row < rows.key.size(); ++row) {
        if (rows.key[row] == kNone && rows.is_start[row] != 0) {
            found.first = std::min(found.first, row);
            ++found.count;
        }
    }
    return found;
}

// The short texts and numbers among a row's columns that were read, which may tell what it is.
const char* show_values(const links::Loaded& loaded, Id row) {
    constexpr int kMostShown = 3;
    constexpr std::size_t kLongest = 1000;
    Array<const char*> shown;
    for (int i = 0; i < loaded.queries->columns().count() && shown.count() < kMostShown; ++i) {
        const sql::Expression& column = loaded.queries->columns().expressions()[i];
        const NullableDatum value = loaded.store->get(row, i);
        const TYPCATEGORY category = TypeCategory(column.type);
        if (!value.isnull && (category == TYPCATEGORY_STRING || category == TYPCATEGORY_NUMERIC) &&
            (loaded.store->type_length(i) != -1 || toast_raw_datum_size(value.value) <= kLongest)) {
            rows::KeyType type{};
            type.type = column.type;
            shown.add(psprintf("%s = %s", column.sql, rows::show_key({&value, 1}, {&type, 1})));
        }
    }
    return sql::join_all(shown, ", ");
}

const char* describe_keyless(const links::Loaded& loaded, KeylessRoots roots, const char* what) {
    const char* values = show_values(loaded, roots.first);
    const char* example = roots.count == 1 ? ": the one with " : ", such as the one with ";
    return psprintf("%u %s %s%s%s.", roots.count, roots.count == 1 ? "row has" : "rows have", what,
                    *values == '\0' ? "" : example, values);
}

void warn_of_keyless(const links::Loaded& loaded, KeylessRoots roots) {
    const auto& parts = loaded.definition().association.parts;
    const auto is_there = [&](sql::Expression links::KeyPart::*side) {
        return sql::join(parts.count(), " AND ",
                         [&](int i) { return psprintf("%s IS NOT NULL", (parts[i].*side).sql); });
    };
    ereport(WARNING, errmsg("hierarchy makes a root of a row that has no keys"),
            rows::may_show_keys()
                ? errdetail("%s", describe_keyless(loaded, roots, "NULL as key and as parent key"))
                : 0,
            errhint("Leave blank lines and totals out of the source with WHERE %s OR %s. %s",
                    is_there(&links::KeyPart::node), is_there(&links::KeyPart::parent), kIfMeant));
}

// Whether the text is the only spelling of a bigint, so that a cast cannot merge it with another.
bool is_plain_integer(std::string_view text) {
    constexpr std::size_t kMostDigits = 18;
    if (text == "0") {
        return true;
    }
    text.remove_prefix(text.starts_with('-') ? 1 : 0);
    return !text.empty() && text.size() <= kMostDigits && text.front() != '0' &&
           text.find_first_not_of("0123456789") == std::string_view::npos;
}

class PathFaults {
public:
    PathFaults(const links::Loaded& loaded, KeylessRoots empty)
        : loaded_(loaded),
          type_(loaded.queries->key_types()[0].type),
          is_text_(is_foldable(loaded.queries->key_types()[0])),
          spaces_(GetDatabaseEncoding() == PG_UTF8 ? kInvisible : kWhiteSpace),
          empty_(empty.count < loaded.rows.key.size() ? empty : KeylessRoots{}) {
        for (Id row = 0; is_text_ && row < loaded.rows.key.size(); ++row) {
            CHECK_FOR_INTERRUPTS();
            if (loaded.rows.key[row] == row) {
                examine(row);
            }
        }
    }

    void warn() const {
        if (!has_blanks() && padded_ == kNone && empty_.count == 0) {
            return;
        }
        const char* message = "hierarchy has an empty path";
        if (has_blanks()) {
            message = "hierarchy has paths with blank elements";
        } else if (padded_ != kNone) {
            message = "hierarchy has paths with white space around an element";
        }
        // The hint depends on what the rows hold, as the examples do.
        if (rows::may_show_keys()) {
            ereport(WARNING, errmsg("%s", message), errdetail("%s", examples()),
                    errhint("%s %s", cure(), kIfMeant));
        } else {
            ereport(WARNING, errmsg("%s", message),
                    errhint("Trim the elements, remove the blank ones, and give the top a name. %s",
                            kIfMeant));
        }
    }

private:
    // The last element of a row's path. The padding of character(n) is no part of it.
    [[nodiscard]] std::string_view element(Id row) const {
        const std::string_view text = text_of(loaded_.key_part(row).value);
        return type_ == BPCHAROID ? text.substr(0, text.find_last_not_of(' ') + 1) : text;
    }

    [[nodiscard]] std::string_view bare(std::string_view text) const {
        const auto shows = [](unsigned char byte) { return byte > ' ' && byte < 0x80; };
        return text.empty() || (shows(text.front()) && shows(text.back())) ? text
                                                                           : trimmed(text, spaces_);
    }

    [[nodiscard]] bool is_top(Id row) const { return loaded_.parent_part(row).isnull; }

    void examine(Id row) {
        const std::string_view text = element(row);
        const std::string_view name = bare(text);
        if (name.size() != text.size()) {
            padded_ = std::min(padded_, row);
            only_spaces_pad_ = only_spaces_pad_ && trimmed(text, " ") == name;
        }
        if (!name.empty()) {
            has_named_top_ = has_named_top_ || is_top(row);
            return;
        }
        const bool ends_path = row < loaded_.first_generated;
        Id& below_top = ends_path ? trailing_ : doubled_;
        Id& example = is_top(row) ? leading_ : below_top;
        example = std::min(example, row);
        const Id parent = loaded_.rows.parent[row];
        if (ends_path &&
            (is_top(row) || (parent != kNone && is_top(parent) && bare(element(parent)).empty()))) {
            has_row_for_top_ = true;
        }
    }

    // A leading separator that all paths share only gives them one top.
    [[nodiscard]] bool has_mixed_tops() const { return leading_ != kNone && has_named_top_; }

    [[nodiscard]] bool has_blanks() const {
        return trailing_ != kNone || doubled_ != kNone || has_mixed_tops();
    }

    [[nodiscard]] bool are_all_integers() const {
        for (Id row = 0; row < loaded_.rows.key.size(); ++row) {
            CHECK_FOR_INTERRUPTS();
            const std::string_view name = loaded_.rows.key[row] == row ? bare(element(row)) : "";
            if (!name.empty() && !is_plain_integer(name)) {
                return false;
            }
        }
        return true;
    }

    // The last elements of the path that ends at a row.
    [[nodiscard]] const char* show(Id row) const {
        constexpr int kMostShown = 6;
        const char* path = loaded_.show_key(row);
        for (int shown = 1; shown < kMostShown && loaded_.rows.parent[row] != kNone; ++shown) {
            row = loaded_.rows.parent[row];
            path = psprintf("%s -> %s", loaded_.show_key(row), path);
        }
        return is_top(row) ? path : psprintf("... -> %s", path);
    }

    [[nodiscard]] const char* examples() const {
        Array<const char*> sentences;
        if (trailing_ != kNone) {
            sentences.add(psprintf("A separator at the end puts a row one level too low, at %s.",
                                   show(trailing_)));
        }
        if (doubled_ != kNone) {
            sentences.add(psprintf("A doubled separator makes the node %s.", show(doubled_)));
        }
        if (has_mixed_tops()) {
            sentences.add(psprintf(
                "Only some paths begin with a separator, which puts them under the root %s.",
                show(leading_)));
        }
        if (padded_ != kNone) {
            sentences.add(psprintf("White space is part of the name of %s.", show(padded_)));
        }
        if (empty_.count > 0) {
            sentences.add(
                describe_keyless(loaded_, empty_, "an empty or NULL path, and so no children"));
        }
        return sql::join_all(sentences, " ");
    }

    // The argument `path` with all the faults mended. If `has_top`, all paths get one top.
    [[nodiscard]] const char* mended(const char* path, bool has_top) const {
        bool is_number = TypeCategory(type_) == TYPCATEGORY_NUMERIC;
        if (padded_ != kNone) {
            const Folding trimming{only_spaces_pad_ ? " " : spaces_, false, nullptr};
            const bool is_plain_text = type_ == TEXTOID || type_ == VARCHAROID;
            path = psprintf("ARRAY(SELECT %s%s FROM unnest(%s) AS e)", trimming.sql("e"),
                            is_plain_text ? "" : psprintf("::%s", sql::type_name(type_)), path);
        }
        if (has_blanks() || leading_ != kNone) {
            path = psprintf("array_remove(%s, '')", path);
            if (are_all_integers()) {
                path = psprintf("%s::bigint[]", path);  // As text, 10 would come before 2.
                is_number = true;
            }
        }
        if (has_top) {
            path = psprintf("array_prepend('%s', %s)", is_number ? "0" : "",
                            is_number || is_text_ ? path : psprintf("(%s)::text[]", path));
        }
        return sql::quote_string(path);
    }

    [[nodiscard]] const char* cure() const {
        const char* path = loaded_.definition().path.value_or(sql::Expression{}).sql;
        const char* filter = psprintf("WHERE cardinality(array_remove(%s, NULL)) > 0", path);
        const bool has_top = has_row_for_top_ || (leading_ != kNone && !has_named_top_);
        if (empty_.count == 0) {
            return psprintf("Pass path => %s.", mended(path, has_top));
        }
        if (empty_.count == 1 && !has_row_for_top_) {
            return psprintf(
                "If the empty path is the top, pass path => %s. If it is a blank line or a total, "
                "leave it out of the source with %s.",
                mended(path, true), filter);
        }
        // Only one row can be the top.
        return psprintf("Leave blank lines and totals out of the source with %s%s.", filter,
                        has_blanks() || padded_ != kNone
                            ? psprintf(", and pass path => %s", mended(path, has_top))
                            : "");
    }

    const links::Loaded& loaded_;
    Oid type_;  // of an element
    bool is_text_;
    std::string_view spaces_;
    KeylessRoots empty_;  // none, unless there are other rows too

    // For each fault, the first row whose path ends in such an element.
    Id leading_ = kNone;
    Id doubled_ = kNone;
    Id trailing_ = kNone;
    Id padded_ = kNone;

    bool only_spaces_pad_ = true;
    bool has_named_top_ = false;
    bool has_row_for_top_ = false;  // as '/' is
};

}  // namespace

void warn_of_strays(pg::Memory& memory, const links::Request& request,
                    const links::Loaded& loaded) {
    const links::Definition& definition = loaded.definition();
    if (request.has_orphans_option || !definition.levels.empty()) {
        return;
    }
    const KeylessRoots keyless =
        definition.start.has_value() ? KeylessRoots{} : find_keyless_roots(loaded.rows);
    if (keyless.count == 0 && !definition.path.has_value()) {
        return;
    }
    MemoryContext scratch = memory.make_context();
    pg::in_context(scratch, [&] {
        if (definition.path.has_value()) {
            PathFaults(loaded, keyless).warn();
        } else {
            warn_of_keyless(loaded, keyless);
        }
    });
    MemoryContextDelete(scratch);
}

}  // namespace hierarchy::diagnose
