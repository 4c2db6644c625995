-- hierarchy_graph() and hierarchy_graph_query(): columns, defaults and errors.
CREATE SCHEMA graph_columns;
SET search_path = graph_columns, public;
\pset null ~
\set SHOW_CONTEXT never

-- Waves: c waits for a and for b, so it is in the third.
CREATE TABLE waves (parent_id, node_id) AS VALUES ('a', 'b'), ('a', 'c'), ('b', 'c');
SELECT hierarchy_graph_query('waves') \gexec

-- 40 tasks, each blocked by the two before it, have over 100 million paths and 40 waves.
SELECT count(*), max(hierarchy_level)
FROM hierarchy_graph('SELECT i, i - d AS blocker FROM generate_series(1, 40) i, generate_series(1, 2) d WHERE i > d',
                     'i', 'blocker') AS (hierarchy_level integer);

-- A repeated link repeats a rank. A NULL end links nothing, and its other end is a node. 2 and 9 reach
-- each other, so they stand together before 5. 7 is its own parent.
CREATE TABLE odd (parent_id, node_id) AS VALUES
    (1, 9), (9, 2), (2, 9), (1, 5), (1, 5), (2, 3), (7, 7), (NULL, 4), (6, NULL), (NULL, NULL);
SELECT hierarchy_graph_query('odd') \gexec

-- The nodes are the table that the parent key references. A part without links is one of them.
CREATE TABLE parts (id varchar(9) PRIMARY KEY, price numeric);
CREATE TABLE bom (assembly varchar(9) REFERENCES parts, part varchar(9) REFERENCES parts, quantity integer);
INSERT INTO parts VALUES ('desk', NULL), ('frame', NULL), ('leg', NULL), ('screw', 0.1), ('lamp', 12);
INSERT INTO bom VALUES ('desk', 'leg', 2), ('desk', 'frame', 1), ('frame', 'leg', 2), ('leg', 'screw', 3);
SELECT hierarchy_graph_query('bom', 'part', 'assembly');
SELECT hierarchy_graph_query('bom', 'part', 'assembly') \gexec

-- start_where drops the links from the rest, so the leg has one parent left.
SELECT hierarchy_graph_query('bom', 'part', 'assembly', 'parts.id = $1', params => ROW('frame')) \gexec
-- It sees node_id, may have a subquery, and selects nothing where it is NULL.
SELECT * FROM hierarchy_graph('bom', 'part', 'assembly', 'node_id IN (SELECT part FROM bom WHERE quantity = 3) OR price > 1')
    AS (id text, hierarchy_level integer);
SELECT * FROM hierarchy_graph('waves', start_where => $$node_id = 'b'$$) AS (node_id text, hierarchy_level integer);
SELECT * FROM hierarchy_graph('waves', start_where => $$parent_id = 'b'$$) AS (node_id text);

-- A tree's table is a graph too: by its foreign key, or by a unique node_id.
CREATE TABLE staff (id integer PRIMARY KEY, boss integer REFERENCES staff, title text);
INSERT INTO staff VALUES (3, NULL, 'CEO'), (2, 3, 'CTO'), (1, 2, 'Engineer');
SELECT hierarchy_graph_query('staff') \gexec
CREATE TABLE coded (code text UNIQUE, up text, title text);
INSERT INTO coded VALUES ('a', NULL, 'Top'), ('b', 'a', 'Below'), (NULL, 'a', 'No key');
SELECT hierarchy_graph_query('coded', 'code', 'up') \gexec
-- A partition of one has only its own rows as nodes, 1 and 2, unless the whole table is named.
CREATE TABLE units (tenant text, id integer, up integer, PRIMARY KEY (tenant, id), FOREIGN KEY (tenant, up) REFERENCES units)
    PARTITION BY LIST (tenant);
CREATE TABLE units_a PARTITION OF units FOR VALUES IN ('a');
CREATE TABLE units_b PARTITION OF units FOR VALUES IN ('b');
INSERT INTO units VALUES ('a', 1, NULL), ('a', 2, 1), ('b', 3, NULL), ('b', 4, 3);
SELECT nodes, (SELECT array_agg(id) FROM hierarchy_graph('units_a', nodes => nodes) AS (id integer))
FROM unnest(ARRAY[NULL, 'units_a AS own', 'units']) AS nodes;
-- So it has with foreign keys of its own, to the whole table or to itself.
ALTER TABLE units_a ADD FOREIGN KEY (tenant, up) REFERENCES units;
ALTER TABLE units_b ADD FOREIGN KEY (tenant, up) REFERENCES units_b;
SELECT part, (SELECT array_agg(id) FROM hierarchy_graph(part, 'tenant, id', 'tenant, up') AS (id integer))
FROM unnest(ARRAY['units_a', 'units_b']) AS part;
-- A partial index does not make it unique.
CREATE UNIQUE INDEX ON waves (node_id) WHERE parent_id = 'a';
SELECT hierarchy_graph_query('waves') ~ 'nodes =>' AS has_nodes;

-- node_key: given, the column node_id, the primary key
SELECT * FROM hierarchy_graph('waves', nodes => $$VALUES ('A', 1), ('B', 2), ('C', 3), (NULL, 4)$$, node_key => 'lower(column1)')
    AS (node_id text, column2 integer);
CREATE TABLE labels (id serial PRIMARY KEY, node_id text, hierarchy_level text);
INSERT INTO labels (node_id, hierarchy_level) VALUES ('c', 'low'), ('b', 'middle'), ('a', 'high');
SELECT hierarchy_graph_query('waves', nodes => 'labels') \gexec
SELECT * FROM hierarchy_graph('SELECT * FROM bom WHERE quantity = 3', 'part', 'assembly', nodes => 'parts')
    AS (id text, hierarchy_level integer);
-- A column node_id that is not the key is renamed, in start_where too.
SELECT * FROM hierarchy_graph('VALUES (1, 2), (2, 3)', 'column1', 'column2', $$source_node_id = 'b'$$, 'labels', 'id')
    AS (node_id integer, source_node_id text);

-- A key that the nodes lack is a node with NULL in their columns, even in a domain that forbids it.
CREATE DOMAIN required AS text NOT NULL;
CREATE TABLE few (id text PRIMARY KEY, name required);
INSERT INTO few VALUES ('b', 'Known');
SELECT * FROM hierarchy_graph('waves', nodes => 'few') AS (node_id text, id text, name text);
-- Only the nodes that are kept count, and start_where can select those that are lacking.
SELECT * FROM hierarchy_graph('waves', start_where => $$name IS NULL AND node_id > 'a'$$, nodes => 'few') AS (node_id text);

-- Integer keys that lie close together are ordered without a sort: with all nodes, with some lacking, with
-- a far one lacking, and with none. The even keys from -400 to 398 are parents of the odd ones.
SET client_min_messages = error;
SELECT nodes, count(*), array_agg(node_id ORDER BY hierarchy_rank) = array_agg(node_id ORDER BY node_id % 2 <> 0, node_id) AS is_ordered
FROM (VALUES ('generate_series(399, -400, -1) AS node_id', 0), ('generate_series(-400, 399, 2) AS node_id', 0),
             ('generate_series(-400, 399) AS node_id', 1000000), (NULL, 0)) AS cases(nodes, far),
     hierarchy_graph('SELECT i + 1 AS node_id, i AS parent_id FROM generate_series(398, -400, -2) AS i UNION ALL SELECT 1, $1',
                     nodes => nodes, params => ROW(far)) AS g(node_id integer, hierarchy_rank bigint)
GROUP BY nodes ORDER BY nodes;
RESET client_min_messages;

-- Composite keys sort by their parts, whatever order the foreign key has them in.
CREATE TABLE items (plant integer, code text, PRIMARY KEY (plant, code)) PARTITION BY LIST (plant);
CREATE TABLE items_9 PARTITION OF items FOR VALUES IN (9);
CREATE TABLE items_10 PARTITION OF items FOR VALUES IN (10);
CREATE TABLE uses (plant integer, assembly text, part text, FOREIGN KEY (assembly, plant) REFERENCES items (code, plant));
INSERT INTO items VALUES (10, 'a b'), (10, 'c'), (9, 'c'), (9, 'a b');
INSERT INTO uses VALUES (9, 'c', 'a b'), (10, 'a b', 'c');
SELECT hierarchy_graph_query('uses', 'plant, part', 'plant, assembly') \gexec
SELECT * FROM hierarchy_graph('uses', '(plant, part)', '(plant, assembly)', $$node_id = '(10,"a b")'$$) AS (node_id text);

-- The three keys are compared in one type that holds them all.
SELECT node_id, pg_typeof(node_id), column1
FROM hierarchy_descendants($$hierarchy_graph('VALUES (1::smallint, 70000)', 'column1', 'column2',
                                             nodes => 'VALUES (1), (70000), (5000000000)', node_key => 'column1')$$,
                           distance_to => 0) AS (node_id bigint, column1 bigint);
SELECT hierarchy_graph_query('VALUES (1::smallint, 2)', 'column1', 'column2', nodes => 'VALUES (1.0), (2.5)', node_key => 'column1')
    ~ 'node_id numeric' AS is_numeric;

-- Nodes that are ranked already lose those columns, so that the result is a graph and no hierarchy.
SELECT regexp_replace(hierarchy_graph_query('staff', nodes => hierarchy_query('staff')), '.* AS graph', '');

-- The text means the same under another search path.
SELECT hierarchy_graph_query('bom', 'part', 'assembly', $$id IN (SELECT part FROM bom WHERE quantity = $1)$$, params => ROW(3)) AS text \gset
SET search_path = public;
SELECT id FROM (:text) AS q;
SET search_path = graph_columns, public;

-- Rows as a parameter, and none at all
SELECT * FROM hierarchy_graph('$1', params => ROW(ARRAY(SELECT w FROM waves w))) AS (node_id text);
SELECT * FROM hierarchy_graph('SELECT * FROM waves WHERE false') AS (node_id text);

-- Errors
SELECT * FROM hierarchy_graph('waves', nodes => 'waves AS w') AS (node_id text);
\echo :LAST_ERROR_SQLSTATE
SELECT * FROM hierarchy_graph($$VALUES ('1'::xid, '2'::xid)$$, 'column1', 'column2') AS (node_id text);
\echo :LAST_ERROR_SQLSTATE
SELECT * FROM hierarchy_graph('waves', node_key => 'id') AS (node_id text);
SELECT * FROM hierarchy_graph('waves', nodes => 'bom') AS (node_id text);
SELECT * FROM hierarchy_graph('waves', nodes => 'items') AS (node_id text);
SELECT * FROM hierarchy_graph('waves', nodes => 'staff') AS (node_id text);
SELECT * FROM hierarchy_graph('bom') AS (node_id text);
SELECT hierarchy_graph_query('waves', nodes => 'SELECT id, price, price FROM parts', node_key => 'id');
CREATE TABLE twice (node_id text, parent_id text REFERENCES parts REFERENCES few);
SELECT * FROM hierarchy_graph('twice') AS (node_id text);
SET hierarchy.max_rows = 2;
SELECT * FROM hierarchy_graph('waves') AS (node_id text);
RESET hierarchy.max_rows;

SET client_min_messages = warning;
DROP SCHEMA graph_columns CASCADE;
