#include "visible/expansion.h"

extern "C" {
#include "utils/jsonb.h"
}

namespace hierarchy::visible {
namespace {

// Nothing is returned for a value that is no number of levels.
std::optional<std::int64_t> levels_of(const JsonbValue& value) {
    if (value.type != jbvNumeric) {
        return value.type == jbvNull ? std::optional(Expansion::kAll) : std::nullopt;
    }
    const std::string_view text = numeric_normalize(value.val.numeric);
    if (text.find_first_of("-.") != std::string_view::npos) {
        return std::nullopt;
    }
    std::int64_t levels = Expansion::kAll;  // It stays so if the number is too large.
    std::from_chars(text.begin(), text.end(), levels);
    return levels;
}

}  // namespace

Expansion::Expansion(const pg::Call& call, const VisiblePlan& plan)
    : plan_(&plan), memory_(&call.memory), levels_(call.memory) {
    const std::optional<int32> levels = call.arguments.integer("levels");
    if (levels.value_or(0) < 0) {
        pg::refuse_argument("argument \"levels\" must not be negative");
    }
    top_levels_ = (levels.has_value() ? *levels : kAll) - 1;
    if (!call.arguments.is_null("expanded")) {
        read_entries(&DatumGetJsonbP(call.arguments.datum("expanded"))->root);
    }
}

// The names are read as keys, so that any spelling of a key will do.
void Expansion::read_entries(JsonbContainer* entries) {
    constexpr const char* kHint = R"(Write {"7": 1, "8": 0, "9": null} to open 7 by one level, )"
                                  "collapse 8 and open all below 9.";
    if (!JsonContainerIsObject(entries)) {
        pg::refuse_argument("argument \"expanded\" must be a JSON object", kHint);
    }
    entries_ = &make<rows::ValueSet>(*memory_, plan_->id_type);
    MemoryContext scratch = memory_->make_context();
    JsonbIterator* items = JsonbIteratorInit(entries);
    JsonbValue key{};
    JsonbValue value{};
    for (JsonbIteratorNext(&items, &key, true); JsonbIteratorNext(&items, &key, true) == WJB_KEY;) {
        CHECK_FOR_INTERRUPTS();
        JsonbIteratorNext(&items, &value, true);
        pg::in_context(scratch, [&] {
            const char* name = pnstrdup(key.val.string.val, key.val.string.len);
            const std::optional<std::int64_t> levels = levels_of(value);
            if (!levels.has_value()) {
                pg::refuse_argument(
                    psprintf("entry \"%s\" of argument \"expanded\" must be a whole "
                             "number from 0, or null",
                             name),
                    kHint);
            }
            const pg::Parameter id = pg::convert({UNKNOWNOID, CStringGetDatum(name), false},
                                                 plan_->id_type.type, "expanded");
            if (entries_->add({id.value, id.is_null}) == levels_.size()) {
                levels_.add(*levels);
            }
        });
        MemoryContextReset(scratch);
    }
}

std::int64_t Expansion::asked_below(NullableDatum node_id, std::int64_t inherited) {
    const Id entry = entries_ == nullptr ? kNone : entries_->find(&node_id);
    return entry == kNone ? inherited : levels_[entry];
}

void Expansion::force_open(NullableDatum node_id) {
    if (forced_ == nullptr) {
        forced_ = &make<rows::ValueSet>(*memory_, plan_->id_type);
    }
    forced_->add(node_id);
}

// A node without a node_id cannot be told from the others that have none.
std::int64_t Expansion::levels_below(NullableDatum node_id, std::int64_t inherited) {
    const std::int64_t asked = asked_below(node_id, inherited);
    if (asked > 0 || forced_ == nullptr) {
        return asked;
    }
    return node_id.isnull || forced_->find(&node_id) != kNone ? 1 : 0;
}

}  // namespace hierarchy::visible
