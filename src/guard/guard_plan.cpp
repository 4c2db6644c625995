// The guard reads its table below the executor, so no planner finds an index for it. This file
// resolves the trigger's keys once, maps them to the columns of each partition, and picks for each
// key an index whose first columns compare as the key does.
#include "guard/guard_plan.h"

#include "generator/association.h"
#include "named/owner.h"

extern "C" {
#include "access/genam.h"
#include "access/stratnum.h"
#include "access/sysattr.h"
#include "access/table.h"
#include "access/tableam.h"
#include "catalog/partition.h"
#include "catalog/pg_am.h"
#include "catalog/pg_inherits.h"
#include "catalog/pg_trigger.h"
#include "utils/fmgroids.h"
#include "utils/rel.h"
#include "utils/rls.h"
}

namespace hierarchy::guard {
namespace {

Node* without_relabeling(void* expression) {
    auto* bare = static_cast<Node*>(expression);
    while (IsA(bare, RelabelType)) {
        bare = reinterpret_cast<Node*>(castNode(RelabelType, bare)->arg);
    }
    return bare;
}

// Integers of any size are passed alike, so they need no cast, and an index can compare them.
Expr* part_of(const pg::Source& source, const pg::Expression& written, const pg::KeyType& type) {
    const bool is_integer = type.type == INT4OID || type.type == INT8OID;
    const Query* query = source.analyze((is_integer ? written : written.cast_to(type.type)).sql);
    Expr* part = expression_planner(linitial_node(TargetEntry, query->targetList)->expr);
    if (query->hasSubLinks || contain_mutable_functions(reinterpret_cast<Node*>(part)) ||
        pg::any_node(reinterpret_cast<Node*>(part), [](Node* node) {
            return IsA(node, Var) && castNode(Var, node)->varattno <= 0;
        })) {
        ereport(ERROR, errcode(ERRCODE_INVALID_OBJECT_DEFINITION),
                errmsg("the keys of hierarchy_no_cycles must be columns, or immutable expressions "
                       "of columns"));
    }
    return part;
}

// Those of the index's first columns that are parts of the key, and are compared as the key is.
pg::Array<Side::Column> usable_columns(Relation index, const List* parts,
                                       std::span<const pg::KeyType> types) {
    pg::Array<Side::Column> columns;
    const List* expressions = RelationGetIndexExpressions(index);
    for (int i = 0, next_expression = 0;
         i < IndexRelationGetNumberOfKeyAttributes(index) && columns.count() == i; ++i) {
        const AttrNumber number = index->rd_index->indkey.values[i];
        const Node* computed =
            number == 0 ? without_relabeling(list_nth(expressions, next_expression++)) : nullptr;
        for (int part = 0; part < list_length(parts) && columns.count() == i; ++part) {
            Node* own = without_relabeling(list_nth(parts, part));
            const pg::KeyType& type = types[part];
            const Oid collation = index->rd_indcollation[i];
            Oid left = InvalidOid;
            Oid right = InvalidOid;
            op_input_types(type.equal, &left, &right);
            const Oid comparison = get_opfamily_member(
                index->rd_opfamily[i], index->rd_opcintype[i], right, BTEqualStrategyNumber);
            if ((computed != nullptr ? equal(own, computed)
                                     : IsA(own, Var) && castNode(Var, own)->varattno == number) &&
                OidIsValid(comparison) && op_in_opfamily(type.equal, index->rd_opfamily[i]) &&
                (collation == type.collation || (get_collation_isdeterministic(collation) &&
                                                 get_collation_isdeterministic(type.collation)))) {
                columns.add({part, get_opcode(comparison), right, collation});
            }
        }
    }
    return columns;
}

Side side_of(Relation table, List* parts, std::span<const pg::KeyType> types) {
    Side side;
    side.parts = parts;
    const List* indexes = RelationGetIndexList(table);
    for (int i = 0; i < list_length(indexes); ++i) {
        Relation index = index_open(list_nth_oid(indexes, i), AccessShareLock);
        if (index->rd_rel->relam == BTREE_AM_OID && index->rd_index->indisvalid &&
            RelationGetIndexPredicate(index) == NIL) {
            if (const auto columns = usable_columns(index, parts, types);
                columns.size() > side.columns.size()) {
                side.index = RelationGetRelid(index);
                side.columns = columns;
            }
        }
        index_close(index, NoLock);
    }
    return side;
}

Bitmapset* columns_in(List* nodes, List* parents) {
    Bitmapset* columns = nullptr;
    pull_varattnos(reinterpret_cast<Node*>(list_concat_copy(nodes, parents)), 1, &columns);
    return columns;
}

// The guard reads heap tuple headers to tell row versions apart, so it needs a heap table.
void check_storage(Relation table) {
    if (table->rd_tableam != GetHeapamTableAmRoutine()) {
        ereport(ERROR, errcode(ERRCODE_FEATURE_NOT_SUPPORTED),
                errmsg("hierarchy_no_cycles cannot guard \"%s\"", RelationGetRelationName(table)),
                errdetail("It works only on local tables with the access method heap."));
    }
}

// A trigger's arguments have no names, so the generator's hints about keys would not parse there.
void add_key_hint(void* /*unused*/) {
    if (geterrcode() == ERRCODE_UNDEFINED_COLUMN || geterrcode() == ERRCODE_AMBIGUOUS_COLUMN) {
        errhint(
            "Create the trigger again with the node key and the parent key, as in "
            "hierarchy_no_cycles('id', 'manager_id') or hierarchy_no_cycles('\"ID\"', "
            "'\"Boss\"').");
    }
}

generator::Association keys_of(const Trigger& trigger, pg::Source& source) {
    const bool is_given = trigger.tgnargs == 2;
    ErrorContextCallback callback{error_context_stack, add_key_hint, nullptr};
    error_context_stack = &callback;
    const auto keys = generator::Association::of_keys(
        source, is_given ? trigger.tgargs[0] : nullptr, is_given ? trigger.tgargs[1] : nullptr);
    error_context_stack = callback.previous;
    return keys;
}

}  // namespace

Origin origin_of(Oid trigger) {
    Relation catalog = table_open(TriggerRelationId, AccessShareLock);
    Origin origin{};
    while (OidIsValid(trigger)) {
        ScanKeyData key;
        ScanKeyInit(&key, Anum_pg_trigger_oid, BTEqualStrategyNumber, F_OIDEQ,
                    ObjectIdGetDatum(trigger));
        SysScanDesc scan = systable_beginscan(catalog, TriggerOidIndexId, true, nullptr, 1, &key);
        HeapTuple tuple = systable_getnext(scan);
        if (!HeapTupleIsValid(tuple)) {
            elog(ERROR, "could not find trigger %u", trigger);
        }
        const auto* form = reinterpret_cast<Form_pg_trigger>(GETSTRUCT(tuple));
        const bool is_first_copy = !OidIsValid(origin.trigger) && OidIsValid(form->tgparentid);
        origin = {trigger, form->tgrelid,
                  is_first_copy ? HeapTupleHeaderGetXmin(tuple->t_data) : origin.copied_by};
        trigger = form->tgparentid;
        systable_endscan(scan);
    }
    table_close(catalog, AccessShareLock);
    return origin;
}

// The keys are read with the owner's rights and a fixed search path, since they will be evaluated
// for rows that the writer may not see.
Plan::Plan(const pg::Call& call) : table(origin_of(call.subject).relation) {
    const Trigger& trigger = *call.arguments.trigger()->tg_trigger;
    if (trigger.tgnargs != 0 && trigger.tgnargs != 2) {
        pg::refuse_argument("hierarchy_no_cycles takes node_id and parent_id, or no arguments",
                            "Write a composite key as one string, such as 'tenant, id'.");
    }
    Relation top = table_open(table, AccessShareLock);
    List* nodes = NIL;
    List* parents = NIL;
    named::as_owner({top->rd_rel->relowner, true}, [&] {
        pg::Source source({}, "source",
                          quote_qualified_identifier(get_namespace_name(RelationGetNamespace(top)),
                                                     RelationGetRelationName(top)));
        const generator::Association association = keys_of(trigger, source);
        for (const generator::KeyPart& part : association.parts) {
            types.add(part.type);
            nodes = lappend(nodes, part_of(source, part.node, part.type));
            parents = lappend(parents, part_of(source, part.parent, part.type));
        }
    });
    key_columns = columns_in(nodes, parents);

    const List* members = top->rd_rel->relkind == RELKIND_PARTITIONED_TABLE
                              ? find_all_inheritors(table, AccessShareLock, nullptr)
                              : lappend_oid(NIL, table);
    for (int i = 0; i < list_length(members); ++i) {
        Relation member = table_open(list_nth_oid(members, i), NoLock);
        if (member->rd_rel->relkind != RELKIND_PARTITIONED_TABLE) {
            check_storage(member);
            List* own_nodes = map_partition_varattnos(nodes, 1, member, top);
            List* own_parents = map_partition_varattnos(parents, 1, member, top);
            const Leaf& added = leaves.add(
                {RelationGetRelid(member), side_of(member, own_nodes, types),
                 side_of(member, own_parents, types), columns_in(own_nodes, own_parents)});
            // Through an index on the tenant alone, say, each probe would read a whole tenant.
            has_node_index = has_node_index && added.node.columns.size() == types.size();
            has_parent_index = has_parent_index && added.parent.columns.size() == types.size();
        }
        lock_with(RelationGetRelid(member));
        table_close(member, NoLock);
    }
    table_close(top, NoLock);
}

const Leaf& Plan::leaf(Oid relation) const {
    const Leaf* found = std::ranges::find(leaves, relation, &Leaf::relation);
    if (found == leaves.end()) {
        ereport(ERROR, errcode(ERRCODE_OBJECT_NOT_IN_PREREQUISITE_STATE),
                errmsg("table \"%s\" is being detached", get_rel_name(relation)));
    }
    return *found;
}

bool Plan::may_show_keys() const {
    bool may_read = true;
    for (int i = -1; (i = bms_next_member(key_columns, i)) >= 0;) {
        may_read = may_read && pg_attribute_aclcheck(table, i + FirstLowInvalidHeapAttributeNumber,
                                                     GetUserId(), ACL_SELECT) == ACLCHECK_OK;
    }
    return (may_read || pg_class_aclcheck(table, GetUserId(), ACL_SELECT) == ACLCHECK_OK) &&
           check_enable_rls(table, InvalidOid, true) != RLS_ENABLED;
}

}  // namespace hierarchy::guard
