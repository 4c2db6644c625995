\set ECHO none
-- What the tests named safety_* share: a small hierarchy, and a call of every function over it.
-- safety_teardown.sql drops it all.
CREATE SCHEMA safety;
SET search_path = safety, public;
SET jit = off;
\set SHOW_CONTEXT never
\pset format unaligned
\pset tuples_only on
\pset null ~

-- The children of i are 3i - 1, 3i and 3i + 1.
CREATE TABLE edges AS
SELECT i AS node_id, nullif((i + 1) / 3, 0) AS parent_id, 'n' || i AS name, i % 7 AS amount,
       date '2020-01-01' + i AS since, date '2030-01-01' - i AS until
FROM generate_series(1, 40) AS i;
CREATE INDEX ON edges (parent_id);
SELECT 'CREATE TABLE tree AS ' || hierarchy_query('edges') \gexec
CREATE INDEX ON tree (hierarchy_rank);

-- In each statement %1$L is a parent-child source, and %2$L a hierarchy. Each returns one value.
CREATE TABLE calls (position serial, name text, template text);
INSERT INTO calls (name, template) VALUES
    ('bulk', $$SELECT count(name) FROM hierarchy(%1$L, load => 'bulk') AS (name text)$$),
    ('incremental', $$SELECT count(name) FROM hierarchy(%1$L, load => 'incremental') AS (name text)$$),
    ('function scan', $$SELECT count(name) FROM ROWS FROM (hierarchy(%1$L) AS (name text)) WITH ORDINALITY$$),
    ('query', $$SELECT count(name) FROM hierarchy_siblings(hierarchy_query(%1$L), 'node_id = 2') AS (name text)$$),
    ('check', $$SELECT count(*) FROM hierarchy_check(%1$L, start_where => 'name IS NULL')$$),
    ('descendants', $$SELECT count(name) FROM hierarchy_descendants(%2$L, 'node_id = 2') AS (name text)$$),
    ('ancestors', $$SELECT count(name) FROM hierarchy_ancestors(%2$L, 'node_id > 1') AS (name text)$$),
    ('siblings', $$SELECT count(name) FROM hierarchy_siblings(%2$L) AS (name text)$$),
    ('descendants_aggregate',
     $$SELECT max(n) FROM hierarchy_descendants_aggregate(%2$L, 'count(DISTINCT name) AS n') AS (n bigint)$$),
    ('join',
     $$SELECT max(n) FROM hierarchy_descendants_aggregate(%2$L, 'count(fact.name) AS n', join_source => %1$L,
                                                          join_on => 'fact.node_id = node.node_id') AS (n bigint)$$),
    ('ancestors_aggregate',
     $$SELECT max(n) FROM hierarchy_ancestors_aggregate(%2$L, 'count(name) AS n') AS (n bigint)$$),
    ('compute',
     $$SELECT max(n) FROM hierarchy_compute(%2$L, 'count(child.name) + coalesce(sum(child.n), 0) AS n') AS (n bigint)$$),
    ('group_by',
     $$SELECT max(n) FROM hierarchy_descendants_aggregate(%2$L, 'count(name) AS n', group_by => 'length(name) AS g')
       AS (n bigint)$$),
    ('visible', $$SELECT count(name) FROM hierarchy_visible(%2$L, 9) AS (name text)$$),
    ('edge_list', $$SELECT count(name) FROM hierarchy(%1$L, edge_list => true) AS (name text)$$),
    ('path', $$SELECT count(name) FROM hierarchy(%1$L, path => 'ARRAY[0, node_id]') AS (name text)$$),
    ('graph', $$SELECT count(name) FROM hierarchy_graph(%1$L, nodes => %1$L) AS (name text)$$),
    ('graph with nodes', $$SELECT count(name) FROM hierarchy_graph(%1$L, start_where => 'node_id = 1', nodes => %2$L) AS (name text)$$),
    ('graph ancestors',
     $$SELECT count(name) FROM hierarchy_ancestors(hierarchy_graph_query(%1$L, nodes => %2$L), 'node_id > 1') AS (name text)$$),
    ('draw', $$SELECT count(*) FROM hierarchy_draw(%2$L, 'name')$$),
    ('json', $$SELECT regexp_count(hierarchy_json(%2$L, 'name')::text, 'name')$$);

-- A statement's first value, or the SQLSTATE that it raises.
CREATE FUNCTION outcome(statement text) RETURNS text LANGUAGE plpgsql AS $$
DECLARE
    answer text;
BEGIN
    EXECUTE statement INTO answer;
    RETURN coalesce(answer, 'NULL');
EXCEPTION WHEN OTHERS OR query_canceled THEN
    RETURN SQLSTATE;
END $$;

-- The outcomes of all the calls: one, if they agree.
CREATE FUNCTION outcomes(edges text, tree text) RETURNS text LANGUAGE sql AS $$
    SELECT CASE count(DISTINCT outcome) WHEN 1 THEN 'all: ' || min(outcome)
           ELSE string_agg(name || ': ' || outcome, ', ' ORDER BY position) END
    FROM calls, outcome(format(template, edges, tree))
$$;

-- The same, where the sources are `template` with each table's name in it.
CREATE FUNCTION outcomes(template text) RETURNS text LANGUAGE sql
RETURN outcomes(format(template, 'edges'), format(template, 'tree'));

-- Returns its argument, unless `fails` is true.
CREATE FUNCTION trap(value text, fails boolean) RETURNS text LANGUAGE plpgsql AS $$
BEGIN
    IF fails THEN
        RAISE 'trapped' USING ERRCODE = 'U0001';
    END IF;
    RETURN value;
END $$;

-- The same, with a real cancel request. It is marked IMMUTABLE so that it can run anywhere.
CREATE FUNCTION cancel(value text, fails boolean) RETURNS text LANGUAGE plpgsql IMMUTABLE AS $$
BEGIN
    IF fails THEN
        PERFORM pg_cancel_backend(pg_backend_pid()), pg_sleep(600);
    END IF;
    RETURN value;
END $$;

\set ECHO all
