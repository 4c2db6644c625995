// Ancestors lie at negative distances, so a positive bound either excludes them all or none. A
// range across zero is no such mistake: it asks for a neighbourhood, and gets its part of that.
//
// The state of a call's place cannot keep the warning from recurring, because a typed function that
// is not inlined runs its body afresh for each row. So the mistakes are remembered here, until the
// client's next statement begins.
#include "navigate/node_navigators.h"

extern "C" {
#include "access/xact.h"
}

namespace hierarchy::navigate {
namespace {

struct Mistake {
    bool is_up = false;
    std::optional<int32> from;
    std::optional<int32> to;

    bool operator==(const Mistake&) const = default;
};

// Returns whether to report it. A place whose bounds vary from row to row adds only one.
bool remember(const Mistake& mistake, bool is_repeated_call) {
    static constinit std::array<Mistake, 4> mistakes{};
    static std::size_t count = 0;
    static TimestampTz statement = 0;
    if (const TimestampTz now = GetCurrentStatementStartTimestamp(); now != statement) {
        statement = now;
        count = 0;
    }
    const auto covers = [&](const Mistake& known) {
        return is_repeated_call ? known.is_up == mistake.is_up : known == mistake;
    };
    if (count == mistakes.size() || std::ranges::any_of(std::span(mistakes).first(count), covers)) {
        return false;
    }
    mistakes[count++] = mistake;
    return true;
}

// The bounds for as many levels as were given, in the function's own direction.
const char* hint_for(const Mistake& mistake) {
    const auto levels = [](int32 bound) { return std::abs(std::max(bound, -PG_INT32_MAX)); };
    const int sign = mistake.is_up ? -1 : 1;
    const char* near_name = mistake.is_up ? "distance_to" : "distance_from";
    const char* far_name = mistake.is_up ? "distance_from" : "distance_to";
    const char* way = mistake.is_up ? "up" : "down";
    if (mistake.from.has_value() && mistake.to.has_value()) {
        const int near = std::min(levels(*mistake.from), levels(*mistake.to));
        const int far = std::max(levels(*mistake.from), levels(*mistake.to));
        return psprintf(
            "To go from %d to %d levels %s, pass distance_from => %d, distance_to => %d instead.",
            near, far, way, mistake.is_up ? -far : near, mistake.is_up ? -near : far);
    }
    const int count = levels(mistake.from.value_or(mistake.to.value_or(0)));
    const bool is_far = mistake.is_up ? mistake.to.has_value() : mistake.from.has_value();
    return psprintf("To go at %s %d %s %s, pass %s => %d instead.", is_far ? "most" : "least",
                    count, count == 1 ? "level" : "levels", way, is_far ? far_name : near_name,
                    sign * count);
}

}  // namespace

void warn_of_wrong_sign(const pg::Call& call, core::Direction direction) {
    const auto from = call.arguments.integer("distance_from");
    const auto to = call.arguments.integer("distance_to");
    const bool is_up = direction == core::Direction::kAncestors;
    const int32 low = from.value_or(0);
    const int32 high = to.value_or(0);
    const bool has_wrong_sign = is_up ? low > 0 || high > 0 : low < 0 || high < 0;
    const bool crosses_zero = low < 0 && high > 0;
    const Mistake mistake{is_up, from, to};
    if (has_wrong_sign && !crosses_zero && remember(mistake, call.is_repeated)) {
        ereport(
            WARNING,
            errmsg("%s",
                   is_up ? "distance bound is positive, but ancestors have negative distances"
                         : "distance bound is negative, but descendants have positive distances"),
            errhint("%s", hint_for(mistake)));
    }
}

}  // namespace hierarchy::navigate
