#include "sql/deparse.h"

#include "sql/owner.h"
#include "sql/sql_text.h"

extern "C" {
#include "optimizer/tlist.h"
#include "utils/array.h"
#include "utils/ruleutils.h"
#include "utils/typcache.h"
}

namespace hierarchy::sql {
namespace {

char* label_of(int position) {
    return psprintf("hierarchy_fragment_%d", position);
}

// On one line, and with literals that do not depend on standard_conforming_strings.
const char* portable_text(const char* text, std::span<const Token> tokens) {
    StringInfo result = makeStringInfo();
    for (std::size_t i = 0; i < tokens.size(); ++i) {
        const Token& token = tokens[i];
        if (i > 0 && token.begin > tokens[i - 1].end && !tokens[i - 1].is('(')) {
            appendStringInfoChar(result, ' ');
        }
        appendStringInfoString(result, token.kind == Token::Kind::kString
                                           ? quote_string(token.text)
                                           : text_of(text, tokens.subspan(i, 1)));
    }
    return result->data;
}

// Anonymous rows have no input function, so they are built field by field.
const char* row_array_literal(Datum array) {
    Datum* rows = nullptr;
    bool* nulls = nullptr;
    int count = 0;
    deconstruct_array(DatumGetArrayTypeP(array), RECORDOID, -1, false, TYPALIGN_DOUBLE, &rows,
                      &nulls, &count);
    return psprintf("ARRAY[%s]::record[]", join(count, ", ", [&](int i) {
                        CHECK_FOR_INTERRUPTS();
                        return literal({RECORDOID, rows[i], nulls[i]});
                    }));
}

}  // namespace

void with_portable_settings(FunctionRef<void()> body) {
    const int level = NewGUCNestLevel();
    for (const auto& [name, value] : {std::pair{"search_path", "pg_catalog"},
                                      {"DateStyle", "ISO"},
                                      {"IntervalStyle", "postgres"},
                                      {"extra_float_digits", "3"},
                                      {"standard_conforming_strings", "on"}}) {
        set_for_now(name, value);
    }
    body();
    AtEOXact_GUC(true, level);
}

// They are deparsed as one query, so that the names in the expressions fit those in its FROM.
Portable deparse(const Query* query, const List* expressions) {
    auto* labelled = static_cast<Query*>(copyObjectImpl(query));
    labelled->targetList = NIL;
    for (int i = 0; i < list_length(expressions); ++i) {
        labelled->targetList = lappend(labelled->targetList,
                                       makeTargetEntry(static_cast<Expr*>(list_nth(expressions, i)),
                                                       i + 1, label_of(i), false));
    }
    Portable portable{};
    with_portable_settings([&] {
        const char* text = pg_get_querydef(labelled, false);
        const Tokens all = scan(text);
        auto rest = std::span<const Token>(all).subspan(expressions == NIL ? 2 : 1);
        for (int i = 0; i < list_length(expressions); ++i) {
            const char* label = label_of(i);
            const auto keyword =
                std::adjacent_find(rest.begin(), rest.end(), [&](auto& as, auto& name) {
                    return as.depth == 0 && as.is_any({"as"}) && same_text(name.text, label);
                });
            if (rest.end() - keyword < 3) {
                elog(ERROR, "could not find a fragment in the deparsed source");
            }
            const std::size_t size = keyword - rest.begin();
            portable.expressions.add(portable_text(text, rest.first(size)));
            rest = rest.subspan(size + 3);  // AS, the label, and a comma or FROM
        }
        portable.from = portable_text(text, rest);
    });
    return portable;
}

Portable deparse(const Source& source, std::span<const Expression> expressions) {
    const Query* query = source.analyze(list_sql(expressions));
    Portable portable = deparse(query, get_tlist_exprs(query->targetList, false));
    for (std::size_t i = 0; i < expressions.size(); ++i) {
        if (source.column_of(expressions[i]) != nullptr) {
            portable.expressions[i] = expressions[i].sql;
        }
    }
    return portable;
}

const char* sort_options(const SortKey& key) {
    const TypeCacheEntry* type =
        lookup_type_cache(key.expression.type, TYPECACHE_LT_OPR | TYPECACHE_GT_OPR);
    if (key.less == type->lt_opr) {
        return key.nulls_first ? " NULLS FIRST" : "";
    }
    if (key.less == type->gt_opr) {
        return key.nulls_first ? " DESC" : " DESC NULLS LAST";
    }
    return psprintf(" USING %s NULLS %s", operator_name(key.less),
                    key.nulls_first ? "FIRST" : "LAST");
}

const char* literal(const pg::Parameter& value) {
    check_stack_depth();
    const char* text = "NULL";
    if (!value.is_null) {
        if (value.type == RECORDOID) {
            return row_literal(pg::Params(value.value));
        }
        if (value.type == RECORDARRAYOID) {
            return row_array_literal(value.value);
        }
        text = quote_string(pg::as_text(value.value, value.type));
    }
    return value.type == UNKNOWNOID ? text : psprintf("%s::%s", text, type_name(value.type));
}

const char* row_literal(const pg::Params& fields) {
    return psprintf("ROW(%s)",
                    join(fields.count(), ", ", [&](int i) { return literal(fields.all()[i]); }));
}

const char* write_in_literals(const pg::Params& params, const char* text) {
    return replace_tokens(text, [&](const Token& token) -> const char* {
        if (token.kind != Token::Kind::kParameter || token.number < 1 ||
            token.number > params.count() || params.all()[token.number - 1].type != UNKNOWNOID) {
            return nullptr;
        }
        return psprintf("(%s)", literal(params.all()[token.number - 1]));
    });
}

}  // namespace hierarchy::sql
