-- Deep, wide and explosive graphs, the limits, and cancel.
\i test/include/generator_setup.sql

\set chain '''SELECT i, nullif(i - 1, 0) AS up FROM (SELECT generate_series(1, $1)) AS t(i)'', ''i'', ''up'''
\set columns '(i integer, hierarchy_rank bigint, hierarchy_tree_size bigint, hierarchy_parent_rank bigint, hierarchy_level integer)'

SELECT count(*), bool_and(hierarchy_rank = i AND hierarchy_level = i AND hierarchy_parent_rank = i - 1
                          AND hierarchy_tree_size = 1000001 - i)
FROM hierarchy(:chain, params => ROW(1000000)) AS :columns;

SELECT count(*), max(hierarchy_tree_size), bool_and(i = 0 OR hierarchy_rank = 1000002 - i AND hierarchy_level = 2)
FROM hierarchy('SELECT i, CASE WHEN i > 0 THEN 0 END AS up FROM (SELECT generate_series(0, 1000000)) AS t(i)',
               'i', 'up', siblings_order_by => 'i DESC') AS :columns;

-- One long island
SELECT count(*), max(hierarchy_level)
FROM hierarchy('SELECT i, i % 200000 + 1 AS up FROM generate_series(1, 200000) i', 'i', 'up', 'false',
               orphans => 'root', cycles => 'breakup') AS :columns;

-- A ladder: two nodes on each of 60 rungs, each under both nodes of the rung above
CREATE TABLE ladder AS
SELECT DISTINCT 2 * rung + side AS node_id, CASE rung WHEN 1 THEN 0 ELSE 2 * rung - 2 + above END AS parent_id
FROM generate_series(1, 60) AS rung, generate_series(0, 1) AS side, generate_series(0, 1) AS above
UNION ALL SELECT 0, NULL;
SELECT regexp_replace(outline($$'ladder', $$ || allowing), 'least [0-9]{9,}', 'least N')
FROM unnest(ARRAY[$$multiple_parents => 'allowed'$$, $$cycles => 'breakup'$$]) AS allowing;
SELECT left(outline($$'ladder'$$), 5);
SELECT count(*), max(hierarchy_level) FROM hierarchy(NULL::ladder, spantree => true);
SELECT count(*) = 2 ^ 11 - 1 FROM hierarchy(NULL::ladder, multiple_parents => 'allowed', depth => 10);
SELECT problem, count(*) FROM hierarchy_check('ladder') GROUP BY 1;

SHOW hierarchy.max_rows;
SHOW hierarchy.max_memory;
SET hierarchy.max_rows = 8;
SELECT outline($$'staff', 'id', 'boss'$$);
SET hierarchy.max_rows = 7;
SELECT outline($$'staff', 'id', 'boss'$$);
SELECT outline($$'staff', 'id', 'boss', 'id = 5'$$);
RESET hierarchy.max_rows;

-- Rows count as memory, and so do all the paths together.
SET hierarchy.max_memory = '4MB';
\set VERBOSITY sqlstate
SELECT count(i) FROM hierarchy(:chain, params => ROW(1000000)) AS (i integer);
SELECT count(i) FROM hierarchy(:chain, params => ROW(5000)) AS (i integer);
\set VERBOSITY default
SELECT count(hierarchy_path) FROM hierarchy(:chain, params => ROW(5000)) AS (hierarchy_path integer[]);
RESET hierarchy.max_memory;

-- A cycle at the foot of the ladder is found without walking the paths.
INSERT INTO ladder VALUES (0, 121);
SELECT left(outline($$'ladder', multiple_parents => 'allowed'$$), 5);

-- With each of 14 nodes under every other, the paths must be counted one by one. That can be cancelled.
SET hierarchy.max_rows = 2000000000;
SET statement_timeout = '200ms';
SELECT count(*) FROM hierarchy('SELECT a, b FROM generate_series(1, 14) a, generate_series(1, 14) b',
                               'a', 'b', 'a = 1 AND b = 1', cycles => 'breakup') AS (a integer);
RESET statement_timeout;
RESET hierarchy.max_rows;

-- Calls leave no memory behind, whether they end, fail or are abandoned.
CREATE FUNCTION memory_after(calls integer) RETURNS numeric LANGUAGE plpgsql AS $$
BEGIN
    FOR i IN 1..calls LOOP
        PERFORM FROM hierarchy(NULL::staff, 'id', 'boss', load => 'incremental');
        PERFORM FROM hierarchy(NULL::staff, 'id', 'boss') LIMIT 1;
        BEGIN
            PERFORM FROM hierarchy(NULL::staff, 'id', 'boss', 'true');
        EXCEPTION WHEN cardinality_violation THEN
        END;
    END LOOP;
    RETURN (SELECT sum(used_bytes) FROM pg_backend_memory_contexts);
END $$;
SELECT memory_after(20) AS before \gset
SELECT memory_after(1000) - :before < 50000;

\i test/include/generator_teardown.sql
