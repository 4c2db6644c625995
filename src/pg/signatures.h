// The arguments of every SQL function, in the order of the install script. A test compares this
// table with pg_proc. All other code asks for an argument by its name.
#pragma once

#include "pg/server.h"

namespace hierarchy::pg {

struct Argument {
    enum class Kind : std::uint8_t {
        kSource,    // SQL that gives rows, or NULL::some_table
        kFragment,  // SQL over a source's columns
        kWord,      // any other text
        kFlag,
        kInteger,
        kValue,   // of any type, or jsonb
        kObject,  // regclass or regprocedure
        kParams,
    };
    // What depends on the value. Whether the argument is NULL may always shape the plan.
    enum class Shapes : std::uint8_t {
        kRows,
        kPlan,     // so the value is a part of the plan's key
        kColumns,  // and the plan, with a default that would give other columns without a word
    };

    [[nodiscard]] constexpr bool shapes_plan() const { return shapes != Shapes::kRows; }

    [[nodiscard]] constexpr bool is_sql() const {
        return kind == Kind::kSource || kind == Kind::kFragment;
    }

    // Whether it is an option or a value, and no SQL.
    [[nodiscard]] constexpr bool is_plain() const { return !is_sql() && kind != Kind::kParams; }

    std::string_view name;
    Kind kind;
    Shapes shapes;
};

using Signature = std::span<const Argument>;

namespace signature {

using Kind = Argument::Kind;
using Shapes = Argument::Shapes;

constexpr Argument source(const char* name = "source") {
    return {name, Kind::kSource, Shapes::kPlan};
}
constexpr Argument fragment(const char* name, Shapes shapes = Shapes::kPlan) {
    return {name, Kind::kFragment, shapes};
}
constexpr Argument word(const char* name) {
    return {name, Kind::kWord, Shapes::kPlan};
}
constexpr Argument flag(const char* name) {
    return {name, Kind::kFlag, Shapes::kPlan};
}
constexpr Argument integer(const char* name) {
    return {name, Kind::kInteger, Shapes::kRows};
}
constexpr Argument value(const char* name) {
    return {name, Kind::kValue, Shapes::kRows};
}

// One list of single arguments and of other lists.
template <typename... Parts>
constexpr auto list(const Parts&... parts) {
    std::array<Argument, (sizeof(Parts) + ...) / sizeof(Argument)> all{};
    auto next = all.begin();
    const auto append = [&](const auto& part) {
        if constexpr (sizeof(part) == sizeof(Argument) && !requires { part.size(); }) {
            *next++ = part;
        } else {
            next = std::copy(part.begin(), part.end(), next);
        }
    };
    (append(parts), ...);
    return all;
}

// clang-format off
inline constexpr Argument kParams{"params", Kind::kParams, Shapes::kRows};
inline constexpr Argument kLive{"live", Kind::kObject, Shapes::kPlan};
inline constexpr auto kKeys = list(
    fragment("node_id", Shapes::kColumns), fragment("parent_id", Shapes::kColumns));
inline constexpr auto kDistances = list(integer("distance_from"), integer("distance_to"));
inline constexpr auto kOptions = list(
    kKeys, fragment("start_where"), fragment("siblings_order_by"), integer("depth"),
    word("multiple_parents"), word("orphans"), word("cycles"), flag("spantree"),
    fragment("period", Shapes::kColumns), value("valid_from"), value("valid_to"), value("valid_at"),
    word("period_bounds"), fragment("levels", Shapes::kColumns), word("load"));
inline constexpr auto kShapes = list(flag("edge_list"), fragment("path", Shapes::kColumns));

inline constexpr auto kGenerator = list(source(), kOptions, kParams, kShapes);
inline constexpr auto kGraph = list(
    source(), kKeys, fragment("start_where"), Argument{"nodes", Kind::kSource, Shapes::kColumns},
    fragment("node_key", Shapes::kColumns), kParams);
inline constexpr auto kCheck = list(
    source(), kKeys, fragment("start_where"), kParams, flag("edge_list"));

inline constexpr auto kNavigator = list(
    source(), fragment("start_where"), kDistances, flag("distinct_nodes"), kParams);
inline constexpr auto kUntypedNavigator = list(
    source(), fragment("start_where"), kDistances, word("distinct_nodes"), word("params"));
inline constexpr auto kUntypedFlagNavigator = list(
    source(), fragment("start_where"), kDistances, word("distinct_nodes"), kParams);
inline constexpr auto kSiblings = list(
    source(), fragment("start_where"), flag("distinct_nodes"), kParams);

inline constexpr auto kPruning = list(fragment("only_where"), fragment("stop_where"), kParams);
inline constexpr auto kWalkDown = list(
    source(), value("key"), kDistances, kKeys, fragment("siblings_order_by"), kPruning,
    value("after"), integer("siblings_limit"));
inline constexpr auto kWalkUp = list(source(), value("key"), kDistances, kKeys, kPruning);
inline constexpr auto kContains = list(source(), value("ancestor"), value("key"), kKeys, kPruning);

inline constexpr auto kMove = list(
    source(), value("key"), Argument{"place", Kind::kWord, Shapes::kRows}, value("target"), fragment("position_column"), kKeys);

inline constexpr auto kSubtreeTotals = list(
    source(), fragment("measures"), fragment("node_where"), source("join_source"),
    fragment("join_on"), flag("with_subtotal"), flag("with_balance"), flag("with_not_matched"),
    flag("with_total"), kParams, fragment("group_by", Shapes::kColumns));
inline constexpr auto kPathTotals = list(
    source(), fragment("measures"), fragment("start_where"), fragment("node_where"), kParams);
inline constexpr auto kCompute = list(
    source(), fragment("formulas"), fragment("node_where"), kParams, source("join_source"),
    fragment("join_on"), fragment("group_by", Shapes::kColumns), integer("max_iterations"));

inline constexpr auto kVisible = list(
    source(), integer("levels"), value("expanded"), fragment("show_where"),
    fragment("match_where"), kParams);
inline constexpr auto kDraw = list(source(), fragment("label"), word("format"), kParams);
inline constexpr auto kJson = list(source(), fragment("columns"), kParams);
inline constexpr auto kUntypedDraw = list(
    source(), fragment("label"), word("format"), word("params"));
inline constexpr auto kUntypedJson = list(source(), fragment("columns"), word("params"));
inline constexpr auto kShownWalk = list(
    integer("distance_to"), kKeys, fragment("siblings_order_by"), kPruning,
    integer("siblings_limit"));
inline constexpr auto kDrawWalk = list(
    source(), value("key"), fragment("label"), word("format"), kShownWalk);
inline constexpr auto kJsonWalk = list(source(), value("key"), fragment("columns"), kShownWalk);

inline constexpr auto kCreate = list(
    word("name"), source(), kOptions, word("storage"), word("parameters"), word("bind"),
    flag("privileged_access"), kShapes, flag("replace"));
inline constexpr auto kDrop = list(word("name"), flag("if_exists"), flag("cascade"));
inline constexpr auto kNameOnly = list(word("name"));
inline constexpr auto kPrivilegedView = list(kLive);
inline constexpr auto kPrivilegedCall = list(kLive, kParams);

// For the compiler, which checks the names that the code asks for.
inline constexpr auto kEveryName = list(
    kCreate, kNavigator, kWalkDown, kContains, kSubtreeTotals, kCompute, kVisible, kDraw, kJson,
    kGraph, kMove, kDrop, kLive);
// clang-format on

}  // namespace signature

// The name of an argument. A literal that no function has does not compile.
class Name {
public:
    consteval Name(const char* literal) : text_(literal) {
        if (position_in(signature::kEveryName) < 0) {
            no_function_has_this_argument();
        }
    }
    constexpr Name(const Argument& argument) : text_(argument.name) {}

    [[nodiscard]] constexpr const char* text() const { return text_.data(); }
    constexpr bool operator==(const Name&) const = default;

    // -1 if the function has no such argument.
    [[nodiscard]] constexpr int position_in(Signature signature) const {
        for (std::size_t i = 0; i < signature.size(); ++i) {
            if (signature[i].name == text_) {
                return static_cast<int>(i);
            }
        }
        return -1;
    }

private:
    static void no_function_has_this_argument();

    std::string_view text_;
};

}  // namespace hierarchy::pg
