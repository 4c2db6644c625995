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
    pg::Tokens tokens;
    pg::blame_argument(kParameters, text, [&] { tokens = pg::scan(text); });
    if (tokens.empty() || std::ranges::any_of(tokens, [](const pg::Token& token) {
            return token.depth < 0 || token.is(';');
        })) {
        pg::refuse_syntax(kParameters, "a list of names and types");
    }
    bare = pg::text_of(text, tokens);
    const char* sql = psprintf("CREATE FUNCTION hierarchy(%s)", bare);
    Node* statement = nullptr;
    pg::blame_argument(kParameters, sql, [&] { statement = pg::parse_statement(sql)->stmt; });
    return castNode(CreateFunctionStmt, statement)->parameters;
}

// A bound value is computed once for the whole hierarchy, with no rows to work on.
void refuse_set_functions(const Query* query) {
    if (query->hasAggs || query->hasWindowFuncs || query->hasTargetSRFs) {
        ereport(
            ERROR,
            errcode(query->hasAggs          ? ERRCODE_GROUPING_ERROR
                    : query->hasWindowFuncs ? ERRCODE_WINDOWING_ERROR
                                            : ERRCODE_FEATURE_NOT_SUPPORTED),
            errmsg("argument \"bind\" cannot hold aggregate, window or set-returning functions"),
            errhint("Use a subquery, as in valid_at = (SELECT max(day) FROM closings)."));
    }
}

}  // namespace

Parameters::Parameters(const char* text) {
    if (text == nullptr) {
        return;
    }
    const List* parsed = parse_parameters(text, written);
    pg::Array<pg::Parameter> all;
    declared = pg::join(list_length(parsed), ", ", [&](int i) {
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
            if (std::strcmp(parameter->name, taken) == 0) {
                pg::refuse_argument(psprintf("a parameter cannot be named \"%s\"", taken),
                                    "The typed functions have an argument of that name.");
            }
        }
        all.add({type, 0, true});
        return psprintf("%s %s", quote_identifier(parameter->name), pg::type_name(type));
    });
    values = pg::Params(all);
}

const char* Parameters::references(int more) const {
    return pg::placeholders(count() + more);
}

Bindings::Bindings(const char* text) {
    using generator::kNames;
    constexpr std::array kBindable{generator::kDepth, generator::kValidFrom, generator::kValidTo,
                                   generator::kValidAt};
    if (text == nullptr) {
        return;
    }
    const char* list = pg::parse_fragment({}, kBind, text, pg::Clause::kSelect).text;
    for (const auto item : pg::split_at_commas(pg::scan(list))) {
        const auto* argument = std::ranges::find_if(kBindable, [&](generator::Argument candidate) {
            return item[0].kind != pg::Token::Kind::kString &&
                   std::strcmp(item[0].text, kNames[candidate]) == 0;
        });
        if (argument == kBindable.end() || item.size() < 3 || !item[1].is('=')) {
            pg::refuse_argument(
                psprintf("cannot bind \"%s\"", pg::text_of(list, item)),
                "Write depth, valid_from, valid_to or valid_at, then = and an expression.");
        }
        if (has(*argument)) {
            pg::refuse_argument(psprintf("%s is bound twice", kNames[*argument]));
        }
        bound |= generator::Given{1} << *argument;
        expressions.add({*argument, pg::text_of(list, item.subspan(2))});
    }
}

// An untyped literal gets its type now, or each reader's DateStyle would give it another value.
const char* Bindings::arguments(const generator::Definition& definition) const {
    const pg::Source nothing = definition.source->with_from("(SELECT) AS bind");
    const auto type_of = [&](const char* value) {
        const Query* query =
            nothing.analyze(psprintf("%s IS NULL", value), "", "argument \"bind\"");
        refuse_set_functions(query);
        Expr* test = linitial_node(TargetEntry, query->targetList)->expr;
        return exprType(reinterpret_cast<Node*>(castNode(NullTest, test)->arg));
    };
    return pg::join(expressions.count(), "", [&](int i) {
        const auto [argument, text] = expressions[i];
        const bool is_end = argument != generator::kDepth && definition.period.has_value();
        const Oid type = is_end ? definition.period->type.type : INT4OID;
        const char* value = psprintf("(%s)", text);
        if (const Oid given = type_of(value); !is_end || given == UNKNOWNOID) {
            value = psprintf("%s::%s", value, pg::type_name(type));
            type_of(value);
        } else if (TypeCategory(given) != TYPCATEGORY_STRING &&
                   !can_coerce_type(1, &given, &type, COERCION_ASSIGNMENT)) {
            ereport(
                ERROR, errcode(ERRCODE_DATATYPE_MISMATCH),
                errmsg("%s must be bound to a value of type %s, not %s",
                       generator::kNames[argument], format_type_be(type), format_type_be(given)));
        }
        return generator::named_argument(generator::kNames[argument], value);
    });
}

}  // namespace hierarchy::named
