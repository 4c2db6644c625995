#include "move/positions.h"

#include "pg/versions.h"

extern "C" {
#include "access/relation.h"
#include "catalog/pg_class.h"
#include "parser/parsetree.h"
#include "rewrite/rewriteHandler.h"
#include "utils/rel.h"
#include "utils/typcache.h"
}

namespace hierarchy::move {
namespace {

using core::Label;

// More decimals than these would only make positions hard to read.
constexpr int kMostDecimals = 6;

constexpr Label kBeyondAll = core::kGreatestLabel + 1;

// These two go no further than kBeyondAll.
Label with_digit(Label number, int digit) {
    return number > kBeyondAll / 10 ? kBeyondAll : std::min(number * 10 + digit, kBeyondAll);
}

Label with_zeros(Label number, int count) {
    for (int i = 0; i < count; ++i) {
        number = with_digit(number, 0);
    }
    return number;
}

// `text` is a numeric as the server writes it, which is never with an exponent.
Label scaled_down(std::string_view text, int scale) {
    const bool is_negative = text.starts_with('-');
    text.remove_prefix(is_negative ? 1 : 0);
    if (text == "NaN" || text == "Infinity") {
        return is_negative ? -kBeyondAll : kBeyondAll;
    }
    int wanted = static_cast<int>(std::min(text.find('.'), text.size())) + scale;
    Label size = 0;
    bool has_rest = false;
    for (const char digit : text) {
        if (digit == '.') {
            continue;
        }
        if (wanted-- > 0) {
            size = with_digit(size, digit - '0');
        } else if (digit != '0') {
            has_rest = true;
        }
    }
    size = with_zeros(size, wanted);
    return is_negative ? -size - (has_rest ? 1 : 0) : size;
}

// The first label from `low` to `high` that passes a test which all later ones pass too, or else
// the one after `high`.
Label first_label(Label low, Label high, FunctionRef<bool(Label)> passes) {
    for (++high; low < high;) {
        const Label middle = low + (high - low) / 2;
        if (passes(middle)) {
            high = middle;
        } else {
            low = middle + 1;
        }
    }
    return low;
}

}  // namespace

StoredColumn stored_column(Oid relation, const char* name) {
    StoredColumn column{relation, get_attnum(relation, name)};
    while (get_rel_relkind(column.table) == RELKIND_VIEW) {
        CHECK_FOR_INTERRUPTS();
        Relation view = relation_open(column.table, AccessShareLock);
        const TargetEntry* entry =
            get_tle_by_resno(get_view_query(view)->targetList, column.number);
        const StoredColumn below{entry->resorigtbl, entry->resorigcol};
        relation_close(view, NoLock);
        if (!OidIsValid(below.table) || below.number <= 0) {
            break;
        }
        column = below;
    }
    return column;
}

Positions::Positions(const sql::Expression& column, StoredColumn stored) {
    int32 typmod = column.typmod;
    type_ = getBaseTypeAndTypmod(column.type, &typmod);
    range_.most = core::kGreatestLabel;
    if (type_ == INT2OID || type_ == INT4OID) {
        range_.most = type_ == INT2OID ? PG_INT16_MAX : PG_INT32_MAX;
    } else if (type_ == NUMERICOID) {
        scale_ = kMostDecimals;
        if (typmod >= VARHDRSZ) {
            // The precision is in the high half, and the scale is the low 11 bits, with a sign.
            const int precision = (typmod - VARHDRSZ) >> 16;
            const int scale = (((typmod - VARHDRSZ) & 0x7ff) ^ 0x400) - 0x400;
            const int unused = std::max(std::min(scale, precision) - kMostDecimals, 0);
            range_.most = with_zeros(1, precision - unused) - 1;
            scale_ = scale - unused;
        }
    } else if (type_ != INT8OID) {
        ereport(
            ERROR, errcode(ERRCODE_DATATYPE_MISMATCH),
            errmsg("position column %s must be of an integer type or numeric, but is of type %s",
                   column.sql, format_type_be(column.type)));
    }
    range_.least = -range_.most;
    heed_constraints(column.type, stored);
    range_ = core::LabelRange::between(range_.least, range_.most,
                                       with_zeros(1, std::min(scale_, kMostDecimals)));
}

void Positions::heed_constraints(Oid declared_type, StoredColumn stored) {
    if (declared_type != type_) {
        auto& domain = make<DomainConstraintRef>();
        InitDomainConstraintRef(declared_type, &domain, CurrentMemoryContext, false);
        for (const auto* constraint : items_of<DomainConstraintState>(domain.constraints)) {
            heed(as_node(constraint->check_expr),
                 [](Node* node) { return IsA(node, CoerceToDomainValue); });
        }
    }
    Relation table = relation_open(stored.table, AccessShareLock);
    const TupleConstr* all = RelationGetDescr(table)->constr;
    List* checks = NIL;
    for (int i = 0; all != nullptr && i < all->num_check; ++i) {
        checks = lappend(checks, stringToNode(all->check[i].ccbin));
    }
    relation_close(table, NoLock);
    for (Node* check : items_of<Node>(checks)) {
        heed(check, [&](Node* node) {
            return IsA(node, Var) && castNode(Var, node)->varattno == stored.number;
        });
    }
}

// The planner can tell whether a constraint rules out all values up to a constant, or all from one.
void Positions::heed(Node* constraint, FunctionRef<bool(Node*)> is_position) {
    if (!pg::any_node(constraint, is_position)) {
        return;
    }
    constraint = eval_const_expressions(nullptr, constraint);
    Node* position = nullptr;
    if (!pg::any_node(constraint, [&](Node* node) {
            position = node;
            return is_position(without_relabeling(node));
        })) {
        return;
    }
    const auto rules_out = [&](Oid comparison, Label label) {
        Const* bound = makeConst(type_, -1, InvalidOid, get_typlen(type_), value_of(label), false,
                                 get_typbyval(type_));
        Expr* claim = make_opclause(comparison, BOOLOID, false, as_expr(position), as_expr(bound),
                                    InvalidOid, InvalidOid);
        return predicate_refuted_by(lappend(NIL, claim), lappend(NIL, constraint), false);
    };
    const TypeCacheEntry* order = lookup_type_cache(type_, TYPECACHE_LT_OPR | TYPECACHE_GT_OPR);
    const Oid at_most = get_negator(order->gt_opr);
    const Oid at_least = get_negator(order->lt_opr);
    range_.least = first_label(range_.least, range_.most,
                               [&](Label label) { return !rules_out(at_most, label); });
    range_.most = first_label(range_.least, range_.most,
                              [&](Label label) { return rules_out(at_least, label); }) -
                  1;
}

Label Positions::label_of(NullableDatum value) const {
    Label label = 0;
    if (value.isnull) {
        label = kBeyondAll;
    } else if (type_ == NUMERICOID) {
        char* text = DatumGetCString(DirectFunctionCall1(numeric_out, value.value));
        label = scaled_down(text, scale_);
        pfree(text);
    } else if (type_ == INT8OID) {
        label = DatumGetInt64(value.value);
    } else {
        label = type_ == INT4OID ? DatumGetInt32(value.value) : DatumGetInt16(value.value);
    }
    return std::clamp(label, range_.least - 1, range_.most + 1);
}

Datum Positions::value_of(Label label) const {
    if (type_ != NUMERICOID) {
        return Int64GetDatum(label);
    }
    const char* text = psprintf(INT64_FORMAT "e%d", label, -scale_);
    const Datum number = DirectFunctionCall3(numeric_in, CStringGetDatum(text),
                                             ObjectIdGetDatum(InvalidOid), Int32GetDatum(-1));
    return DirectFunctionCall1(numeric_trim_scale, number);
}

}  // namespace hierarchy::move
