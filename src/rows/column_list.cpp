#include "rows/column_list.h"

extern "C" {
#include "mb/pg_wchar.h"
#include "parser/parse_coerce.h"
#include "parser/parse_collate.h"
}

namespace hierarchy::rows {
namespace {

bool is_flag_as_number(const Offer& offer, Oid type) {
    constexpr std::string_view kFlagPrefix = "hierarchy_is_";
    return offer.expression.type == BOOLOID &&
           std::string_view(offer.name).starts_with(kFlagPrefix) &&
           (type == INT2OID || type == INT4OID || type == INT8OID);
}

// Null if the value needs no work to be of the listed type.
Expr* cast_for(const Offer& offer, const FormData_pg_attribute& listed) {
    const sql::Expression& offered = offer.expression;
    if (offered.type == listed.atttypid &&
        (listed.atttypmod < 0 || listed.atttypmod == offered.typmod)) {
        return nullptr;
    }
    auto* input = makeNode(CaseTestExpr);
    input->typeId = offered.type;
    input->typeMod = offered.typmod;
    input->collation = offered.collation;
    auto* value = as_node(input);
    if (is_flag_as_number(offer, getBaseType(listed.atttypid))) {
        value = coerce_to_target_type(nullptr, value, BOOLOID, INT4OID, -1, COERCION_EXPLICIT,
                                      COERCE_EXPLICIT_CAST, -1);
    }
    value = coerce_to_target_type(nullptr, value, exprType(value), listed.atttypid,
                                  listed.atttypmod, COERCION_ASSIGNMENT, COERCE_IMPLICIT_CAST, -1);
    if (value == nullptr) {
        ereport(ERROR, errcode(ERRCODE_DATATYPE_MISMATCH),
                errmsg("column \"%s\" is listed as %s but is of type %s", offer.name,
                       format_type_be(listed.atttypid), format_type_be(offered.type)),
                errhint("List it with its own type, or one to which that has an assignment cast."));
    }
    assign_expr_collations(nullptr, value);
    return as_expr(value);
}

const Offer& offer_named(const Offers& offers, const char* name) {
    const Offer* offer = offers.find(name);
    if (offer == nullptr) {
        ereport(ERROR, errcode(ERRCODE_UNDEFINED_COLUMN),
                errmsg("column \"%s\" in the column list does not exist", name),
                errdetail("The columns are: %s.", sql::join(offers.all().count(), ", ", [&](int i) {
                              return quote_identifier(offers.all()[i].name);
                          })));
    }
    return *offer;
}

}  // namespace

void Offers::add(const char* name, int computed, const sql::Expression& type) {
    offers_.add({name, type, computed});
}

const Offer* Offers::find(const char* name) const {
    const Offer* found = std::find_if(offers_.begin(), offers_.end(), [&](const Offer& offer) {
        return same_text(offer.name, name);
    });
    return found == offers_.end() ? nullptr : found;
}

void Offers::refuse_namesakes(const char* argument) const {
    for (const Offer& offer : offers_) {
        if (find(offer.name) != &offer) {
            ereport(ERROR, errcode(ERRCODE_DUPLICATE_COLUMN),
                    errmsg("%s has more than one column named \"%s\"", argument, offer.name),
                    errhint("Give the source's columns different names."));
        }
    }
}

void Offers::prepend(const sql::Source& source, const Array<sql::Column>& columns) {
    Offers result;
    const auto is_taken = [&](const char* name) {
        return find(name) != nullptr || result.find(name) != nullptr ||
               std::any_of(columns.begin(), columns.end(),
                           [&](const sql::Column& other) { return same_text(other.name, name); });
    };
    for (const sql::Column& column : columns) {
        const char* name = column.name;
        const Offer* own = find(name);
        if (own != nullptr && own->expression.sql != nullptr &&
            own->expression.is(column.expression)) {
            result.offers_.add(*own);
            continue;
        }
        if (own != nullptr) {
            do {
                name = psprintf("source_%s", name);
            } while (is_taken(name));
            name = pnstrdup(name, pg_mbcliplen(name, std::strlen(name), NAMEDATALEN - 1));
        }
        result.offers_.add({name, column.expression, Offer::kRead, source.is_hidden(column.name)});
    }
    for (const Offer& offer : offers_) {
        if (result.find(offer.name) == nullptr) {
            result.offers_.add(offer);
        }
    }
    offers_ = result.offers_;
}

ColumnList::ColumnList(const pg::Call& call, const Offers& offers, sql::SelectList& reads)
    : offers_(offers.all()) {
    for (int i = 0; call.result != nullptr && i < call.result->natts; ++i) {
        const auto* listed = TupleDescAttr(call.result, i);
        if (listed->attisdropped) {
            unread_.add(i);
            continue;
        }
        const Offer& offer = offer_named(offers, NameStr(listed->attname));
        Expr* cast = cast_for(offer, *listed);
        if (bms_is_member(i, call.unread)) {
            unread_.add(i);
            continue;
        }
        if (offer.computed == Offer::kRead) {
            stored_.add({i, reads.add(offer.expression)});
        } else {
            computed_.add({i, offer.computed});
            wanted_ = bms_add_member(wanted_, offer.computed);
        }
        if (cast != nullptr) {
            casts_.add({i, cast});
        }
    }
}

// The names are copied, since the plan that they belong to may not last.
Array<sql::Column> as_columns(std::span<const Offer> offers) {
    Array<sql::Column> columns;
    for (const Offer& offer : offers) {
        if (!offer.is_hidden) {
            columns.add({pstrdup(offer.name), offer.expression.type_only()});
        }
    }
    return columns;
}

RowWriter::RowWriter(const ColumnList& list, const RowStore& store) : list_(&list), store_(&store) {
    for (const auto& column : list.stored_) {
        stored_.add({column.position, store.field(column.origin)});
    }
    for (const auto& cast : list.casts_) {
        casts_.add(ExecInitExpr(cast.expression, nullptr));
    }
    if (!casts_.empty()) {
        context_ = CreateStandaloneExprContext();
    }
}

void RowWriter::cast(Datum* values, bool* nulls) const {
    for (int i = 0; i < casts_.count(); ++i) {
        const int position = list_->casts_[i].position;
        context_->caseValue_datum = values[position];
        context_->caseValue_isNull = nulls[position];
        values[position] = ExecEvalExpr(casts_[i], context_, &nulls[position]);
    }
}

}  // namespace hierarchy::rows
