-- The server's aggregates on random hierarchies, against GROUP BY over a recursive CTE.
\i test/include/aggregate_oracle.sql

-- Those whose states combine
INSERT INTO measures (call)
SELECT format('%s(v.%s)', f, c)
FROM unnest('{sum, avg}'::text[]) f, unnest('{i2, i4, i8, n, f4, f8, span, amount}'::text[]) c;
INSERT INTO measures (call) VALUES
    ('sum(v.cash)'), ('count(*)'), ('count(v.word)'), ('count(v.*)'), ('count(node)'),
    ('min(v.word)'), ('max(v.word COLLATE "und-x-icu")'), ('min(v.word COLLATE "und-x-icu")'),
    ('max(v.day)'), ('min(v.span)'), ('max(ARRAY[v.i4, node.id])'), ('max(node.n@)'),
    ('stddev(v.i4)'), ('stddev_pop(v.i8)'), ('var_samp(v.n)'), ('stddev(v.f8)'),
    ('regr_count(v.f4, v.f8)'), ('regr_avgx(v.f4, v.f8)'),
    ('bool_and(v.flag)'), ('bool_or(NOT v.flag)'), ('bit_xor(v.i4)'),
    ('range_intersect_agg(int4range(v.i2, 30))'),
    ('sum(v.n) FILTER (WHERE v.flag)'), ('count(*) FILTER (WHERE node.lot > 50)'),
    ('avg(v.i8) FILTER (WHERE false)'), ('sum(coalesce(v.i2, 100) * node.hierarchy_level)'),
    ('product(v.i2)'), ('product(v.i8)'), ('product(v.n)'), ('product(v.f8)'),
    ('product(v.amount) FILTER (WHERE v.flag)');
TABLE verdicts;

-- Enough nodes for the live states to be moved several times
DELETE FROM measures WHERE call ~ 'product|count|bool|bit';
CALL fill(1, 3000, 3000, 0);
SELECT up(), up('hierarchy_level < 4', 'fact.owner = node.id'), down(node_where => 'lot < 50');

-- count(DISTINCT): types that hash, that only sort, and rows; values that are equal but not alike
TRUNCATE measures;
INSERT INTO measures (call)
SELECT format('count(DISTINCT %s)', e) FROM unnest(ARRAY[
    'v.i2', 'v.i8', 'v.word', 'v.word COLLATE caseless', 'v.word::char(4)', 'v.n', 'v.amount',
    'round(1, node.lot / 30)', 'v.f8 * 0', 'v.span', 'v.flag', 'md5(v.word)::uuid', 'to_jsonb(v.n)',
    'v.cash', 'v.word::tsvector', 'ARRAY[v.cash]', 'v.pair', '(v.flag, v.cash)', 'ARRAY[(v.flag, 1)]',
    'v.*', 'node.id', '1', 'NULL::int']) e;
INSERT INTO measures (call) VALUES ('count(DISTINCT v.word) FILTER (WHERE v.i2 > 0)');
TABLE verdicts;

-- Those that depend on order, sort their input or gather it
TRUNCATE measures;
INSERT INTO measures (call) VALUES
    ($$string_agg(node.word, '/'@)$$), ('string_agg(node.word::bytea, NULL@)'),
    ('array_agg(node.n@)'), ('array_agg(ARRAY[node.id, node.i2]@)'), ('array_agg(node.pair@)'),
    ('json_agg(node.word@)'), ('jsonb_agg(node.pair@)'), ('json_agg(node@)'),
    ('json_object_agg(coalesce(node.id, 0), node.flag@)'), ($$jsonb_object_agg('k', node.id@)$$),
    ('range_agg(int4range(v.i2, v.i2 + 2))'),
    ('array_agg(v.id ORDER BY v.word COLLATE "und-x-icu" DESC NULLS LAST, v.id)'),
    ('array_agg(node.id ORDER BY v.flag NULLS FIRST#)'),
    ('array_agg(v.i2 ORDER BY v.i2 USING >) FILTER (WHERE v.flag)'),
    ('sum(v.n ORDER BY v.day)'), ('sum(DISTINCT v.i2)'), ('avg(DISTINCT v.amount)'),
    ('array_agg(DISTINCT v.pair)'), ($$string_agg(DISTINCT v.word, ',' ORDER BY v.word DESC)$$),
    ('regr_count(DISTINCT v.f4, v.f8)'), ('product(DISTINCT v.i2)'),
    ('product(v.i2 ORDER BY v.i2 DESC)'),
    ('percentile_cont(0.25) WITHIN GROUP (ORDER BY v.i4)'),
    ('percentile_cont(0.5) WITHIN GROUP (ORDER BY v.span DESC) FILTER (WHERE v.flag)'),
    ('percentile_disc(ARRAY[0, 0.5, NULL]) WITHIN GROUP (ORDER BY v.word COLLATE "und-x-icu")'),
    ('percentile_disc(NULL::float8) WITHIN GROUP (ORDER BY v.i2)'),
    ('mode() WITHIN GROUP (ORDER BY v.word)'),
    ('rank(3) WITHIN GROUP (ORDER BY v.i2)'), ('cume_dist(1.5) WITHIN GROUP (ORDER BY v.i2 DESC)'),
    ($$dense_rank('b2', true) WITHIN GROUP (ORDER BY v.word, v.flag NULLS FIRST)$$);
TABLE verdicts;

-- Subqueries may use a column that nothing else reads, and FILTER shields the arguments
TRUNCATE measures;
INSERT INTO measures (call) VALUES
    ('sum((SELECT count(*) FROM generate_series(17, v.i2)))'),
    ('count(*) FILTER (WHERE EXISTS (SELECT FROM (VALUES (1), (2)) t(x) WHERE x > v.f4))'),
    ('sum(100 / (node.hierarchy_level - 2)) FILTER (WHERE node.hierarchy_level <> 2)'),
    ('array_agg(1 / v.flag::int ORDER BY 2 / v.flag::int) FILTER (WHERE v.flag)'),
    ('count(DISTINCT v.id / v.flag::int) FILTER (WHERE v.flag)');
TABLE verdicts;
SELECT up('EXISTS (SELECT WHERE node.f4 > 3)', 'fact.owner = (SELECT node.id WHERE node.f8 > 0)'),
       down('EXISTS (SELECT WHERE node.f4 > 3)', '(SELECT f8 > 0)');

-- The comparison can fail
TRUNCATE measures;
INSERT INTO measures (call) VALUES ('count(*)'), ('max(v.id)'), ('min(1)');
DELETE FROM closure WHERE above <> below;
SELECT up();
\i test/include/aggregate_teardown.sql
