// hierarchy_privileged(): reads a privileged hierarchy as its owner, for a reader with a grant on
// it.
//
// A SECURITY DEFINER function could not do this: it would need a grant of its own, or be open to
// all with no way of telling who called it.
#include "rows/column_list.h"
#include "sql/owner.h"
#include "sql/plan_cache.h"
#include "stored/catalog.h"

extern "C" {
#include "catalog/pg_class.h"
}

namespace hierarchy::functions::for_privileged {
namespace {

stored::Member live_of(const pg::Call& call) {
    const Oid id = call.arguments.is_null("live") ? InvalidOid
                                                  : DatumGetObjectId(call.arguments.datum("live"));
    const Oid catalog = call.arguments.has("params") ? ProcedureRelationId : RelationRelationId;
    return {stored::role::kLive, {catalog, id, 0}};
}

// With a value of another type, the owner would run the reader's cast or call another function.
void check_parameters(const pg::Call& call, Oid function) {
    Oid* types = nullptr;
    int count = 0;
    get_func_signature(function, &types, &count);
    if (!std::ranges::equal(std::span(types, count), call.params.types())) {
        pg::refuse_argument("params must have the types of the hierarchy's parameters");
    }
}

// The columns of the main view and of the live one are in the same order.
bool may_read(const pg::Call& call, Oid main, Oid live) {
    if (pg_class_aclcheck(main, GetUserId(), ACL_SELECT) == ACLCHECK_OK) {
        return true;
    }
    for (int i = 0; call.result != nullptr && i < call.result->natts; ++i) {
        const AttrNumber column = get_attnum(live, NameStr(TupleDescAttr(call.result, i)->attname));
        if (!bms_is_member(i, call.unread) &&
            (column <= 0 ||
             pg_attribute_aclcheck(main, column, GetUserId(), ACL_SELECT) != ACLCHECK_OK)) {
            return false;
        }
    }
    return pg_attribute_aclcheck_all(main, GetUserId(), ACL_SELECT, ACLMASK_ANY) == ACLCHECK_OK;
}

// Returns the owner to read as. Anyone can call this function, with any object.
sql::Owner admit(const pg::Call& call) {
    const stored::Member live = live_of(call);
    for (const stored::Named& named : stored::named_with(call.arguments.function(), live.object)) {
        const stored::Member* member = named.find(stored::role::kLive);
        const stored::Member& main = named.main();
        if (!named.is_privileged || named.is_materialized() || member == nullptr ||
            member->object.objectId != live.object.objectId ||
            member->is_function() != live.is_function() ||
            main.is_function() != live.is_function() || !named.has_one_owner()) {
            continue;
        }
        if (main.is_function()) {
            // While planning nothing is run, so an audit hook is not told.
            if (!call.is_estimate) {
                pg::check_execute(main.object.objectId);
            } else if (pg::may_execute(main.object.objectId, GetUserId()) != ACLCHECK_OK) {
                aclcheck_error(ACLCHECK_NO_PRIV, OBJECT_FUNCTION, main.name());
            }
            check_parameters(call, live.object.objectId);
        } else if (!may_read(call, main.object.objectId, live.object.objectId)) {
            aclcheck_error(ACLCHECK_NO_PRIV, OBJECT_VIEW, main.name());
        }
        return {main.owner(), true};
    }
    ereport(ERROR, errcode(ERRCODE_INSUFFICIENT_PRIVILEGE),
            errmsg("object is not part of a hierarchy with privileged access"),
            errhint("All the objects of a hierarchy must have the same owner."));
}

const char* source_of(const pg::Call& call) {
    const stored::Member live = live_of(call);
    if (!live.is_function()) {
        return live.identity();
    }
    return psprintf("%s(%s)", sql::name_beside(live.object.objectId, live.name()),
                    sql::placeholders(call.params.count()));
}

struct GatePlan : sql::CallPlan {
    explicit GatePlan(const pg::Call& call) {
        const sql::Source& source = open_source(call, "source", source_of(call));
        rows::Offers offers;
        offers.add_source(source, [](const sql::Column&) { return true; });
        columns = rows::ColumnList(call, offers, reads);
        statement = &source.select(reads);
    }

    sql::SelectList reads;
    rows::ColumnList columns;
    const sql::Statement* statement = nullptr;
};

class Rows final : public pg::Cursor {
public:
    Rows(const rows::ColumnList& columns, const rows::RowStore& store)
        : store_(store), writer_(columns, store) {}

    bool next(Datum* values, bool* nulls) override {
        if (row_ == store_.size()) {
            return false;
        }
        writer_.write(row_++, &rows::kNull, values, nulls);  // no column is computed
        return true;
    }

    void rewind() override { row_ = 0; }

private:
    const rows::RowStore& store_;
    rows::RowWriter writer_;
    Id row_ = 0;
};

// The casts of the column list may be the reader's own functions, so they run only afterwards.
pg::Cursor& open(const pg::Call& call) {
    const GatePlan* plan = nullptr;
    rows::RowStore* store = nullptr;
    sql::as_owner(admit(call), [&] {
        plan = &sql::plan_for<GatePlan>(call);
        store = &make<rows::RowStore>(call.memory, plan->reads);
        plan->statement->run(call, {}, [&](TupleTableSlot* row) {
            store->add(row);
            return true;
        });
    });
    return make<Rows>(plan->columns, *store);
}

double estimate(const pg::Call& call) {
    double rows = 0;
    sql::as_owner(admit(call),
                  [&] { rows = sql::plan_for<GatePlan>(call).statement->access().rows; });
    return rows;
}

}  // namespace

HIERARCHY_SET_FUNCTION(hierarchy_privileged, kPrivilegedView, open, estimate)
HIERARCHY_SET_FUNCTION(hierarchy_privileged_call, kPrivilegedCall, open, estimate)

}  // namespace hierarchy::functions::for_privileged
