#include "named/parameters.h"

#include "generator/query_text.h"
#include "pg/blame.h"
#include "sql/syntax.h"

extern "C" {
#include "parser/parse_coerce.h"
#include "parser/parse_type.h"
}

namespace hierarchy::named {
namespace {

constexpr const char* kParameters = "parameters";
constexpr const char* kBind = "bind";

const List* parse_parameters(const char* text, const char*& bare) {
    sql::Tokens tokens;
    pg::blame_argument(kParameters, text, [&] { tokens = sql::scan(text); });
    if (tokens.empty() || std::ranges::any_of(tokens, [](const sql::Token& token) {
            return token.depth < 0 || token.is(';');
        })) {
        sql::refuse_syntax(kParameters, "a list of names and types");
    }
    bare = sql::text_of(text, tokens);
    const char* sql = psprintf("CREATE FUNCTION hierarchy(%s)", bare);
    Node* statement = nullptr;
    pg::blame_argument(kParameters, sql, [&] { statement = sql::parse_statement(sql)->stmt; });
    return castNode(CreateFunctionStmt, statement)->parameters;
}

}  // namespace

Parameters::Parameters(const char* text) {
    if (text == nullptr) {
        return;
    }
    const List* parsed = parse_parameters(text, written);
    Array<pg::Parameter> all;
    declared = sql::join(list_length(parsed), ", ", [&](int i) {
        const auto* parameter = list_nth_node(FunctionParameter, parsed, i);
        Oid type = InvalidOid;
        pg::blame_argument(kParameters, nullptr,
                           [&] { type = typenameTypeId(nullptr, parameter->argType); });
        if ((parameter->mode != FUNC_PARAM_IN && parameter->mode != FUNC_PARAM_DEFAULT) ||
            get_typtype(type) == TYPTYPE_PSEUDO) {
            pg::refuse_argument(
                psprintf("parameter %d must be a plain input of a real type", i + 1));
        }
        // pg_dump would write a reference to it that cannot be restored.
        if (parameter->name == nullptr) {
            pg::refuse_argument(psprintf("parameter %d must have a name", i + 1));
        }
        for (const char* taken : {"key", "distance_from", "distance_to"}) {
            if (same_text(parameter->name, taken)) {
                pg::refuse_argument(psprintf("a parameter cannot be named \"%s\"", taken),
                                    "The typed functions have an argument of that name.");
            }
        }
        all.add({type, 0, true});
        return psprintf("%s %s", quote_identifier(parameter->name), sql::type_name(type));
    });
    values = pg::Params(all);
}

Bindings::Bindings(const char* text) {
    constexpr std::array<pg::Name, 4> kBindable{"depth", "valid_from", "valid_to", "valid_at"};
    if (text == nullptr) {
        return;
    }
    const char* list = sql::parse_fragment({}, kBind, text, sql::Clause::kSelect).text;
    for (const auto item : sql::split_at_commas(sql::scan(list))) {
        const auto* argument = std::ranges::find_if(kBindable, [&](pg::Name candidate) {
            return item[0].kind != sql::Token::Kind::kString &&
                   same_text(item[0].text, candidate.text());
        });
        if (argument == kBindable.end() || item.size() < 3 || !item[1].is('=')) {
            pg::refuse_argument(
                psprintf("cannot bind \"%s\"", sql::text_of(list, item)),
                "Write depth, valid_from, valid_to or valid_at, then = and an expression.");
        }
        if (std::ranges::count(bound, *argument) > 0) {
            pg::refuse_argument(psprintf("%s is bound twice", argument->text()));
        }
        bound.add(*argument);
        expressions.add(sql::text_of(list, item.subspan(2)));
    }
}

// An untyped literal gets its type now, or each reader's DateStyle would give it another value.
const char* Bindings::arguments(const links::Definition& definition) const {
    const sql::Source nothing = definition.source->with_from("(SELECT) AS bind");
    const auto type_of = [&](const char* value) {
        const Query* query =
            nothing.analyze(psprintf("%s IS NULL", value), "", "argument \"bind\"");
        sql::refuse_set_functions(
            kBind, query, "Use a subquery, as in valid_at = (SELECT max(day) FROM closings).");
        Expr* test = linitial_node(TargetEntry, query->targetList)->expr;
        return exprType(as_node(castNode(NullTest, test)->arg));
    };
    return sql::join(expressions.count(), "", [&](int i) {
        const pg::Name argument = bound[i];
        const bool is_end = argument != pg::Name("depth") && definition.period.has_value();
        const Oid type = is_end ? definition.period->type.type : INT4OID;
        const char* value = psprintf("(%s)", expressions[i]);
        if (const Oid given = type_of(value); !is_end || given == UNKNOWNOID) {
            value = psprintf("%s::%s", value, sql::type_name(type));
            type_of(value);
        } else if (TypeCategory(given) != TYPCATEGORY_STRING &&
                   !can_coerce_type(1, &given, &type, COERCION_ASSIGNMENT)) {
            ereport(ERROR, errcode(ERRCODE_DATATYPE_MISMATCH),
                    errmsg("%s must be bound to a value of type %s, not %s", argument.text(),
                           format_type_be(type), format_type_be(given)));
        }
        return generator::named_argument(argument.text(), value);
    });
}

}  // namespace hierarchy::named
