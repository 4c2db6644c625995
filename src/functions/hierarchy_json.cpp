// hierarchy_json(): a hierarchy as nested objects.
#include "navigator/nodes.h"
#include "pg/plan_cache.h"
#include "pg/settings.h"

extern "C" {
#include "utils/json.h"
}

namespace hierarchy::navigator {
namespace {

enum Argument : std::uint8_t { kSource, kColumns, kParams };

struct Member {
    const char* key;  // quoted, and with its colon
    int column;
};

struct JsonPlan : pg::Plan {
    explicit JsonPlan(const pg::Call& call) {
        pg::Source& source =
            open_source(call, "source", call.arguments.required_text(kSource, "source"));
        Layout::check(source);
        const char* list = call.arguments.text(kColumns);
        pg::SelectList reads;
        for (const auto& [name, value] :
             source.select_list("columns", list != nullptr ? list : "*")) {
            if (std::strcmp(name, "children") == 0) {
                pg::refuse_argument("argument \"columns\" cannot have a column named \"children\"",
                                    "Give it another name with AS.");
            }
            StringInfo key = makeStringInfo();
            escape_json(key, name);
            appendStringInfoChar(key, ':');
            // The cast gives an untyped literal its type.
            const char* json = psprintf("pg_catalog.to_json(%s%s)", value.sql,
                                        value.type == TEXTOID ? "::pg_catalog.text" : "");
            members.add({key->data, reads.add_key({json, JSONOID})});
        }
        reading = &pg::make<WholeReading>(source, reads);
    }

    pg::Array<Member> members;
    const WholeReading* reading = nullptr;
};

void open_object(StringInfo json, const JsonPlan& plan, const Nodes& nodes, Id node) {
    appendStringInfoString(json, json->data[json->len - 1] == '[' ? "{" : ",{");
    for (const Member& member : plan.members) {
        appendStringInfoString(json, member.key);
        if (const NullableDatum value = nodes.get(node, member.column); value.isnull) {
            appendStringInfoString(json, "null");
        } else {
            const auto* text = reinterpret_cast<const varlena*>(DatumGetPointer(value.value));
            appendBinaryStringInfo(json, VARDATA_ANY(text), VARSIZE_ANY_EXHDR(text));
        }
        appendStringInfoChar(json, ',');
    }
    appendStringInfoString(json, "\"children\":[");
}

const char* json_text(const pg::Call& call) {
    if (pg::Source::is_shapeless(call, kSource)) {
        return "[]";
    }
    const auto& plan = pg::plan_for<JsonPlan>(call);
    const Nodes& nodes = plan.reading->read(call);
    const core::Outline& outline = nodes.outline();
    pg::check_rows(outline.size(), "Convert a part of the hierarchy");

    StringInfo json = makeStringInfo();
    appendStringInfoChar(json, '[');
    for (Id node = 0; node < outline.size(); ++node) {
        call.memory.step();
        open_object(json, plan, nodes, node);
        for (Id last = node; last != kNone && outline.end(last) == node + 1;
             last = outline.up(last)) {
            appendStringInfoString(json, "]}");
        }
    }
    appendStringInfoChar(json, ']');
    call.memory.check(json->len);
    return json->data;
}

}  // namespace
}  // namespace hierarchy::navigator

HIERARCHY_FUNCTION(hierarchy_json) {
    return hierarchy::pg::return_text(fcinfo, hierarchy::navigator::kParams,
                                      hierarchy::navigator::json_text);
}
