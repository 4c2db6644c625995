#include "named/dependents.h"

#include "pg/attempt.h"
#include "sql/commands.h"
#include "sql/deparse.h"
#include "sql/owner.h"
#include "sql/syntax.h"

extern "C" {
#include "access/xact.h"
#include "commands/trigger.h"
#include "commands/view.h"
#include "parser/analyze.h"
}

namespace hierarchy::named {
namespace {

// The columns are the object used, then those of a Dependent. The primary key and the
// indexes on node_id and on the parts of a key are our own.
constexpr const char* kDependents = R"(
    SELECT DISTINCT refobjid, o.description, o.sql, o.owner, o.view, o.is_attached,
                    o.sql ~ ' (FOREIGN KEY|REPLICA IDENTITY) ' AS may_need_index
    FROM pg_depend, LATERAL (
        SELECT CASE ev_type WHEN '1' THEN pg_describe_object(c.tableoid, c.oid, 0)
                    ELSE pg_describe_object(classid, objid, 0) END,
               CASE ev_type WHEN '1' THEN pg_get_viewdef(c.oid)
                    ELSE overlay(pg_get_ruledef(r.oid) PLACING ' OR REPLACE ' FROM 7 FOR 1) END,
               relowner, CASE ev_type WHEN '1' THEN c.oid ELSE 0 END, c.oid = ANY (%1$s)
        FROM pg_rewrite r JOIN pg_class c ON c.oid = ev_class
        WHERE (r.tableoid, r.oid) = (classid, objid) AND (c.oid <> ALL (%1$s) OR ev_type <> '1')
        UNION ALL
        SELECT pg_describe_object(classid, objid, 0), pg_get_functiondef(oid), proowner, 0, false
        FROM pg_proc WHERE (tableoid, oid) = (classid, objid) AND oid <> ALL (%2$s) AND prokind <> 'a'
        UNION ALL
        SELECT pg_describe_object(classid, objid, 0),
               concat('ALTER POLICY ', quote_ident(polname), ' ON ', polrelid::regclass,
                      ' USING (' || pg_get_expr(polqual, polrelid) || ')',
                      ' WITH CHECK (' || pg_get_expr(polwithcheck, polrelid) || ')'),
               relowner, 0, false
        FROM pg_policy p JOIN pg_class c ON c.oid = polrelid WHERE (p.tableoid, p.oid) = (classid, objid)
        UNION ALL
        SELECT pg_describe_object(classid, objid, 0), pg_get_triggerdef(oid), 0, 0, true
        FROM pg_trigger WHERE (tableoid, oid) = (classid, objid) AND tgrelid = refobjid
        UNION ALL
        SELECT pg_describe_object(classid, objid, 0) || ', its state',
               format('ALTER TABLE %%s %%s %%s %%I', relation::regclass,
                      CASE state WHEN 'D' THEN 'DISABLE' WHEN 'R' THEN 'ENABLE REPLICA'
                           ELSE 'ENABLE ALWAYS' END, kind, name), 0, 0, true
        FROM (SELECT tableoid, oid, tgrelid, tgenabled, 'TRIGGER', tgname FROM pg_trigger
              UNION ALL
              SELECT tableoid, oid, ev_class, ev_enabled, 'RULE', rulename FROM pg_rewrite)
            AS f(catalog, id, relation, state, kind, name)
        WHERE (catalog, id) = (classid, objid) AND relation = refobjid AND state <> 'O'
        UNION ALL
        SELECT 'replica identity of ' || pg_describe_object(tableoid, oid, 0),
               format('ALTER TABLE %%s REPLICA IDENTITY %%s', oid::regclass,
                      CASE relreplident WHEN 'f' THEN 'FULL' ELSE coalesce(
                          (SELECT 'USING INDEX ' || quote_ident(i.relname)
                           FROM pg_index JOIN pg_class i ON i.oid = indexrelid
                           WHERE indrelid = refobjid AND indisreplident), 'NOTHING') END), 0, 0, true
        FROM pg_class
        WHERE ('pg_type'::regclass, reltype) = (classid, objid) AND oid = refobjid
          AND relispartition AND relreplident <> 'd'
        UNION ALL
        SELECT pg_describe_object(classid, objid, 0),
               format('ALTER TABLE %%s ADD CONSTRAINT %%I %%s', conrelid::regclass, conname,
                      pg_get_constraintdef(oid)), 0, 0, true
        FROM pg_constraint
        WHERE (tableoid, oid) = (classid, objid) AND conrelid = refobjid AND conislocal
          AND contype IN ('c', 'f', 'u', 'x')
        UNION ALL
        SELECT pg_describe_object(classid, objid, 0), pg_get_statisticsobjdef(oid), 0, 0, true
        FROM pg_statistic_ext WHERE (tableoid, oid) = (classid, objid) AND stxrelid = refobjid
        UNION ALL
        SELECT pg_describe_object(classid, objid, 0), pg_get_indexdef(indexrelid), 0, 0, true
        FROM pg_index
        WHERE ('pg_class'::regclass, indexrelid) = (classid, objid) AND indrelid = refobjid
          AND (indisunique OR pg_get_indexdef(indexrelid) !~ ' USING (btree|hash) \(node_id\)$')
          AND indexrelid::regclass::text !~ '__rows_parts"?$'
        UNION ALL
        SELECT pg_describe_object(classid, objid, 0),
               format('ALTER PUBLICATION %%I ADD TABLE %%s %%s %%s', pubname, prrelid::regclass,
                      (SELECT '(' || string_agg(quote_ident(attname), ', ') || ')'
                       FROM pg_attribute WHERE attrelid = prrelid AND attnum = ANY (prattrs)),
                      'WHERE (' || pg_get_expr(prqual, prrelid) || ')'), 0, 0, true
        FROM pg_publication_rel r JOIN pg_publication p ON p.oid = prpubid
        WHERE (r.tableoid, r.oid) = (classid, objid)
    ) AS o(description, sql, owner, view, is_attached)
    WHERE refclassid = 'pg_class'::regclass AND refobjid = ANY (%1$s)
       OR refclassid = 'pg_proc'::regclass AND refobjid = ANY (%2$s)
    ORDER BY may_need_index, 2)";

const char* ids_of(const stored::Named& named, bool functions) {
    const auto id_of = [&](const stored::Member& member) {
        return psprintf("%u", member.is_function() == functions ? member.id() : 0);
    };
    return psprintf("'{%s}'::oid[]", sql::join_all(named.members, ",", id_of));
}

using TokenSpan = std::span<const sql::Token>;

// The tokens after the bracket that `tokens` begins with.
TokenSpan after_brackets(TokenSpan tokens) {
    const auto close = std::ranges::find(tokens.subspan(1), tokens[0].depth, &sql::Token::depth);
    return {close + 1, tokens.end()};
}

// A join with column aliases, and ROWS FROM, name columns by places that may have shifted.
bool has_other_alias_lists(TokenSpan tokens) {
    for (std::size_t i = 0; i + 1 < tokens.size(); ++i) {
        if (tokens[i].is_any({"rows"}) && tokens[i + 1].is_any({"from"})) {
            return true;
        }
        if (!tokens[i].is('(') || tokens[i + 1].is_any({"select", "with"})) {
            continue;
        }
        const TokenSpan rest = after_brackets(tokens.subspan(i));
        if (rest.size() > 1 && rest[0].kind == sql::Token::Kind::kName && rest[1].is('(') &&
            std::any_of(tokens.begin() + static_cast<std::ptrdiff_t>(i), rest.begin(),
                        [](const sql::Token& token) { return token.is_any({"join"}); })) {
            return true;
        }
    }
    return false;
}

// The list of column aliases, with its brackets, if `tokens` begins with the name of the object as
// an item of FROM that has one.
TokenSpan alias_list(TokenSpan tokens, const OldMember& object) {
    if (tokens.size() < 4 || !same_text(tokens[0].text, object.schema) || !tokens[1].is('.') ||
        !same_text(tokens[2].text, object.name)) {
        return {};
    }
    TokenSpan rest = tokens[3].is('(') ? after_brackets(tokens.subspan(3)) : tokens.subspan(3);
    if (rest.size() > 2 && rest[0].is_any({"with"})) {
        rest = rest.subspan(2);
    }
    // The server quotes an alias that is a reserved word, so WHERE and its like are no aliases.
    if (rest.size() < 2 || !rest[1].is('(') ||
        (rest[0].kind != sql::Token::Kind::kName &&
         quote_identifier(rest[0].text) != rest[0].text) ||
        rest[0].is_any({"over", "filter"})) {
        return {};
    }
    return {rest.begin() + 1, after_brackets(rest.subspan(1)).begin()};
}

// The server writes the alias of every column of a function in FROM, by its place.
const char* with_new_aliases(const char* sql, std::span<const OldMember> members) {
    const sql::Tokens all = sql::scan(sql);
    StringInfo result = makeStringInfo();
    int copied = 0;
    for (const sql::Token& token : all) {
        for (const OldMember& object : members) {
            const TokenSpan list = alias_list({&token, all.end()}, object);
            if (list.empty() || !object.successor.has_value() || list[0].begin < copied) {
                continue;
            }
            const auto alias_at = [&](std::size_t place) {
                return 2 * place + 1 < list.size()
                           ? sql::text_of(sql, list.subspan(2 * place + 1, 1))
                           : nullptr;
            };
            const auto& old = object.columns;
            const Array<sql::Column> columns = object.successor->columns();
            const char* aliases = sql::join(columns.count(), ", ", [&](int i) {
                const auto* same =
                    std::ranges::find(old, std::string_view(columns[i].name), &sql::Column::name);
                const char* alias = same == old.end() ? nullptr : alias_at(same - old.begin());
                return alias != nullptr ? alias : psprintf("hierarchy_new_%d", i);
            });
            if (const char* ordinality = alias_at(old.size())) {
                aliases = psprintf("%s, %s", aliases, ordinality);
            }
            appendStringInfo(result, "%.*s(%s)", list[0].begin - copied, sql + copied, aliases);
            copied = list.back().end;
        }
    }
    appendStringInfoString(result, sql + copied);
    return result->data;
}

bool has_moved_columns(const OldMember& object) {
    return object.successor.has_value() &&
           !std::ranges::equal(object.columns, object.successor->columns(),
                               [](auto& a, auto& b) { return same_text(a.name, b.name); });
}

// Null unless the statement creates a trigger with a WHEN condition.
CreateTrigStmt* conditional_trigger(const char* sql) {
    if (!std::string_view(sql).starts_with("CREATE TRIGGER ") &&
        !std::string_view(sql).starts_with("CREATE CONSTRAINT TRIGGER ")) {
        return nullptr;
    }
    auto* statement = castNode(CreateTrigStmt, sql::parse_statement(sql)->stmt);
    return statement->whenClause != nullptr ? statement : nullptr;
}

// No command replaces the query of a materialized view. This also checks that the columns stay.
void define(const char* sql, Oid view) {
    // Any role with the TRIGGER privilege may have written the condition, so reading it must call
    // no function. As a command, it would call those of event triggers.
    if (CreateTrigStmt* trigger = conditional_trigger(sql)) {
        sql::as_owner(
            {.role = GetUserId(), .may_read_row_security = true, .may_call_functions = false}, [&] {
                CreateTrigger(trigger, sql, InvalidOid, InvalidOid, InvalidOid, InvalidOid,
                              InvalidOid, InvalidOid, nullptr, false, false);
            });
    } else if (OidIsValid(view)) {
        RawStmt* query = sql::parse_statement(sql);
        StoreViewQuery(view, parse_analyze_fixedparams(query, sql, nullptr, 0, nullptr), true);
    } else {
        sql::execute(sql);
    }
    CommandCounterIncrement();
}

}  // namespace

Array<Dependent> Dependent::of(const stored::Named& named) {
    Array<Dependent> dependents;
    sql::with_portable_settings([&] {
        for (const auto& row :
             sql::rows_of(psprintf(kDependents, ids_of(named, false), ids_of(named, true)))) {
            if (dependents.empty() || !same_text(dependents.back().description, row[1])) {
                dependents.add({row[1], row[2], atooid(row[3]), atooid(row[4]), row[5][0] == 't'});
            }
            dependents.back().used = lappend_oid(dependents.back().used, atooid(row[0]));
        }
    });
    return dependents;
}

const char* Dependent::redefine(std::span<const OldMember> members) const {
    if (std::ranges::any_of(members, has_moved_columns) &&
        has_other_alias_lists(sql::scan(definition))) {
        return psprintf(
            "%s: it names columns by their places, in ROWS FROM or in the alias of a join",
            description);
    }
    const ErrorData* error = pg::attempt([&] {
        sql::as_owner({is_attached ? GetUserId() : owner, true}, [&] {
            sql::with_portable_settings([&] {
                // Otherwise the caller's temporary types would come before the server's.
                sql::set_for_now("search_path", "pg_catalog, pg_temp");
                define(with_new_aliases(definition, members), view);
            });
        });
    });
    if (error == nullptr) {
        return nullptr;
    }
    // The server's words for a changed type speak of rules and target entries.
    const bool is_retyped =
        OidIsValid(view) && error->sqlerrcode == ERRCODE_INVALID_OBJECT_DEFINITION;
    return psprintf("%s: %s", description,
                    is_retyped ? "one of its columns would change its type" : error->message);
}

}  // namespace hierarchy::named
