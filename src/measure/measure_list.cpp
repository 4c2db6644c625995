// A measure is an expression of aggregates, constants and groups. The server's parser resolves it,
// so overloads, casts and collations are as in GROUP BY. Each aggregate is then taken out, to be
// rolled up as if it stood alone, and its arguments are written back as SQL for the statement that
// reads the rows. What remains is evaluated for each row of the result, as that row is fetched.
#include "measure/measure_list.h"

#include "measure/list_item.h"
#include "pg/blame.h"
#include "sql/name_hints.h"
#include "sql/syntax.h"

extern "C" {
#include "optimizer/optimizer.h"
#include "parser/analyze.h"
#include "parser/parse_coerce.h"
#include "parser/parse_collate.h"
#include "parser/parse_param.h"
#include "parser/parsetree.h"
#include "rewrite/rewriteManip.h"
#include "utils/expandeddatum.h"
#include "utils/fmgroids.h"
}

namespace hierarchy::measure {
namespace {

struct Average {
    Oid function;
    Oid sum;
    Oid sum_type;
};

constexpr std::array<Average, 4> kExactAverages{{{F_AVG_INT2, F_SUM_INT2, INT8OID},
                                                 {F_AVG_INT4, F_SUM_INT4, INT8OID},
                                                 {F_AVG_INT8, F_SUM_INT8, NUMERICOID},
                                                 {F_AVG_NUMERIC, F_SUM_NUMERIC, NUMERICOID}}};

struct Group {
    const char* name;
    Node* value;

    // The value as it reads inside so many subqueries.
    [[nodiscard]] Node* at_depth(Index depth) const {
        auto* copy = static_cast<Node*>(copyObjectImpl(value));
        IncrementVarSublevelsUp(copy, static_cast<int>(depth), 0);
        return copy;
    }
};

// One item, as the only column of a query over the scope.
class MeasureQuery {
public:
    MeasureQuery(const pg::Params& params, sql::Source& scope, std::span<const Group> groups,
                 const char* name, const char* text)
        : params_(params),
          scope_(scope),
          groups_(groups),
          name_(name),
          blame_(psprintf("argument \"measures\", measure \"%s\"", name)),
          sql_(psprintf("SELECT %s FROM %s", text, scope.from())),
          parse_(make_parsestate(nullptr)),
          item_("measure", name, parse_) {}

    // Adds the item's aggregates to the list.
    MeasureList::Item read_into(MeasureList& list) {
        Node* value = nullptr;
        pg::blame_argument("measures", sql_, [&] {
            sql::with_prefix_hint(sql_, scope_.prefix_hint,
                                  [&] { sql::with_path_hint(sql_, [&] { value = analyze(); }); });
            scope_.admit(value);
            value = item_.split(
                value, [&](Aggref* call) { return add_aggregate(list, call); },
                [&](Node* node, Index depth) { return group_input(node, depth); });
        });
        return {name_, blame_, sql::Expression::of(nullptr, value), value};
    }

private:
    // The item is analysed after the rest of its query, or the server would look for a GROUP BY.
    Node* analyze() {
        auto* select = castNode(SelectStmt, sql::parse_statement(sql_)->stmt);
        const List* targets = std::exchange(select->targetList, NIL);
        parse_->p_sourcetext = sql_;
        Array<Oid> types = params_.types();
        setup_parse_fixed_parameters(parse_, types.data(), types.count());
        query_ = transformStmt(parse_, as_node(select));

        // All hooks have one state, so the parameters keep theirs in a copy.
        parameters_ = &make<ParseState>(*parse_);
        parse_->p_ref_hook_state = this;
        parse_->p_paramref_hook = resolve_parameter;
        parse_->p_post_columnref_hook = resolve_group;
        Node* value = item_.analyze(linitial_node(ResTarget, targets)->val,
                                    "Compute the value in the source, or in the calling query.");
        if (exprType(value) == UNKNOWNOID) {
            value = coerce_to_specific_type(parse_, value, TEXTOID, "a measure");
        }
        assign_expr_collations(parse_, value);
        return value;
    }

    static Node* resolve_parameter(ParseState* parse, ParamRef* reference) {
        ParseState* parameters = static_cast<MeasureQuery*>(parse->p_ref_hook_state)->parameters_;
        return parameters->p_paramref_hook(parameters, reference);
    }

    // A group's name stands for its expression, unless a column has that name.
    static Node* resolve_group(ParseState* parse, ColumnRef* reference, Node* found) {
        if (found != nullptr || list_length(reference->fields) != 1) {
            return nullptr;
        }
        Index depth = 0;
        for (const ParseState* inner = parse; inner->parentParseState != nullptr;
             inner = inner->parentParseState) {
            ++depth;
        }
        for (const Group& group : static_cast<MeasureQuery*>(parse->p_ref_hook_state)->groups_) {
            if (same_text(group.name, strVal(linitial(reference->fields)))) {
                return group.at_depth(depth);
            }
        }
        return nullptr;
    }

    static Node* input_at(std::size_t position, const sql::Expression& type, Index depth) {
        return as_node(makeVar(1, static_cast<AttrNumber>(position + 1), type.type, type.typmod,
                               type.collation, depth));
    }

    // For a part outside the aggregates. Raises if it is a column and no group.
    Node* group_input(Node* node, Index depth) const {
        for (std::size_t i = 0; i < groups_.size() && !IsA(node, Const); ++i) {
            if (nodeTag(node) == nodeTag(groups_[i].value) &&
                equal(node, groups_[i].at_depth(depth))) {
                return input_at(i, sql::Expression::of(nullptr, node), depth);
            }
        }
        if (IsA(node, Var) && castNode(Var, node)->varlevelsup == depth) {
            ereport(ERROR, errcode(ERRCODE_GROUPING_ERROR),
                    errmsg("measure \"%s\" uses %s outside an aggregate", name_,
                           name_of(*castNode(Var, node))),
                    errhint("Put it in an aggregate, or list the node's own column and compute "
                            "with it in the calling query."),
                    item_.point_at(exprLocation(node)));
        }
        return nullptr;
    }

    [[nodiscard]] const char* name_of(const Var& column) const {
        RangeTblEntry* relation = rt_fetch(column.varno, query_->rtable);
        return psprintf("%s.%s", relation->eref->aliasname,
                        get_rte_attribute_name(relation, column.varattno));
    }

    Node* add_aggregate(MeasureList& list, Aggref* call) {
        if (const List* columns = pull_vars_of_level(as_node(call->aggdirectargs), 0)) {
            ereport(ERROR, errcode(ERRCODE_GROUPING_ERROR),
                    errmsg("measure \"%s\" uses %s in a direct argument", name_,
                           name_of(*linitial_node(Var, columns))),
                    errdetail("The arguments before WITHIN GROUP are the same for all rows."),
                    item_.point_at(call->location));
        }
        const Measure measure = item_.measure_of(call, blame_);
        const auto* average = std::ranges::find(kExactAverages, call->aggfnoid, &Average::function);
        if (!list.splits_averages || average == kExactAverages.end() || measure.is_product ||
            !measure.can_combine()) {
            return input_for(list, measure);
        }
        const auto as_numeric = [&](Oid function, Oid type) {
            auto* part = static_cast<Aggref*>(copyObjectImpl(call));
            part->aggfnoid = function;
            part->aggtype = type;
            Node* input = input_for(list, item_.measure_of(part, blame_));
            return coerce_to_specific_type(nullptr, input, NUMERICOID, "avg");
        };
        List* operands = lappend(NIL, as_numeric(average->sum, average->sum_type));
        operands = lappend(operands, as_numeric(F_COUNT_ANY, INT8OID));
        return as_node(makeFuncExpr(F_NUMERIC_DIV, NUMERICOID, operands, InvalidOid, InvalidOid,
                                    COERCE_EXPLICIT_CALL));
    }

    Node* input_for(MeasureList& list, Measure measure) {
        const std::size_t position =
            std::ranges::find_if(list.aggregates,
                                 [&](const Measure& other) { return measure.is(other); }) -
            list.aggregates.begin();
        if (position == list.aggregates.size()) {
            scope_.admit("measures", as_node(measure.call));
            take_arguments(measure, params_, query_);
            list.aggregates.add(measure);
            list.inputs.add({measure.name, measure.result});
        }
        return input_at(groups_.size() + position, measure.result, 0);
    }

    const pg::Params& params_;
    sql::Source& scope_;
    std::span<const Group> groups_;
    const char* name_;
    const char* blame_;
    const char* sql_;
    ParseState* parse_;
    ParseState* parameters_ = nullptr;
    ListItem item_;
    const Query* query_ = nullptr;
};

bool is_listed(const pg::Call& call, const char* name) {
    for (int i = 0; call.result != nullptr && i < call.result->natts; ++i) {
        if (same_text(NameStr(TupleDescAttr(call.result, i)->attname), name) &&
            !bms_is_member(i, call.unread)) {
            return true;
        }
    }
    return false;
}

}  // namespace

MeasureList MeasureList::read(const pg::Call& call, sql::Source& scope,
                              std::span<const sql::Column> groups, bool splits_averages) {
    const sql::Fragment fragment = sql::parse_fragment(
        call.params, "measures", call.arguments.required_text("measures"), sql::Clause::kSelect);
    MeasureList list{fragment.text, splits_averages};
    Array<Group> analysed_groups;
    for (const sql::Column& group : groups) {
        const List* targets = scope.analyze(group.expression.sql)->targetList;
        analysed_groups.add({group.name, as_node(linitial_node(TargetEntry, targets)->expr)});
        list.inputs.add(group);
    }
    for (const auto tokens : sql::split_at_commas(sql::scan(fragment.text))) {
        CHECK_FOR_INTERRUPTS();
        const char* text = sql::text_of(fragment.text, tokens);
        const char* name = list_nth_node(ResTarget, fragment.items, list.items.count())->name;
        if (name == nullptr) {
            pg::refuse_argument(psprintf("measure \"%s\" has no name", text),
                                psprintf("Write %s AS name.",
                                         tokens.back().is('*') ? "aggregate(expression)" : text));
        }
        MeasureQuery query(call.params, scope, analysed_groups, name, text);
        if (is_listed(call, name)) {
            list.items.add(query.read_into(list));
        } else {
            MeasureList unused{fragment.text};
            list.items.add(query.read_into(unused)).value = nullptr;
        }
    }
    check_count(list.inputs.count(), "groups and aggregates");
    return list;
}

MeasureValues::MeasureValues(const pg::Call& call, const MeasureList& list, double rows)
    : list_(list), inputs_(call.memory.take_array<NullableDatum>(list.inputs.size())) {
    aggregates = inputs_.last(list.aggregates.size());
    groups = inputs_.first(inputs_.size() - aggregates.size());
    List* expressions = NIL;
    for (int i = 0; i < list.items.count(); ++i) {
        Node* value = list.items[i].value;
        if (value != nullptr && IsA(value, Var)) {
            outputs_.add({i, castNode(Var, value)->varattno - 1, 0});
        } else if (value != nullptr) {
            outputs_.add({i, -1, get_typlen(exprType(value))});
            expressions = lappend(expressions, value);
        }
    }
    if (expressions == NIL) {
        return;
    }
    for (const sql::Column& input : list.inputs) {
        call.memory.in_use().add_type(input.expression.type);
    }
    pg::blame_argument("measures", nullptr, [&] {
        projection_ = &make<Projection>(call, list.inputs, expressions, rows, list.text);
    });
}

void MeasureValues::evaluate(NullableDatum* values) {
    if (projection_ != nullptr) {
        projection_->forget();
        for (int i = 0; i < list_.inputs.count(); ++i) {
            projection_->set(i, inputs_[i]);
        }
    }
    int expression = 0;
    for (const Output& output : outputs_) {
        NullableDatum& value = values[output.item];
        if (output.input >= 0) {
            value = inputs_[output.input];
            continue;
        }
        pg::with_blame({list_.items[output.item].blame, nullptr},
                       [&] { value = projection_->evaluate(expression++); });
        value.value = MakeExpandedObjectReadOnly(value.value, value.isnull, output.type_length);
    }
}

void MeasureValues::close() {
    if (projection_ != nullptr) {
        projection_->close();
    }
}

}  // namespace hierarchy::measure
