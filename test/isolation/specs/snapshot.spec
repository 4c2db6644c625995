# A call that reads its source with many queries sees one moment, in READ COMMITTED too.
#
# The reader stops at node 2 until the writer has moved 4 from under 2 to under 3, and 7 from under
# 5 to under 2. A load that saw some of that would lose a subtree or hold it twice.

setup
{
    CREATE TABLE edges (node_id, parent_id) AS
    VALUES (1, NULL), (2, 1), (3, 1), (4, 2), (5, 3), (6, 4), (7, 5), (8, 7);
    CREATE INDEX ON edges (parent_id);
    CREATE VIEW live AS
    SELECT * FROM hierarchy('edges')
        AS (node_id integer, hierarchy_rank bigint, hierarchy_tree_size bigint,
            hierarchy_parent_rank bigint, hierarchy_level integer);
    CREATE TABLE tree AS TABLE live;
    CREATE INDEX ON tree (hierarchy_rank);

    CREATE FUNCTION pause(id integer, at integer) RETURNS boolean LANGUAGE sql STABLE AS
    'SELECT id <> at OR pg_advisory_xact_lock_shared(1) IS NOT NULL';
}

teardown
{
    DROP VIEW live;
    DROP TABLE edges, tree;
    DROP FUNCTION pause;
}

session reader
setup { SET enable_seqscan = off; }
step load
{
    SELECT string_agg(hierarchy_path::text, ' ') AS paths
    FROM hierarchy('SELECT * FROM edges WHERE pause(node_id, 2)', load => 'incremental')
        AS (hierarchy_path integer[]);
}
step climb
{
    SELECT string_agg(node_id::text, ' ') AS ancestors
    FROM hierarchy_ancestors('tree', 'node_id = 8 AND pause(node_id, 8)') AS (node_id integer);
}
step join_facts
{
    SELECT string_agg(node_id || ':' || n, ' ') AS edges_below
    FROM hierarchy_descendants_aggregate('SELECT * FROM tree WHERE pause(node_id, 2)',
        'count(fact.node_id) AS n', NULL, 'edges', 'fact.parent_id = node.node_id')
        AS (node_id integer, n bigint);
}
step declare
{
    BEGIN;
    DECLARE paths CURSOR FOR
    SELECT string_agg(hierarchy_path::text, ' ') AS paths
    FROM hierarchy('edges', load => 'incremental') AS (hierarchy_path integer[]);
}
step fetch { FETCH paths; }
step commit { COMMIT; }

session writer
step hold { BEGIN; DO 'BEGIN PERFORM pg_advisory_xact_lock(1); END'; }
step move
{
    UPDATE edges SET parent_id = CASE node_id WHEN 4 THEN 3 ELSE 2 END WHERE node_id IN (4, 7);
    DELETE FROM tree;
    INSERT INTO tree TABLE live;
    COMMIT;
}

permutation hold load move load
permutation hold climb move climb
permutation hold join_facts move join_facts
permutation hold declare move fetch commit
