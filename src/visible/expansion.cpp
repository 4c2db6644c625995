#include "visible/expansion.h"

extern "C" {
#include "catalog/pg_collation.h"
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

void check_entries(JsonbContainer* entries) {
    constexpr const char* kHint = R"(Write {"7": 1, "8": 0, "9": null} to open 7 by one level, )"
                                  "collapse 8 and open all below 9.";
    if (!JsonContainerIsObject(entries)) {
        pg::refuse_argument("argument \"expanded\" must be a JSON object", kHint);
    }
    JsonbIterator* items = JsonbIteratorInit(entries);
    JsonbValue key{};
    JsonbValue value{};
    for (JsonbIteratorNext(&items, &key, true); JsonbIteratorNext(&items, &key, true) == WJB_KEY;) {
        CHECK_FOR_INTERRUPTS();
        JsonbIteratorNext(&items, &value, true);
        if (!levels_of(value).has_value()) {
            pg::refuse_argument(psprintf("entry \"%.*s\" of argument \"expanded\" must be a whole "
                                         "number from 0, or null",
                                         key.val.string.len, key.val.string.val),
                                kHint);
        }
    }
}

}  // namespace

Expansion::Expansion(const pg::Call& call, const Plan& plan) : plan_(&plan), memory_(&call.memory) {
    const std::optional<int32> levels = call.arguments.integer(kLevels);
    if (levels.value_or(0) < 0) {
        pg::refuse_argument("argument \"levels\" must not be negative");
    }
    top_levels_ = (levels.has_value() ? *levels : kAll) - 1;
    if (!call.arguments.is_null(kExpanded)) {
        entries_ = &DatumGetJsonbP(call.arguments.datum(kExpanded))->root;
        check_entries(entries_);
    }
    if (plan.node_id >= 0) {
        Oid output = InvalidOid;
        bool is_varlena = false;
        getTypeOutputInfo(plan.id_type, &output, &is_varlena);
        fmgr_info(output, &output_);
        scratch_ = call.memory.make_context();
    }
}

// It lasts until the next call.
NullableDatum Expansion::text_of(NullableDatum node_id) {
    if (!node_id.isnull) {
        MemoryContextReset(scratch_);
        pg::in_context(scratch_, [&] {
            node_id.value = CStringGetTextDatum(OutputFunctionCall(&output_, node_id.value));
        });
    }
    return node_id;
}

std::int64_t Expansion::asked_below(NullableDatum node_id, std::int64_t inherited) {
    if (entries_ == nullptr || node_id.isnull) {
        return inherited;
    }
    const auto* key = reinterpret_cast<const varlena*>(DatumGetPointer(text_of(node_id).value));
    pg::in_context(scratch_, [&] {
        JsonbValue value{};
        if (getKeyJsonValueFromContainer(entries_, VARDATA(key), VARSIZE(key) - VARHDRSZ, &value) !=
            nullptr) {
            inherited = levels_of(value).value_or(0);
        }
    });
    return inherited;
}

void Expansion::force_open(NullableDatum node_id) {
    if (forced_ == nullptr) {
        forced_ =
            &pg::make<pg::ValueSet>(*memory_, pg::KeyType::of(TEXTOID, C_COLLATION_OID, "source"));
    }
    forced_->add(text_of(node_id));
}

// A node without a node_id cannot be told from the others that have none.
std::int64_t Expansion::levels_below(NullableDatum node_id, std::int64_t inherited) {
    const std::int64_t asked = asked_below(node_id, inherited);
    if (asked > 0 || forced_ == nullptr) {
        return asked;
    }
    const NullableDatum key = text_of(node_id);
    return key.isnull || forced_->find(&key) != kNone ? 1 : 0;
}

}  // namespace hierarchy::visible
