-- A statement with a call is parallel exactly if all that the call runs is known to be safe.
CREATE SCHEMA regress_parallel;
SET search_path = regress_parallel, public;
CREATE TABLE open (node_id int PRIMARY KEY, parent_id int, code text);
INSERT INTO open VALUES (1, NULL, 'a'), (2, 1, 'b'), (3, 2, 'c');
CREATE TABLE guarded AS TABLE open;
CREATE TABLE facts AS SELECT i % 3 + 1 AS id FROM generate_series(1, 300) AS i;
ANALYZE open, guarded, facts;

-- This fails in parallel mode, as it starts a subtransaction.
CREATE FUNCTION careful(n int) RETURNS int LANGUAGE plpgsql STABLE AS
    'BEGIN RETURN n; EXCEPTION WHEN division_by_zero THEN RETURN 0; END';
CREATE FUNCTION plain(n int) RETURNS int LANGUAGE plpgsql STABLE PARALLEL SAFE AS 'BEGIN RETURN n; END';
CREATE VIEW careful_view AS SELECT * FROM open WHERE careful(node_id) > 0;
ALTER TABLE guarded ENABLE ROW LEVEL SECURITY;
CREATE POLICY careful ON guarded USING (careful(node_id) > 0);
CREATE ROLE regress_parallel;
GRANT USAGE ON SCHEMA regress_parallel TO regress_parallel;
GRANT SELECT ON ALL TABLES IN SCHEMA regress_parallel TO regress_parallel;

CREATE FUNCTION run(query text, OUT has_gather boolean, OUT workers int, OUT answer bigint)
LANGUAGE plpgsql AS $$
DECLARE
    plan jsonb;
BEGIN
    EXECUTE 'EXPLAIN (ANALYZE, FORMAT json) ' || query INTO plan;
    workers := jsonb_path_query_first(plan, 'strict $.**."Workers Launched"', silent => true);
    has_gather := workers IS NOT NULL;
    EXECUTE query INTO answer;
END $$;

-- A new connection: its first call loads the library, after the WITH query has been planned.
\c
SET search_path = regress_parallel, public;
SET parallel_setup_cost = 0;
SET parallel_tuple_cost = 0;
SET min_parallel_table_scan_size = 0;
SET max_parallel_workers_per_gather = 1;
SET ROLE regress_parallel;
SELECT workers, answer FROM run($$
    WITH counted AS MATERIALIZED (SELECT count(*) AS n FROM facts)
    SELECT sum(n) FROM counted, hierarchy_descendants(NULL::guarded, 1)$$);

-- Each call gives three rows, and there are 300 facts.
SELECT label, has_gather, answer
FROM (VALUES
    ('safe walk', $$hierarchy_descendants(NULL::open, 1)$$),
    ('safe walk, sorted', $$hierarchy_descendants(NULL::open, 1, siblings_order_by => 'code DESC')$$),
    ('safe text', $$hierarchy('open', start_where => 'plain(node_id) = 1') AS t(code text)$$),
    ('safe subquery', $$hierarchy('open', start_where => 'node_id = (SELECT min(id) FROM facts)') AS t(code text)$$),
    ('safe nested call', $$hierarchy_descendants(hierarchy_query('open'), 'node_id = 1') AS t(code text)$$),
    ('safe measure', $$hierarchy_descendants_aggregate(hierarchy_query('open'), 'count(*) AS n') AS t(n bigint)$$),
    ('safe join', $$hierarchy_descendants_aggregate(hierarchy_query('open'), 'count(id) AS n', NULL, 'facts', 'id = node_id') AS t(n bigint)$$),
    ('safe formula', $$hierarchy_compute(hierarchy_query('open'), 'plain(node_id) AS n') AS t(n int)$$),
    ('safe label', $$hierarchy_draw(hierarchy_query('open'), 'code', 'text')$$),
    ('policy', $$hierarchy_descendants(NULL::guarded, 1)$$),
    ('view', $$hierarchy('careful_view') AS t(code text)$$),
    ('key', $$hierarchy_descendants(NULL::open, 1, node_id => 'careful(node_id)')$$),
    ('condition', $$hierarchy('open', start_where => 'careful(node_id) = 1') AS t(code text)$$),
    ('policy in a subquery', $$hierarchy('open', start_where => 'node_id = (SELECT min(node_id) FROM guarded)') AS t(code text)$$),
    ('call in a condition', $$hierarchy('open', start_where => 'hierarchy_contains(NULL::guarded, node_id, 1)') AS t(code text)$$),
    ('nested call', $$hierarchy_descendants(hierarchy_query('guarded'), 'node_id = 1') AS t(code text)$$),
    ('measure', $$hierarchy_descendants_aggregate(hierarchy_query('open'), 'sum(careful(node_id)) AS n') AS t(n bigint)$$),
    ('join', $$hierarchy_descendants_aggregate(hierarchy_query('open'), 'count(id) AS n', NULL, 'facts', 'careful(id) = node_id') AS t(n bigint)$$),
    ('formula', $$hierarchy_compute(hierarchy_query('open'), 'careful(node_id) AS n') AS t(n int)$$),
    ('label', $$hierarchy_draw(hierarchy_query('open'), 'careful(node_id)')$$),
    ('in a subquery', $$(SELECT * FROM hierarchy_descendants(NULL::guarded, 1)) AS s$$),
    ('unknown source', $$hierarchy((SELECT 'open')) AS t(code text)$$)) AS calls(label, call),
    run(format('SELECT count(*) + (SELECT count(*) FROM %s) FROM facts', call));

-- A join to a call in a subquery, and a source that is known only from a setting
SELECT has_gather, answer
FROM run('SELECT count(*) FROM facts, (SELECT * FROM hierarchy_descendants(NULL::guarded, 1)) AS s');
SET regress.source = 'open';
SELECT has_gather, answer
FROM run($$SELECT count(*) FROM facts, hierarchy(current_setting('regress.source')) AS t(code text)$$);

-- A kept plan follows the role, and the label of a function.
RESET ROLE;
PREPARE by_role AS SELECT count(*) + hierarchy_contains(NULL::guarded, 1, 3)::int FROM facts;
SELECT has_gather, answer FROM run('EXECUTE by_role');
SET ROLE regress_parallel;
SELECT has_gather, answer FROM run('EXECUTE by_role');
RESET ROLE;
PREPARE by_label AS
SELECT count(*) + hierarchy_contains(NULL::open, 1, 3, node_id => 'plain(node_id)')::int FROM facts;
SELECT has_gather, answer FROM run('EXECUTE by_label');
ALTER FUNCTION plain PARALLEL UNSAFE;
SELECT has_gather, answer FROM run('EXECUTE by_label');

-- A join to the generator runs in workers, if each would get the same rows.
-- There are now 1,000 facts at each of the levels 1 to 3.
INSERT INTO facts SELECT facts.* FROM facts, generate_series(1, 9);
ANALYZE facts;
SELECT FROM hierarchy_create('named', 'open');
CREATE TEMPORARY TABLE passing AS TABLE open;
CREATE FUNCTION leaders(n int) RETURNS int LANGUAGE plpgsql STABLE PARALLEL RESTRICTED AS 'BEGIN RETURN n; END';
CREATE FUNCTION in_workers(query text) RETURNS boolean LANGUAGE plpgsql AS $$
DECLARE
    plan jsonb;
BEGIN
    EXECUTE 'EXPLAIN (FORMAT json) ' || query INTO plan;
    RETURN plan @? 'strict $.** ? (@."Node Type" == "Gather").** ? (@."Node Type" == "Custom Scan")';
END $$;
SET parallel_leader_participation = off;
RESET parallel_tuple_cost;
SET max_parallel_workers_per_gather = 2;
SELECT label, in_workers(query), answer
FROM (VALUES
    ('table', $$hierarchy('open')$$),
    ('named', 'named'),
    ('temporary', $$hierarchy('passing')$$),
    ('restricted', $$hierarchy('open', start_where => 'leaders(node_id) = 1')$$),
    ('LIMIT', $$hierarchy('SELECT * FROM open LIMIT 3')$$),
    ('volatile', $$hierarchy('SELECT * FROM open WHERE clock_timestamp() IS NOT NULL')$$)) AS cases(label, source),
    format('SELECT sum(hierarchy_level) FROM facts JOIN %s ON node_id = id',
           source || CASE WHEN source <> 'named' THEN ' AS t(node_id int, hierarchy_level int)' ELSE '' END) AS query,
    run(query);

-- A cast to a listed type stays in the leader, unless it is safe. This one reads a temporary table.
CREATE FUNCTION is_passing(n int) RETURNS boolean LANGUAGE plpgsql STABLE PARALLEL RESTRICTED
AS 'BEGIN RETURN n IN (SELECT node_id FROM passing); END';
CREATE DOMAIN passing_id AS int CHECK (is_passing(VALUE));
SELECT type, in_workers(query), answer
FROM unnest('{bigint, passing_id}'::text[]) AS type,
    format($$SELECT sum(hierarchy_level) FROM facts JOIN hierarchy('open') AS t(node_id int, hierarchy_level %s)
             ON node_id = id$$, type) AS query,
    run(query);

-- A kept plan starts no workers while a temporary table, of the root alone, hides its source.
PREPARE joined AS
SELECT sum(hierarchy_level) FROM facts JOIN hierarchy('open') AS t(node_id int, hierarchy_level int) ON node_id = id;
SELECT workers > 0 AS has_workers, answer FROM run('EXECUTE joined');
CREATE TEMPORARY TABLE open AS SELECT * FROM open WHERE node_id = 1;
SELECT workers > 0 AS has_workers, answer FROM run('EXECUTE joined');
DROP TABLE pg_temp.open;
SELECT workers > 0 AS has_workers, answer FROM run('EXECUTE joined');

-- The same holds where the statement names that table too.
PREPARE joined_twice AS
SELECT sum(hierarchy_level) FROM facts JOIN hierarchy('open') AS t(node_id int, hierarchy_level int) ON node_id = id
JOIN regress_parallel.open USING (node_id);
SELECT workers > 0 AS has_workers, answer FROM run('EXECUTE joined_twice');
CREATE TEMPORARY TABLE open AS SELECT * FROM open WHERE node_id = 1;
SELECT workers > 0 AS has_workers, answer FROM run('EXECUTE joined_twice');
DROP TABLE pg_temp.open;

SET client_min_messages = warning;
DROP SCHEMA regress_parallel CASCADE;
DROP ROLE regress_parallel;
