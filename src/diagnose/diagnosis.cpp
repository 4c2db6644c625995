// The core says at which rows the unreached parts begin. This file counts those by their missing
// parent keys, so that a message can name the commonest, and then chooses the hint: a repair of the
// keys if one is safe, and else the option that accepts the rows.
#include "diagnose/diagnosis.h"

#include "diagnose/messages.h"
#include "diagnose/repairs.h"
#include "pg/settings.h"

extern "C" {
#include "utils/rls.h"
}

namespace hierarchy::diagnose {
namespace {

// How many of the commonest missing keys are examined for a repair, and how many are shown.
constexpr std::size_t kMostExamined = 100;
constexpr std::size_t kMostShown = 5;

const char* sentences(const char* first, const char* second) {
    if (second == nullptr) {
        return first;
    }
    return *first == '\0' ? second : psprintf("%s %s", first, second);
}

// The option that the unreached rows need besides, with what it does to a total.
const char* further_option(bool breaks_cycles, bool allows_parents) {
    if (breaks_cycles) {
        return " and cycles => 'breakup', which repeats a key of each cycle and counts a node once "
               "for each path to it";
    }
    return allows_parents
               ? " and multiple_parents => 'allowed', which counts a node once for each path to it"
               : "";
}

bool has_row_security(const links::SourceQueries& queries) {
    const List* relations = queries.whole().access().relations;
    for (int i = 0; i < list_length(relations); ++i) {
        if (check_enable_rls(list_nth_oid(relations, i), InvalidOid, true) == RLS_ENABLED) {
            return true;
        }
    }
    return false;
}

}  // namespace

Diagnosis::Diagnosis(pg::Memory& memory, const links::SourceQueries& queries,
                     const links::Loaded& loaded, std::span<const std::uint8_t> reached,
                     Extent extent)
    : memory_(&memory),
      queries_(&queries),
      loaded_(&loaded),
      reached_(reached),
      extent_(extent),
      unreached_(
          &pg::make_in_core([&] { return core::explain_unreached(memory, loaded.rows, reached); })),
      missing_(memory) {
    tally_missing_keys();
}

// The two hash tables, of missing keys and of folded keys, take most of this when they grow.
bool Diagnosis::has_room(const pg::Memory& memory, std::size_t rows, std::size_t bytes) {
    constexpr std::size_t kBytesPerRow = 128;
    constexpr std::size_t kBytesBesides = std::size_t{128} * 1024;
    return MemoryContextMemAllocated(memory.context(), true) + rows * kBytesPerRow + bytes +
               kBytesBesides <=
           pg::max_memory();
}

void Diagnosis::tally_missing_keys() {
    if (unreached_->tops.empty()) {
        return;
    }
    rows::KeyIndex index(*memory_, *loaded_->store, queries_->parent_columns(),
                         queries_->key_types(), queries_->definition().association.null_parts);
    const auto references = memory_->take_array<Id>(reached_.size());
    for (const Id row : unreached_->tops) {
        Id first = kNone;
        index.add(row, {&first, 1});
        if (first != kNone) {
            ++references[first];
        }
    }
    index.free();

    const auto is_commoner = [](MissingKey a, MissingKey b) { return a.references > b.references; };
    for (const Id row : unreached_->tops) {
        CHECK_FOR_INTERRUPTS();
        if (references[row] == 0) {
            continue;
        }
        ++missing_count_;
        const MissingKey key = missing_.add({row, references[row]});
        std::rotate(std::upper_bound(missing_.begin(), &missing_.back(), key, is_commoner),
                    &missing_.back(), missing_.end());
        missing_.resize(std::min(missing_.size(), kMostExamined));
    }
    pfree(references.data());
}

const char* Diagnosis::missing_keys_sentence() const {
    const std::size_t shown = std::min(missing_.size(), kMostShown);
    const char* keys = sql::join(static_cast<int>(shown), ", ", [&](int i) {
        const auto [row, references] = missing_[i];
        return psprintf("%s (in %u %s)",
                        queries_->show_key(*loaded_->store, row, queries_->parent_columns()),
                        references, references == 1 ? "row" : "rows");
    });
    return psprintf("The parent %s %s%s %s no row%s.", shown == 1 ? "key" : "keys", keys,
                    missing_count_ > shown ? psprintf(" and %zu more", missing_count_ - shown) : "",
                    shown == 1 ? "matches" : "match",
                    queries_->period().has_value() ? " in the interval asked for" : "");
}

const char* Diagnosis::causes() const {
    const rows::RowStore& store = *loaded_->store;
    const char* text = "";
    if (const std::span<const Id> cycle = unreached_->cycle; !cycle.empty()) {
        const char* path =
            show_path(*queries_, store,
                      cycle.first(std::min(cycle.size(), core::Refusal::kMaxShown)), cycle.size());
        text = unreached_->cycle_count == 1 ? psprintf("There is a cycle: %s.", path)
                                            : psprintf("There are %u cycles, the first being %s.",
                                                       unreached_->cycle_count, path);
    }
    if (!missing_.empty()) {
        text = sentences(text, missing_keys_sentence());
    }
    if (const Id row = unreached_->out_of_period; row != kNone) {
        text = sentences(
            text, psprintf("The period of key %s lies outside the validity of its parent %s.",
                           queries_->show_key(store, row, queries_->node_columns()),
                           queries_->show_key(store, row, queries_->parent_columns())));
    }
    return text;
}

// Among the unreached rows.
bool Diagnosis::has_repeated_key() const {
    const auto keys = loaded_->rows.key;
    for (Id row = 0; row < keys.size(); ++row) {
        CHECK_FOR_INTERRUPTS();
        if (keys[row] != kNone && keys[row] != row &&
            (reached_[row] == 0 || reached_[keys[row]] == 0)) {
            return true;
        }
    }
    return false;
}

// A repair of the keys comes first. Whatever it leaves unreached is diagnosed by the next call.
// Only the whole source can show that a repair does no harm.
const char* Diagnosis::remedy(const core::Options& options) const {
    const links::Definition& definition = queries_->definition();
    const bool lacks_roots = extent_ == Extent::kWhole && !definition.start.has_value() &&
                             unreached_->count == reached_.size();
    const Evidence evidence{memory_, queries_, loaded_, missing_, lacks_roots};
    if (const char* repair = extent_ == Extent::kWhole ? find_repair(evidence) : nullptr) {
        return repair;
    }

    const bool has_cycle = !unreached_->cycle.empty();
    const bool repeats_keys = has_repeated_key();
    const char* further =
        further_option(has_cycle && options.cycles == core::Cycles::kError,
                       repeats_keys && options.multiple_parents != core::MultipleParents::kAllowed);
    const bool may_be_hidden = !missing_.empty() && has_row_security(*queries_);
    const bool may_be_edge_list = !missing_.empty() && !definition.start.has_value() &&
                                  !definition.has_generated_rows &&
                                  (repeats_keys || !may_be_hidden) &&
                                  (lacks_roots || (repeats_keys && !definition.period.has_value()));

    // A key that is hidden, or has no row in the interval, may well be a parent's.
    const bool may_be_marker = extent_ == Extent::kWhole && !definition.start.has_value() &&
                               !definition.has_generated_rows && !definition.period.has_value() &&
                               !may_be_hidden;

    // Links that share a child would each bring its subtree as a tree of orphans.
    const bool may_keep_orphans =
        !options.spantree && !options.depth.has_value() && !(may_be_edge_list && repeats_keys);
    const char* text = "";
    if (may_be_edge_list) {
        text = psprintf(
            "If the rows are links, and each missing parent is to be added as a root, pass "
            "edge_list => true%s.",
            further);
    } else if (has_cycle) {
        text = "Correct one of the parent keys on the cycle.";
    } else if (may_be_hidden) {
        text = "Row security may hide the parents' rows.";
    } else if (!missing_.empty()) {
        text = "Correct the parent keys, or add the rows that they refer to.";
    }
    if (may_be_marker) {
        text = sentences(text, offer_marker(evidence));
    }
    if (may_keep_orphans) {
        text = sentences(
            text,
            psprintf("To keep the rows as trees of their own, pass orphans => 'root'%s.", further));
    }
    return sentences(text, "To leave them out, pass orphans => 'ignore'.");
}

}  // namespace hierarchy::diagnose
