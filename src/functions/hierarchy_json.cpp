// hierarchy_json(): a hierarchy, or the rows below a key, as nested objects.
#include "input/hierarchy_input.h"
#include "input/table_walk.h"
#include "pg/settings.h"
#include "sql/plan_cache.h"

extern "C" {
#include "utils/json.h"
}

namespace hierarchy::functions::for_json {
namespace {

constexpr const char* kAdvice = "Convert a part of the hierarchy";

struct Member {
    std::string_view key;  // quoted, and with its colon
    int column;
};

// The source's own "children" gives way, as in any other clash of names.
const char* member_name(const sql::Source& source, std::span<const sql::Column> columns,
                        const sql::Column& column) {
    const char* name = column.name;
    if (!same_text(name, "children")) {
        return name;
    }
    if (const sql::Column* own = source.column_of(column.expression);
        own == nullptr || !same_text(own->name, name)) {
        pg::refuse_argument("argument \"columns\" cannot have a column named \"children\"",
                            "Give it another name with AS.");
    }
    while (std::ranges::any_of(
        columns, [&](const sql::Column& other) { return same_text(other.name, name); })) {
        name = psprintf("source_%s", name);
    }
    return name;
}

Array<Member> read_members(const pg::Call& call, sql::Source& source, sql::SelectList& reads) {
    const char* list = call.arguments.text("columns");
    Array<Member> members;
    const auto columns = source.select_list("columns", list != nullptr ? list : "*");
    for (const sql::Column& column : columns) {
        const sql::Expression& value = column.expression;
        StringInfo key = makeStringInfo();
        escape_json(key, member_name(source, columns, column));
        appendStringInfoChar(key, ':');
        // The cast gives an untyped literal its type.
        const char* json = psprintf("pg_catalog.to_json(%s%s)", value.sql,
                                    value.type == TEXTOID ? "::pg_catalog.text" : "");
        members.add({key->data, reads.add_key({json, JSONOID})});
    }
    return members;
}

struct JsonPlan : sql::CallPlan {
    explicit JsonPlan(const pg::Call& call) {
        sql::Source& source = input::open_structure(*this, call, input::kUnfoldHint);
        sql::SelectList reads;
        members = read_members(call, source, reads);
        reading = &make<input::HierarchyInput>(*this, call, source, reads);
    }

    Array<Member> members;
    const input::HierarchyInput* reading = nullptr;
};

struct JsonWalkPlan : sql::CallPlan {
    explicit JsonWalkPlan(const pg::Call& call) : table(*this, call, "'some_hierarchy'") {
        sql::SelectList reads;
        members = read_members(call, table.source(), reads);
        table.prepare(reads, core::Direction::kDescendants);
    }

    input::WalkedTable table;
    Array<Member> members;
};

// Hands the text to `put`, piece by piece.
template <typename Put>
void write_json(std::span<const Member> members, const input::Nodes& nodes, Put put) {
    const core::Outline& outline = nodes.outline();
    put("[");
    for (Id node = 0; node < outline.size(); ++node) {
        CHECK_FOR_INTERRUPTS();
        put(node == 0 || outline.up(node) == node - 1 ? "{" : ",{");
        for (const Member& member : members) {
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

const char* json_of(const pg::Call& call, std::span<const Member> members,
                    const input::Nodes& nodes) {
    pg::check_rows(nodes.outline().size(), kAdvice);

    std::size_t size = 0;
    write_json(members, nodes, [&](std::string_view piece) { size += piece.size(); });
    call.memory.check(2 * size);  // it is copied into the result
    if (size > MaxAllocSize - VARHDRSZ) {
        ereport(ERROR, errcode(ERRCODE_PROGRAM_LIMIT_EXCEEDED),
                errmsg("JSON of %zu bytes is longer than a value can be", size),
                errhint("%s.", kAdvice));
    }
    auto* json = static_cast<char*>(call.memory.take(size + 1));
    char* end = json;
    write_json(members, nodes,
               [&](std::string_view piece) { end += piece.copy(end, piece.size()); });
    *end = '\0';
    return json;
}

const char* json_text(const pg::Call& call) {
    if (sql::Source::is_shapeless(call)) {
        return "[]";
    }
    const auto& plan = sql::plan_for<JsonPlan>(call);
    return json_of(call, plan.members, plan.reading->read(call));
}

const char* json_of_walk(const pg::Call& call) {
    const auto& plan = sql::plan_for<JsonWalkPlan>(call);
    return json_of(call, plan.members, input::TableWalk::nodes(call, plan.table));
}

}  // namespace

HIERARCHY_SCALAR_FUNCTION(hierarchy_json, kJson, json_text)
HIERARCHY_SCALAR_FUNCTION(hierarchy_json_untyped, kUntypedJson, json_text)
HIERARCHY_SCALAR_FUNCTION(hierarchy_json_walk, kJsonWalk, json_of_walk)

}  // namespace hierarchy::functions::for_json
