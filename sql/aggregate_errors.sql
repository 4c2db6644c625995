-- The errors of the aggregate navigators. Each names the measure or the argument.
\i test/include/staff.sql

CREATE FUNCTION pg_temp.error_of(call text) RETURNS text LANGUAGE plpgsql AS $$
DECLARE
    hint text;
    context text;
BEGIN
    EXECUTE format('SELECT count(m) FROM hierarchy_%s AS t(m text)', call);
    RETURN 'no error';
EXCEPTION WHEN OTHERS THEN
    GET STACKED DIAGNOSTICS hint = PG_EXCEPTION_HINT, context = PG_EXCEPTION_CONTEXT;
    RETURN concat_ws(E'\n    ', SQLSTATE || ' ' || SQLERRM, nullif(hint, ''),
                     substring(context FROM '(?n)^hierarchy .*'));
END $$;
\pset format unaligned
\pset tuples_only
\pset fieldsep '\n    '

-- Measures: both functions say the same
SELECT measures, CASE WHEN up = down THEN up ELSE up || ' but ' || down END
FROM unnest(ARRAY[
    NULL, '', 'sum(id)', 'count(*) AS m, max(id)', '*', 'chart.* AS m',
    'id AS m', 'sum(id) + abs(id) AS m', '(SELECT sum(boss) + node.id FROM staff) AS m',
    'sum(id) OVER () AS m', 'rank() OVER (ORDER BY sum(id)) AS m', 'grouping(id) AS m',
    'generate_series(1, 2) AS m',
    'sum(salary) AS m', 'count(*) AS m, sum(salary) AS unlisted', 'sum(fact.id) AS m',
    'sum(name) AS m', 'total(id) AS m', 'sum(count(*)) AS m', 'sum(id) FILTER (WHERE id) AS m',
    'sum($1) AS m', 'count(DISTINCT point(id, id)) AS m',
    'percentile_disc(id) WITHIN GROUP (ORDER BY id) AS m',
    'product(name) AS m', 'product(*) AS m', 'product() AS m', 'product(id, id) AS m',
    'product(id) WITHIN GROUP (ORDER BY id) AS m', $$2 * product(interval '1 day') AS m$$,
    'product(product(id)) AS m', 'product(id) OVER () AS m',
    'sum(id) AS m, count(*) AS m', 'count(*) AS m, max(id) AS hierarchy_rank', 'max(id) AS node_id',
    'sum(id) AS other',
    'sum(id) AS m FROM staff', 'sum(id) AS m; SELECT 1', 'sum(id) AS m,', 'DISTINCT sum(id) AS m',
    'sum(1 / (id - 9)) AS m, sum(id) AS n', '1 / (count(*) - 1) AS m',
    'array_agg(array_fill(1, ARRAY[id])) AS m']) measures,
    pg_temp.error_of(format($$descendants_aggregate('chart', %L)$$, measures)) up,
    pg_temp.error_of(format($$ancestors_aggregate('chart', %L)$$, measures)) down;

-- The other arguments
SELECT call, pg_temp.error_of(call) FROM unnest(ARRAY[
    $$descendants_aggregate(NULL, 'count(*) AS m')$$,
    $$descendants_aggregate('staff', 'count(*) AS m')$$,
    $$ancestors_aggregate('staff', 'count(*) AS m')$$,
    $$descendants_aggregate('TABLE chart UNION ALL TABLE chart', 'count(*) AS m')$$,
    $$descendants_aggregate('chart', 'count(*) AS hierarchy_aggregate_type')$$,
    $$ancestors_aggregate('chart', 'count(*) AS start_rank')$$,
    $$descendants_aggregate('chart', 'count(*) AS m', with_not_matched => true)$$,
    $$descendants_aggregate('chart', 'count(*) AS m', join_source => 'staff')$$,
    $$descendants_aggregate('chart', 'count(*) AS m', join_on => 'true')$$,
    $$descendants_aggregate('chart', 'count(*) AS m', NULL, 'nowhere', 'true')$$,
    $$descendants_aggregate('chart', 'count(*) AS m', NULL, 'DELETE FROM staff', 'true')$$,
    $$descendants_aggregate('chart', 'count(*) AS m', NULL, 'staff', 'boss = id')$$,
    $$descendants_aggregate('chart', 'count(*) AS m', NULL, 'staff', 'boss')$$,
    $$descendants_aggregate('chart', 'count(*) AS m', NULL, 'staff', 'true) OR (true')$$,
    $$descendants_aggregate('chart', 'count(*) AS m', NULL, 'staff', '1 / (boss - 9) = 0')$$,
    $$descendants_aggregate('chart', 'max(name) AS m', NULL, 'staff', 'true')$$,
    $$descendants_aggregate('chart', 'count(*) AS m', 'fact.id = 1', 'staff', 'true')$$,
    $$descendants_aggregate('chart', 'count(*) AS m', 'boss = 1', 'staff', 'true')$$,
    $$descendants_aggregate('chart', 'count(*) AS m', 'm > 1')$$,
    $$descendants_aggregate('chart', 'count(*) AS m', 'count(*) > 1')$$,
    $$ancestors_aggregate('chart', 'count(*) AS m', 'boss = 1')$$,
    $$ancestors_aggregate('chart', 'count(*) AS m', NULL, 'true; SELECT 1')$$]) call;

-- The limit on rows counts the added rows, and every start node's
SET hierarchy.max_rows = 10;
SELECT call, pg_temp.error_of(call) FROM unnest(ARRAY[
    $$descendants_aggregate('chart', 'count(*) AS m')$$,
    $$descendants_aggregate('chart', 'count(*) AS m', with_total => true)$$,
    $$ancestors_aggregate('chart', 'count(*) AS m')$$,
    $$ancestors_aggregate('chart', 'count(*) AS m', 'true')$$]) call;

DROP TABLE staff, chart;
