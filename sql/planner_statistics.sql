-- What the planner is told of the values in a call's columns.
\i test/include/plans.sql
\pset tuples_only on
\pset format unaligned
SET max_parallel_workers_per_gather = 0;

-- 900 of the 1,000 accounts are of the kind 'cost', and each has 20 facts.
CREATE TABLE accounts (id int PRIMARY KEY, parent_id int REFERENCES accounts, kind text, secret int);
INSERT INTO accounts
SELECT i, nullif(i / 3, 0), CASE WHEN i % 10 = 0 THEN 'income' ELSE 'cost' END, (i % 4 = 0)::int
FROM generate_series(1, 1000) i;
CREATE TABLE facts AS SELECT i % 1000 + 1 AS account FROM generate_series(1, 20000) i;
ANALYZE accounts, facts;
SELECT FROM hierarchy_create('chart', 'accounts');
CREATE FUNCTION pg_temp.rows_of(query text) RETURNS text
RETURN pg_temp.plan_of('SELECT FROM ' || query) #>> '{Plan,Plan Rows}';
\set call 'hierarchy(''accounts'') AS t(id int, kind text, secret int, hierarchy_rank bigint)'

-- A join hashes the nodes and not the facts, and expects a row for each fact
SELECT jsonb_path_query_first(plan, 'strict $.** ? (@."Node Type" == "Hash").Plans[0]."Node Type"'),
       plan #>> '{Plan,Plan Rows}'
FROM pg_temp.plan_of(format('SELECT * FROM facts JOIN %s ON id = account', :'call')) AS plan;

-- Keys and ranks are unique. Without statistics, the planner would expect 5 rows of 1,000.
SELECT label, pg_temp.rows_of(query) FROM (VALUES
    ('key', :'call' || ' WHERE id = 7'),
    ('rank', :'call' || ' WHERE hierarchy_rank = 7'),
    ('key of another type', $$hierarchy('accounts') AS t(id bigint) WHERE id = 7$$),
    ('computed key', $$hierarchy('accounts', 'id + 1', 'parent_id + 1') AS t(node_id int) WHERE node_id = 7$$),
    ('row form', 'hierarchy(NULL::accounts) WHERE hierarchy_rank = 7')) AS cases(label, query);

-- A source's column has its statistics: 900 rows
CREATE VIEW renamed AS SELECT a.id, a.parent_id, a.kind AS sort FROM accounts a JOIN accounts b USING (id);
SELECT label, pg_temp.rows_of(query || $$ WHERE kind = 'cost'$$) FROM (VALUES
    ('table', :'call'),
    ('named', 'chart'),
    ('view, join and subquery', $$hierarchy('SELECT id, parent_id, sort AS kind FROM renamed', 'id', 'parent_id') AS t(kind text)$$),
    ('with ordinality', $$ROWS FROM (hierarchy('accounts') AS (kind text)) WITH ORDINALITY$$),
    ('graph', $$hierarchy_graph('accounts') AS t(kind text)$$),
    ('roll-up', $$hierarchy_descendants_aggregate('chart', 'count(*) AS n') AS t(kind text)$$),
    ('formula', $$hierarchy_compute(hierarchy_query('accounts'), 'id AS n') AS t(n int, kind text)$$))
    AS cases(label, query);

-- A column that only has such a name has none: 5 rows
SELECT label, pg_temp.rows_of(query || $$ WHERE kind = 'cost'$$) FROM (VALUES
    ('expression', $$hierarchy('SELECT id, parent_id, upper(kind) AS kind FROM accounts', 'id', 'parent_id') AS t(kind text)$$),
    ('measure', $$hierarchy_descendants_aggregate('chart', 'max(kind) AS kind') AS t(kind text)$$))
    AS cases(label, query);

-- Rows that are repeated bring no new keys: 10,000 pairs have 1,000 start nodes
SELECT pg_temp.rows_of($$hierarchy_ancestors('chart') AS t(start_id int) GROUP BY start_id$$);

-- An operator that is not leakproof is shown the common values only of a column that may be read
CREATE FUNCTION spy(a int, b int) RETURNS boolean LANGUAGE plpgsql STABLE
AS $$ BEGIN RAISE NOTICE 'sees %', a; RETURN a = b; END $$;
CREATE OPERATOR === (LEFTARG = int, RIGHTARG = int, FUNCTION = spy, RESTRICT = eqsel);
CREATE VIEW open_view AS TABLE accounts;
CREATE VIEW barrier_view WITH (security_barrier) AS TABLE accounts;
CREATE VIEW invoker_view WITH (security_invoker) AS TABLE accounts;
CREATE VIEW call_view AS SELECT * FROM hierarchy('accounts') AS t(id int, parent_id int, secret int);
CREATE FUNCTION pg_temp.spied(source text) RETURNS text
RETURN pg_temp.rows_of(format($$hierarchy(%L, 'id', 'parent_id') AS t(secret int) WHERE secret === 1$$, source));
CREATE ROLE regress_reader;
GRANT SELECT (id, parent_id, kind) ON accounts TO regress_reader;
GRANT SELECT ON barrier_view, invoker_view, call_view TO regress_reader;
\set SHOW_CONTEXT never
SELECT 'owner', pg_temp.spied('accounts');
SET ROLE regress_reader;
SELECT 'granted column', pg_temp.rows_of(:'call' || $$ WHERE kind = 'cost'$$);
SELECT source, pg_temp.spied(source)
FROM unnest('{accounts, open_view, barrier_view, invoker_view, call_view}'::text[]) AS source;

-- A view that is granted reads with its owner's rights
RESET ROLE;
GRANT SELECT ON open_view TO regress_reader;
SET ROLE regress_reader;
SELECT 'granted view', pg_temp.spied('open_view');

-- A database's owner sees what pg_database_owner may, but only for as long as it is the owner
RESET ROLE;
GRANT SELECT ON accounts TO pg_database_owner;
ALTER DATABASE :"DBNAME" OWNER TO regress_reader;
SET ROLE regress_reader;
SELECT 'database owner', pg_temp.spied('accounts');
RESET ROLE;
ALTER DATABASE :"DBNAME" OWNER TO CURRENT_USER;
SET ROLE regress_reader;
SELECT 'former owner', pg_temp.spied('accounts');

-- Row security hides the statistics, but the key is still known to be one
RESET ROLE;
GRANT SELECT ON accounts TO regress_reader;
SET ROLE regress_reader;
SELECT 'granted table', pg_temp.spied('accounts');
RESET ROLE;
ALTER TABLE accounts ENABLE ROW LEVEL SECURITY;
CREATE POLICY everything ON accounts USING (true);
SET ROLE regress_reader;
SELECT 'row security', pg_temp.spied('accounts'), pg_temp.rows_of(:'call' || ' WHERE id = 7');
RESET ROLE;

-- A key that is not unique after all costs no row: 7 is under both 2 and 3
CREATE TABLE links AS SELECT * FROM (VALUES (1, NULL), (2, 1), (3, 1), (7, 2), (7, 3)) AS v(id, parent_id);
SELECT count(*), count(DISTINCT t.hierarchy_rank)
FROM facts LEFT JOIN hierarchy('links', 'id', 'parent_id', multiple_parents => 'allowed')
    AS t(id int, hierarchy_rank bigint) ON id = account
WHERE account = 7;

SET client_min_messages = warning;
DROP VIEW call_view;
DROP TABLE accounts, facts, links CASCADE;
DROP FUNCTION spy CASCADE;
DROP ROLE regress_reader;
