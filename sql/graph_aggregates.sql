-- hierarchy_descendants_aggregate over a graph: each descendant counts once.
\i test/include/staff.sql
\i test/include/plans.sql
\pset null ~
SET jit = off;
CREATE TABLE packages (name text PRIMARY KEY, size integer);
CREATE TABLE needs (package text REFERENCES packages, needed text REFERENCES packages);
INSERT INTO packages VALUES ('app', 1), ('a', 1), ('b', 1), ('lib', 100);
INSERT INTO needs VALUES ('app', 'a'), ('app', 'b'), ('a', 'lib'), ('b', 'lib');
SELECT hierarchy_graph_query('needs', 'needed', 'package') AS graph \gset
\set call 'hierarchy_descendants_aggregate(:''graph'', ''sum(size) AS total, string_agg(name, $$ $$) AS names'', with_total => true) AS (name text, total bigint, names text)'

-- Two ways lead from app to lib
SELECT * FROM :call;

-- A repeated link, a self-link, a cycle, and a package without links
INSERT INTO packages VALUES ('doc', NULL);
INSERT INTO needs VALUES ('app', 'a'), ('b', 'b'), ('lib', 'a');
SELECT * FROM :call;

-- No nodes, and no selected ones
SELECT * FROM hierarchy_descendants_aggregate(hierarchy_graph_query('needs', 'needed', 'package', 'false'),
    'count(*) AS n, max(size) AS most, count(DISTINCT size) AS sizes', with_total => true) AS (n bigint, most integer, sizes bigint);
SELECT * FROM hierarchy_descendants_aggregate(:'graph', 'count(*) AS n', 'false', group_by => 'size') AS (n bigint);

-- A tree given as a graph gives the tree's totals
CREATE FUNCTION pg_temp.totals(source text) RETURNS TABLE (name text, odd integer, n bigint, mean numeric, last text, kinds bigint)
LANGUAGE sql AS $$
    SELECT * FROM hierarchy_descendants_aggregate(source,
        'count(*) AS n, avg(id) AS mean, max(name) AS last, count(DISTINCT id / 3) AS kinds', group_by => 'id % 2 AS odd')
        AS (name text, odd integer, n bigint, mean numeric, last text, kinds bigint)
$$;
SELECT count(*), bool_and(tree::text IS NOT DISTINCT FROM graph::text) AS is_same
FROM pg_temp.totals('chart') AS tree
FULL JOIN pg_temp.totals(hierarchy_graph_query('staff', 'id', 'boss')) AS graph USING (name, odd);

-- The lowest common ancestor of 4 and 5 is 2, though 1 is as near to them. This is the manual's recipe.
CREATE TEMPORARY TABLE kinds (kind_of, kind) AS VALUES (1, 2), (2, 3), (3, 4), (1, 4), (2, 5);
WITH common AS (
    SELECT node_id
    FROM hierarchy_ancestors(hierarchy_graph_query('kinds', 'kind', 'kind_of'), 'node_id IN (4, 5)') AS t(node_id integer)
    GROUP BY node_id HAVING count(*) = 2)
SELECT node_id FROM common
EXCEPT SELECT kind_of FROM kinds JOIN common ON kind = node_id;

-- A ladder of 3,000 nodes, each below the two before it, has 4,501,500 pairs. They are never held.
CREATE TABLE rungs (id integer PRIMARY KEY);
CREATE TABLE ladder (id integer REFERENCES rungs, above integer REFERENCES rungs);
INSERT INTO rungs SELECT generate_series(1, 3000);
INSERT INTO ladder SELECT id, id - step FROM rungs, generate_series(1, 2) AS step WHERE id > step;
CREATE INDEX ON ladder (above);
CREATE INDEX ON ladder (id);
ANALYZE rungs, ladder;
SELECT hierarchy_graph_query('ladder', 'id', 'above') AS graph \gset
SET hierarchy.max_memory = '2MB';
SELECT count(*), bool_and(n = 3001 - id AND 2 * mean = 3000 + id AND low = id AND kinds = 1501 - id / 2 AND floats = n) AS is_right
FROM hierarchy_descendants_aggregate(:'graph',
    'count(*) AS n, avg(id) AS mean, min(id) AS low, count(DISTINCT id / 2) AS kinds, sum(1::float8) AS floats')
    AS (id integer, n bigint, mean numeric, low integer, kinds bigint, floats float8);
SELECT sum(n) FROM hierarchy_descendants_aggregate(:'graph', 'cardinality(array_agg(id)) AS n', 'id % 10 = 1') AS (n integer);

-- Nor are the pairs of a group and a node that is not selected
SELECT count(*), sum(n) FROM hierarchy_descendants_aggregate(:'graph', 'count(*) AS n', 'id < 3', group_by => 'id AS g') AS (n bigint);

-- What must be held counts against the limit
\set VERBOSITY terse
SELECT count(m) FROM hierarchy_descendants_aggregate(:'graph', $$max(CASE id WHEN 3000 THEN repeat('x', 1000) END) AS m$$) AS (m text);
RESET hierarchy.max_memory;

-- The limit on rows counts the added ones, and each node's groups: the last node has only one
SET hierarchy.max_rows = 6000;
SELECT count(n) FROM hierarchy_descendants_aggregate(:'graph', 'count(*) AS n', group_by => 'id % 2 AS g') AS (n bigint);
SELECT count(n) FROM hierarchy_descendants_aggregate(:'graph', 'count(*) AS n', with_total => true, group_by => 'id % 2 AS g') AS (n bigint);
SELECT count(n) FROM hierarchy_descendants_aggregate(:'graph', 'count(*) AS n', group_by => 'id AS g') AS (n bigint);
RESET hierarchy.max_rows;
\set VERBOSITY default

-- With indexes, one node's total reads only what lies below it
\set query 'SELECT * FROM hierarchy_descendants_aggregate(hierarchy_graph_query(''ladder'', ''id'', ''above''), ''sum(id) AS total'', ''id = 2998'') AS (total bigint)'
:query;
SELECT pg_temp.reads_of(:'query');

-- Rows and an aggregate's inputs keep the order of the whole graph, where 2999 is deeper than 3001
INSERT INTO rungs VALUES (3001), (3002);
INSERT INTO ladder VALUES (3001, 1), (3001, 3002), (2999, 3002);
SELECT * FROM hierarchy_descendants_aggregate(:'graph', 'count(*) AS n', 'id IN (2999, 3001)') AS (id integer, n bigint);
SELECT * FROM hierarchy_descendants_aggregate(:'graph', 'array_agg(id) AS ids', 'id = 3002') AS (ids integer[]);

-- The methods that cost a search from each node can be cancelled.
CREATE TABLE tall AS
SELECT i AS id, i::bigint AS hierarchy_rank, ARRAY[i - 2, i - 1]::bigint[] AS hierarchy_parent_ranks FROM generate_series(1, 60000) AS i;
\set VERBOSITY sqlstate
SET statement_timeout = '150ms';
SELECT max(m) FROM hierarchy_descendants_aggregate('tall', 'var_pop(id::numeric) AS m') AS (m numeric);
SELECT max(m) FROM hierarchy_descendants_aggregate('tall', 'mode() WITHIN GROUP (ORDER BY id) AS m') AS (m integer);
SELECT max(m) FROM hierarchy_descendants_aggregate('tall', 'sum(id) AS m', 'id % 20 = 0', group_by => 'id / 50 AS g') AS (m bigint);
RESET statement_timeout;
\set VERBOSITY default

DROP TABLE staff, chart, packages, needs, kinds, rungs, ladder, tall;
