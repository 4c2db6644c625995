-- A question about one node starts and plans few statements, and reads few facts.
\i test/include/plans.sql
\pset tuples_only on
\pset format unaligned
SET jit = off;
SET max_parallel_workers_per_gather = 0;

-- The children of i are 3i - 1, 3i and 3i + 1. Each account has 100 facts of 1.
CREATE TABLE accounts (id int PRIMARY KEY, parent_id int REFERENCES accounts);
INSERT INTO accounts SELECT i, nullif((i + 1) / 3, 0) FROM generate_series(1, 1093) i;
CREATE INDEX ON accounts (parent_id);
CREATE TABLE facts WITH (autovacuum_enabled = off) AS
SELECT i % 1093 + 1 AS account, 1 AS amount FROM generate_series(1, 109300) i;
CREATE INDEX ON facts (account);
ANALYZE accounts, facts;
SELECT FROM hierarchy_create('kept', 'accounts', storage => 'materialized');

-- The planner folds an immutable function each time it plans. A stable one in a subquery is run
-- once each time that its statement starts.
CREATE SEQUENCE counter;
CREATE FUNCTION planned() RETURNS boolean LANGUAGE plpgsql IMMUTABLE
AS $$ BEGIN RETURN nextval('public.counter') > 0; END $$;
CREATE FUNCTION started() RETURNS boolean LANGUAGE plpgsql STABLE
AS $$ BEGIN RETURN nextval('public.counter') > 0; END $$;

-- For the last of ten runs.
CREATE FUNCTION pg_temp.cost(query text, OUT result text, OUT counted bigint, OUT facts_scanned bigint)
LANGUAGE plpgsql AS $$
BEGIN
    FOR run IN 1..10 LOOP
        counted := nextval('counter');
        facts_scanned := pg_stat_get_xact_tuples_returned('facts'::regclass);
        EXECUTE query INTO result;
    END LOOP;
    counted := nextval('counter') - counted - 1;
    facts_scanned := pg_stat_get_xact_tuples_returned('facts'::regclass) - facts_scanned;
END $$;

-- Seven ancestors take two statements: one for the start node, and one for all the ranks
SELECT result, counted FROM pg_temp.cost($$
    SELECT string_agg(id::text, ' ')
    FROM hierarchy_ancestors('SELECT * FROM kept WHERE (SELECT started())', 'node_id = 365') AS t(id int)$$);

-- The totals over 4 and 40 accounts plan no join, and scan no facts
SELECT id, cost.* FROM unnest('{122, 14}'::int[]) AS id, pg_temp.cost(format($$
    SELECT total FROM hierarchy_descendants_aggregate('kept', 'sum(amount) AS total', 'id = %s',
        'SELECT * FROM facts WHERE planned()', 'account = id') AS t(total bigint)$$, id)) AS cost;

-- The total over all still has the facts grouped first
SELECT pg_temp.reads_of($$SELECT * FROM hierarchy_descendants_aggregate('kept', 'sum(amount) AS total', 'id = 1',
                                                                        'facts', 'account = id') AS t(total bigint)$$)
       LIKE '%grouped first%';

SET client_min_messages = warning;
DROP TABLE accounts, facts CASCADE;
DROP FUNCTION planned, started;
DROP SEQUENCE counter;
