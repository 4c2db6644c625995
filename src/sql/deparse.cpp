#include "sql/deparse.h"

extern "C" {
#include "optimizer/tlist.h"
#include "utils/guc.h"
#include "utils/ruleutils.h"
#include "utils/typcache.h"
}

namespace hierarchy::pg {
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

}  // namespace

int use_portable_settings() {
    const int level = NewGUCNestLevel();
    for (const auto& [name, value] : {std::pair{"search_path", "pg_catalog"},
                                      {"DateStyle", "ISO"},
                                      {"IntervalStyle", "postgres"},
                                      {"extra_float_digits", "3"},
                                      {"standard_conforming_strings", "on"}}) {
        set_config_option(name, value, PGC_USERSET, PGC_S_SESSION, GUC_ACTION_SAVE, true, 0, false);
    }
    return level;
}

void restore_settings(int level) {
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
                    return as.depth == 0 && as.is_any({"as"}) && std::strcmp(name.text, label) == 0;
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

}  // namespace hierarchy::pg
