-- A condition outside a call becomes its node_where or start_where, where that changes no row.
\i test/include/plans.sql
\pset tuples_only on
\pset format unaligned
SET jit = off;

-- The children of i are 3i - 1, 3i and 3i + 1, so 200 has 599 to 601, and 5 ancestors.
CREATE TABLE accounts (id int PRIMARY KEY, parent_id int REFERENCES accounts, code varchar(8) UNIQUE,
                       label text COLLATE "C" UNIQUE, amount numeric(8, 2) UNIQUE);
INSERT INTO accounts SELECT i, nullif((i + 1) / 3, 0), 'c' || i, 'L' || i, i + 0.25 FROM generate_series(1, 1000) i;
CREATE INDEX ON accounts (parent_id);
ANALYZE accounts;
SELECT FROM hierarchy_create('chart', 'accounts');
SET enable_seqscan = off;

-- What was pushed, what was read, and the rows. They must be those of the query with the condition
-- kept out by OFFSET.
CREATE FUNCTION pg_temp.try(call text, condition text) RETURNS text LANGUAGE plpgsql AS $$
DECLARE
    query CONSTANT text := format('SELECT string_agg(t::text, '' '') FROM (SELECT * FROM %s %%s) AS t WHERE %s',
                                  call, replace(condition, '%', '%%'));
    plan jsonb;
    found text;
    expected text;
BEGIN
    EXECUTE 'EXPLAIN (ANALYZE, FORMAT json) ' || format(query, '') INTO plan;
    EXECUTE format(query, '') INTO found;
    EXECUTE format(query, 'OFFSET 0') INTO expected;
    ASSERT found IS NOT DISTINCT FROM expected, format('%s, and not %s', found, expected);
    RETURN concat_ws(' | ',
        coalesce(replace(jsonb_path_query_first(plan, 'strict $.**."Pushed Condition"') #>> '{}',
                         'OPERATOR(pg_catalog.', '('), 'not pushed'),
        pg_temp.reads_of(format(query, '')), CASE WHEN length(found) < 50 THEN found END);
END $$;
CREATE FUNCTION pg_temp.totals(columns text, more text DEFAULT '', source text DEFAULT 'chart') RETURNS text
RETURN format($$hierarchy_descendants_aggregate(%L, 'sum(id) AS total'%s) AS t(%s, total bigint)$$,
              source, more, columns);

-- Each kind of call
SELECT label, pg_temp.try(call, condition) FROM (VALUES
    ('roll-up', pg_temp.totals('id int'), 'id = 200'),
    ('roll-down', $$hierarchy_ancestors_aggregate('chart', 'sum(id) AS total') AS t(id int, total bigint)$$, 'id = 200'),
    ('formula', $$hierarchy_compute('chart', 'id + coalesce(parent.total, 0) AS total') AS t(id int, total int)$$, 'id = 200'),
    ('navigator', $$hierarchy_descendants('chart') AS t(start_id int, id int)$$, 'start_id = 200'),
    ('table as the source', pg_temp.totals('id int', source => 'accounts'), 'id = 200'),
    ('graph', pg_temp.totals('id int', source => hierarchy_graph_query('accounts')), 'id = 200'),
    ('groups', pg_temp.totals('id int, odd int', $$, group_by => 'id & 1 AS odd'$$), 'id = 200'),
    ('own parameters', $$hierarchy_descendants_aggregate('chart', 'sum(id * $1) AS total', params => ROW(2))
                         AS t(id int, total bigint)$$, 'id = 200'))
    AS cases(label, call, condition);

-- Conditions that are pushed
SELECT label, pg_temp.try(pg_temp.totals(columns), condition) FROM (VALUES
    ('commuted', 'id int', '999 < id'),
    ('list', 'id int', 'id IN (200, 999, NULL)'),
    ('range', 'id int', 'id BETWEEN 700 AND 701'),
    ('beside another', 'id int', 'id = 200 AND total > 0'),
    ('node_id', 'node_id int', 'node_id = 200'),
    ('wider integer', 'id bigint', 'id IN (200, 5000000000)'),
    ('varchar', 'code varchar', $$code = 'c200'$$),
    ('equality in another collation', 'label text', $$label = 'L200'$$),
    ('numeric', 'amount numeric', 'amount = 200.25')) AS cases(label, columns, condition);
SELECT 'renamed', pg_temp.try(format('(SELECT * FROM %s) AS u(total, id)', pg_temp.totals('id int')), 'total = 200');

-- Conditions that are not
SELECT label, pg_temp.try(pg_temp.totals(columns), condition) FROM (VALUES
    ('a measure', 'id int', 'total = 2000'),
    ('many rows', 'id int', 'id > 2'),
    ('OR', 'id int', 'id = 200 OR total = 999'),
    ('ALL', 'id int', $$id = ALL ('{200}')$$),
    ('a rounding typmod', 'amount numeric(8, 0)', 'amount = 200'),
    ('a cast', 'amount int', 'amount = 200'),
    ('order in another collation', 'label text', $$label < 'L10'$$),
    ('may fail', 'code varchar', $$code ~ '^c200$'$$),
    ('volatile', 'id int', 'id = 200 + (random() * 0)::int'),
    ('subquery', 'id int', 'id = (SELECT 200)')) AS cases(label, columns, condition);

-- Calls that take none
SELECT label, pg_temp.try(call, condition) FROM (VALUES
    ('added row', pg_temp.totals('id int', ', with_subtotal => true'), 'id = 200'),
    ('own selection', pg_temp.totals('id int', $$, 'hierarchy_level = 6'$$), 'id IN (200, 999)'),
    ('measure with a column''s name',
     $$hierarchy_descendants_aggregate('chart', 'sum(amount) AS amount') AS t(amount numeric)$$, 'amount = 2001'),
    ('group with a column''s name', pg_temp.totals('code varchar', $$, group_by => '(''x'' || id)::varchar AS code'$$),
     $$code = 'x2'$$),
    ('volatile formula', $$hierarchy_compute('chart', 'random() < 2 AS r') AS t(id int, r boolean)$$, 'id = 200'),
    ('distinct nodes', $$hierarchy_descendants('chart', distinct_nodes => true) AS t(start_id int, id int)$$,
     'start_id = 200'),
    ('not the start node', $$hierarchy_descendants('chart', NULL, 1, 1) AS t(start_id int, id int)$$, 'id = 200'),
    ('start of a path', $$hierarchy_ancestors_aggregate('chart', 'count(*) AS n') AS t(start_id int, n bigint)$$,
     'start_id = 200'),
    ('generator', $$hierarchy('accounts') AS t(id int, hierarchy_level int)$$, 'id = 200'))
    AS cases(label, call, condition);

-- A computed column could fail on a row that its source leaves out
CREATE TABLE copied AS TABLE chart;
INSERT INTO copied (id, code) VALUES (0, 'cx');
SELECT pg_temp.try(pg_temp.totals('number int', source =>
    $$SELECT substr(code, 2)::int AS number, * FROM copied WHERE lower(upper(lower(code))) ~ '^c\d'$$), 'number = 200');

-- A fragment cannot use the value that is pushed
SELECT * FROM hierarchy_descendants_aggregate('chart', 'sum($1) AS total') AS t(id int, total bigint) WHERE id = 200;

-- A generic plan pushes each run's value
SET plan_cache_mode = force_generic_plan;
PREPARE total(int) AS
SELECT * FROM hierarchy_descendants_aggregate('chart', 'sum(id) AS total') AS t(id int, total bigint) WHERE id = $1;
EXECUTE total(200);
EXECUTE total(999);
EXECUTE total(NULL);
SELECT pg_temp.reads_of('EXECUTE total(200)');
RESET plan_cache_mode;

-- A value that changes in a loop is not pushed: the call is made once. Its own arguments may change.
CREATE VIEW totals AS
SELECT * FROM hierarchy_descendants_aggregate('chart', 'sum(id) AS total') AS t(id int, total bigint);
SELECT pg_temp.reads_of('SELECT (SELECT total FROM totals WHERE id = k) FROM generate_series(200, 203) k');
SELECT k, t.* FROM generate_series(1, 2) k,
    hierarchy_descendants_aggregate('chart', 'sum(id * $1) AS total', params => ROW(k)) AS t(id int, total bigint)
WHERE id = 200;

-- Outer joins
CREATE FUNCTION pg_temp.rows_of(query text, OUT count bigint) LANGUAGE plpgsql AS $$
BEGIN
    EXECUTE query;
    GET DIAGNOSTICS count = ROW_COUNT;
END $$;
SELECT label, pg_temp.reads_of(query), pg_temp.rows_of(query) FROM (VALUES
    ('nullable side', 'SELECT a.id, total FROM accounts a LEFT JOIN totals t ON t.id = a.id AND t.id = 200 WHERE a.id IN (200, 201)'),
    ('preserved side', 'SELECT t.id, a.id FROM totals t LEFT JOIN accounts a ON t.id = 200 AND a.id = 1'),
    ('through a join', 'SELECT a.id, total FROM accounts a JOIN totals t USING (id) WHERE a.id = 200'))
    AS cases(label, query);

-- A condition that is pushed stays outside the source's row security and barriers
CREATE ROLE regress_reader;
CREATE VIEW screened WITH (security_barrier) AS SELECT * FROM copied WHERE id NOT IN (0, 600);
ALTER TABLE accounts ENABLE ROW LEVEL SECURITY;
CREATE POLICY hidden ON accounts USING (id <> 600);
GRANT SELECT ON accounts, screened TO regress_reader;
SET ROLE regress_reader;
SELECT id, pg_temp.try(pg_temp.totals('id int', source => source), 'id = ' || id)
FROM (VALUES (1, hierarchy_query('accounts')), (2, 'screened')) AS s(n, source), unnest('{200, 600}'::int[]) AS id
ORDER BY n, id;
RESET ROLE;

-- Random forests, live and stored, with random calls and conditions
SELECT setseed(0.24) \gset
CREATE TABLE forest AS
SELECT i AS id, CASE WHEN random() > 0.1 THEN nullif(floor(random() * i)::int, 0) END AS parent_id,
       nullif(floor(random() * 30)::int, 0) AS x, chr(97 + i % 26) AS letter
FROM generate_series(1, 80) i;
ALTER TABLE forest ADD PRIMARY KEY (id);
CREATE INDEX ON forest (parent_id);
ANALYZE forest;
CREATE TABLE edges AS
SELECT id, parent_id FROM forest UNION ALL SELECT id, x FROM forest WHERE id % 3 = 0;  -- with cycles
CREATE INDEX ON edges (id);
CREATE INDEX ON edges (parent_id);
SELECT FROM hierarchy_create('live', 'forest', 'id', 'parent_id');
SELECT FROM hierarchy_create('kept', 'forest', 'id', 'parent_id', storage => 'materialized');
CREATE VIEW gaps AS SELECT * FROM kept WHERE id % 7 <> 1;
CREATE FUNCTION pg_temp.any_of(VARIADIC texts text[]) RETURNS text
RETURN texts[1 + floor(random() * cardinality(texts))::int];
SELECT count(*), count(*) FILTER (WHERE outcome NOT LIKE 'not pushed%') > 40 AS most_are_pushed
FROM (SELECT pg_temp.try(
    format(pg_temp.any_of(
        $$hierarchy_descendants_aggregate(%L, 'string_agg(letter, '''') AS m, count(DISTINCT x) AS n') AS t(%s, m text, n bigint)$$,
        $$hierarchy_descendants_aggregate(%L, 'sum(fact.id) AS m', NULL, 'forest', 'fact.x = node.id') AS t(%s, m bigint)$$,
        $$hierarchy_descendants_aggregate(%L, 'sum(x) AS m', with_balance => true, with_total => true) AS t(%s, m bigint)$$,
        $$hierarchy_descendants_aggregate(%L, 'sum(x) AS m', group_by => 'x > 9 AS g') AS t(%s, g boolean, m bigint)$$,
        $$hierarchy_ancestors_aggregate(%L, 'string_agg(letter, '''') AS m') AS t(%s, start_id int, m text)$$,
        $$hierarchy_ancestors_aggregate(%L, 'sum(x) AS m', 'x > 15') AS t(%s, start_rank bigint, m bigint)$$,
        $$hierarchy_compute(%L, '1 + coalesce(sum(child.m), 0) AS m, m - parent.m AS n') AS t(%s, m bigint, n bigint)$$,
        $$(SELECT start_id AS id, x, letter, id AS other FROM hierarchy_ancestors(%L) AS t(start_id int, %s)) AS t$$,
        $$(SELECT start_id AS id, x, letter, id AS other FROM hierarchy_siblings(%L) AS t(start_id int, %s)) AS t$$),
        pg_temp.any_of('live', 'kept', 'gaps'),
        pg_temp.any_of('id int, x int, letter text', 'id bigint, x smallint, letter text, hierarchy_rank bigint')),
    format(pg_temp.any_of('id = %s', 'id = %s', 'id IN (%s, %s)', 'x = %s / 3', 'id BETWEEN %s AND %1$s + 4',
                          'letter = chr(97 + %s / 4)', 'id = %s AND x <> %s'),
           floor(random() * 82), floor(random() * 82))) AS outcome
    FROM generate_series(1, 80)) AS tries;

-- The same on a graph, for each of a few nodes
SELECT count(*), count(*) FILTER (WHERE outcome NOT LIKE 'not pushed%') AS pushed
FROM generate_series(3, 80, 11) AS k, unnest(ARRAY[
        $$hierarchy_descendants_aggregate(%L, 'sum(x) AS m') AS t(id int, m bigint)$$,
        $$hierarchy_compute(%L, 'sum(child.x) AS m') AS t(id int, m bigint)$$,
        $$(SELECT * FROM hierarchy_ancestors(%L) AS t(start_id int, id int, hierarchy_distance int)) AS t(id, other)$$]) AS call,
    pg_temp.try(format(call, hierarchy_graph_query('edges', 'id', 'parent_id', nodes => 'forest')), 'id = ' || k) AS outcome;

SET client_min_messages = warning;
DROP VIEW totals;
DROP TABLE accounts, copied, forest, edges CASCADE;
DROP ROLE regress_reader;
