-- Measures how long each function takes to end after statement_timeout, at 1,000,000 rows. Each
-- call is timed once, and then stopped at `steps` moments spread over that time, so that the
-- timeouts fall into all its phases. Fails if any took 100 ms or more.
--
-- Variables: steps, and calls (a regular expression for the names to run).
\set ON_ERROR_STOP on
SET jit = off;  -- the server heeds no cancel while it compiles a query
SET client_min_messages = error;

SELECT setseed(0.5) AS seeded \gset
CREATE UNLOGGED TABLE edges AS
SELECT i AS node_id, CASE WHEN i > 1 THEN 1 + floor(random() * (i - 1))::integer END AS parent_id,
       md5(i::text) AS name, i % 1000 AS amount,
       date '2000-01-01' + i / 1000 AS since, date '2100-01-01' - i / 1000 AS until
FROM generate_series(1, 1000000) AS i;
CREATE INDEX ON edges (parent_id);
CREATE UNLOGGED TABLE tree AS
SELECT * FROM hierarchy('edges')
    AS (node_id integer, parent_id integer, name text, amount integer, hierarchy_rank bigint,
        hierarchy_tree_size bigint, hierarchy_parent_rank bigint, hierarchy_level integer);
CREATE INDEX ON tree (hierarchy_rank);
CREATE UNLOGGED TABLE shuffled AS SELECT * FROM tree ORDER BY node_id;
VACUUM ANALYZE edges, tree, shuffled;

-- No call hands a very long value on, as the server heeds no cancel while it copies one.
CREATE TABLE calls (position serial, name text, call text, statement text);
INSERT INTO calls (name, call) VALUES
    ('hierarchy, bulk', $$hierarchy('edges') AS t(name text, hierarchy_path integer[])$$),
    ('hierarchy, incremental', $$hierarchy('edges', load => 'incremental') AS t(name text)$$),
    ('hierarchy, whole rows', $$hierarchy(NULL::edges) WITH ORDINALITY AS t$$),
    ('hierarchy, text keys', $$hierarchy('edges', 'node_id::text', 'parent_id::text') AS t(name text)$$),
    ('hierarchy, one parent',
     $$hierarchy('edges', parent_id => 'nullif(1, node_id)', siblings_order_by => 'name') AS t(name text)$$),
    ('hierarchy, one cycle',
     $$hierarchy('edges', parent_id => 'node_id % 1000000 + 1', orphans => 'root', cycles => 'breakup')
       AS t(name text)$$),
    ('hierarchy, spantree', $$hierarchy('edges', spantree => true) AS t(name text)$$),
    ('hierarchy, period', $$hierarchy('edges', period => 'since, until') AS t(valid_from date)$$),
    ('hierarchy, levels', $$hierarchy('edges', levels => 'amount, node_id') AS t(node_id text)$$),
    ('descendants, indexed', $$hierarchy_descendants('tree', 'hierarchy_rank = 1') AS t(name text)$$),
    ('descendants, unordered', $$hierarchy_descendants('shuffled', distance_to => 1) AS t(name text)$$),
    ('ancestors', $$hierarchy_ancestors('tree', 'amount < 50', distinct_nodes => true) AS t(name text)$$),
    ('siblings', $$hierarchy_siblings('tree') AS t(name text)$$),
    ('descendants_aggregate',
     $$hierarchy_descendants_aggregate('tree', 'avg(amount) AS a, count(DISTINCT name) AS n', with_total => true)
       AS t(a numeric, n bigint)$$),
    ('descendants_aggregate, join',
     $$hierarchy_descendants_aggregate('tree', 'sum(fact.amount) AS s', join_source => 'edges',
                                       join_on => 'fact.node_id = node.node_id') AS t(s bigint)$$),
    ('descendants_aggregate, ordered',
     $$hierarchy_descendants_aggregate('tree', 'max(name ORDER BY name) AS s', 'hierarchy_rank = 1')
       AS t(s text)$$),
    ('ancestors_aggregate', $$hierarchy_ancestors_aggregate('tree', 'sum(amount) AS s') AS t(s bigint)$$),
    ('descendants, row form', $$hierarchy_descendants(NULL::edges, 1) AS t$$),
    ('hierarchy, edge list', $$hierarchy('edges', start_where => 'parent_id = 1', edge_list => true) AS t(name text)$$),
    ('hierarchy, path', $$hierarchy('edges', path => 'ARRAY[amount, node_id]') AS t(name text)$$),
    ('descendants_aggregate, groups',
     $$hierarchy_descendants_aggregate('tree', 'count(*) AS n', group_by => 'amount % 3 AS g') AS t(n bigint)$$),
    ('descendants_aggregate, graph',
     $$hierarchy_descendants_aggregate(hierarchy_graph_query('edges', nodes => 'edges'), 'avg(amount) AS a, max(amount) AS m')
       AS t(a numeric, m integer)$$),
    ('descendants_aggregate, graph, groups',
     $$hierarchy_descendants_aggregate(hierarchy_graph_query('edges', nodes => 'edges'), 'count(*) AS n', group_by => 'amount % 3 AS g')
       AS t(n bigint)$$),
    ('compute',
     $$hierarchy_compute('tree', '(amount + coalesce(sum(child.n), 0))::bigint AS n, parent.n AS p') AS t(p bigint)$$),
    ('visible', $$hierarchy_visible('tree', match_where => 'amount < 500') AS t(name text)$$),
    ('check', $$hierarchy_check('edges', parent_id => 'node_id % 1000000 + 1') AS t$$),
    ('draw', $$hierarchy_draw('tree', 'amount') AS t$$),
    ('json', $$pg_column_size(hierarchy_json('tree', 'node_id, name')) AS t$$);
UPDATE calls SET statement = format('SELECT count(r) FROM (SELECT * FROM %s OFFSET 0) AS r', call);
DELETE FROM calls WHERE name !~ :'calls';

CREATE TABLE runs (name text, timeout integer, took numeric);

-- The time includes the abort, which frees the call's memory. A call that ends first sleeps until
-- the timeout, which also brings out one that came too late to be heeded.
CREATE PROCEDURE run(call_name text, timeout integer) LANGUAGE plpgsql AS $$
BEGIN
    BEGIN
        EXECUTE (SELECT statement FROM calls WHERE name = call_name);
        PERFORM pg_sleep(timeout);
    EXCEPTION WHEN query_canceled THEN
    END;
    INSERT INTO runs
    VALUES (call_name, timeout, 1000 * extract(epoch FROM clock_timestamp() - statement_timestamp()));
END $$;

CREATE FUNCTION timed(name text, timeout integer) RETURNS SETOF text LANGUAGE sql AS $$
    VALUES ('BEGIN'), ('SET LOCAL statement_timeout = ' || timeout),
           (format('CALL run(%L, %s)', name, timeout)), ('COMMIT')
$$;

\o /dev/null
SELECT timed(name, 0) FROM calls \gexec
SELECT timed(name, (10 + took * step / :steps)::integer)
FROM runs, generate_series(0, :steps - 1) AS step \gexec
\o

CREATE VIEW latencies AS SELECT name, timeout, took - timeout AS latency FROM runs WHERE timeout > 0;
SELECT name AS call, round(whole.took) AS "whole call, ms",
       round(percentile_disc(0.5) WITHIN GROUP (ORDER BY latency)) AS "median latency, ms",
       round(max(latency)) AS "worst, ms",
       (array_agg(latencies.timeout ORDER BY latency DESC))[1] AS "at timeout, ms"
FROM calls JOIN latencies USING (name) JOIN runs AS whole USING (name)
WHERE whole.timeout = 0
GROUP BY position, name, whole.took
ORDER BY position;

DO $$
BEGIN
    ASSERT (SELECT max(latency) FROM latencies) < 100, 'a call took 100 ms or more to end';
END $$;
