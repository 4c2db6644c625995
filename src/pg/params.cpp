#include "pg/params.h"

#include "pg/blame.h"
#include "pg/versions.h"

extern "C" {
#include "parser/parse_coerce.h"
#include "parser/parsetree.h"
#include "utils/array.h"
#include "utils/fmgroids.h"
#include "utils/typcache.h"
}

namespace hierarchy::pg {
namespace {

TupleDesc shape_of_row(Datum row) {
    HeapTupleHeader header = DatumGetHeapTupleHeader(row);
    return lookup_rowtype_tupdesc_copy(HeapTupleHeaderGetTypeId(header),
                                       HeapTupleHeaderGetTypMod(header));
}

TupleDesc shape_of_typmod(Oid type, int32 typmod) {
    return type == RECORDARRAYOID && typmod >= 0 ? lookup_rowtype_tupdesc_copy(RECORDOID, typmod)
                                                 : nullptr;
}

TupleDesc shape_of_first_element(Datum array) {
    ArrayIterator elements = array_create_iterator(DatumGetArrayTypeP(array), 0, nullptr);
    Datum element = 0;
    bool is_null = false;
    while (array_iterate(elements, &element, &is_null)) {
        if (!is_null) {
            return shape_of_row(element);
        }
    }
    return nullptr;
}

// Sees through ARRAY(SELECT r FROM ...) and (SELECT array_agg(r) FROM ...), where r is a whole row
// or a row constructor.
TupleDesc shape_of_subquery(Node* array) {
    if (!IsA(array, SubLink)) {
        return nullptr;
    }
    auto* query = castNode(Query, castNode(SubLink, array)->subselect);
    Expr* row = linitial_node(TargetEntry, query->targetList)->expr;
    if (IsA(row, Aggref) && castNode(Aggref, row)->aggfnoid == F_ARRAY_AGG_ANYNONARRAY) {
        row = linitial_node(TargetEntry, castNode(Aggref, row)->args)->expr;
    }
    List* names = NIL;
    List* fields = NIL;
    if (IsA(row, RowExpr)) {
        names = castNode(RowExpr, row)->colnames;
        fields = castNode(RowExpr, row)->args;
    } else if (IsA(row, Var) && castNode(Var, row)->varattno == 0 &&
               castNode(Var, row)->varlevelsup == 0) {
        expand_entry(rt_fetch(castNode(Var, row)->varno, query->rtable), &names, &fields);
    } else {
        return nullptr;
    }
    TupleDesc shape = ExecTypeFromExprList(fields);
    ExecTypeSetColNames(shape, names);
    return BlessTupleDesc(shape);
}

Array<Parameter> fields_of(Datum row) {
    HeapTupleHeader header = DatumGetHeapTupleHeader(row);
    TupleDesc shape = shape_of_row(PointerGetDatum(header));
    HeapTupleData tuple{HeapTupleHeaderGetDatumLength(header), {}, InvalidOid, header};
    Array<Parameter> fields;
    for (int i = 0; i < shape->natts; ++i) {
        const auto* attribute = TupleDescAttr(shape, i);
        if (!attribute->attisdropped) {
            Parameter& field = fields.add({attribute->atttypid, 0, false});
            field.value = heap_getattr(&tuple, i + 1, shape, &field.is_null);
            field.row_shape = shape_of_typmod(field.type, attribute->atttypmod);
        }
    }
    return fields;
}

}  // namespace

Params::Params(Datum row) : parameters_(fields_of(row)) {
    for (Parameter& parameter : parameters_) {
        if (parameter.type == RECORDARRAYOID && parameter.row_shape == nullptr &&
            !parameter.is_null) {
            parameter.row_shape = shape_of_first_element(parameter.value);
        }
    }
}

std::optional<Params> Params::from_expression(Node* row) {
    if (IsA(row, Const)) {
        const auto* constant = castNode(Const, row);
        return constant->constisnull ? Params() : Params(constant->constvalue);
    }
    if (!IsA(row, RowExpr)) {
        return std::nullopt;
    }
    Params params;
    const List* fields = castNode(RowExpr, row)->args;
    for (auto* field : items_of<Node>(fields)) {
        Parameter& parameter = params.parameters_.add({exprType(field), 0, true});
        parameter.row_shape = shape_of_typmod(parameter.type, exprTypmod(field));
        if (IsA(field, Const)) {
            parameter.value = castNode(Const, field)->constvalue;
            parameter.is_null = castNode(Const, field)->constisnull;
        }
    }
    return params;
}

void Params::note_row_shapes(Node* row) {
    const List* fields = IsA(row, RowExpr) ? castNode(RowExpr, row)->args : NIL;
    for (int i = 0; i < list_length(fields); ++i) {
        ListCell* cell = list_nth_cell(fields, i);
        auto* field = static_cast<Node*>(lfirst(cell));
        TupleDesc shape = exprType(field) == RECORDARRAYOID ? shape_of_subquery(field) : nullptr;
        if (shape != nullptr) {
            lfirst(cell) = makeRelabelType(as_expr(field), RECORDARRAYOID, shape->tdtypmod,
                                           InvalidOid, COERCE_IMPLICIT_CAST);
        }
    }
}

Array<Oid> Params::types() const {
    Array<Oid> types;
    for (const Parameter& parameter : parameters_) {
        types.add(parameter.type == UNKNOWNOID ? TEXTOID : parameter.type);
    }
    return types;
}

ParamListInfo Params::bind(std::span<const Parameter> extra) const {
    ParamListInfo list = makeParamList(count() + static_cast<int>(extra.size()));
    for (int i = 0; i < list->numParams; ++i) {
        const Parameter& parameter = i < count() ? parameters_[i] : extra[i - count()];
        list->params[i] = parameter.type == UNKNOWNOID
                              ? ParamExternData{0, true, PARAM_FLAG_CONST, TEXTOID}
                              : ParamExternData{parameter.value, parameter.is_null,
                                                PARAM_FLAG_CONST, parameter.type};
    }
    return list;
}

Parameter convert(const Parameter& value, Oid type, const char* argument) {
    if (value.type == type) {
        return value;
    }
    const bool is_text = value.type == UNKNOWNOID || TypeCategory(value.type) == TYPCATEGORY_STRING;
    const Oid given = is_text ? UNKNOWNOID : value.type;
    Const* constant =
        makeConst(given, -1, get_typcollation(given), get_typlen(given),
                  is_text ? CStringGetDatum(as_text(value.value, value.type)) : value.value, false,
                  get_typbyval(given));
    blame_argument(argument, nullptr, [&] {
        Node* cast = coerce_to_target_type(nullptr, as_node(constant), given, type, -1,
                                           COERCION_ASSIGNMENT, COERCE_IMPLICIT_CAST, -1);
        if (cast == nullptr) {
            ereport(ERROR, errcode(ERRCODE_DATATYPE_MISMATCH),
                    errmsg("argument \"%s\" must be of type %s, not %s", argument,
                           format_type_be(type), format_type_be(given)));
        }
        constant = castNode(Const, evaluate_expr(as_expr(cast), type, -1, get_typcollation(type)));
    });
    return {type, constant->constvalue, constant->constisnull};
}

const char* as_text(Datum value, Oid type) {
    Oid output = InvalidOid;
    bool is_varlena = false;
    getTypeOutputInfo(type, &output, &is_varlena);
    return OidOutputFunctionCall(output, value);
}

}  // namespace hierarchy::pg
