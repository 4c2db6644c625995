-- hierarchy_compute with join_source, join_on and group_by.
\i test/include/generator_setup.sql
\i test/include/plans.sql

CREATE TABLE accounts (id integer PRIMARY KEY, parent_id integer REFERENCES accounts, name text, sign integer);
CREATE INDEX ON accounts (parent_id);
INSERT INTO accounts VALUES
    (1, NULL, 'Profit', 1), (2, 1, 'Sales', 1), (3, 1, 'Costs', -1), (4, 3, 'Rent', 1), (5, 3, 'Refunds', -1),
    (6, 1, 'Visitors', 0);
CREATE TABLE postings (account, month, amount, name) AS VALUES
    (2, 1, 70, 'a'), (2, 1, 30, 'b'), (4, 1, 50, 'a'), (5, 1, 10, 'b'), (6, 1, 999, 'a'),
    (4, 2, 50, 'a'), (3, 2, 5, 'a'), (2, NULL, 8, 'c'), (99, 3, 1, 'd');

CREATE FUNCTION call_of(formulas text, more text DEFAULT '', columns text DEFAULT 'id integer, x text') RETURNS text
RETURN format($$SELECT * FROM hierarchy_compute(hierarchy_query('accounts'), %L, join_source => 'postings',
                                                join_on => 'fact.account = node.id' %s) AS t(%s)$$, formulas, more, columns);
CREATE FUNCTION answer(query text) RETURNS text LANGUAGE plpgsql AS $$
DECLARE
    line text;
BEGIN
    EXECUTE format('SELECT string_agg(q::text, '' '') FROM (%s) AS q', query) INTO line;
    RETURN line;
EXCEPTION WHEN OTHERS THEN
    RETURN failure(query);
END $$;
\set total 'coalesce(sum(fact.amount), 0) + coalesce(sum(child.sign * child.total), 0) AS total'

-- A signed statement by month. Profit is 100 - (50 - 10), then -55, and 8 in the month NULL. Month 3 matches no node.
SELECT * FROM hierarchy_compute('accounts', :'total' || ', round(total / nullif(parent.total, 0), 2) AS share',
    join_source => 'postings', join_on => 'fact.account = node.id', group_by => 'month')
    AS t(name text, month integer, total numeric, share numeric);

-- Without groups: 60 - 55 + 8
SELECT answer(call_of(:'total', '', 'id integer, total integer'));

-- node_where does not narrow the groups, nor does a formula that reads no fact.
SELECT answer(call_of(:'total', $$, group_by => 'month', node_where => 'id = 5'$$, 'month integer, total integer')),
       answer(call_of('id * month AS x', $$, group_by => 'month', node_where => 'id = 5'$$));

-- With no facts there are no groups.
SELECT count(*) FROM hierarchy_compute(hierarchy_query('accounts'), 'count(fact.*) AS n', join_source => 'postings',
    join_on => 'fact.account = -node.id', group_by => 'month') AS t(n bigint);

-- A group is over the facts, even where the nodes have a column of its name. It may be an expression.
SELECT answer(call_of('node.name || sum(fact.amount) AS x', $$, group_by => 'name', node_where => 'id = 2'$$, 'name text, x text')),
       answer(call_of($$kind || ':' || odd || ':' || sum(fact.amount) AS x$$,
                      $$, group_by => 'upper(name) AS kind, fact.amount % $1 = 0 AS odd', node_where => 'id = 2', params => ROW(7)$$));

-- Any aggregate, with the node's columns, its parent's, a group's and earlier formulas
SELECT formula, answer(call_of('id * 10 AS ten, ' || formula || ' AS x', $$, node_where => 'id IN (1, 2, 5)', params => ROW(2)$$))
FROM unnest(ARRAY[
    'count(fact.*)', 'count(child.*)', 'sum(sign * fact.amount)', 'sum(parent.sign * fact.amount)', 'sum(ten + fact.amount)',
    'avg(fact.amount * $1)::integer', 'product(fact.amount)', 'count(DISTINCT fact.month)',
    $$string_agg(fact.name, '' ORDER BY fact.amount)$$, 'percentile_disc(1.0 / id) WITHIN GROUP (ORDER BY fact.amount)',
    'sum(100 / (fact.amount - 30)) FILTER (WHERE fact.amount <> 30)', $$max(to_jsonb(fact) ->> 'name')$$,
    $$max(to_jsonb(fact) ->> 'name' || ten)$$, 'sum((SELECT max(a.id) FROM accounts a WHERE a.id < fact.amount - 5))',
    '(SELECT sum(fact.amount) + 1)', 'sum(fact.amount + floor(random()))']) AS formula;
SELECT answer(call_of('sum(fact.amount * month) AS x', $$, group_by => 'month', node_where => 'id = 4'$$));

-- A call inside a source needs no column list, and a cursor can go back.
SELECT hierarchy_draw($$SELECT * FROM hierarchy_compute(hierarchy_query('accounts'), 'sum(fact.amount) AS own', 'id > 2', NULL,
                        'postings', 'account = id', 'month') WHERE month = 2$$, $$concat(name, ':', own)$$);
BEGIN;
SELECT 'DECLARE c SCROLL CURSOR FOR ' || call_of('sum(fact.amount) AS x', $$, group_by => 'month'$$) AS declaration \gset
:declaration;
FETCH ABSOLUTE 5 FROM c;
FETCH ABSOLUTE 4 FROM c;
COMMIT;

-- Errors in formulas
SELECT failure(call_of(formula || ' AS x'))
FROM unnest(ARRAY['fact.amount', 'sum(amount)', 'sum(fact.amount * child.sign)', 'count(*)', 'sum(sign)', 'sum(fact.nothing)',
                  'rank(fact.amount) WITHIN GROUP (ORDER BY fact.amount)']) AS formula;
SELECT failure($$SELECT FROM hierarchy_compute(hierarchy_query('accounts'), 'sum(fact.amount) AS x') AS t(x bigint)$$);

-- Errors in the other arguments
SELECT failure(call_of('1 AS x', format(', group_by => %L', groups)))
FROM unnest(ARRAY['sign', 'node.sign', 'month AS x', 'month AS node_id', 'month DESC', 'sum(amount)']) AS groups;
SELECT failure(format($$SELECT FROM hierarchy_compute(hierarchy_query('accounts'), '1 AS x', %s) AS t(x integer)$$, arguments))
FROM unnest(ARRAY[$$group_by => 'sign'$$, $$join_source => 'postings'$$, $$join_on => 'true'$$]) AS arguments;

-- Without a join, a source may have a column named fact.
SELECT answer($q$SELECT * FROM hierarchy_compute(hierarchy_query('SELECT 1 AS node_id, NULL::integer AS parent_id, 7 AS fact'),
                                                 'fact + 1 AS x') AS t(x integer)$q$);

-- 6 nodes times 3 groups need 18 rows, before a formula is worked out. So does the root alone, but not a leaf.
SET hierarchy.max_rows = 17;
SELECT failure(call_of('1 / (id - id) AS x', $$, group_by => 'month'$$));
SELECT left(failure(call_of(:'total', format($$, group_by => 'month', node_where => 'id = %s'$$, id), 'total integer')), 8)
FROM unnest('{1, 4}'::integer[]) AS id;
SET hierarchy.max_rows = 18;
SELECT failure(call_of(:'total', $$, group_by => 'month'$$, 'total integer'));
RESET hierarchy.max_rows;

-- Only the facts' columns that are used need a privilege, and row security holds: without "b", Sales has 78.
CREATE ROLE regress_clerk;
GRANT USAGE ON SCHEMA generator TO regress_clerk;
GRANT SELECT ON accounts TO regress_clerk;
GRANT SELECT (account, amount) ON postings TO regress_clerk;
ALTER TABLE postings ENABLE ROW LEVEL SECURITY;
CREATE POLICY not_b ON postings USING (name <> 'b');
SET ROLE regress_clerk;
SELECT answer(call_of(formula || ' AS x', $$, node_where => 'id = 2'$$))
FROM unnest(ARRAY['sum(fact.amount)', 'sum(DISTINCT fact.amount)', 'sum(fact.month)']) AS formula;
RESET ROLE;
DROP OWNED BY regress_clerk;
DROP ROLE regress_clerk;

-- Many facts are totalled before the join, and take no memory. Those that must be held meet the limit.
TRUNCATE postings;
INSERT INTO postings SELECT 1 + i % 6, i % 5, 1, 'n' FROM generate_series(1, 120000) AS i;
ANALYZE postings;
SET hierarchy.max_memory = '1MB';
SELECT pg_temp.reads_of(query), answer(query)
FROM call_of(:'total', $$, group_by => 'month', node_where => 'id = 3'$$, 'total integer') AS query;
SELECT left(answer(call_of(formula || ' AS x', $$, node_where => 'id > 1'$$)), 20)
FROM unnest(ARRAY['sum(sign * fact.amount)', 'sum(parent.sign * fact.amount)']) AS formula;
RESET hierarchy.max_memory;

-- Seeded random forests, against a recursion in PL/pgSQL. The second formula reads its own result beside the facts.
CREATE FUNCTION up(top integer, of_month integer) RETURNS numeric LANGUAGE plpgsql AS $$
BEGIN
    RETURN (SELECT coalesce(sum(amount), 0) FROM postings WHERE account = top AND month IS NOT DISTINCT FROM of_month)
         + (SELECT coalesce(sum(sign * up(id, of_month)), 0) FROM accounts WHERE parent_id = top);
END $$;
CREATE FUNCTION down(node integer, of_month integer) RETURNS numeric LANGUAGE plpgsql AS $$
DECLARE
    above numeric := (SELECT down(parent_id, of_month) FROM accounts WHERE id = node AND parent_id IS NOT NULL);
BEGIN
    RETURN (SELECT up(node, of_month) + count(DISTINCT amount) FILTER (WHERE amount > coalesce(above, 0))
            FROM postings WHERE account = node AND month IS NOT DISTINCT FROM of_month);
END $$;
CREATE FUNCTION agrees(seed integer) RETURNS boolean LANGUAGE sql AS $f$
    TRUNCATE accounts, postings;
    INSERT INTO accounts SELECT i, nullif(draw(i, seed, i), 0), '', draw(3, seed, i, 1) - 1 FROM generate_series(1, 9) AS i;
    INSERT INTO postings SELECT draw(11, seed, i, 2), nullif(draw(3, seed, i, 3), 0), nullif(draw(9, seed, i, 4), 0)
    FROM generate_series(1, 3 + seed) AS i;
    SELECT ARRAY(SELECT (id, month, u, d)
                 FROM hierarchy_compute(hierarchy_query('accounts'), $$
                     coalesce(sum(fact.amount), 0) + coalesce(sum(child.sign * child.u), 0) AS u,
                     u + count(DISTINCT fact.amount) FILTER (WHERE fact.amount > coalesce(parent.d, 0)) AS d $$,
                     'id % $1 = 0', ROW(1 + seed % 3), 'postings', 'account = id', 'month')
                     AS t(id integer, month integer, u numeric, d numeric))
         = ARRAY(SELECT (id, month, up(id, month), down(id, month))
                 FROM hierarchy('accounts') AS h(id integer, hierarchy_rank bigint),
                      (SELECT DISTINCT month FROM postings WHERE account IN (SELECT id FROM accounts)) AS months
                 WHERE id % (1 + seed % 3) = 0 ORDER BY hierarchy_rank, month);
$f$;
SELECT count(*) FILTER (WHERE agrees(seed)) FROM generate_series(1, 30) AS seed;

\i test/include/generator_teardown.sql
