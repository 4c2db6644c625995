// Sources and fragments are text that ends up inside our statements. Each is first analysed alone
// over the source, so that an error names its argument and its type is known. Only text that has
// passed is ever put into a statement.
#include "sql/source.h"

#include "pg/blame.h"
#include "sql/name_hints.h"
#include "sql/syntax.h"

extern "C" {
#include "parser/analyze.h"
#include "parser/parse_oper.h"
#include "parser/parsetree.h"
#include "tcop/utility.h"
}

namespace hierarchy::sql {
namespace {

bool is_passing_literal(Node* node) {
    if (!IsA(node, Const) || castNode(Const, node)->constisnull ||
        type_is_enum(castNode(Const, node)->consttype)) {
        return false;
    }
    Oid input = InvalidOid;
    Oid input_parameter = InvalidOid;
    getTypeInputInfo(castNode(Const, node)->consttype, &input, &input_parameter);
    return func_volatile(input) != PROVOLATILE_IMMUTABLE;
}

// SPI would refuse such clauses too, but only at run time, and only if the planner has kept them.
void refuse_row_locks(Node* tree) {
    if (pg::any_node(tree, [](Node* node) {
            return IsA(node, Query) && castNode(Query, node)->hasForUpdate;
        })) {
        ereport(ERROR, errcode(ERRCODE_FEATURE_NOT_SUPPORTED),
                errmsg("a source or fragment cannot lock rows"),
                errhint("Lock them in a statement of their own."));
    }
}

// The tokens of an ORDER BY item without its direction and its place for NULLs.
std::span<const Token> sort_expression(std::span<const Token> item, const SortBy& sort) {
    std::size_t size = item.size() - (sort.sortby_nulls == SORTBY_NULLS_DEFAULT ? 0 : 2);
    if (sort.sortby_dir != SORTBY_DEFAULT) {
        do {
            --size;
        } while (item[size].depth != 0 || !item[size].is_any({"asc", "desc", "using"}));
    }
    return item.first(size);
}

}  // namespace

Source::Source(const pg::Params& params, const char* argument, const char* text)
    : params_(params),
      from_(with_column_lists(params, argument, from_item(params, argument, text))),
      blame_(psprintf("argument \"%s\"", argument)) {
    const char* sql = psprintf("SELECT * FROM %s", from_);
    Query* query = nullptr;
    pg::with_blame({blame_, sql}, [&] { query = analyze_sql(sql); });
    has_passing_literal_ = pg::any_node(as_node(query), is_passing_literal);
    targets_ = query->targetList;
    for (const auto* target : items_of<TargetEntry>(targets_)) {
        columns_.add({target->resname,
                      Expression::of(quote_identifier(target->resname), as_node(target->expr))});
    }
    if (auto* item = static_cast<Node*>(linitial(query->jointree->fromlist));
        IsA(item, RangeTblRef)) {
        const RangeTblEntry* entry = rt_fetch(castNode(RangeTblRef, item)->rtindex, query->rtable);
        alias_ = entry->eref->aliasname;
        if (entry->rtekind == RTE_RELATION &&
            (entry->alias == nullptr || entry->alias->colnames == NIL)) {
            relation_ = entry->relid;
        }
    }
    whole_ = &make<Statement>(params, sql, std::span<const Expression>(),
                              Statement::Options{.blame = blame_});
}

bool Source::is_shapeless(const pg::Call& call) {
    const pg::Params& params = call.params;
    if (std::none_of(params.all().begin(), params.all().end(), [](const pg::Parameter& parameter) {
            return parameter.type == RECORDARRAYOID && parameter.row_shape == nullptr;
        })) {
        return false;
    }
    const char* text =
        call.arguments.type("source") == TEXTOID ? call.arguments.text("source") : nullptr;
    const pg::Parameter* rows = text == nullptr ? nullptr : lone_parameter(params, text);
    return rows != nullptr && rows->type == RECORDARRAYOID && rows->row_shape == nullptr;
}

Source Source::with_from(const char* from) const {
    Source other = *this;
    other.from_ = from;
    return other;
}

const Column* Source::find(const char* name) const {
    const Column* found = std::find_if(columns_.begin(), columns_.end(), [&](const Column& column) {
        return same_text(column.name, name);
    });
    return found == columns_.end() ? nullptr : found;
}

const Column* Source::column_of(const Expression& expression) const {
    const Column* found = std::find_if(columns_.begin(), columns_.end(), [&](const Column& column) {
        return column.expression.is(expression);
    });
    return found == columns_.end() ? nullptr : found;
}

Query* Source::analyze_sql(const char* sql) const {
    Array<Oid> types = params_.types();
    Query* query = nullptr;
    with_path_hint(sql, [&] {
        query = parse_analyze_fixedparams(parse_statement(sql), sql, types.data(), types.count(),
                                          nullptr);
    });
    refuse_row_locks(as_node(query));
    return query;
}

Query* Source::analyze(const char* targets, const char* rest, const char* blame) const {
    const char* sql = psprintf("SELECT %s FROM %s %s", targets, from_, rest);
    Query* query = nullptr;
    pg::with_blame({blame != nullptr ? blame : blame_, sql}, [&] { query = analyze_sql(sql); });
    return query;
}

void Source::admit(Node* fragment) {
    refuse_row_locks(fragment);
    pg::in_context(GetMemoryChunkContext(static_cast<void*>(fragments_)),
                   [&] { *fragments_ = lappend(*fragments_, copyObjectImpl(fragment)); });
    has_passing_literal_ = has_passing_literal_ || pg::any_node(fragment, is_passing_literal);
}

void Source::admit(const char* argument, Node* fragment) {
    admit(fragment);
    has_volatile_fragment_ = has_volatile_fragment_ || contain_volatile_functions(fragment);
    // A bare column cannot fail at run time.
    if (std::strstr(blame_, psprintf("\"%s\"", argument)) == nullptr &&
        pg::any_node(fragment, [](Node* n) {
            return !IsA(n, List) && !IsA(n, TargetEntry) && !IsA(n, Var);
        })) {
        blame_ = psprintf("%s or \"%s\"", blame_, argument);
    }
}

Query* Source::analyze_fragment(const char* argument, const char* sql) {
    Query* query = nullptr;
    List* own = NIL;
    pg::blame_argument(argument, sql, [&] {
        with_prefix_hint(sql, prefix_hint, [&] {
            query = analyze_sql(sql);
            own = lappend(list_copy(query->targetList), query->jointree->quals);
        });
    });
    admit(argument, as_node(own));
    return query;
}

// A bare column gets the same text however it was written, so that it is read once.
Expression Source::expression_of(const char* sql, const TargetEntry* target) const {
    for (int i = 0; i < columns_.count(); ++i) {
        const auto is_namesake = [&](const Column& other) {
            return same_text(other.name, columns_[i].name);
        };
        if (equal(target->expr, list_nth_node(TargetEntry, targets_, i)->expr) &&
            std::count_if(columns_.begin(), columns_.end(), is_namesake) == 1) {
            return columns_[i].expression;
        }
    }
    // In a select list, "t.*" would be expanded, in brackets too.
    const bool is_whole_row =
        IsA(target->expr, Var) && castNode(Var, target->expr)->varattno == InvalidAttrNumber;
    return Expression::of(psprintf(is_whole_row ? "COALESCE(%s)" : "(%s)", sql),
                          as_node(target->expr));
}

Expression Source::condition(const char* argument, const char* text) {
    const char* sql = parse_fragment(params_, argument, text, Clause::kWhere).text;
    analyze_fragment(argument, psprintf("SELECT FROM %s WHERE (%s)", from_, sql));
    return {psprintf("(%s)::boolean", sql), BOOLOID};
}

Query* Source::analyze_select_list(const char* argument, const char* text) {
    const char* sql = parse_fragment(params_, argument, text, Clause::kSelect).text;
    return analyze_fragment(argument, psprintf("SELECT %s FROM %s", sql, from_));
}

Array<Column> Source::select_list(const char* argument, const char* text) {
    const Fragment list = parse_fragment(params_, argument, text, Clause::kSelect);
    const auto items = split_at_commas(scan(list.text));
    Array<Column> columns;
    for (int i = 0; i < items.count(); ++i) {
        const Query* query = analyze_select_list(argument, text_of(list.text, items[i]));
        refuse_set_functions(argument, query);
        auto item = items[i];
        if (list_nth_node(ResTarget, list.items, i)->name != nullptr) {
            item = item.first(item.size() - (item[item.size() - 2].is_any({"as"}) ? 2 : 1));
        }
        const bool is_star = item.back().is('*');
        for (const auto* target : items_of<TargetEntry>(query->targetList)) {
            if (is_star && is_hidden(target->resname)) {
                continue;
            }
            const char* sql =
                is_star ? psprintf("%s%s", text_of(list.text, item.first(item.size() - 1)),
                                   quote_identifier(target->resname))
                        : text_of(list.text, item);
            columns.add({target->resname, expression_of(sql, target)});
        }
    }
    return columns;
}

Array<Expression> Source::expressions(const char* argument, const char* text) {
    Array<Expression> expressions;
    with_quoting_hint(columns_, argument, text, [&] {
        const List* items = parse_fragment(params_, argument, text, Clause::kSelect).items;
        for (const auto* item : items_of<ResTarget>(items)) {
            if (item->name != nullptr) {
                refuse_syntax(argument, "columns or expressions, without labels,");
            }
        }
        for (const Column& column : select_list(argument, text)) {
            expressions.add(column.expression);
        }
    });
    if (expressions.empty()) {
        refuse_syntax(argument, "a list of expressions");
    }
    return expressions;
}

Expression Source::expression(const char* argument, const char* text) {
    Array<Column> columns;
    with_quoting_hint(columns_, argument, text, [&] {
        const List* items = parse_fragment(params_, argument, text, Clause::kExpression).items;
        columns = select_list(argument, text);
        if (columns.size() != 1 || linitial_node(ResTarget, items)->name != nullptr) {
            refuse_syntax(argument, "one expression");
        }
    });
    return columns[0].expression;
}

Array<SortKey> Source::order_by(const char* argument, const char* text) {
    Array<SortKey> keys;
    with_quoting_hint(columns_, argument, text, [&] { keys = sort_keys(argument, text); });
    return keys;
}

Array<SortKey> Source::sort_keys(const char* argument, const char* text) {
    const Fragment list = parse_fragment(params_, argument, text, Clause::kOrderBy);
    const auto items = split_at_commas(scan(list.text));
    const auto given = split_at_commas(scan(text));
    Array<SortKey> keys;
    for (int i = 0; i < items.count(); ++i) {
        const SortBy& written = *list_nth_node(SortBy, list.items, i);
        // An untyped parameter orders nothing, and ORDER BY would refuse it as a literal.
        if (IsA(written.node, A_Const) && std::ranges::any_of(given[i], [](const Token& token) {
                return token.kind == Token::Kind::kParameter;
            })) {
            continue;
        }
        // With * in the select list, a number stands for that column of the source.
        const Query* query = analyze_fragment(
            argument,
            psprintf("SELECT * FROM %s ORDER BY %s", from_, text_of(list.text, items[i])));
        refuse_set_functions(argument, query);
        auto* sort = linitial_node(SortGroupClause, query->sortClause);
        const char* sql = text_of(list.text, sort_expression(items[i], written));
        // A view cannot hold an anonymous row. Its fields give the same order, with NULL greatest.
        if (IsA(written.node, RowExpr) && castNode(RowExpr, written.node)->args != NIL &&
            written.sortby_dir != SORTBY_USING) {
            const bool descends = written.sortby_dir == SORTBY_DESC;
            for (const Expression& field :
                 expressions(argument, row_fields(params_, argument, sql))) {
                Oid less = InvalidOid;
                Oid greater = InvalidOid;
                get_sort_group_operators(field.type, true, false, true, &less, nullptr, &greater,
                                         nullptr);
                keys.add({field, descends ? greater : less, descends});
            }
            continue;
        }
        keys.add({expression_of(sql, get_sortgroupclause_tle(sort, query->targetList)),
                  sort->sortop, sort->nulls_first});
    }
    return keys;
}

Bitmapset* Source::columns_read_by(const char* sql) const {
    // Unlike pull_varattnos(), this looks into subqueries.
    const List* used = pull_vars_of_level(as_node(analyze(sql)->targetList), 0);
    Bitmapset* read = nullptr;
    for (int i = 0; i < columns_.count(); ++i) {
        const auto* own =
            reinterpret_cast<const Var*>(list_nth_node(TargetEntry, targets_, i)->expr);
        for (const Var* other : items_of<Var>(used)) {
            if (IsA(own, Var) && other->varno == own->varno &&
                (other->varattno == own->varattno || other->varattno == InvalidAttrNumber)) {
                read = bms_add_member(read, i);
            }
        }
        if (!IsA(own, Var)) {
            read = bms_add_member(read, i);
        }
    }
    return read;
}

Array<Column> Source::columns_in(const Expression& expression) const {
    Array<Column> columns;
    const Bitmapset* read = columns_read_by(expression.sql);
    for (const int i : members_of(read)) {
        columns.add(columns_[i]);
    }
    return columns;
}

const Statement& Source::select(const SelectList& list, const char* rest,
                                Statement::Options options) const {
    options.blame = blame_;
    return make<Statement>(params_, psprintf("SELECT %s FROM %s %s", list.sql(), from_, rest),
                           list.expressions(), options);
}

TupleDesc shape_of(std::span<const Column> columns) {
    TupleDesc shape = CreateTemplateTupleDesc(static_cast<int>(columns.size()));
    AttrNumber number = 0;
    for (const auto& [name, type] : columns) {
        TupleDescInitEntry(shape, ++number, name, type.type, type.typmod, 0);
        TupleDescInitEntryCollation(shape, number, type.collation);
    }
    return shape;
}

void refuse_set_functions(const char* argument, const Query* query, const char* hint) {
    if (query->hasAggs || query->hasWindowFuncs || query->hasTargetSRFs) {
        ereport(ERROR,
                errcode(query->hasAggs          ? ERRCODE_GROUPING_ERROR
                        : query->hasWindowFuncs ? ERRCODE_WINDOWING_ERROR
                                                : ERRCODE_FEATURE_NOT_SUPPORTED),
                errmsg("argument \"%s\" cannot hold aggregate, window or set-returning functions",
                       argument),
                errhint("%s", hint));
    }
}

}  // namespace hierarchy::sql
