-- What the aggregate navigators read: parameters, CTEs, empty sources; and how they are scanned.
\i test/include/staff.sql
\pset null -
\set SHOW_CONTEXT never

-- Parameters reach both sources and every fragment. The chain is Cat 3, Dan 9, Eve 2.
SELECT * FROM hierarchy_descendants_aggregate('SELECT * FROM chart WHERE name <> $1',
    'sum(n * $2) AS sum, string_agg(name, $3) FILTER (WHERE n = $2) AS names,
     percentile_disc($4) WITHIN GROUP (ORDER BY id) AS top',
    'id = $5', 'generate_series(1, $5) n', 'n <= $2',
    params => ROW('Dan', 2, $$'$$::text, 1.0::float8, 3))
    AS t(sum bigint, names text, top int);
SELECT fraction, t.* FROM (VALUES (0.0::float8, 3), (1, 3), (1, 9), (NULL, 9)) v(fraction, start),
    hierarchy_ancestors_aggregate('chart',
        'percentile_disc($1) WITHIN GROUP (ORDER BY id) AS id_at, sum($2) AS sum', 'id = $2', 'name = $3',
        ROW(fraction, start, 'Eve')) AS t(start_id int, id_at int, sum bigint);

-- A parameter may fold the equality away
SELECT * FROM hierarchy_descendants_aggregate('chart', 'count(fact.id) AS n', 'false', 'staff',
    'node.id = CASE WHEN $1 THEN 5 ELSE boss END', with_total => true, params => ROW(true)) AS t(n bigint);

-- CTEs of the calling statement, with rows and without
PREPARE rolled(int, int) AS
WITH nodes AS (SELECT name, id, hierarchy_rank, hierarchy_tree_size, hierarchy_parent_rank,
                      hierarchy_level FROM chart WHERE hierarchy_rank >= $1),
     sales AS (SELECT n AS seller, n * 1.5 AS amount FROM generate_series($2, 11) n)
SELECT * FROM hierarchy_descendants_aggregate('$1',
    'sum(amount) AS sum, count(*) AS count, count(DISTINCT seller) AS sellers,
     array_agg(name) AS names, product(seller) AS product, mode() WITHIN GROUP (ORDER BY seller) AS mode',
    'hierarchy_level = 1', '$2', 'seller = id', true, true, true, true,
    ROW(ARRAY(SELECT n FROM nodes n), ARRAY(SELECT s FROM sales s)))
    AS t(hierarchy_aggregate_type int, name text, sum numeric, count bigint, sellers bigint,
         names text[], product numeric, mode int);
EXECUTE rolled(9, 10);
EXECUTE rolled(9, 99);
EXECUTE rolled(99, 10);
EXECUTE rolled(99, 99);
DEALLOCATE rolled;

-- Empty hierarchies
SELECT * FROM hierarchy_descendants_aggregate('TABLE chart LIMIT 0',
    'sum(id) AS sum, count(*) AS count, count(DISTINCT id) AS ids, array_agg(id) AS list',
    with_subtotal => true, with_balance => true, with_total => true)
    AS t(hierarchy_aggregate_type int, sum bigint, count bigint, ids bigint, list int[]);
SELECT * FROM hierarchy_ancestors_aggregate('TABLE chart LIMIT 0',
    'sum(id) AS sum, count(DISTINCT id) AS ids, array_agg(id) AS list') AS t(sum bigint, ids bigint, list int[]);

-- An empty array that does not tell its columns has no nodes, and is not enough for an added row
SELECT * FROM hierarchy_descendants_aggregate('$1', 'sum(id) AS sum', params => ROW('{}'::record[]))
    AS t(sum bigint);
SELECT * FROM hierarchy_ancestors_aggregate('$1', 'sum(id) AS sum', params => ROW('{}'::record[]))
    AS t(sum bigint);
SELECT * FROM hierarchy_descendants_aggregate('$1', 'sum(id) AS sum', with_total => true,
    params => ROW('{}'::record[])) AS t(sum bigint);

-- A measure that is not listed is not computed, nor one that a custom scan need not return
\set up 'hierarchy_descendants_aggregate($$chart$$, $$sum(1 / (id - 9)) AS bad, sum(id) AS good, array_agg(id) AS ids$$, $$id IN (3, 9)$$, with_total => true)'
\set down 'hierarchy_ancestors_aggregate($$chart$$, $$sum(1 / (id - 9)) AS bad, sum(id) AS good, array_agg(id) AS ids$$, $$id IN (3, 9)$$)'
SELECT ids, good FROM :up AS t(bad bigint, good bigint, ids int[]);
SELECT ids, good FROM :down AS t(bad bigint, good bigint, ids int[]);
SELECT count(*) FROM :up AS t(bad bigint);
SELECT * FROM ROWS FROM (:up AS (ids int[], good bigint)) WITH ORDINALITY;
SELECT * FROM ROWS FROM (:down AS (ids int[], good bigint)) WITH ORDINALITY;
SELECT good FROM ROWS FROM (:up AS (bad bigint, good bigint)) WITH ORDINALITY;
SELECT name FROM hierarchy_descendants_aggregate('chart', 'sum(fact.id) AS m', 'id = 3', 'staff',
    'boss = node.id') AS t(name text, m bigint);

-- Sorted by rank, the added rows are last, or first if NULLs are
SELECT hierarchy_rank FROM :up AS t(hierarchy_rank bigint) ORDER BY 1;
SELECT hierarchy_rank FROM :up AS t(hierarchy_rank bigint) ORDER BY 1 NULLS FIRST;
SELECT hierarchy_rank FROM :down AS t(hierarchy_rank bigint) ORDER BY 1;

-- A scan that is started again, from its middle too, gives the same rows
SELECT n, ARRAY(SELECT (good, ids) FROM :up AS t(good bigint, ids int[]) LIMIT n)
FROM unnest('{1, 3, 2}'::int[]) n;
SELECT n, ARRAY(SELECT t FROM hierarchy_ancestors_aggregate('chart',
                    'avg(id * 1.0) AS a, count(DISTINCT id % 2) AS b, array_agg(id) AS c', 'id IN (3, 9)')
                    AS t(a int, b bigint, c int[]) LIMIT n)
FROM unnest('{2, 4, 3}'::int[]) n;

-- A kept plan follows a change of the facts or of the aggregate
CREATE AGGREGATE pg_temp.fold(int) (sfunc = int4pl, stype = int);
PREPARE folded AS
SELECT * FROM hierarchy_descendants_aggregate('chart', 'pg_temp.fold(id) AS fold, sum(amount) AS sum',
    'id = 3', 'SELECT boss, id AS amount FROM staff', 'boss = id') AS t(fold text, sum text);
EXECUTE folded;
CREATE OR REPLACE AGGREGATE pg_temp.fold(int) (sfunc = int4mul, stype = int);
EXECUTE folded;
ALTER TABLE staff ALTER id TYPE numeric(4, 1);
EXECUTE folded;
DEALLOCATE folded;

DROP TABLE staff, chart;
