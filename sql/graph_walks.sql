-- A part of a graph is read through the indexes, and the planner knows what a graph reads.
CREATE SCHEMA graph_walks;
SET search_path = graph_walks, public;
\i test/include/plans.sql
\set SHOW_CONTEXT never
\pset format unaligned
\pset tuples_only on

-- 2,000 products of 5 parts each: 10k has 10k + 1 and 10k + 2, which share 10k + 3, which has 10k + 4.
CREATE TABLE parts (id integer PRIMARY KEY, name text);
CREATE TABLE bom (assembly integer, part integer);
INSERT INTO parts SELECT 10 * k + i, 'p' || 10 * k + i FROM generate_series(1, 2000) AS k, generate_series(0, 4) AS i;
INSERT INTO bom SELECT 10 * k + a, 10 * k + p
FROM generate_series(1, 2000) AS k, (VALUES (0, 1), (0, 2), (1, 3), (2, 3), (3, 4)) AS l(a, p);
ALTER TABLE bom ADD FOREIGN KEY (assembly) REFERENCES parts;
CREATE INDEX down ON bom (assembly);
CREATE INDEX up ON bom (part);
ANALYZE parts, bom;
SELECT hierarchy_graph_query('bom', 'part', 'assembly') AS bom \gset

-- A call's rows, how it read (links first, then nodes), and how many rows any scan of the tables returned
CREATE FUNCTION tried(call text) RETURNS text LANGUAGE plpgsql AS $$
DECLARE
    scanned constant text := $q$SELECT sum(pg_stat_get_xact_tuples_returned(t)) FROM unnest('{parts, bom}'::regclass[]) AS t$q$;
    before bigint;
    after bigint;
    found text;
BEGIN
    EXECUTE scanned INTO before;
    EXECUTE format('SELECT string_agg(q::text, '' '') FROM (SELECT * FROM %s OFFSET 0) AS q', call) INTO found;
    EXECUTE scanned INTO after;
    RETURN format('%s | %s | scanned %s', left(found, 60), pg_temp.reads_of('SELECT * FROM ' || call), after - before);
END $$;

-- The graph's own start_where: 5 links and 5 parts, or the links alone
SELECT tried($$hierarchy_graph('bom', 'part', 'assembly', 'id = 70') AS (name text, hierarchy_level integer)$$);
SELECT tried($$hierarchy_graph('bom', 'part', 'assembly', 'node_id = $1', params => ROW(71)) AS (node_id integer)$$);
SELECT tried($$hierarchy_graph('TABLE bom', 'part', 'assembly', 'node_id IN (73, 84, 5)') AS (node_id integer)$$);

-- A whole row in it has the nodes' columns in their order, and no others: 73 and 74, by a walk and by a scan.
CREATE TABLE sized AS SELECT 2 AS size, id AS node_id FROM parts;
ALTER TABLE sized ADD PRIMARY KEY (node_id);
ANALYZE sized;
CREATE FUNCTION is_wanted(sized) RETURNS boolean LANGUAGE sql IMMUTABLE AS 'SELECT $1.node_id = 73';
SELECT start, tried(format($$hierarchy_graph('bom', 'part', 'assembly', %L, 'sized') AS (node_id integer)$$, start))
FROM unnest(ARRAY[$$node_id = 73 AND sized::text = '(2,73)'$$, 'node_id = 73 AND is_wanted(sized)',
                  'node_id = 73 AND is_wanted(sized) AND random() < 2']) AS start;

-- An explosion, where a part is used, and its direct parents
SELECT tried(format($$hierarchy_descendants(%L, 'id = 70') AS (name text, hierarchy_distance integer)$$, :'bom'));
SELECT tried(format($$hierarchy_ancestors(%L, 'id = $1', params => ROW(74)) AS (id integer, hierarchy_level integer)$$, :'bom'));
SELECT tried(format($$hierarchy_ancestors(%L, 'node_id = 73', -1, -1) AS (node_id integer)$$, :'bom'));
-- The rows of many nodes are fetched in one query.
SELECT tried($$hierarchy_graph('bom', 'part', 'assembly', 'id IN (70, 80, 90, 100)') AS (name text)$$);
-- Both calls have parameters.
SELECT tried($$hierarchy_descendants(hierarchy_graph_query('SELECT * FROM bom WHERE part <> $1', 'part', 'assembly', params => ROW(71)),
                                     'node_id = $2 + $1', params => ROW('1', 69)) AS (node_id integer)$$);

-- What needs the whole graph says so.
SELECT tried(format($$hierarchy_%s(%L, %L) AS (%s)$$, name, :'bom', start, list))
FROM (VALUES ('descendants', 'id = 73', 'hierarchy_rank bigint'), ('descendants', 'id = 73', 'start_rank bigint'),
             ('descendants', 'id = 73', 'hierarchy_level integer'), ('ancestors', 'id = 71', 'hierarchy_is_leaf boolean'),
             ('ancestors', 'hierarchy_rank = 1', 'id integer')) AS t(name, start, list);

-- One index is enough for one direction, and the other direction scans.
BEGIN;
DROP INDEX down;
SELECT tried(format($$hierarchy_%s(%L, 'id = 73') AS (id integer)$$, name, :'bom')) FROM unnest('{ancestors, descendants}'::text[]) AS name;
ROLLBACK;

-- A key that the nodes lack can be a start node, and is warned of where their columns are read.
INSERT INTO bom VALUES (74, 75);
SELECT * FROM hierarchy_ancestors(:'bom', 'node_id = 75', -1) AS (node_id integer, name text);
SELECT tried(format($$hierarchy_ancestors(%L, 'node_id = 75', -1) AS (node_id integer)$$, :'bom'));
-- A roll-up of several nodes gives up its walk, and warns only once: 73 has 2 nodes below it, and 74 has 1.
SELECT * FROM hierarchy_descendants_aggregate(:'bom', 'count(*) - 1 AS below', 'id IN (73, 74)') AS (id integer, below bigint);
DELETE FROM bom WHERE part = 75;

-- A walk heeds column privileges and row security. A hidden link is cut, and a hidden node is NULL.
CREATE ROLE regress_graph_reader;
GRANT USAGE ON SCHEMA graph_walks TO regress_graph_reader;
GRANT SELECT ON bom TO regress_graph_reader;
SET ROLE regress_graph_reader;
SELECT * FROM hierarchy_descendants(:'bom', 'node_id = 70') AS (node_id integer);
-- Links that come as a query have no default nodes, so 73 and 74 are found without the privilege.
SELECT * FROM hierarchy_descendants(hierarchy_graph_query('TABLE bom', 'part', 'assembly'), 'node_id = 73') AS (node_id integer);
RESET ROLE;
GRANT SELECT (id) ON parts TO regress_graph_reader;
ALTER TABLE parts ENABLE ROW LEVEL SECURITY;
ALTER TABLE bom ENABLE ROW LEVEL SECURITY;
CREATE POLICY seen ON parts USING (id <> 72);
CREATE POLICY seen ON bom USING (part <> 74);
SET ROLE regress_graph_reader;
SELECT * FROM hierarchy_descendants(:'bom', 'id = 70') AS (name text);
SELECT * FROM hierarchy_descendants(:'bom', 'id = 70') AS (node_id integer, id integer);
SET client_min_messages = error;
SELECT pg_temp.reads_of(format($$SELECT * FROM hierarchy_descendants(%L, 'id = 70') AS (id integer)$$, :'bom'));
RESET client_min_messages;
RESET ROLE;

-- Estimates: the nodes, a part, and a navigator over them
SELECT pg_temp.estimate($$hierarchy_graph('bom', 'part', 'assembly')$$),
       pg_temp.estimate($$hierarchy_graph('bom', 'part', 'assembly', 'id = 70')$$),
       pg_temp.estimate($$hierarchy_descendants(hierarchy_graph_query('bom', 'part', 'assembly'), distinct_nodes => true)$$);

-- Planning locks the nodes that no argument names, even where it cannot know start_where.
BEGIN;
SELECT pg_temp.nodes_of($$SELECT * FROM hierarchy_graph('bom', 'part', 'assembly', (SELECT 'true')) AS (id integer)$$) IS NOT NULL;
SELECT relation::regclass::text FROM pg_locks
WHERE pid = pg_backend_pid() AND relation IN ('parts'::regclass, 'bom'::regclass) ORDER BY 1;
COMMIT;

-- A statement is parallel only if the nodes and start_where bear it, as the links must.
CREATE FUNCTION unsafe(n integer) RETURNS integer LANGUAGE plpgsql STABLE PARALLEL UNSAFE AS 'BEGIN RETURN n; END';
SET parallel_setup_cost = 0;
SET parallel_tuple_cost = 0;
SET min_parallel_table_scan_size = 0;
SELECT call, pg_temp.nodes_of(format('SELECT (SELECT count(*) FROM bom WHERE part %% 2 = 0) FROM %s', call)) ~ 'Gather'
FROM unnest(ARRAY[$$hierarchy_graph('bom', 'part', 'assembly', 'id = 70') AS (id integer)$$,
                  $$hierarchy_graph('bom', 'part', 'assembly', 'unsafe(id) = 70') AS (id integer)$$,
                  $$hierarchy_graph('bom', 'part', 'assembly', nodes => 'SELECT unsafe(id) AS node_id FROM parts') AS (node_id integer)$$,
                  $$hierarchy_draw(hierarchy_graph_query('bom', 'part', 'assembly'), 'id', 'dot')$$,
                  $$hierarchy_draw(hierarchy_graph_query('bom', 'part', 'assembly', 'unsafe(id) = 70'), 'id', 'dot')$$]) AS call;

SET client_min_messages = warning;
DROP SCHEMA graph_walks CASCADE;
DROP ROLE regress_graph_reader;
