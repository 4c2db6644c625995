-- A lookup reads what it returns and the path above that, and a large one reads the table once.
\i test/include/generator_setup.sql
\i test/include/plans.sql
SET jit = off;

-- Node i has the children 4i - 2 to 4i + 1. Under 100 lie 4 + 16 + 64 nodes, and above it 4.
CREATE TABLE tree (id integer PRIMARY KEY, up integer, name text, pay integer) WITH (autovacuum_enabled = off);
INSERT INTO tree SELECT i, nullif((i + 2) / 4, 0), 'n' || i, i % 10 FROM generate_series(1, 20000) AS i;
CREATE INDEX ON tree (up);
ALTER TABLE tree ADD FOREIGN KEY (up) REFERENCES tree;
CREATE TABLE sales WITH (autovacuum_enabled = off) AS
SELECT 1 + i % 2000 * 10 AS seller, i % 7 AS amount FROM generate_series(1, 100000) AS i ORDER BY 1;
CREATE INDEX ON sales (seller);
SELECT hierarchy_create('live', 'tree'), hierarchy_create('stored', 'tree', storage => 'materialized'),
       hierarchy_create('cut', 'tree', start_where => 'id = $1', parameters => 'top integer');
CREATE VIEW plain AS TABLE tree;
ANALYZE tree, sales;

-- With the rows that the server itself has counted
CREATE FUNCTION cost_of(query text) RETURNS text LANGUAGE plpgsql AS $$
DECLARE
    counts CONSTANT text := $q$SELECT sum(seq_tup_read + coalesce(idx_tup_fetch, 0))
                               FROM pg_stat_xact_user_tables WHERE relname IN ('tree', 'stored__rows')$q$;
    before bigint;
    after bigint;
    reads text;
BEGIN
    PERFORM pg_temp.reads_of(query);  -- The planner looks into indexes too.
    EXECUTE counts INTO before;
    reads := pg_temp.reads_of(query);
    EXECUTE counts INTO after;
    RETURN format('%s (%s)', reads, CASE WHEN after - before < 200 THEN 'few'
                                         ELSE round((after - before) / 20000.0) || ' scan' END);
END $$;

SELECT query, cost_of('SELECT ' || query) FROM unnest(ARRAY[
    '* FROM hierarchy_descendants(NULL::tree, 100)',
    '* FROM hierarchy_descendants(NULL::tree, 100, 1, 1)',
    '* FROM hierarchy_ancestors(NULL::tree, 100)',
    $$* FROM hierarchy_ancestors(NULL::plain, 100, node_id => 'id', parent_id => 'up')$$,
    'hierarchy_contains(NULL::tree, 2, 100)',
    '* FROM hierarchy_descendants(NULL::tree, 1)',
    $$* FROM hierarchy_descendants(NULL::tree, 100, parent_id => 'up + 0')$$,
    'name FROM live_descendants(100)',
    'name, hierarchy_level, hierarchy_tree_size FROM live_descendants(100)',
    'hierarchy_is_leaf FROM live_descendants(100, 1, 1)',
    'name FROM live_ancestors(100)',
    'name FROM live_siblings(100)',
    'name FROM cut_ancestors(7, 100)',
    'hierarchy_rank FROM live_descendants(100)',
    'start_rank FROM live_descendants(100)',
    'hierarchy_tree_size FROM live_ancestors(100)',
    $$* FROM hierarchy_descendants('live', 'id IN (100, 101)', 0, 1) AS (name text)$$,
    $$* FROM hierarchy_descendants('live', $q$name = 'n100'$q$) AS (name text)$$,
    $$* FROM hierarchy_descendants('live', 'hierarchy_level = 7') AS (name text)$$,
    $$* FROM hierarchy_ancestors(hierarchy_query('tree'), 'id = $1', params => ROW(100)) AS (name text)$$,
    $$* FROM hierarchy_ancestors(hierarchy_query('tree', load => 'bulk'), 'id = 100') AS (name text)$$,
    $$* FROM hierarchy_descendants_aggregate('live', 'sum(pay) AS n', 'id = 100') AS (n bigint)$$,
    $$* FROM hierarchy_descendants_aggregate('stored', 'sum(pay) AS n', 'id = 100') AS (n bigint)$$,
    $$* FROM hierarchy_descendants_aggregate('live', 'sum(pay) AS n', 'id = 100', with_total => true) AS (n bigint)$$,
    $$* FROM hierarchy_ancestors_aggregate('live', 'max(name ORDER BY pay) AS n', NULL, 'id = 100') AS (n text)$$,
    $$* FROM hierarchy_ancestors_aggregate('stored', 'max(name) AS n', NULL, 'id = 100') AS (n text)$$,
    $$* FROM hierarchy_ancestors_aggregate('live', 'max(name) AS n', 'id = 100') AS (n text)$$,
    $$* FROM hierarchy_descendants_aggregate('live', 'sum(amount) AS n', 'id = 101', 'sales', 'seller = id') AS (n bigint)$$,
    $$* FROM hierarchy_descendants_aggregate('live', 'sum(amount) AS n', NULL, 'sales', 'seller = id') AS (n bigint)$$
    ]) AS query;

-- Many facts for each node are fetched in one index scan, with the same result.
CREATE TABLE postings AS SELECT 1 + i % 2000 AS account, i % 7 AS amount FROM generate_series(1, 200000) AS i ORDER BY 1;
CREATE INDEX ON postings (account);
ANALYZE postings;
BEGIN;
SELECT n, n = (SELECT sum(amount) FROM postings JOIN live_descendants(100) ON id = account)
FROM hierarchy_descendants_aggregate('live', 'sum(amount) AS n', 'id = 100', 'postings', 'id = account') AS (n bigint);
SELECT pg_stat_get_xact_tuples_fetched('postings'::regclass) + pg_stat_get_xact_tuples_fetched('postings_account_idx'::regclass)
       < 20000;
COMMIT;

-- A statement that writes walks too.
BEGIN;
SELECT pg_temp.reads_of('UPDATE tree SET pay = 0 FROM live_descendants(100) d WHERE d.id = tree.id');
ROLLBACK;

-- The text form of EXPLAIN ANALYZE
CREATE FUNCTION explained(query text) RETURNS SETOF text LANGUAGE plpgsql
AS $$BEGIN RETURN QUERY EXECUTE 'EXPLAIN (ANALYZE) ' || query; END$$;
SELECT regexp_replace(line, '\d+ kB', 'N kB') FROM explained('SELECT * FROM live_descendants(100)') AS line
WHERE line ~ 'Read|Peak';

-- A start node that no root reaches warns; a fault in another branch is not met.
BEGIN;
UPDATE tree SET up = 398 WHERE id = 25;
SELECT count(name) FROM live_descendants(100);
SELECT count(name) FROM live_descendants(200);
ROLLBACK;

-- The calling query may use workers.
SET parallel_setup_cost = 0;
SET parallel_tuple_cost = 0;
SET min_parallel_table_scan_size = 0;
SET enable_nestloop = off;
SET enable_mergejoin = off;
\set query 'SELECT count(*), (SELECT count(*) FROM hierarchy_descendants(NULL::tree, 1)) FROM sales WHERE amount = 0'
SELECT pg_temp.nodes_of(:'query') ~ 'Gather';
:query;
RESET ALL;
SET search_path = generator, public;

-- A long chain and a ladder of 2^60 paths
CREATE TABLE chain AS SELECT i AS node_id, i - 1 AS parent_id FROM generate_series(1, 200000) AS i;
CREATE TABLE ladder AS SELECT 2 * i + a AS node_id, 2 * i - 2 + b AS parent_id
FROM generate_series(1, 60) AS i, generate_series(0, 1) AS a, generate_series(0, 1) AS b;
CREATE INDEX ON chain (node_id);
CREATE INDEX ON chain (parent_id);
SELECT count(*), max(hierarchy_distance) FROM hierarchy_descendants(NULL::chain, 1);
SELECT count(*), min(hierarchy_distance) FROM hierarchy_ancestors(NULL::chain, 200000);
SELECT hierarchy_contains(NULL::chain, 0, 200000), hierarchy_contains(NULL::chain, -1, 200000);
SELECT count(*), max(hierarchy_distance) FROM hierarchy_descendants(NULL::ladder, 0);
SELECT count(*), min(hierarchy_distance) FROM hierarchy_ancestors(NULL::ladder, 120);

\i test/include/generator_teardown.sql
