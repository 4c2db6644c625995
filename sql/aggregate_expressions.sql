-- A measure is any expression of aggregates, constants and groups.
\i test/include/staff.sql
\i test/include/plans.sql
\pset null ~
SET jit = off;
CREATE TEMPORARY TABLE pay (id, currency, amount) AS
VALUES (2, 'EUR', 10), (3, 'EUR', 5), (6, 'USD', 7), (8, NULL, 1), (99, 'USD', 2);
CREATE TEMPORARY TABLE rates (currency, rate) AS VALUES ('EUR', 2), ('USD', 3);

-- A default, a ratio, a parameter and a constant, in the added rows too
SELECT * FROM hierarchy_descendants_aggregate('chart',
    $$coalesce(sum(amount), 0) AS total, sum(amount) * $1 / nullif(count(amount), 0) AS mean, 'x' AS mark$$,
    'id IN (1, 4, 10)', 'pay', 'fact.id = node.id', with_not_matched => true, with_total => true, params => ROW(100))
    AS t(hierarchy_aggregate_type smallint, name text, total bigint, mean bigint, mark text);

-- Down a path, with product() inside, and avg() of the same beside it
SELECT * FROM hierarchy_ancestors_aggregate('chart',
    $$round(product(id::numeric) / avg(id::numeric)) AS ratio, upper(string_agg(name, '/')) AS path$$, 'id = 3')
    AS t(ratio numeric, path text);

-- A group by its name, by its expression and by its column, in subqueries too
SELECT * FROM hierarchy_descendants_aggregate('chart',
    $$sum(amount) * (SELECT rate FROM rates WHERE rates.currency = fact.currency) AS worth,
      code || ' ' || sum(amount) AS shown, lower(fact.currency) || (SELECT '/' || code || max(amount)) AS both,
      max(code) AS inside$$,
    'id = 1', 'pay', 'fact.id = node.id', group_by => 'currency, lower(currency) AS code')
    AS t(currency text, worth bigint, shown text, "both" text, inside text);

-- A column that is only a part of a group is not one
SELECT * FROM hierarchy_descendants_aggregate('chart', 'id + count(*) AS n', group_by => 'id % 2 AS id') AS t(n bigint);

-- An expression that is not listed is not evaluated
SELECT * FROM hierarchy_descendants_aggregate('chart', 'count(*) / 0 AS bad, count(*) + 1 AS good', 'id = 1') AS t(good bigint);

-- An aggregate that occurs three times runs once: 10 calls for the 10 nodes
CREATE TEMPORARY SEQUENCE calls;
CREATE FUNCTION pg_temp.add(int, int) RETURNS int LANGUAGE sql RETURN $1 + $2 + 0 * nextval('calls');
CREATE AGGREGATE pg_temp.total(int) (sfunc = pg_temp.add, stype = int, initcond = 0);
SELECT max(a), max(b) FROM hierarchy_ancestors_aggregate('chart',
    'pg_temp.total(1) AS a, pg_temp.total(1) * pg_temp.total(1) AS b') AS t(a int, b int);
SELECT currval('calls');

-- Facts are still totalled before the join, even under a volatile expression
CREATE TEMPORARY TABLE many AS SELECT i % 10 + 1 AS id, 2 AS amount FROM generate_series(1, 30000) AS i;
ANALYZE many;
\set query 'SELECT * FROM hierarchy_descendants_aggregate(''chart'', ''coalesce(sum(amount), 0) / count(*) + 0 * random() AS mean'', ''id = 1'', ''many'', ''fact.id = node.id'') AS t(mean float8)'
:query;
SELECT pg_temp.reads_of(:'query') ~ 'grouped first' AS is_grouped_first;

-- A subquery lasts as long as the call: through fetches, an early end, rescans and a function scan
\set call 'hierarchy_descendants_aggregate(''chart'', ''(SELECT max(rate) FROM rates WHERE rate <= count(node.id)) AS rate'') AS (name text, rate int)'
BEGIN;
DECLARE c CURSOR FOR SELECT * FROM :call;
FETCH 2 FROM c;
SAVEPOINT s;
UPDATE rates SET rate = 0;
FETCH 1 FROM c;
TRUNCATE rates;
ROLLBACK TO s;
FETCH 2 FROM c;
COMMIT;
SELECT count(rate) FROM ROWS FROM (:call) WITH ORDINALITY;
SELECT i, (SELECT count(*) FROM :call WHERE rate = i) FROM generate_series(2, 3) AS i;
SELECT i, n FROM generate_series(1, 2) AS i, hierarchy_descendants_aggregate('chart',
    'count(*) * (SELECT count(*) * $1 FROM rates) AS n', 'id = 1', params => ROW(i)) AS t(n bigint);

-- It needs the caller's privileges, and obeys row security
CREATE ROLE regress_hierarchy_measurer;
GRANT SELECT ON chart TO regress_hierarchy_measurer;
SET ROLE regress_hierarchy_measurer;
SELECT max(rate) FROM :call;
RESET ROLE;
GRANT SELECT ON rates TO regress_hierarchy_measurer;
ALTER TABLE rates ENABLE ROW LEVEL SECURITY;
CREATE POLICY euros ON rates USING (currency = 'EUR');
SET ROLE regress_hierarchy_measurer;
SELECT max(rate) FROM :call;
RESET ROLE;

-- The results stream: together they have 20 MB
SET hierarchy.max_memory = '1MB';
SELECT sum(length(m)) FROM hierarchy_descendants_aggregate(
    hierarchy_query('generate_series(1, 2000) AS i', 'i', 'nullif(i / 2, 0)'),
    $$repeat(max('x'), 10000) AS m$$) AS t(m text);
RESET hierarchy.max_memory;

DROP TABLE staff, chart, pay, rates, many;
DROP ROLE regress_hierarchy_measurer;

-- Random hierarchies, against GROUP BY
\i test/include/aggregate_oracle.sql
INSERT INTO measures (call) VALUES
    ('coalesce(sum(v.n), 0)'), ('sum(v.i2) / nullif(sum(v.i4), 0)::numeric'), ('sum(v.n) - sum(v.n) FILTER (WHERE v.flag)'),
    ('-product(v.f8)'), ('CASE WHEN count(DISTINCT v.word) > 2 THEN max(v.day) - min(v.day) END'),
    ('cardinality(array_agg(v.i2)) IN (SELECT 1 UNION SELECT 3)');
TABLE verdicts;
\i test/include/aggregate_teardown.sql
