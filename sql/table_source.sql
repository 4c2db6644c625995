-- A source with keys stands for its hierarchy, and the generator's optional columns reach through
-- the functions that take one.
CREATE SCHEMA table_source;
SET search_path = table_source, public;
\i test/include/plans.sql
\pset null ~
\set SHOW_CONTEXT never

CREATE TABLE staff (id integer PRIMARY KEY, boss integer REFERENCES staff, title text, salary integer);
INSERT INTO staff VALUES (1, NULL, 'CEO', 200), (2, 1, 'CTO', 150), (3, 1, 'CFO', 140), (4, 2, 'Engineer', 100),
                         (5, 2, 'Designer', 90), (6, 4, 'Tester', 70);
CREATE FUNCTION rows_of(query text) RETURNS text[] LANGUAGE plpgsql AS $$
DECLARE
    result text[];
BEGIN
    EXECUTE format('SELECT ARRAY(SELECT q::text FROM (%s) AS q)', query) INTO result;
    RETURN result;
END $$;

SELECT hierarchy_draw('staff', 'title');
SELECT * FROM hierarchy_descendants_aggregate('staff', 'sum(salary) AS payroll') AS t(title text, payroll bigint);

-- Each function gives what it gives over hierarchy_query(), in all its columns, by each rule for keys.
CREATE TABLE by_name AS SELECT id AS node_id, boss AS parent_id, id, title, salary FROM staff;
CREATE TABLE by_primary_key AS SELECT id, boss AS parent_id, title, salary FROM staff;
ALTER TABLE by_primary_key ADD PRIMARY KEY (id);
SELECT source, bool_and(plain = generated) AS agrees, sum(cardinality(plain)) AS rows
FROM unnest(ARRAY['staff', 'ONLY staff AS s', 'by_primary_key', 'by_name', 'SELECT * FROM by_name WHERE id < 7']) AS source,
     unnest(ARRAY[
         $$hierarchy_descendants(%L, 'id = 2')$$, $$hierarchy_ancestors(%L, 'id = 6')$$, $$hierarchy_siblings(%L, 'id = 4')$$,
         $$hierarchy_descendants_aggregate(%L, 'sum(salary) AS s')$$, $$hierarchy_ancestors_aggregate(%L, 'sum(salary) AS s')$$,
         $$hierarchy_compute(%L, 'salary - parent.salary AS gap')$$, $$hierarchy_visible(%L, 2)$$,
         $$hierarchy_draw(%L, format => 'dot')$$, $$hierarchy_json(%L)$$]) AS call,
     -- hierarchy_query() gives the inner call its column list.
     rows_of(hierarchy_query(format('SELECT row_number() OVER ()::integer AS node_id, NULL::integer AS parent_id, c::text FROM '
                                    || call || ' AS c', source))) AS plain,
     rows_of(hierarchy_query(format('SELECT row_number() OVER ()::integer AS node_id, NULL::integer AS parent_id, c::text FROM '
                                    || call || ' AS c', hierarchy_query(source)))) AS generated
GROUP BY source ORDER BY source;

-- Fragments keep the table's name, and parameters reach both the source and them.
SELECT * FROM hierarchy_ancestors('staff', $$staff.title = 'Tester'$$) AS (id integer);
SELECT * FROM hierarchy_descendants('SELECT * FROM by_name WHERE salary > $1 AND title <> $3', 'id = $2', params => ROW(80, 2, 'Designer'))
    AS (id integer);
SELECT hierarchy_draw('$1', 'title', params => ROW(ARRAY(SELECT r FROM (SELECT node_id, parent_id, title FROM by_name WHERE id < 4) AS r)));

-- It walks where hierarchy_query() would: 2 ancestors, the node and its 3 children, of 9,841 rows.
CREATE TABLE large (id integer PRIMARY KEY, parent_id integer);
INSERT INTO large SELECT i, nullif((i + 1) / 3, 0) FROM generate_series(1, 9841) AS i;
CREATE INDEX ON large (parent_id);
ANALYZE large;
SELECT pg_temp.reads_of($$SELECT * FROM hierarchy_descendants('large', 'id = 5', 0, 1) AS (id integer, hierarchy_path integer[])$$);
-- A sidebar's counts cost the children of what it shows: 4 nodes, and the 9 below the closed ones.
SELECT * FROM hierarchy_visible('large', 2) AS (id integer, hierarchy_child_count integer);
SELECT pg_temp.reads_of($$SELECT * FROM hierarchy_visible('large', 2) AS (id integer, hierarchy_child_count integer)$$);
SELECT count(*) FROM hierarchy_visible('large', 1, show_where => 'hierarchy_child_count = 0') AS (id integer);
-- Its estimate is the table's.
SELECT pg_temp.estimate($$hierarchy_descendants_aggregate('large', 'count(*) AS n')$$);

-- No keys; some of the hierarchy columns; rival keys
SELECT hierarchy_json('SELECT id, boss FROM staff');
SELECT hierarchy_json('SELECT *, 1 AS hierarchy_level FROM by_name');
CREATE TABLE dogs (id integer PRIMARY KEY, sire integer REFERENCES dogs, dam integer REFERENCES dogs);
SELECT hierarchy_json('dogs');
SELECT hierarchy_json(hierarchy_query('dogs', 'id', 'dam'));

-- The optional columns have the generator's values: over a table, hierarchy_query() and a call.
\set optional 'id integer, hierarchy_path integer[], hierarchy_sibling_rank integer, hierarchy_child_count integer'
SELECT * FROM hierarchy_visible('staff', 2) AS (:optional);
SELECT call, bool_and(found <@ rows_of(format($$SELECT * FROM hierarchy('staff', depth => %L::integer) AS (%s)$$, depth, :'optional')))
           AS agrees, sum(cardinality(found)) AS rows
FROM (VALUES ('staff', NULL), (hierarchy_query('staff'), NULL), ($$hierarchy('staff') AS h$$, NULL),
             (hierarchy_query('staff', depth => 1), 1)) AS sources(source, depth),
     unnest(ARRAY[
         $$descendants(%L, 'id = 2', 0, 1)$$, $$ancestors(%L, 'id = 2')$$, $$siblings(%L, 'id = 2')$$,
         $$descendants_aggregate(%L, 'count(*) AS n', 'id = 2')$$, $$ancestors_aggregate(%L, 'count(*) AS n')$$,
         $$compute(%L, '1 AS n')$$, $$visible(%L, 2)$$]) AS call,
     rows_of(format('SELECT * FROM hierarchy_' || call || ' AS (%s)', source, :'optional')) AS found
GROUP BY call ORDER BY call;

-- In fragments
SELECT * FROM hierarchy_descendants('staff', 'HIERARCHY_CHILD_COUNT = 1') AS (id integer);
SELECT * FROM hierarchy_descendants_aggregate('staff', 'max(hierarchy_child_count) AS widest', 'hierarchy_sibling_rank = 1')
    AS (id integer, widest integer);
SELECT hierarchy_draw('staff', $$array_to_string(hierarchy_path, '/')$$);

-- A formula keeps its rule, and counts the nodes at hand. The listed count has those cut off too.
SELECT * FROM hierarchy_compute(hierarchy_query('staff', depth => 1), 'hierarchy_child_count AS at_hand, cardinality(hierarchy_path) AS n')
    AS (id integer, hierarchy_child_count integer, at_hand integer, n integer);

-- Neither * nor a call without a column list gains a column.
SELECT hierarchy_json('SELECT node_id, parent_id FROM by_name WHERE id = 1', '*, hierarchy_child_count');
SELECT call, hierarchy_query(format(call, 'hierarchy_child_count > 0'), 'id', 'boss') ~ 'child_count integer' AS gains
FROM unnest(ARRAY[$$hierarchy_descendants('staff', %L)$$, $$hierarchy_descendants_aggregate('staff', 'count(*) AS n', %L)$$]) AS call;

-- Calls that use these names for a measure, or for a column of the facts, keep their meaning.
SELECT * FROM hierarchy_ancestors_aggregate(hierarchy_query('staff'), $$string_agg(title, '/') hierarchy_path$$, node_where => 'id = 4')
    AS (hierarchy_path text);
SELECT * FROM hierarchy_descendants_aggregate(hierarchy_query('staff'), 'sum(hierarchy_child_count) AS n', 'id = 1',
                                              'SELECT 4 AS owner, 77 AS hierarchy_child_count', 'owner = id') AS (n bigint);

-- A stored hierarchy has only the columns that it stores.
CREATE TABLE stored AS SELECT * FROM hierarchy('staff')
    AS (hierarchy_rank bigint, hierarchy_tree_size bigint, hierarchy_parent_rank bigint, hierarchy_level integer);
SELECT * FROM hierarchy_descendants('stored') AS (hierarchy_path integer[]);

SET client_min_messages = warning;
DROP SCHEMA table_source CASCADE;
