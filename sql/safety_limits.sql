-- hierarchy.max_rows and hierarchy.max_memory hold in every function, and results spill.
\i test/include/safety_setup.sql

-- The setting that stops a statement, if the error says that more is needed than it allows.
CREATE FUNCTION limit_met(statement text) RETURNS text LANGUAGE plpgsql AS $$
DECLARE
    detail text;
    figures text[];
BEGIN
    EXECUTE statement;
    RETURN 'none';
EXCEPTION WHEN configuration_limit_exceeded THEN
    GET STACKED DIAGNOSTICS detail = pg_exception_detail;
    figures := regexp_match(detail, 'needs at least (\d+) .* the limit is (\d+)');
    RETURN CASE WHEN figures[1]::bigint > figures[2]::bigint THEN substring(SQLERRM FROM 'max_\w+') ELSE detail END;
END $$;

-- A result may have exactly max_rows rows. Level k of the tree has 3^(k-1) nodes, so the
-- ancestors of all but the root are 3*2 + 9*3 + 27*4 rows, and the siblings 1 + 39*3.
CREATE FUNCTION least_rows(statement text) RETURNS integer LANGUAGE plpgsql AS $$
BEGIN
    FOR allowed IN 1..200 LOOP
        PERFORM set_config('hierarchy.max_rows', allowed::text, true);
        IF limit_met(statement) <> 'max_rows' THEN
            RETURN allowed;
        END IF;
    END LOOP;
END $$;
SELECT name, least_rows(format(template, 'edges', 'tree')) FROM calls ORDER BY position;

SELECT least_rows('SELECT * FROM hierarchy_descendants(NULL::edges, 2)'),
       least_rows('SELECT * FROM hierarchy_ancestors(NULL::edges, 40)');

-- Results far larger than their sources: 2^40 paths, all paths through 30 nodes that each lead
-- to all the others, and 20,000 start nodes on one chain.
CREATE TABLE chain AS
SELECT i AS node_id, nullif(i - 1, 0) AS parent_id, md5(i::text) AS name, i::bigint AS hierarchy_rank,
       20001::bigint - i AS hierarchy_tree_size, i::bigint - 1 AS hierarchy_parent_rank, i AS hierarchy_level
FROM generate_series(1, 20000) AS i;
SET hierarchy.max_rows = 100000;
SELECT limit_met('SELECT * FROM ' || call) FROM (VALUES
    ($$hierarchy('generate_series(2, 81) i', 'i / 2', 'nullif(i / 2 - 1, 0)', multiple_parents => 'allowed') AS (i integer)$$),
    ($$hierarchy('generate_series(0, 899) i', 'i / 30', 'i % 30', 'i = 0', cycles => 'breakup') AS (i integer)$$),
    ($$hierarchy('chain', start_where => 'true', spantree => true) AS (name text)$$),
    ($$hierarchy_descendants('chain') AS (name text)$$),
    ($$hierarchy_ancestors('chain') AS (name text)$$),
    ($$hierarchy_ancestors_aggregate('chain', 'count(*) AS n', 'true') AS (n bigint)$$)) AS t(call);
RESET hierarchy.max_rows;

-- Memory. Each call works with short values and is refused with long ones, 4 MB in all.
SET hierarchy.max_memory = '2MB';
CREATE VIEW wide_edges AS SELECT node_id, parent_id, repeat(name, 33333) AS name FROM edges;
CREATE VIEW wide_tree AS
SELECT node_id, repeat(name, 33333) AS name, hierarchy_rank, hierarchy_tree_size, hierarchy_parent_rank, hierarchy_level
FROM tree;
SELECT name, limit_met(format(template, 'edges', 'tree')), limit_met(format(template, 'wide_edges', 'wide_tree'))
FROM calls WHERE name NOT IN ('check', 'descendants', 'join') ORDER BY position;
SELECT limit_met($$SELECT * FROM hierarchy_check('wide_edges', 'name', 'name')$$),
       limit_met($$SELECT * FROM hierarchy_descendants('wide_tree', 'node_id = 1') AS (name text)$$),
       limit_met($$SELECT * FROM hierarchy_descendants_aggregate('tree', 'count(DISTINCT fact.name) AS n', NULL,
                   'wide_edges', 'fact.node_id = node.node_id') AS (n bigint)$$);

SELECT limit_met('SELECT node FROM hierarchy_descendants(NULL::edges, 1)'),
       limit_met('SELECT node FROM hierarchy_descendants(NULL::wide_edges, 1)'),
       limit_met('SELECT node FROM hierarchy_ancestors(NULL::wide_edges, ARRAY(SELECT node_id FROM edges))');

-- A source without end is read no further than the limit.
CREATE VIEW endless AS
WITH RECURSIVE numbers(i) AS (VALUES (1::bigint) UNION ALL SELECT i + 1 FROM numbers)
SELECT i AS node_id, NULL::bigint AS parent_id, 'x' AS name, i AS hierarchy_rank, 1 AS hierarchy_tree_size,
       0 AS hierarchy_parent_rank, 1 AS hierarchy_level
FROM numbers;
SELECT outcomes('endless', 'endless');
SELECT outcome('SELECT * FROM hierarchy_descendants(NULL::endless, 1)'), outcome('SELECT hierarchy_contains(NULL::endless, 1, 2)');

-- What grows faster than the source. The first call shows that the source itself fits.
SET hierarchy.max_memory = '8MB';
SELECT name, limit_met('SELECT * FROM ' || call) FROM (VALUES
    ('source', $$hierarchy('chain') AS (name text)$$),
    ('nodes', $$hierarchy('generate_series(2, 41) i', 'i / 2', 'nullif(i / 2 - 1, 0)', multiple_parents => 'allowed')
                AS (i integer)$$),
    ('paths', $$hierarchy('chain') AS (hierarchy_path integer[])$$),
    ('indentation', $$hierarchy_draw('chain')$$),
    ('json keys', format($$hierarchy_json('chain', %L)$$,
                         (SELECT string_agg('NULL AS ' || repeat('k', 60) || i, ',') FROM generate_series(1, 10) AS i))),
    ('distinct facts', $$hierarchy_descendants_aggregate('tree', 'count(DISTINCT (i, node_id)) AS n', NULL,
                                                         'generate_series(1, 20000) i', 'true') AS (n bigint)$$))
    AS t(name, call);

-- A state that doubles with each row is stopped at once, not some rows later.
CREATE FUNCTION twice(state text, integer) RETURNS text LANGUAGE sql RETURN state || state;
CREATE AGGREGATE doubling(integer) (SFUNC = twice, STYPE = text, INITCOND = 'x');
SELECT limit_met($$SELECT * FROM hierarchy_descendants_aggregate('chain', 'doubling(1) AS s') AS (s text)$$),
       limit_met($$SELECT * FROM hierarchy_ancestors_aggregate('chain', 'doubling(1) AS s') AS (s text)$$);
SELECT limit_met($$SELECT * FROM hierarchy_descendants_aggregate('chain', 'array_agg(repeat(name, 4)) AS s',
                   'hierarchy_rank = 1', 'generate_series(1, 10) i', 'true') AS (s text[])$$);

-- JSON that no value could hold is refused before it is written. Each object has 90 members of 68
-- bytes, 171 digits in their names and 16 bytes more.
SET hierarchy.max_memory = '4GB';
SELECT hierarchy_json(
    'SELECT i AS hierarchy_rank, 1 AS hierarchy_tree_size, 0 AS hierarchy_parent_rank, 1 AS hierarchy_level
     FROM generate_series(1, 200000) AS i',
    (SELECT string_agg('NULL AS ' || repeat('k', 60) || i, ',') FROM generate_series(1, 90) AS i));

-- A result larger than the limit goes to a temporary file, or is never held at all.
SET hierarchy.max_memory = '1MB';
SET work_mem = '64kB';
\set pairs 'hierarchy_descendants($q$SELECT * FROM chain WHERE node_id > 19700$q$) AS (name text)'
SELECT count(*), sum(length(name)) > 1024 * 1024 FROM ROWS FROM (:pairs) WITH ORDINALITY;
SET temp_file_limit = 0;
SELECT outcome($$SELECT count(name) FROM ROWS FROM ($$ || :'pairs' || ') WITH ORDINALITY'),
       outcome($$SELECT count(name) FROM $$ || :'pairs');
RESET temp_file_limit;

-- Only a superuser sets the limits, or a role that was granted that.
CREATE ROLE regress_hierarchy_limited;
GRANT USAGE ON SCHEMA safety TO regress_hierarchy_limited;
SET ROLE regress_hierarchy_limited;
SET hierarchy.max_rows = 2000000000;
SET hierarchy.max_memory = '1TB';
RESET hierarchy.max_memory;
SELECT outcome($$SELECT * FROM hierarchy('SELECT 1 AS node_id, set_config(''hierarchy.max_memory'', ''1TB'', true)::integer AS parent_id')
                 AS (node_id integer)$$);
RESET ROLE;
GRANT SET ON PARAMETER hierarchy.max_rows TO regress_hierarchy_limited;
SET ROLE regress_hierarchy_limited;
SET hierarchy.max_rows = 2000000000;
RESET ROLE;

-- A value that was set before the library was loaded is dropped.
\connect
SET search_path = safety, public;
SET ROLE regress_hierarchy_limited;
SET hierarchy.max_memory = '1TB';
SELECT count(*), current_setting('hierarchy.max_memory') FROM hierarchy('VALUES (1, NULL::integer)', 'column1', 'column2') AS (node_id integer);
RESET ROLE;
DROP OWNED BY regress_hierarchy_limited;
DROP ROLE regress_hierarchy_limited;

\i test/include/safety_teardown.sql
