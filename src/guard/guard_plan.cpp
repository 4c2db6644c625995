// The guard reads its table below the executor, so no planner finds an index for it. This file
// maps the trigger's keys to the columns of each partition, and picks for each key an index whose
// first columns compare as the key does.
#include "guard/guard_plan.h"

#include "pg/catalogs.h"

extern "C" {
#include "access/sysattr.h"
#include "access/tableam.h"
#include "catalog/partition.h"
#include "catalog/pg_am.h"
#include "catalog/pg_inherits.h"
#include "catalog/pg_trigger.h"
}

namespace hierarchy::guard {
namespace {

// The trigger's row in the catalog. The executor's copy may be older, and a plan outlasts it.
HeapTuple trigger_tuple(Oid trigger) {
    const auto rows =
        pg::catalog_rows(TriggerRelationId, TriggerOidIndexId, {{Anum_pg_trigger_oid, trigger}});
    if (rows.empty()) {
        elog(ERROR, "could not find trigger %u", trigger);
    }
    return rows[0];
}

GuardCall call_in(HeapTuple tuple) {
    Relation catalog = table_open(TriggerRelationId, AccessShareLock);
    const auto* form = reinterpret_cast<Form_pg_trigger>(GETSTRUCT(tuple));
    bool is_null = false;
    const bytea* strings = DatumGetByteaPP(
        heap_getattr(tuple, Anum_pg_trigger_tgargs, RelationGetDescr(catalog), &is_null));
    table_close(catalog, AccessShareLock);
    List* arguments = NIL;
    const char* next = VARDATA_ANY(strings);
    for (int i = 0; i < form->tgnargs; ++i) {
        arguments = lappend(arguments, makeString(pstrdup(next)));
        next += std::strlen(next) + 1;
    }
    const auto symbol = pg::cached_value(PROCOID, form->tgfoid, Anum_pg_proc_prosrc);
    return GuardCall::of(symbol.has_value() ? TextDatumGetCString(*symbol) : "", arguments);
}

// The copies of a trigger on partitions have its name.
bool fires_for_every_insert(Relation leaf, const char* name) {
    const TriggerDesc* all = leaf->trigdesc;
    return all != nullptr &&
           std::any_of(
               all->triggers, all->triggers + all->numtriggers, [&](const Trigger& trigger) {
                   return same_text(trigger.tgname, name) && TRIGGER_FOR_INSERT(trigger.tgtype) &&
                          trigger.tgqual == nullptr && trigger.tgenabled == TRIGGER_FIRES_ON_ORIGIN;
               });
}

// A key over the columns that one of the table's leaves stores.
List* parts_in(Relation leaf, Relation table, List* parts) {
    return pg::expand_virtual_columns(map_partition_varattnos(parts, 1, leaf, table), leaf);
}

// A virtual column may be computed from tableoid too, which no update changes.
Array<AttrNumber> stored_columns_in(List* parts) {
    Array<AttrNumber> columns;
    for (const int i : members_of(columns_in(as_node(parts)))) {
        if (const AttrNumber column = i + FirstLowInvalidHeapAttributeNumber; column > 0) {
            columns.add(column);
        }
    }
    return columns;
}

// Folding constants calls functions, so this is done as the writer.
List* folded(const List* parts, const char* guard) {
    List* result = NIL;
    for (Expr* part : items_of<Expr>(parts)) {
        result = lappend(result, expression_planner(part));
    }
    if (contain_mutable_functions(as_node(result))) {
        refuse_key_form(guard);
    }
    return result;
}

bool are_columns(const List* parts) {
    bool are_all = true;
    for (const Node* part : items_of<Node>(parts)) {
        are_all = are_all && IsA(without_relabeling(part), Var);
    }
    return are_all;
}

// The column that the part equals unless it is NULL, as for up and for nullif(up, 0); or 0.
AttrNumber column_behind(Node* part) {
    if (IsA(part, NullIfExpr)) {
        part = without_relabeling(linitial(castNode(NullIfExpr, part)->args));
    }
    return IsA(part, Var) ? castNode(Var, part)->varattno : 0;
}

// Those of the index's first columns that are parts of the key, and are compared as the key is.
Array<Side::Column> usable_columns(Relation index, const List* parts,
                                   std::span<const rows::KeyType> types) {
    Array<Side::Column> columns;
    const List* expressions = RelationGetIndexExpressions(index);
    for (int i = 0, next_expression = 0;
         i < IndexRelationGetNumberOfKeyAttributes(index) && columns.count() == i; ++i) {
        const AttrNumber number = index->rd_index->indkey.values[i];
        const Node* computed =
            number == 0 ? without_relabeling(list_nth(expressions, next_expression++)) : nullptr;
        for (int part = 0; part < list_length(parts) && columns.count() == i; ++part) {
            Node* own = without_relabeling(list_nth(parts, part));
            const rows::KeyType& type = types[part];
            const Oid collation = index->rd_indcollation[i];
            Oid left = InvalidOid;
            Oid right = InvalidOid;
            op_input_types(type.equal, &left, &right);
            const Oid comparison = get_opfamily_member(
                index->rd_opfamily[i], index->rd_opcintype[i], right, BTEqualStrategyNumber);
            if ((computed != nullptr ? equal(own, computed) : column_behind(own) == number) &&
                OidIsValid(comparison) && op_in_opfamily(type.equal, index->rd_opfamily[i]) &&
                agree_on_equality(collation, type.collation)) {
                columns.add({part, get_opcode(comparison), right, collation});
            }
        }
    }
    return columns;
}

Side side_of(Relation table, List* parts, std::span<const rows::KeyType> types) {
    Side side{parts, InvalidOid, {}};
    for (const Oid id : oids_of(RelationGetIndexList(table))) {
        Relation index = index_open(id, AccessShareLock);
        if (index->rd_rel->relam == BTREE_AM_OID && index->rd_index->indisvalid &&
            RelationGetIndexPredicate(index) == NIL) {
            if (const auto columns = usable_columns(index, parts, types);
                columns.size() > side.columns.size()) {
                side = {parts, id, columns};
            }
        }
        index_close(index, NoLock);
    }
    return side;
}

// The guard reads heap tuple headers to tell row versions apart, so it needs a heap table.
void check_storage(Relation table, const char* guard) {
    if (table->rd_tableam != GetHeapamTableAmRoutine()) {
        ereport(ERROR, errcode(ERRCODE_FEATURE_NOT_SUPPORTED),
                errmsg("%s cannot guard \"%s\"", guard, RelationGetRelationName(table)),
                errdetail("It works only on local tables with the access method heap."));
    }
}

// Locks the table's partitions, and returns the tables that hold its rows.
List* lock_leaves(Relation table, GuardPlan& plan) {
    const List* members = table->rd_rel->relkind == RELKIND_PARTITIONED_TABLE
                              ? find_all_inheritors(plan.table, AccessShareLock, nullptr)
                              : lappend_oid(NIL, plan.table);
    List* leaves = NIL;
    for (const Oid member : oids_of(members)) {
        plan.lock_with(member);
        if (get_rel_relkind(member) != RELKIND_PARTITIONED_TABLE) {
            leaves = lappend_oid(leaves, member);
        }
    }
    return leaves;
}

}  // namespace

Origin origin_of(Oid trigger) {
    Origin origin{};
    while (OidIsValid(trigger)) {
        HeapTuple tuple = trigger_tuple(trigger);
        const auto* form = reinterpret_cast<Form_pg_trigger>(GETSTRUCT(tuple));
        const bool is_first_copy = !OidIsValid(origin.trigger) && OidIsValid(form->tgparentid);
        origin = {trigger, form->tgrelid,
                  is_first_copy ? HeapTupleHeaderGetXmin(tuple->t_data) : origin.copied_by};
        trigger = form->tgparentid;
    }
    return origin;
}

GuardPlan::GuardPlan(const pg::Call& call) : table(origin_of(call.subject).relation) {
    Relation top = table_open(table, AccessShareLock);
    HeapTuple trigger = trigger_tuple(call.subject);
    const char* name = NameStr(reinterpret_cast<Form_pg_trigger>(GETSTRUCT(trigger))->tgname);
    const GuardCall guard = call_in(trigger);
    const Keys keys = Keys::of(top, guard);
    const List* members = lock_leaves(top, *this);
    max_depth = guard.max_depth;
    types = keys.types;
    key_columns = columns_in(keys.all_parts());
    objection = objection_to(keys, top, members);

    for (const Oid id : oids_of(members)) {
        Relation member = table_open(id, NoLock);
        check_storage(member, guard.function);
        List* parts = parts_in(member, top, castNode(List, keys.all_parts()));
        if (search_path == nullptr && !are_columns(parts)) {
            search_path = search_path_of(keys.schemas_for_bodies(top));
        }
        const auto side_for = [&](const KeyParts& key, bool& has_index) {
            const Side side =
                side_of(member, folded(parts_in(member, top, key.compared), guard.function), types);
            // Through an index on the tenant alone, say, each probe would read a whole tenant.
            has_index = has_index && side.columns.size() == types.size();
            return side;
        };
        Leaf& added = leaves.add({id, {}, {}, stored_columns_in(parts)});
        if (objection.detail == nullptr) {
            evaluating([&] {
                added.node = side_for(keys.sides[0], has_node_index);
                for (const KeyParts& parent : std::span(keys.sides).subspan(1)) {
                    added.parents.add(side_for(parent, has_parent_index));
                }
            });
        }
        checks_every_insert = checks_every_insert && fires_for_every_insert(member, name);
        table_close(member, NoLock);
    }
    table_close(top, NoLock);
}

const Leaf& GuardPlan::leaf(Oid relation) const {
    const Leaf* found = std::ranges::find(leaves, relation, &Leaf::relation);
    if (found == leaves.end()) {
        ereport(ERROR, errcode(ERRCODE_OBJECT_NOT_IN_PREREQUISITE_STATE),
                errmsg("table \"%s\" is being detached", get_rel_name(relation)));
    }
    return *found;
}

bool GuardPlan::has_links_of(const GuardPlan& other) const {
    const auto is_same_type = [](const rows::KeyType& a, const rows::KeyType& b) {
        return a.type == b.type && a.collation == b.collation && a.equal == b.equal;
    };
    const auto is_same_side = [](const Side& a, const Side& b) { return equal(a.parts, b.parts); };
    const auto is_same_leaf = [&](const Leaf& a, const Leaf& b) {
        return a.relation == b.relation && is_same_side(a.node, b.node) &&
               std::ranges::equal(a.parents, b.parents, is_same_side);
    };
    return has_node_index == other.has_node_index && has_parent_index == other.has_parent_index &&
           max_depth == other.max_depth && checks_every_insert == other.checks_every_insert &&
           std::ranges::equal(types, other.types, is_same_type) &&
           std::ranges::equal(leaves, other.leaves, is_same_leaf);
}

}  // namespace hierarchy::guard
