// In a filter or a policy, hierarchy_contains() is called for every row, and would climb the same
// paths again and again. So from its second call at one place in a query, it remembers the links
// that it reads. They belong to one run of that query, which fixes the snapshot. What can still
// change between two rows is checked at each: the arguments, the role, the search path and the
// catalogs; and if the query may change a setting, those by which a key is read from its value.
// Other settings cannot be watched. So nothing is remembered where the table's policies or the
// fragments may read one, and the query may change one.
#include "navigate/contains.h"

#include "navigate/known_links.h"
#include "pg/query_run.h"
#include "rows/key_values.h"
#include "sql/session.h"

extern "C" {
#include "catalog/namespace.h"
#include "catalog/pg_collation.h"
#include "utils/rls.h"
}

namespace hierarchy::navigate {
namespace {

constexpr pg::Signature kContainsArguments = pg::signature::kContains;
constexpr int kAncestorPosition = pg::Name("ancestor").position_in(kContainsArguments);
constexpr int kKeyPosition = pg::Name("key").position_in(kContainsArguments);

// A copy of an argument's value.
class KeptArgument {
public:
    KeptArgument(FunctionCallInfo info, int position)
        : position_(position), is_fixed_(get_fn_expr_arg_stable(info->flinfo, position)) {
        get_typlenbyval(get_fn_expr_argtype(info->flinfo, position), &length_, &is_by_value_);
        keep(info);
    }

    [[nodiscard]] bool is_fixed() const { return is_fixed_; }
    [[nodiscard]] NullableDatum value() const { return value_; }

    [[nodiscard]] bool is_same_in(FunctionCallInfo info) const {
        const NullableDatum& given = info->args[position_];
        return is_fixed_ ||
               (given.isnull == value_.isnull &&
                (given.isnull || datum_image_eq(given.value, value_.value, is_by_value_, length_)));
    }

    void keep(FunctionCallInfo info) {
        if (!value_.isnull && !is_by_value_) {
            pfree(DatumGetPointer(value_.value));
        }
        value_ = info->args[position_];
        if (!value_.isnull) {
            pg::in_context(context_,
                           [&] { value_.value = datumCopy(value_.value, is_by_value_, length_); });
        }
    }

private:
    MemoryContext context_ = CurrentMemoryContext;
    int position_;
    bool is_fixed_;
    int16 length_ = 0;
    bool is_by_value_ = false;
    NullableDatum value_{0, true};
};

// Answers from the known links, for the values of `ancestor` and `key`, which are of one type.
class Answers {
public:
    Answers(const pg::Call& call, const input::WalkedTable& table, FunctionCallInfo info)
        : memory_(call.memory),
          table_(table),
          links_(call, table),
          type_(call.arguments.type("key")),
          ancestor_(info, kAncestorPosition),
          key_of_value_(call.memory),
          numbers_(call.memory) {
        const Oid collation = type_is_collatable(type_) ? C_COLLATION_OID : InvalidOid;
        if (rows::is_equal_by_bytes(type_, collation)) {
            values_ = &make<rows::ValueSet>(memory_, rows::KeyType::of(type_, collation, "key"));
        }
    }

    [[nodiscard]] MemoryContext context() const { return memory_.context(); }
    KnownLinks& links() { return links_; }

    std::optional<bool> answer(FunctionCallInfo info) {
        if (!has_ancestors_ || !ancestor_.is_same_in(info)) {
            ancestor_.keep(info);
            const auto ancestors = keys_of(info->args[kAncestorPosition], "ancestor");
            has_ancestors_ = ancestors.has_value();
            if (!ancestors.has_value()) {
                return std::nullopt;
            }
            links_.set_ancestors(*ancestors);
            can_be_true_ = !ancestors->empty();
        }
        const auto keys = keys_of(info->args[kKeyPosition], "key");
        if (!keys.has_value()) {
            return std::nullopt;
        }
        for (const Id key : can_be_true_ ? *keys : std::span<const Id>()) {
            if (const std::optional<bool> answer = links_.contains(key); answer != false) {
                return answer;
            }
        }
        return false;
    }

private:
    // The numbers of the keys that a value stands for. They last until the next call.
    std::optional<std::span<const Id>> keys_of(const NullableDatum& value, const char* argument) {
        if (value.isnull) {
            return std::span<const Id>();
        }
        if (const Id known = values_ == nullptr ? kNone : values_->find(&value); known != kNone) {
            return std::span<const Id>(&key_of_value_[known], 1);
        }
        return read_keys(value, argument) ? std::optional<std::span<const Id>>(numbers_)
                                          : std::nullopt;
    }

    bool read_keys(const NullableDatum& value, const char* argument) {
        numbers_.clear();
        bool has_room = true;
        MemoryContext scratch = pg::make_call_context(CurrentMemoryContext);
        pg::in_context(scratch, [&] {
            const auto types = table_.queries().key_types();
            rows::ValueSet keys(make<pg::Memory>(), types);
            rows::add_keys(keys, types, {type_, value.value, false}, argument);
            for (Id i = 0; has_room && i < keys.values().size(); ++i) {
                CHECK_FOR_INTERRUPTS();
                const std::optional<Id> number = links_.number_of(keys.key(i));
                has_room = number.has_value();
                numbers_.add(number.value_or(kNone));
            }
        });
        MemoryContextDelete(scratch);
        if (has_room && values_ != nullptr && numbers_.size() == 1 && !links_.is_full()) {
            values_->add(&value);
            key_of_value_.add(numbers_[0]);
        }
        return has_room;
    }

    pg::Memory& memory_;
    const input::WalkedTable& table_;
    KnownLinks links_;
    Oid type_;
    KeptArgument ancestor_;
    bool has_ancestors_ = false;  // links_ has been given those of ancestor_
    bool can_be_true_ = false;

    // The values that have stood for one key, which need not be read again. Null for a type whose
    // equal values may differ.
    rows::ValueSet* values_ = nullptr;
    Array<Id> key_of_value_;
    Array<Id> numbers_;
};

bool may_read_settings(const input::WalkedTable& table) {
    return table.source().has_passing_literal() ||
           contain_mutable_functions(as_node(table.queries().whole().queries()));
}

// Whether two places may be copies of one call, such as the planner makes for each partition. The
// copies differ in the columns that they name, and the key may be anything of one type.
bool are_alike(const FmgrInfo* one, const FmgrInfo* other) {
    const List* ones = castNode(FuncExpr, one->fn_expr)->args;
    const List* others = castNode(FuncExpr, other->fn_expr)->args;
    bool is_alike = one->fn_oid == other->fn_oid;
    for (int i = 0; is_alike && i < list_length(ones); ++i) {
        Node* a = as_node(list_nth(ones, i));
        Node* b = as_node(list_nth(others, i));
        is_alike = exprType(a) == exprType(b) && (i == kKeyPosition || equal(a, b) ||
                                                  (contain_var_clause(a) && contain_var_clause(b)));
    }
    return is_alike;
}

// The calls at one place in a query and at its copies, for as long as they ask about the same rows.
// It has the current context to itself.
class Series {
public:
    Series(FunctionCallInfo info, const pg::QueryRun& run)
        : info_(static_cast<FunctionCallInfo>(palloc(SizeForFunctionCallInfo(info->nargs)))) {
        std::memcpy(info_, info, SizeForFunctionCallInfo(info->nargs));
        places_ = lappend(NIL, info->flinfo);
        if (run.may_change_settings) {
            session_.emplace();
        }
        for (int i = 0; i < info->nargs; ++i) {
            info_->args[i] = {0, true};
            if (i != kAncestorPosition && i != kKeyPosition) {
                const KeptArgument argument(info, i);
                info_->args[i] = argument.value();
                if (!argument.is_fixed()) {
                    varying_.add(argument);
                }
            }
        }
    }

    [[nodiscard]] MemoryContext context() const { return context_; }

    // Partitions are mostly read in turn, so the latest place comes first.
    [[nodiscard]] bool serves(const FmgrInfo* place) const {
        return list_member_ptr(places_, place);
    }

    // Takes on a new place, if it is a copy of the first.
    bool adopt(FmgrInfo* place) {
        if (!are_alike(info_->flinfo, place)) {
            return false;
        }
        pg::in_context(context_, [&] { places_ = lcons(place, places_); });
        return true;
    }

    [[nodiscard]] bool goes_on_with(FunctionCallInfo info) const {
        return role_ == GetUserId() && has_row_security_ == row_security &&
               generation_ == sql::catalog_generation() &&
               same_text(search_path_, namespace_search_path) &&
               (!session_.has_value() || session_->is_unchanged()) &&
               std::ranges::all_of(varying_, [&](auto& kept) { return kept.is_same_in(info); });
    }

    std::optional<bool> answer(FunctionCallInfo info, const pg::QueryRun& run) {
        // A call with a NULL key reads nothing, and so needs no privilege.
        if (!has_begun_ && !info->args[kAncestorPosition].isnull &&
            !info->args[kKeyPosition].isnull) {
            has_begun_ = true;
            answers_ = begin(info, run);
        }
        if (answers_ == nullptr) {
            return std::nullopt;
        }
        const std::optional<bool> answer = answers_->answer(info);
        if (answer.has_value() || !answers_->links().is_scan_due()) {
            return answer;
        }
        Answers* whole = begin(info, run);
        if (whole != nullptr && whole->links().scan()) {
            std::swap(whole, answers_);
        } else {
            answers_->links().rule_out_scan();
        }
        if (whole != nullptr) {
            MemoryContextDelete(whole->context());
        }
        return answers_->answer(info);
    }

private:
    // In a context of their own. Null if nothing may be remembered.
    Answers* begin(FunctionCallInfo info, const pg::QueryRun& run) {
        MemoryContext context = pg::make_call_context(context_);
        Answers* answers = nullptr;
        pg::in_context(context, [&] {
            const auto& call = make<pg::Call>(pg::begin_call(info_, kContainsArguments));
            const input::WalkedTable& table = table_to_climb(call);
            if (KnownLinks::suits(table) &&
                !(run.may_change_settings && may_read_settings(table))) {
                answers = &make<Answers>(call, table, info);
            }
        });
        return answers;
    }

    MemoryContext context_ = CurrentMemoryContext;
    FunctionCallInfo info_;  // with values that last
    List* places_ = NIL;     // of FmgrInfo
    Array<KeptArgument> varying_;
    Oid role_ = GetUserId();
    bool has_row_security_ = row_security;
    std::uint64_t generation_ = sql::catalog_generation();
    const char* search_path_ = pstrdup(namespace_search_path);
    std::optional<sql::Session> session_;

    bool has_begun_ = false;
    Answers* answers_ = nullptr;
};

void begin_series(FunctionCallInfo info, pg::QueryRun& run) {
    if (run.context == nullptr) {
        run.context =
            AllocSetContextCreate(run.query_context, "hierarchy run", ALLOCSET_SMALL_SIZES);
    }
    Series* series = nullptr;
    pg::in_context(AllocSetContextCreate(run.context, "hierarchy series", ALLOCSET_SMALL_SIZES),
                   [&] { series = &make<Series>(info, run); });
    pg::in_context(run.context, [&] { run.remembered = lappend(run.remembered, series); });
}

// Null if the place has none yet.
Series* series_at(FmgrInfo* place, const pg::QueryRun& run) {
    for (Series* series : items_of<Series>(run.remembered)) {
        if (series->serves(place)) {
            return series;
        }
    }
    for (Series* series : items_of<Series>(run.remembered)) {
        if (series->adopt(place)) {
            return series;
        }
    }
    return nullptr;
}

}  // namespace

std::optional<bool> contains_as_remembered(FunctionCallInfo info) {
    pg::QueryRun* run = pg::QueryRun::of(info);
    if (run == nullptr) {
        return std::nullopt;
    }
    if (Series* series = series_at(info->flinfo, *run)) {
        if (series->goes_on_with(info)) {
            return series->answer(info, *run);
        }
        run->remembered = list_delete_ptr(run->remembered, series);
        MemoryContextDelete(series->context());
    }
    begin_series(info, *run);
    return std::nullopt;
}

}  // namespace hierarchy::navigate
