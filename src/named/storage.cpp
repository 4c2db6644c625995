// The rows are in a table and not in a materialized view: a table can be rewritten in rank order
// without blocking its readers, and a dump keeps its rows as they are.
#include "named/storage.h"

#include "generator/query_text.h"
#include "named/navigators.h"
#include "sql/columns.h"
#include "sql/commands.h"

extern "C" {
#include "access/heapam.h"
#include "access/xact.h"
#include "utils/rls.h"
#include "utils/snapmgr.h"
}

namespace hierarchy::named {
namespace {

// An event trigger may enable row security on each new table, which would block our own writes.
// Nobody but the owner has any right to these tables, so it protects nothing.
void disable_row_security(const stored::Member& table) {
    if (check_enable_rls(table.id(), InvalidOid, true) != RLS_NONE) {
        sql::execute(
            psprintf("ALTER TABLE %s NO FORCE ROW LEVEL SECURITY, DISABLE ROW LEVEL SECURITY",
                     table.identity()));
    }
}

// A partitioned table may not be put in the database's own tablespace by name.
stored::Member add_anchor(Builder& builder, std::span<const rows::Offer> columns) {
    const char* command =
        psprintf("CREATE TABLE %s (%s) PARTITION BY LIST ((%s IS NULL AND %s IS NOT NULL))",
                 builder.name_of(stored::role::kAnchor), generator::column_definitions(columns),
                 sql::kRankName, builder.named().find(stored::role::kLive)->constant());
    stored::Member anchor{};
    sql::with_setting("default_tablespace", "",
                      [&] { anchor = builder.add_relation(stored::role::kAnchor, command); });
    return anchor;
}

// The rows are frozen, as those of a materialized view are. Otherwise a snapshot from before a
// replacement would find the old table gone and the new one empty.
void fill(const pg::Call& call, const stored::Member& rows, const stored::Member& live) {
    const sql::Source source({}, "source", live.identity());
    Relation table = table_open(rows.id(), RowExclusiveLock);
    BulkInsertState bulk = GetBulkInsertState();
    const CommandId command = GetCurrentCommandId(true);
    PushActiveSnapshot(GetTransactionSnapshot());
    source.whole().run({call.arguments, {}, call.memory}, {}, [&](TupleTableSlot* row) {
        table_tuple_insert(table, row, command, TABLE_INSERT_FROZEN, bulk);
        return true;
    });
    PopActiveSnapshot();
    FreeBulkInsertState(bulk);
    table_finish_bulk_insert(table, TABLE_INSERT_FROZEN);
    const bool has_indexes = RelationGetIndexList(table) != NIL;  // from an event trigger
    table_close(table, NoLock);
    CommandCounterIncrement();
    if (has_indexes) {
        sql::execute(psprintf("REINDEX TABLE %s", rows.identity()));
    }
}

}  // namespace

// Stored rows cannot follow each reader's row security.
sql::Owner storage_owner(const stored::Named& named) {
    return {named.find(stored::role::kRows)->owner(), named.is_privileged};
}

void check_unchanged(const pg::Call& call, const char* query, const char* detail) {
    if (!IsolationUsesXactSnapshot()) {
        return;
    }
    const auto& digest = make<sql::Statement>(
        call.params, query, std::span<const sql::Expression>(), sql::Statement::Options{});
    const auto read_in = [&](Snapshot snapshot) {
        const char* text = "";
        PushActiveSnapshot(snapshot);
        digest.run(call, {}, [&](TupleTableSlot* row) {
            pg::in_context(call.memory.context(), [&] {
                text = row->tts_isnull[0] ? "" : pg::as_text(row->tts_values[0], TEXTOID);
            });
            return true;
        });
        PopActiveSnapshot();
        return std::string_view(text);
    };
    if (read_in(GetTransactionSnapshot()) != read_in(GetLatestSnapshot())) {
        ereport(ERROR, errcode(ERRCODE_T_R_SERIALIZATION_FAILURE),
                errmsg("could not serialize access due to concurrent update"),
                errdetail("%s", detail));
    }
}

// A table that was truncated or rewritten looks empty to an earlier snapshot. Planning locks all
// that the source reads, but under REPEATABLE READ the snapshot may be too old already.
void prepare_to_store(const pg::Call& call, const stored::Named& named, bool is_key_parsed) {
    if (is_key_parsed) {
        sql::set_for_now("DateStyle", "ISO");
        sql::set_for_now("IntervalStyle", "postgres");
        sql::set_for_now("extra_float_digits", "1");
    }
    const sql::Source live({}, "source", named.find(stored::role::kLive)->identity());
    const List* read = live.whole().relations();
    check_unchanged(
        call,
        psprintf("SELECT array_agg(relfilenode ORDER BY oid)::text FROM pg_class "
                 "WHERE oid = ANY ('{%s}')",
                 sql::join(list_length(read), ",",
                           [&](int i) { return psprintf("%u", list_nth_oid(read, i)); })),
        "A table of the source has been truncated or rewritten since this transaction began.");
}

// The only way for a whole table to depend on another object, so that a dump keeps it and CASCADE
// follows it, is to be a partition of a table whose partition key names that object.
void add_storage(const pg::Call& call, Builder& builder, std::span<const rows::Offer> columns,
                 const links::Definition& definition) {
    const stored::Member anchor = add_anchor(builder, columns);
    const stored::Member rows = builder.add_relation(
        stored::role::kRows,
        psprintf("CREATE TABLE %s PARTITION OF %s (%s NOT NULL) DEFAULT",
                 builder.name_of(stored::role::kRows), anchor.identity(), sql::kRankName));
    set_replica_identity(anchor);

    // Default privileges would otherwise open a way round the grants on the hierarchy.
    for (const stored::Member& table : {anchor, rows}) {
        revoke_all(table);
        disable_row_security(table);
    }
    sql::as_owner(storage_owner(builder.named()), [&] {
        prepare_to_store(call, builder.named(), parses_key(definition, true));
        fill(call, rows, *builder.named().find(stored::role::kLive));
    });

    const sql::Expression& node_id = definition.association.node_id;
    const bool can_sort =
        OidIsValid(rows::KeyType::of(node_id.type, node_id.collation, "node_id").less);
    sql::execute(psprintf("ALTER TABLE %s ADD PRIMARY KEY (%s)", rows.identity(), sql::kRankName));
    sql::execute(psprintf("CREATE INDEX ON %s USING %s (node_id)", rows.identity(),
                          can_sort ? "btree" : "hash"));
    sql::execute(psprintf("ANALYZE %s", rows.identity()));

    // The subquery keeps the view from being written to.
    builder.add_view(stored::role::kMain, columns, "",
                     psprintf("SELECT * FROM (SELECT * FROM %s) AS hierarchy", rows.identity()));
}

}  // namespace hierarchy::named
