-- Calls that fail or are cancelled leave nothing behind in the backend.
\i test/include/safety_setup.sql

SELECT hierarchy_create('org', $$SELECT * FROM edges WHERE trap('', current_setting('safety.fails')::boolean) = ''$$,
                        privileged_access => true);
SET safety.fails = false;
SELECT hierarchy_create('stored', $$SELECT * FROM edges WHERE trap('', current_setting('safety.fails')::boolean) = ''$$,
                        storage => 'materialized');
SET safety.fails = true;
CREATE TABLE guarded (id integer PRIMARY KEY, parent_id integer) WITH (autovacuum_enabled = false);
CREATE TRIGGER no_cycles AFTER INSERT ON guarded FOR EACH ROW EXECUTE FUNCTION hierarchy_no_cycles();
CREATE TABLE limited (id integer, sire integer, dam integer) WITH (autovacuum_enabled = false);
CREATE INDEX ON limited (id);
CREATE TRIGGER max_depth AFTER INSERT ON limited FOR EACH ROW EXECUTE FUNCTION hierarchy_max_depth(1, 'id', 'sire', 'dam');
CREATE VIEW frozen AS TABLE edges;
CREATE RULE frozen AS ON UPDATE TO frozen DO INSTEAD NOTHING;

-- Each # becomes a new number in every other round. Those rounds make new plans, and push the
-- others out of the cache.
CREATE TABLE failures (statement text, expected text);
INSERT INTO failures
SELECT format(template, format(source, 'edges'), format(source, 'tree')), expected
FROM calls, (VALUES ($$SELECT * FROM %s WHERE trap('#', node_id = 20) > ''$$, 'U0001'),
                    ($$SELECT * FROM %s WHERE cancel('#', node_id = 20) > ''$$, '57014'),
                    ($$SELECT *, missing# FROM %s$$, '42703')) AS sources(source, expected);
INSERT INTO failures VALUES
    ($$SELECT * FROM hierarchy('edges', 'node_id % 3', 'parent_id % 3', 'node_id < #') AS (name text)$$, '42P19'),
    ($$SELECT * FROM hierarchy('edges', start_where => 'node_id < #') AS (name text)$$, '21000'),
    ($$SELECT * FROM hierarchy('edges', start_where => 'node_id = #', orphans => 'error') AS (name text)$$, '23503'),
    ($$SELECT * FROM hierarchy('edges', siblings_order_by => 'ARRAY[ROW(point(#, 0))]::text::integer') AS (name text)$$, '22P02'),
    ($$SELECT * FROM hierarchy('edges', siblings_order_by => 'ROW(point(#, 0))') AS (name text)$$, '42883'),
    ($$SELECT * FROM hierarchy('edges', 'node_id + 0 * #') AS (name varchar(2))$$, '22001'),
    ($$SELECT * FROM hierarchy('edges', 'node_id + 0 * #') AS (name integer)$$, '42804'),
    ($$SELECT * FROM hierarchy('edges', start_where => 'true; SELECT #') AS (name text)$$, '42601'),
    ($$SELECT * FROM hierarchy_descendants('SELECT *, # FROM tree, generate_series(1, 2)') AS (name text)$$, '22023'),
    ($$SELECT * FROM hierarchy_descendants_aggregate('tree', 'product(# + 1e20000) AS p') AS (p numeric)$$, '22003'),
    ($$SELECT * FROM hierarchy_graph('edges', nodes => 'edges', node_key => 'amount + #') AS (name text)$$, '21000'),
    ($$SELECT * FROM hierarchy_graph('edges', start_where => 'trap('''', node_id < #) = ''''') AS (node_id text)$$, 'U0001'),
    ($$SELECT * FROM hierarchy_compute('tree', 'sum(fact.amount) + 1 / (g - 6) + # AS x', NULL, NULL, 'edges',
                                       'fact.node_id = node.node_id', 'amount AS g') AS (x bigint)$$, '22012'),
    ($$SELECT * FROM hierarchy_compute(hierarchy_graph_query('edges', 'node_id % 3', 'parent_id % 3'),
                                       'coalesce(max(parent.x), 0) + # + 1 AS x', max_iterations => 3) AS (x numeric)$$, '54001'),
    ($$SELECT 1 / (node_id - 1) FROM hierarchy('edges', 'node_id + 0 * #') AS (node_id integer)$$, '22012'),
    ($$SELECT * FROM hierarchy_descendants(NULL::edges, 1, parent_id => 'trap(parent_id::text, node_id < #)::integer')$$,
     'U0001'),
    ($$SELECT * FROM hierarchy_ancestors(NULL::edges, 40, parent_id => 'cancel(parent_id::text, node_id < #)::integer')$$,
     '57014'),
    ($$SELECT hierarchy_contains(NULL::edges, text '1', 'x#')$$, '22P02'),
    ($$INSERT INTO guarded VALUES (#, -1), (-1, #)$$, '23514'),
    ($$INSERT INTO limited VALUES (#, -1, NULL), (NULL, -2, #)$$, '23514'),
    ($$SELECT hierarchy_move(NULL::edges, 2, 'last child', 14, 'amount /* # */')$$, '23514'),
    ($$SELECT hierarchy_move(NULL::frozen, 2, 'after', 8, 'amount /* # */')$$, '55000'),
    ($$SELECT hierarchy_refresh('stored')$$, 'U0001'),
    ($$SELECT * FROM org_descendants(#)$$, 'U0001');

CREATE FUNCTION fail(rounds integer) RETURNS integer LANGUAGE plpgsql AS $$
DECLARE
    failure record;
    calls integer := 0;
BEGIN
    FOR round IN 1..rounds LOOP
        FOR failure IN SELECT replace(statement, '#', (1000 + round % 2 * round)::text) AS statement, expected
                       FROM failures LOOP
            calls := calls + 1;
            IF outcome(failure.statement) <> failure.expected THEN
                RAISE '% gave %', failure.statement, outcome(failure.statement);
            END IF;
        END LOOP;
    END LOOP;
    RETURN calls;
END $$;

-- Executor states are counted but not measured. PL/pgSQL has one for the transaction, in which it
-- sets its expressions up again after each change of the search path, as a refresh makes.
CREATE VIEW held AS
SELECT sum(used_bytes) FILTER (WHERE name <> 'ExecutorState') AS bytes, count(*) AS contexts,
       count(*) FILTER (WHERE name IN ('SPI Plan', 'CachedPlanSource')) AS plans,
       count(*) FILTER (WHERE name IN ('hierarchy call', 'hierarchy work')) AS calls
FROM pg_backend_memory_contexts;

-- Over 10,000 calls within one transaction, whose end would hide a leak. A leak of 8 bytes for each
-- call would show.
\set scale `echo "${TEST_SCALE:-1}"`
SELECT 2 * ceil(5001 * :scale / count(*)::numeric) AS rounds, count(*) AS statements FROM failures \gset
BEGIN;
SELECT fail(6) > 0, calls FROM held;
SELECT * FROM held \gset before_
SELECT fail(:rounds) = :rounds * :statements;
SELECT * FROM held \gset after_
SELECT CASE WHEN growth < 64000 THEN 'no growth' ELSE growth || ' bytes more' END,
       :after_contexts - :before_contexts < 10, :after_plans - :before_plans, :after_calls
FROM (SELECT :after_bytes - :before_bytes) AS t(growth);
COMMIT;

-- Calls that succeed keep 32 plans at most.
SELECT count(outcome(format($$SELECT count(*) FROM hierarchy('edges', 'node_id + 0 * %s') AS (name text)$$, i)))
FROM generate_series(1, 100) AS i;
SELECT count(*) FROM pg_backend_memory_contexts WHERE name = 'hierarchy plan';

\i test/include/safety_teardown.sql
