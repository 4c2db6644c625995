// The parser is given three relations, node, parent and child, each with the source's columns and
// the earlier formulas. It also gets fact, link and the groups, where there are such. Only node and
// the groups lend their columns to bare names.
//
// The two counts and the formula's own name are not among those columns, so that a whole row and
// "child.*" do not hold them. The parser's hooks resolve them instead, to the columns of three more
// relations that have no name in the scope.
#include "formula/scope.h"

#include "diagnose/messages.h"
#include "measure/projection.h"
#include "sql/syntax.h"

extern "C" {
#include "parser/parse_coerce.h"
#include "parser/parse_collate.h"
#include "parser/parse_param.h"
#include "parser/parse_type.h"
}

namespace hierarchy::formula {
namespace {

constexpr std::array kNodeRoles{Role::kNode, Role::kParent, Role::kChild};
constexpr int kNodeRoleCount = kNodeRoles.size();

// The columns of the unnamed relations.
enum Extra : std::uint8_t { kSiblingRank, kChildCount, kItself };
constexpr std::array<std::string_view, 2> kCountNames{"hierarchy_sibling_rank",
                                                      "hierarchy_child_count"};
constexpr sql::Expression kCountType{nullptr, INT4OID};

std::optional<int> count_named(std::string_view name) {
    const auto* found = std::ranges::find(kCountNames, name);
    return found == kCountNames.end() ? std::nullopt
                                      : std::optional<int>(found - kCountNames.begin());
}

bool has_column(std::span<const sql::Column> columns, const char* name) {
    return std::ranges::any_of(
        columns, [&](const sql::Column& column) { return same_text(column.name, name); });
}

bool mentions_link(const char* sql) {
    return std::ranges::any_of(sql::scan(sql), [](const sql::Token& token) {
        return token.kind != sql::Token::Kind::kString && same_text(token.text, "link");
    });
}

int levels_below_top(const ParseState* parse) {
    int levels = 0;
    for (; parse->parentParseState != nullptr; parse = parse->parentParseState) {
        ++levels;
    }
    return levels;
}

Node* var_of(int relation, int column, const sql::Expression& type, int levels_up, int location) {
    Var* var = makeVar(relation, static_cast<AttrNumber>(column + 1), type.type, type.typmod,
                       type.collation, levels_up);
    var->location = location;
    return as_node(var);
}

// A listed precision or length is for the output, and a domain may hide one, in an array too.
Oid without_limits(Oid type) {
    const Oid base = getBaseType(type);
    const Oid element = get_element_type(base);
    const Oid array = OidIsValid(element) ? get_array_type(getBaseType(element)) : InvalidOid;
    return OidIsValid(array) ? array : base;
}

}  // namespace

Scope::Scope(const pg::Call& call, const Tables& tables, const char* sql, const List* items,
             std::span<const sql::Column> visible)
    : tables_(tables),
      items_(items),
      visible_(visible),
      column_count_(tables.nodes.columns().count()),
      position_(static_cast<int>(visible.size()) - column_count_),
      parse_(make_parsestate(nullptr)),
      parameters_(make_parsestate(nullptr)),
      list_item_("formula", name(), parse_) {
    parse_->p_sourcetext = parameters_->p_sourcetext = sql;
    Array<Oid> types = call.params.types();
    setup_parse_fixed_parameters(parameters_, types.data(), types.count());
    parse_->p_ref_hook_state = this;
    parse_->p_pre_columnref_hook = resolve_qualified;
    parse_->p_post_columnref_hook = resolve_bare;
    parse_->p_paramref_hook = resolve_parameter;

    check_name();
    find_declared_type(call.result);
    add_relations();
}

Array<sql::Column> Scope::columns_of(const sql::Source& source) {
    Array<sql::Column> columns;
    for (const auto& [name, expression] : source.columns()) {
        columns.add({name, count_named(name).has_value() ? kCountType : expression});
    }
    return columns;
}

void Scope::check_name() const {
    const auto found = std::ranges::find_if(
        visible_, [&](const sql::Column& column) { return same_text(column.name, name()); });
    if (found != visible_.end() && found - visible_.begin() >= column_count_) {
        ereport(ERROR, errcode(ERRCODE_DUPLICATE_COLUMN),
                errmsg("formula \"%s\" is defined more than once", name()));
    }
    if (found != visible_.end() || count_named(name()).has_value()) {
        ereport(ERROR, errcode(ERRCODE_DUPLICATE_COLUMN),
                errmsg("formula \"%s\" has the name of a column of the source", name()),
                errhint("Give the formula another name."));
    }
    if (has_column(tables_.groups, name())) {
        ereport(ERROR, errcode(ERRCODE_DUPLICATE_COLUMN),
                errmsg("formula \"%s\" has the name of a group", name()),
                errhint("Give the formula another name."));
    }
}

// The type that the formula has if it uses itself, as it then cannot be told from the expression.
void Scope::find_declared_type(TupleDesc listed) {
    Node* top = item(position_)->val;
    const List* collation = NIL;
    if (IsA(top, CollateClause)) {
        collation = castNode(CollateClause, top)->collname;
        top = castNode(CollateClause, top)->arg;
    }
    if (IsA(top, TypeCast)) {
        sql::Expression& type = type_.emplace(sql::Expression{nullptr, InvalidOid});
        typenameTypeIdAndMod(parse_, castNode(TypeCast, top)->typeName, &type.type, &type.typmod);
        type.collation = get_typcollation(type.type);
    }
    for (int i = 0; !type_.has_value() && listed != nullptr && i < listed->natts; ++i) {
        const auto* column = TupleDescAttr(listed, i);
        if (!column->attisdropped && same_text(NameStr(column->attname), name())) {
            type_ = {nullptr, without_limits(column->atttypid), -1, column->attcollation};
        }
    }
    if (type_.has_value() && get_typtype(type_->type) == TYPTYPE_PSEUDO) {
        type_.reset();
    }
    if (type_.has_value() && collation != NIL && OidIsValid(type_->collation)) {
        type_->collation = LookupCollation(parse_, const_cast<List*>(collation), -1);
    }
}

ParseNamespaceItem* Scope::add_relation(Role role, std::span<const sql::Column> columns) {
    relations_.add({role, columns});
    return measure::add_relation(parse_, kRoleNames[static_cast<int>(role)], columns);
}

void Scope::add_relations() {
    for (const Role role : kNodeRoles) {
        addNSItemToQuery(parse_, add_relation(role, visible_), false, true, role == Role::kNode);
    }
    for (const std::string_view count : kCountNames) {
        extras_.add({count.data(), kCountType});
    }
    if (type_.has_value()) {
        extras_.add({name(), *type_});
    }
    for (const Role role : kNodeRoles) {
        add_relation(role, extras_);
    }
    if (tables_.facts != nullptr) {
        addNSItemToQuery(parse_, add_relation(Role::kFact, tables_.facts->columns()), false, true,
                         false);
        addNSItemToQuery(parse_, add_relation(Role::kGroup, tables_.groups), false, false, true);
    }
    if (tables_.is_graph && mentions_link(parse_->p_sourcetext)) {
        if (const sql::Source* links = tables_.links()) {
            addNSItemToQuery(parse_, add_relation(Role::kLink, links->columns()), false, true,
                             false);
        }
    }
}

// Raises for a column that the nodes lack, if the facts or the links have it.
void Scope::explain_column(const char* wanted, int location) const {
    const char* quoted = quote_identifier(wanted);
    const char* hint = nullptr;
    if (tables_.facts != nullptr && tables_.facts->find(wanted) != nullptr) {
        hint = psprintf("It is a column of the facts. Write fact.%s, inside an aggregate.", quoted);
    } else if (const sql::Source* links = tables_.is_graph ? tables_.links() : nullptr;
               links != nullptr && links->find(wanted) != nullptr) {
        hint = psprintf(
            "It is a column of the links. Write link.%s, inside an aggregate that uses \"child\" "
            "or \"parent\".",
            quoted);
    } else {
        return;
    }
    ereport(ERROR, errcode(ERRCODE_UNDEFINED_COLUMN),
            errmsg("formula \"%s\" uses \"%s\", which is no column of the nodes", name(), wanted),
            errhint("%s", hint), point_at(location));
}

// Raises for "fact" and "link", which are not in scope.
void Scope::explain_table(const char* wanted, int location) const {
    const char* hint = nullptr;
    if (same_text(wanted, "fact")) {
        hint = diagnose::with_update("Pass join_source and join_on.", "them");
    } else if (!same_text(wanted, "link")) {
        return;
    } else if (tables_.is_graph) {
        hint =
            "Only a graph that comes straight from hierarchy_graph_query() has its links' columns. "
            "Pass that, and select nodes with node_where.";
    } else {
        hint = diagnose::with_update(
            "In a hierarchy each node has the columns of the link above it, so write \"child\" or "
            "\"node\" instead. Or pass hierarchy_graph_query() as the source.");
    }
    ereport(ERROR, errcode(ERRCODE_UNDEFINED_TABLE),
            errmsg("formula \"%s\" uses \"%s\", which this call does not have", name(), wanted),
            errhint("%s", hint), point_at(location));
}

Node* Scope::extra_column(Role role, int column, int levels_up, int location) const {
    return var_of(kNodeRoleCount + static_cast<int>(role) + 1, column, extras_[column].expression,
                  levels_up, location);
}

// Null for a name that is left to the parser.
Node* Scope::resolve(const ParseState* parse, Role role, const char* wanted, int location) {
    if (const auto count = count_named(wanted)) {
        return extra_column(role, *count, levels_below_top(parse), location);
    }
    if (!same_text(wanted, name())) {
        if (has_column(visible_, wanted)) {
            return nullptr;
        }
        for (int i = position_ + 1; i < list_length(items_); ++i) {
            if (same_text(item(i)->name, wanted)) {
                ereport(ERROR, errcode(ERRCODE_UNDEFINED_COLUMN),
                        errmsg("formula \"%s\" uses \"%s\" before it is defined", name(), wanted),
                        errhint("A formula can use only itself and those that come before it."),
                        point_at(location));
            }
        }
        explain_column(wanted, location);
        return nullptr;
    }
    const char* quoted = quote_identifier(name());
    if (role == Role::kNode) {
        ereport(ERROR, errcode(ERRCODE_INVALID_RECURSION),
                errmsg("formula \"%s\" uses its own value for the same node", name()),
                errhint(tables_.is_graph ? "Write parent.%s or child.%s, inside an aggregate."
                                         : "Write parent.%s, or child.%s inside an aggregate.",
                        quoted, quoted),
                point_at(location));
    }
    if (!type_.has_value()) {
        ereport(ERROR, errcode(ERRCODE_INDETERMINATE_DATATYPE),
                errmsg("formula \"%s\" uses itself, and so needs a type", name()),
                errhint("Cast the whole of it, as in (expression)::numeric AS %s.", quoted),
                point_at(location));
    }
    uses_itself_ = true;
    return extra_column(role, kItself, levels_below_top(parse), location);
}

// Runs before the parser looks, which would take "child.count" for count(child).
Node* Scope::resolve_qualified(ParseState* parse, ColumnRef* reference) {
    auto* scope = static_cast<Scope*>(parse->p_ref_hook_state);
    const List* fields = reference->fields;
    if (list_length(fields) != 2 || !IsA(lsecond(fields), String)) {
        return nullptr;
    }
    int levels_up = 0;
    const ParseNamespaceItem* relation = refnameNamespaceItem(
        parse, nullptr, strVal(linitial(fields)), reference->location, &levels_up);
    if (relation == nullptr) {
        scope->explain_table(strVal(linitial(fields)), reference->location);
        return nullptr;
    }
    if (levels_up != levels_below_top(parse) || relation->p_rtindex > kNodeRoleCount) {
        return nullptr;
    }
    return scope->resolve(parse, static_cast<Role>(relation->p_rtindex - 1),
                          strVal(lsecond(fields)), reference->location);
}

// Runs after the parser has looked, so that a subquery's own columns come first.
Node* Scope::resolve_bare(ParseState* parse, ColumnRef* reference, Node* found) {
    if (found != nullptr || list_length(reference->fields) != 1) {
        return nullptr;
    }
    return static_cast<Scope*>(parse->p_ref_hook_state)
        ->resolve(parse, Role::kNode, strVal(linitial(reference->fields)), reference->location);
}

Node* Scope::resolve_parameter(ParseState* parse, ParamRef* reference) {
    ParseState* parameters = static_cast<Scope*>(parse->p_ref_hook_state)->parameters_;
    return parameters->p_paramref_hook(parameters, reference);
}

Node* Scope::cast_to_declared_type(Node* value) const {
    Node* cast = coerce_to_target_type(parse_, value, exprType(value), type().type, type().typmod,
                                       COERCION_ASSIGNMENT, COERCE_IMPLICIT_CAST, -1);
    if (cast == nullptr) {
        ereport(ERROR, errcode(ERRCODE_DATATYPE_MISMATCH),
                errmsg("formula \"%s\" is listed as %s but is of type %s", name(),
                       format_type_be(type().type), format_type_be(exprType(value))),
                errhint("List it with its own type, or cast the whole of it."));
    }
    return cast;
}

Node* Scope::analyze() {
    Node* value = list_item_.analyze(item(position_)->val,
                                     "Compute the value in the source, or in a subquery.");
    if (uses_itself_) {
        value = cast_to_declared_type(value);
    } else if (exprType(value) == UNKNOWNOID) {
        value = coerce_to_specific_type(parse_, value, TEXTOID, "a formula");
    }
    assign_expr_collations(parse_, value);
    if (!uses_itself_) {
        type_ = sql::Expression::of(nullptr, value);
    }
    return value;
}

const char* Scope::name_of(const Var& var) const {
    if (var.varattno == InvalidAttrNumber) {
        return "*";
    }
    return quote_identifier(relations_[var.varno - 1].columns[var.varattno - 1].name);
}

Input Scope::input_of(const Var& var) const {
    const Role role = role_of(var);
    const int column = var.varattno - 1;
    if (role > Role::kChild) {
        return {role, Input::Kind::kColumn, column};
    }
    // The counts are those of the source at hand, even if it has columns of their names.
    const auto extra = var.varno > kNodeRoleCount ? column : count_named(visible_[column].name);
    if (extra == kItself) {
        return {role, Input::Kind::kFormula, position_};
    }
    if (extra.has_value()) {
        return {role, extra == kSiblingRank ? Input::Kind::kSiblingRank : Input::Kind::kChildCount};
    }
    return column < column_count_ ? Input{role, Input::Kind::kColumn, column}
                                  : Input{role, Input::Kind::kFormula, column - column_count_};
}

// ROW(its columns), and in a tree NULL where the node does not exist.
Node* Scope::whole_row(const Var& var) const {
    const int relation = static_cast<int>(var.varno);
    const int levels_up = static_cast<int>(var.varlevelsup);
    auto* row = makeNode(RowExpr);
    row->row_typeid = RECORDOID;
    row->row_format = COERCE_EXPLICIT_CALL;
    for (const auto& [name, type] : relations_[relation - 1].columns) {
        row->args = lappend(
            row->args, var_of(relation, list_length(row->args), type, levels_up, var.location));
        row->colnames = lappend(row->colnames, makeString(pstrdup(name)));
    }
    if (tables_.is_graph || relation > kNodeRoleCount) {
        return as_node(row);
    }
    auto* exists = makeNode(NullTest);
    exists->nulltesttype = IS_NOT_NULL;
    exists->arg = as_expr(
        extra_column(static_cast<Role>(relation - 1), kSiblingRank, levels_up, var.location));
    auto* branch = makeNode(CaseWhen);
    branch->expr = as_expr(exists);
    branch->result = as_expr(row);
    auto* choice = makeNode(CaseExpr);
    choice->casetype = RECORDOID;
    choice->args = lappend(NIL, branch);
    choice->defresult = as_expr(makeNullConst(RECORDOID, -1, InvalidOid));
    return as_node(choice);
}

}  // namespace hierarchy::formula
