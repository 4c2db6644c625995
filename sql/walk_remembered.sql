-- hierarchy_contains() remembers what it reads for one run of its query, and no longer.
\pset tuples_only on
\pset format unaligned
SET jit = off;
SET max_parallel_workers_per_gather = 0;

-- The children of i are 3i - 1, 3i and 3i + 1. So 364 of the 1,093 accounts are at or below 2.
CREATE TABLE accounts (id int PRIMARY KEY, parent_id int REFERENCES accounts, tenant text DEFAULT 'a')
    WITH (autovacuum_enabled = off);
INSERT INTO accounts SELECT i, nullif((i + 1) / 3, 0) FROM generate_series(1, 1093) i;
CREATE TABLE facts AS SELECT i % 1093 + 1 AS account FROM generate_series(1, 10930) i;
ANALYZE accounts, facts;

-- A query's result, and the rows of accounts that it has read by an index and by scans.
CREATE FUNCTION pg_temp.cost(query text, OUT result text, OUT fetched bigint, OUT scanned bigint)
LANGUAGE plpgsql AS $$
BEGIN
    EXECUTE query;  -- The planner looks into indexes too.
    SELECT idx_tup_fetch, seq_tup_read INTO fetched, scanned FROM pg_stat_xact_user_tables WHERE relname = 'accounts';
    EXECUTE query INTO result;
    SELECT idx_tup_fetch - fetched, seq_tup_read - scanned INTO fetched, scanned
    FROM pg_stat_xact_user_tables WHERE relname = 'accounts';
END $$;
\set under_2 'SELECT count(*) FROM facts WHERE hierarchy_contains(NULL::accounts, 2, account)'

-- Three siblings, 1,000 times each: the first call climbs 5 rows, and the rest share 3 + 5
SELECT * FROM pg_temp.cost($$SELECT count(*) FROM generate_series(0, 2999) i
                             WHERE hierarchy_contains(NULL::accounts, 2, 365 + i % 3)$$);

-- Many keys: it climbs until that has cost as much as a scan, and then scans once
SELECT label, result, fetched < 500, scanned FROM (VALUES
    ('filter', :'under_2'),
    ('another type', 'SELECT count(*) FROM facts WHERE hierarchy_contains(NULL::accounts, 2.0, account)'),
    ('several ancestors', $$SELECT count(*) FROM facts WHERE hierarchy_contains(NULL::accounts, '{2,3}', ARRAY[account])$$),
    ('an ancestor for each row',
     'SELECT count(*) FROM facts WHERE hierarchy_contains(NULL::accounts, (account + 1) / 3, account)'))
    AS cases(label, query), pg_temp.cost(query);

-- The copies of a call for 10 partitions share one scan, and so one memory limit. Calls with another
-- ancestor or other fragments keep their own answers: 364 are under 3, and 243 under 2 but not 5.
CREATE TABLE parted (account int) PARTITION BY HASH (account);
DO $$ BEGIN FOR i IN 0..9 LOOP
    EXECUTE format('CREATE TABLE parted_%s PARTITION OF parted FOR VALUES WITH (MODULUS 10, REMAINDER %1$s)', i);
END LOOP; END $$;
INSERT INTO parted SELECT id FROM accounts;
SELECT label, result, scanned FROM (VALUES
    ('one ancestor', 'SELECT count(*) FROM parted WHERE hierarchy_contains(NULL::accounts, 2, account)'),
    ('an ancestor for each row',
     'SELECT count(*) FROM parted WHERE hierarchy_contains(NULL::accounts, (account + 1) / 3, account)'))
    AS cases(label, query), pg_temp.cost(query);
SELECT count(*) FILTER (WHERE hierarchy_contains(NULL::accounts, 2, account)),
       count(*) FILTER (WHERE hierarchy_contains(NULL::accounts, 3, account)),
       count(*) FILTER (WHERE hierarchy_contains(NULL::accounts, 2, account, only_where => 'id <> 5')),
       count(*) FILTER (WHERE hierarchy_contains(NULL::accounts, 2, (account + 1) / 3))
FROM parted;
DROP TABLE parted;

-- In a policy, with a setting for the ancestor, over accounts whose own policy reads a setting
CREATE ROLE regress_clerk;
GRANT SELECT ON accounts, facts TO regress_clerk;
ALTER TABLE facts ENABLE ROW LEVEL SECURITY;
ALTER TABLE accounts ENABLE ROW LEVEL SECURITY;
CREATE POLICY below ON facts USING (hierarchy_contains(NULL::accounts, current_setting('regress.top')::int, account));
CREATE POLICY tenant ON accounts USING (tenant = current_setting('regress.tenant'));
SET regress.top = 2;
SET regress.tenant = a;
SET ROLE regress_clerk;
SELECT result, fetched < 500, scanned FROM pg_temp.cost('SELECT count(*) FROM facts');

-- In each case below, 365 is under 2 for the first three calls. Then something changes.
CREATE FUNCTION pg_temp.answers(boolean[]) RETURNS text RETURN translate($1::text, '{,}', '');

-- A kept plan, with another setting
PREPARE visible AS SELECT count(*) FROM facts;
EXECUTE visible;
SET regress.top = 5;
EXECUTE visible;
SET regress.tenant = b;
EXECUTE visible;

-- A setting that changes between two rows: directly, in a function, and in a subquery
CREATE FUNCTION pg_temp.become(tenant text) RETURNS text LANGUAGE plpgsql
AS $$ BEGIN RETURN set_config('regress.tenant', tenant, true); END $$;
SELECT format($$SELECT pg_temp.answers(array_agg(CASE WHEN %s IS NOT NULL THEN hierarchy_contains(NULL::accounts, 2, k) END))
                FROM unnest('{a,a,a,b,a}'::text[], '{365,365,365,365,365}'::int[]) AS u(t, k)$$, change)
FROM unnest(ARRAY[$$set_config('regress.tenant', t, true)$$, 'pg_temp.become(t)', '(SELECT pg_temp.become(t))']) AS change
\gexec

-- A setting or role that changes between two fetches
RESET ROLE;
\set calls 'SELECT hierarchy_contains(NULL::accounts, 2, 365 + 0 * i) AS answer FROM generate_series(1, 9) i'
BEGIN;
DECLARE answers CURSOR FOR :calls;
FETCH 3 FROM answers;
SET LOCAL ROLE regress_clerk;
FETCH 3 FROM answers;
SET LOCAL regress.tenant = a;
FETCH 3 FROM answers;
ROLLBACK;

-- A role that changes between two rows, where no policy reads a setting
ALTER POLICY tenant ON accounts USING (id <> 14);
SELECT pg_temp.answers(array_agg(CASE WHEN set_config('role', CASE i WHEN 4 THEN 'regress_clerk' ELSE 'none' END, true) <> ''
                                      THEN hierarchy_contains(NULL::accounts, 2, 365 + 0 * i) END))
FROM generate_series(1, 5) i;

-- A search path that does, under a fragment
CREATE SCHEMA regress_one CREATE VIEW closed AS SELECT 3 AS id;
CREATE SCHEMA regress_two CREATE VIEW closed AS SELECT 14 AS id;
SELECT pg_temp.answers(array_agg(
    CASE WHEN set_config('search_path', CASE i WHEN 4 THEN 'regress_two' ELSE 'regress_one' END, true) <> ''
         THEN hierarchy_contains(NULL::accounts, 2, 365 + 0 * i, only_where => 'id NOT IN (TABLE closed)') END))
FROM generate_series(1, 5) i;

-- A date style that does, under a key that is given as text. Only 2 January has a row.
CREATE TEMPORARY TABLE days AS SELECT date '2020-01-02' AS node_id, date '2020-01-01' AS parent_id;
SELECT pg_temp.answers(array_agg(CASE WHEN set_config('DateStyle', style, true) <> ''
                                      THEN hierarchy_contains(NULL::days, '2020-01-01', day) END))
FROM (SELECT unnest('{MDY,MDY,MDY,DMY,MDY}'::text[]), '1/2/2020' OFFSET 0) AS u(style, day);

-- A view that is replaced between two rows
CREATE FUNCTION pg_temp.run_at(i int, step int, command text) RETURNS int LANGUAGE plpgsql
AS $$ BEGIN IF i = step THEN EXECUTE command; END IF; RETURN 365; END $$;
SELECT pg_temp.answers(array_agg(hierarchy_contains(NULL::accounts, 2,
    pg_temp.run_at(i, 4, 'CREATE OR REPLACE VIEW regress_one.closed AS SELECT 14 AS id'),
    only_where => 'id NOT IN (TABLE regress_one.closed)')))
FROM generate_series(1, 5) i;

-- Parameters and fragments that differ from row to row
SELECT pg_temp.answers(array_agg(hierarchy_contains(NULL::accounts, 2, 365, only_where => 'id <> $1', params => ROW(i)))),
       pg_temp.answers(array_agg(hierarchy_contains(NULL::accounts, 2, 365, stop_where => 'id = ' || i)))
FROM unnest('{3,3,3,14,3}'::int[]) i;

-- A volatile fragment is run for every call
CREATE TEMPORARY SEQUENCE tests;
SELECT pg_temp.answers(array_agg(hierarchy_contains(NULL::accounts, 365, 365 + 0 * i, only_where => $$id <> 365 OR nextval('tests') < 4$$)))
FROM generate_series(1, 5) i;

-- A write between two rows is not in the statement's snapshot, but is in that of a volatile function
\set move 'UPDATE accounts SET parent_id = 3 WHERE id = 365'
CREATE FUNCTION pg_temp.is_under(key int) RETURNS boolean LANGUAGE plpgsql
AS $$ BEGIN RETURN hierarchy_contains(NULL::accounts, 2, key); END $$;
CREATE FUNCTION pg_temp.is_under_in_sql(key int) RETURNS boolean LANGUAGE sql
AS $$ SELECT; SELECT hierarchy_contains(NULL::accounts, 2, key) $$;
BEGIN;
SELECT pg_temp.answers(array_agg(hierarchy_contains(NULL::accounts, 2, pg_temp.run_at(i, 4, :'move')))),
       pg_temp.answers(array_agg(pg_temp.is_under(365))), pg_temp.answers(array_agg(pg_temp.is_under_in_sql(365)))
FROM generate_series(1, 5) i;
ROLLBACK;

-- One PL/pgSQL expression, across a write, its rollback, and a commit
DO $$
DECLARE
    answers boolean[];
BEGIN
    FOR i IN 1..7 LOOP
        BEGIN
            IF i IN (4, 6) THEN
                UPDATE accounts SET parent_id = 3 WHERE id = 365;
            END IF;
            answers := answers || hierarchy_contains(NULL::accounts, 2, 365 + 0 * i);
            ASSERT i <> 4;
        EXCEPTION WHEN assert_failure THEN
        END;
        IF i = 6 THEN
            COMMIT;
        END IF;
    END LOOP;
    RAISE NOTICE '%', pg_temp.answers(answers);
    UPDATE accounts SET parent_id = 122 WHERE id = 365;
END $$;

-- Nothing is left after a run, be it ended by an error or be its cursor still open
\set kept 'SELECT count(*) FROM pg_backend_memory_contexts WHERE name = ''hierarchy run'''
SELECT count(*) FROM facts WHERE hierarchy_contains(NULL::accounts, 2, account + 0 / (account - 900));
BEGIN;
DECLARE answers CURSOR FOR :calls;
MOVE 5 IN answers;
:kept;
COMMIT;

-- During a run, that query does find it
SELECT max(CASE WHEN hierarchy_contains(NULL::accounts, 2, 365 + 0 * i) THEN (:kept AND i > 0) END) FROM generate_series(1, 1) i;

-- Links that do not fit in memory are not remembered, and the answer is the same
SET hierarchy.max_memory = '256kB';
SELECT result, fetched > 1093 FROM pg_temp.cost(:'under_2' || ' AND account < 1000 AND ctid < ''(5,0)''');
RESET hierarchy.max_memory;
SELECT count(*) FROM facts WHERE pg_temp.is_under(account) AND account < 1000 AND ctid < '(5,0)';

-- Random links, with several parents, cycles and missing rows, against calls that remember nothing
SELECT setseed(0.24) \gset
CREATE TABLE web AS
SELECT floor(random() * 60)::int AS id, nullif(floor(random() * 70)::int, 0) AS parent_id, random() < 0.85 AS is_open,
       random() < 0.1 AS is_last
FROM generate_series(1, 75);
CREATE TABLE bare AS TABLE web;
CREATE TABLE named AS SELECT id::text, parent_id::text, is_open, is_last FROM web;
CREATE INDEX ON web (id);
CREATE INDEX ON named (id);
CREATE TABLE questions AS
SELECT i, (i / 40 * 7 + 3) % 70 AS ancestor, nullif(floor(random() * 70)::int, 0) AS key FROM generate_series(0, 399) i;
CREATE FUNCTION pg_temp.alone(source anyelement, ancestor int, key int, only_where text, stop_where text) RETURNS boolean
LANGUAGE plpgsql AS $$ BEGIN RETURN hierarchy_contains(source, ancestor, key, 'id', 'parent_id', only_where, stop_where); END $$;
SET enable_seqscan = off;
SELECT only_where, stop_where, count(*) FILTER (WHERE expected) > 10 AS some_are_true,
       count(*) FILTER (WHERE (indexed, scanned, by_text) <> (expected, expected, expected)) AS wrong
FROM (VALUES (NULL, NULL), ('is_open', NULL), (NULL, 'is_last'), ('is_open', 'is_last')) AS c(only_where, stop_where),
    LATERAL (SELECT pg_temp.alone(NULL::web, ancestor, key, only_where, stop_where) AS expected,
                    hierarchy_contains(NULL::web, ancestor, key, 'id', 'parent_id', only_where, stop_where) AS indexed,
                    hierarchy_contains(NULL::bare, ancestor, key, 'id', 'parent_id', only_where, stop_where) AS scanned,
                    hierarchy_contains(NULL::named, ancestor::text, key::text, 'id', 'parent_id', only_where, stop_where) AS by_text
             FROM questions OFFSET 0) AS answers
GROUP BY 1, 2 ORDER BY 1, 2;

SET client_min_messages = warning;
DROP SCHEMA regress_one, regress_two CASCADE;
DROP TABLE accounts, facts, web, bare, named, questions CASCADE;
DROP OWNED BY regress_clerk;
DROP ROLE regress_clerk;
