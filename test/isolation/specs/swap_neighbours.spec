# Statements that wait for a row form's table, other than a plain query that names it. The table has
# the chain 1, 2, 3, and the one that takes its name is empty.

setup
{
    CREATE TABLE chain AS SELECT i AS node_id, nullif(i - 1, 0) AS parent_id FROM generate_series(1, 3) AS i;
    CREATE TABLE tally AS SELECT 0 AS n;
    CREATE VIEW has_3 AS SELECT hierarchy_contains(NULL::chain, 1, 3);
    CREATE VIEW size AS SELECT count(*) FROM hierarchy_descendants(NULL::chain, 1);
}

teardown
{
    SET client_min_messages = warning;
    DROP TABLE IF EXISTS chain, chain_old, tally CASCADE;
}

session writer
step swap { BEGIN; ALTER TABLE chain RENAME TO chain_old; CREATE TABLE chain (LIKE chain_old); }
step rename { BEGIN; ALTER TABLE chain RENAME TO chain_old; }
step give { BEGIN; ALTER TABLE chain OWNER TO pg_database_owner; }
step commit { COMMIT; }

session reader
setup { LOAD 'hierarchy'; }
step write { UPDATE tally SET n = 100 + (SELECT count(*) FROM hierarchy_descendants(NULL::chain, 1)); }
step explain
{
    UPDATE tally SET n = n + 1;
    EXPLAIN (ANALYZE) UPDATE tally SET n = n + 10 FROM hierarchy_descendants(NULL::chain, 1);
}
step has_3 { TABLE has_3; }
step size { TABLE size; }
step tally { TABLE tally; }

# Its call loads the library.
session newcomer
step fields { SELECT count((node).node_id) FROM hierarchy_descendants(NULL::chain, 1); }

# A write counts the new table's rows, and leaves no table open.
permutation swap write commit tally

# The statement before an EXPLAIN does not run in its place.
permutation swap explain commit tally

# A view stays with the table that it was made on, as any view does.
permutation swap has_3 commit
permutation swap size commit
permutation rename has_3 commit

# A new owner is no reason to run the statement again.
permutation give fields commit
