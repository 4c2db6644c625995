// hierarchy_json(): a hierarchy as nested objects.
#include "navigator/reader.h"
#include "pg/settings.h"
#include "sql/plan_cache.h"

extern "C" {
#include "utils/json.h"
}

namespace hierarchy::navigator::json {
namespace {

enum Argument : std::uint8_t { kSource, kColumns, kParams };

constexpr const char* kAdvice = "Convert a part of the hierarchy";

struct Member {
    std::string_view key;  // quoted, and with its colon
    int column;
};

// The source's own "children" gives way, as in any other clash of names.
const char* member_name(const pg::Source& source, std::span<const pg::Column> columns,
                        const pg::Column& column) {
    const char* name = column.name;
    if (std::strcmp(name, "children") != 0) {
        return name;
    }
    if (const pg::Column* own = source.column_of(column.expression);
        own == nullptr || std::strcmp(own->name, name) != 0) {
        pg::refuse_argument("argument \"columns\" cannot have a column named \"children\"",
                            "Give it another name with AS.");
    }
    while (std::ranges::any_of(
        columns, [&](const pg::Column& other) { return std::strcmp(other.name, name) == 0; })) {
        name = psprintf("source_%s", name);
    }
    return name;
}

struct JsonPlan : pg::Plan {
    explicit JsonPlan(const pg::Call& call) {
        pg::Source& source =
            open_source(call, "source", call.arguments.required_text(kSource, "source"));
        Layout::check(source);
        const char* list = call.arguments.text(kColumns);
        pg::SelectList reads;
        const auto columns = source.select_list("columns", list != nullptr ? list : "*");
        for (const pg::Column& column : columns) {
            const pg::Expression& value = column.expression;
            StringInfo key = makeStringInfo();
            escape_json(key, member_name(source, columns, column));
            appendStringInfoChar(key, ':');
            // The cast gives an untyped literal its type.
            const char* json = psprintf("pg_catalog.to_json(%s%s)", value.sql,
                                        value.type == TEXTOID ? "::pg_catalog.text" : "");
            members.add({key->data, reads.add_key({json, JSONOID})});
        }
        reading = &pg::make<Reader>(*this, call, source, reads);
    }

    pg::Array<Member> members;
    const Reader* reading = nullptr;
};

// Hands the text to `put`, piece by piece.
template <typename Put>
void write_json(const JsonPlan& plan, const Nodes& nodes, Put put) {
    const core::Outline& outline = nodes.outline();
    put("[");
    for (Id node = 0; node < outline.size(); ++node) {
        CHECK_FOR_INTERRUPTS();
        put(node == 0 || outline.up(node) == node - 1 ? "{" : ",{");
        for (const Member& member : plan.members) {
            put(member.key);
            const NullableDatum value = nodes.get(node, member.column);
            const auto* text = reinterpret_cast<const varlena*>(DatumGetPointer(value.value));
            put(value.isnull ? "null"
                             : std::string_view(VARDATA_ANY(text), VARSIZE_ANY_EXHDR(text)));
            put(",");
        }
        put("\"children\":[");
        for (Id last = node; last != kNone && outline.end(last) == node + 1;
             last = outline.up(last)) {
            put("]}");
        }
    }
    put("]");
}

const char* json_text(const pg::Call& call) {
    if (pg::Source::is_shapeless(call, kSource)) {
        return "[]";
    }
    const auto& plan = pg::plan_for<JsonPlan>(call);
    const Nodes& nodes = plan.reading->read(call);
    pg::check_rows(nodes.outline().size(), kAdvice);

    std::size_t size = 0;
    write_json(plan, nodes, [&](std::string_view piece) { size += piece.size(); });
    call.memory.check(2 * size);  // it is copied into the result
    if (size > MaxAllocSize - VARHDRSZ) {
        ereport(ERROR, errcode(ERRCODE_PROGRAM_LIMIT_EXCEEDED),
                errmsg("JSON of %zu bytes is longer than a value can be", size),
                errhint("%s.", kAdvice));
    }
    auto* json = static_cast<char*>(call.memory.take(size + 1));
    char* end = json;
    write_json(plan, nodes, [&](std::string_view piece) { end += piece.copy(end, piece.size()); });
    *end = '\0';
    return json;
}

}  // namespace
}  // namespace hierarchy::navigator::json

HIERARCHY_FUNCTION(hierarchy_json) {
    return hierarchy::pg::return_text(fcinfo, hierarchy::navigator::json::kParams,
                                      hierarchy::navigator::json::json_text);
}
