// Folding every key of a large source would cost more than generating its hierarchy, and a source
// with a few true orphans would pay for that on every call. So one cheap pass first gives each key
// a signature that no folding changes. Only the keys that share one with a missing key are folded.
// All keys are folded just once, for the folding that is about to be recommended.
#include "diagnose/diagnosis.h"

#include "rows/key_values.h"

extern "C" {
#include "mb/pg_wchar.h"
#include "parser/parse_coerce.h"
#include "utils/formatting.h"
}

namespace hierarchy::diagnose {
namespace {

// From the least to the most intrusive.
constexpr std::array<Folding, 7> kFoldings{{
    {" ", false, "once trimmed"},
    {kWhiteSpace, false, "once trimmed"},
    {kInvisible, false, "once trimmed"},
    {"", true, "if case were ignored"},
    {" ", true, "once trimmed, if case were ignored"},
    {kWhiteSpace, true, "once trimmed, if case were ignored"},
    {kInvisible, true, "once trimmed, if case were ignored"},
}};

// Stands for folded keys by their 64-bit hashes. A collision could only withhold or misplace a
// hint.
class Folder {
public:
    explicit Folder(const Evidence& evidence)
        : evidence_(evidence),
          store_(*evidence.loaded.store),
          nodes_(evidence.loaded.queries->node_columns()),
          parents_(evidence.loaded.queries->parent_columns()),
          types_(evidence.types()),
          scratch_(evidence.memory.make_context()),
          candidates_(evidence.memory) {
        for (const rows::KeyType& type : types_) {
            is_text_.add(is_foldable(type));
        }
    }

    // Whether any key resembles a missing one.
    bool find_candidates(std::span<const Datum> markers) {
        if (std::ranges::find(is_text_, true) == is_text_.end()) {
            return false;
        }
        markers_ = markers;
        Array<uint64> wanted;
        for (const MissingKey& key : evidence_.missing) {
            if (!is_marked(key.row)) {
                missing_.add(key.row);
                wanted.add(signature(key.row, parents_));
            }
        }
        std::ranges::sort(wanted);
        for (Id row = 0; !wanted.empty() && row < store_.size(); ++row) {
            CHECK_FOR_INTERRUPTS();
            if (is_first_of_key(row) &&
                std::ranges::binary_search(wanted, signature(row, nodes_))) {
                candidates_.add(row);
            }
        }
        return !candidates_.empty();
    }

    // Trimming a type such as citext gives text, which would heed case again.
    [[nodiscard]] bool can_apply(const Folding& folding) const {
        if (folding.trims == kInvisible && GetDatabaseEncoding() != PG_UTF8) {
            return false;
        }
        return folding.lowers || std::ranges::all_of(types_, [](const rows::KeyType& key) {
                   return !is_foldable(key) || key.type == TEXTOID || key.type == VARCHAROID ||
                          key.type == BPCHAROID;
               });
    }

    // How many missing keys the folding finds a row for.
    int count_matches(const Folding& folding) {
        Array<uint64> unmatched;
        for (const Id row : missing_) {
            unmatched.add(folded(row, parents_, folding));
        }
        std::ranges::sort(unmatched);
        const int before = unmatched.count();
        for (std::size_t i = 0; i < candidates_.size() && !unmatched.empty(); ++i) {
            const uint64 key = folded(candidates_[i], nodes_, folding);
            const auto [first, last] = std::equal_range(unmatched.begin(), unmatched.end(), key);
            std::copy(last, unmatched.end(), first);
            unmatched.resize(unmatched.size() - (last - first));
        }
        return before - unmatched.count();
    }

    // Whether different keys stay different.
    bool is_safe(const Folding& folding) {
        rows::ValueSet keys(evidence_.memory, rows::KeyType::of(INT8OID, InvalidOid, "node_id"));
        for (Id row = 0; row < store_.size(); ++row) {
            CHECK_FOR_INTERRUPTS();
            if (is_first_of_key(row)) {
                const uint64 key = folded(row, nodes_, folding);
                const Id count = keys.values().size();
                if (keys.add(rows::bigint(static_cast<int64>(key))) != count) {
                    return false;
                }
            }
        }
        return true;
    }

private:
    [[nodiscard]] bool is_first_of_key(Id row) const {
        return evidence_.loaded.rows.key[row] == row;
    }

    [[nodiscard]] bool is_marked(Id row) const {
        return types_.size() == 1 && std::ranges::any_of(markers_, [&](Datum marker) {
                   return text_of(marker) == text_of(store_.get(row, parents_[0]).value);
               });
    }

    // Heeds only ASCII letters, whatever their case, and digits.
    [[nodiscard]] uint64 signature(Id row, std::span<const int> columns) const {
        constexpr uint64 kMultiplier = 131;
        constexpr unsigned kCaseBit = 'a' - 'A';
        uint64 result = 0;
        for (std::size_t i = 0; i < columns.size(); ++i) {
            for (const char sign : is_text_[i] ? text_of(store_.get(row, columns[i]).value) : "") {
                const unsigned small = static_cast<unsigned char>(sign) | kCaseBit;
                if ((small >= 'a' && small <= 'z') || (sign >= '0' && sign <= '9')) {
                    result = result * kMultiplier + small;
                }
            }
        }
        return result;
    }

    uint64 folded(Id row, std::span<const int> columns, const Folding& folding) {
        CHECK_FOR_INTERRUPTS();
        uint64 hash = 0;
        pg::in_context(scratch_, [&] {
            for (std::size_t i = 0; i < columns.size(); ++i) {
                const Datum value = store_.get(row, columns[i]).value;
                std::string_view text = is_text_[i] ? trimmed(text_of(value), folding.trims)
                                                    : pg::as_text(value, types_[i].type);
                if (is_text_[i] && folding.lowers) {
                    text = str_tolower(text.data(), text.size(), types_[i].collation);
                }
                hash = hash_bytes_extended(reinterpret_cast<const unsigned char*>(text.data()),
                                           static_cast<int>(text.size()), hash);
            }
        });
        MemoryContextReset(scratch_);
        return hash;
    }

    const Evidence& evidence_;
    const rows::RowStore& store_;
    std::span<const int> nodes_;
    std::span<const int> parents_;
    std::span<const rows::KeyType> types_;
    MemoryContext scratch_;
    Array<bool> is_text_;
    std::span<const Datum> markers_;
    Array<Id> missing_;     // rows, by their parent keys
    Array<Id> candidates_;  // rows, by their node keys
};

}  // namespace

std::string_view text_of(Datum key) {
    const auto* value = reinterpret_cast<const varlena*>(DatumGetPointer(key));
    return {VARDATA_ANY(value), VARSIZE_ANY_EXHDR(value)};
}

std::string_view trimmed(std::string_view text, std::string_view signs) {
    for (std::size_t before = 0; std::exchange(before, text.size()) != text.size();) {
        CHECK_FOR_INTERRUPTS();
        for (std::string_view rest = signs; !rest.empty();) {
            const auto sign =
                rest.substr(0, pg_utf_mblen(reinterpret_cast<const unsigned char*>(rest.data())));
            rest.remove_prefix(sign.size());
            text.remove_prefix(text.starts_with(sign) ? sign.size() : 0);
            text.remove_suffix(text.ends_with(sign) ? sign.size() : 0);
        }
    }
    return text;
}

const char* Folding::sql(const char* expression) const {
    if (!trims.empty()) {
        expression = trims == " " ? psprintf("btrim(%s)", expression)
                                  : psprintf("btrim(%s, %s)", expression, rows::show_text(trims));
    }
    return lowers ? psprintf("lower(%s)", expression) : expression;
}

bool is_foldable(const rows::KeyType& type) {
    return TypeCategory(type.type) == TYPCATEGORY_STRING && get_typlen(type.type) == -1 &&
           OidIsValid(type.collation);
}

const Folding* find_folding(const Evidence& evidence, std::span<const Datum> markers) {
    Folder folder(evidence);
    if (!folder.find_candidates(markers)) {
        return nullptr;
    }
    const Folding* best = nullptr;
    int most = 0;
    for (const Folding& folding : kFoldings) {
        if (const int matches = folder.can_apply(folding) ? folder.count_matches(folding) : 0;
            matches > most) {
            best = &folding;
            most = matches;
        }
    }
    return best != nullptr && folder.is_safe(*best) ? best : nullptr;
}

}  // namespace hierarchy::diagnose
