-- The types, scales and overflows of measures, and the names of the result's columns.
\i test/include/staff.sql
\pset null -

-- No measure has a cast to tid, so the refusal tells its type
CREATE FUNCTION pg_temp.type_of(measure text) RETURNS text LANGUAGE plpgsql AS $$
BEGIN
    PERFORM FROM hierarchy_descendants_aggregate('chart', measure || ' AS m') AS t(m tid);
EXCEPTION WHEN datatype_mismatch THEN
    RETURN substring(SQLERRM FROM 'is of type (.*)');
END $$;
SELECT type, pg_temp.type_of(format('sum(1::%s)', type)) AS sum,
       pg_temp.type_of(format('avg(1::%s)', type)) AS avg,
       pg_temp.type_of(format('max(1::%s)', type)) AS max,
       pg_temp.type_of(format('array_agg(1::%s)', type)) AS array_agg,
       pg_temp.type_of(format('product(1::%s)', type)) AS product
FROM unnest('{int2, int4, int8, numeric, float4, float8}'::text[]) type;

-- Sums widen, scales are kept, and products are exact. The chain is Cat 3, Dan 9, Eve 2.
\x
SELECT * FROM hierarchy_descendants_aggregate('chart',
    $$sum(2147483647) AS ints, sum(9223372036854775807) AS bigints, sum(round(1, id)) AS scale,
      avg(id) AS avg, product(9223372036854775807) AS product, product(id * 0.10) AS fractions,
      product(nullif(id, 9)) AS skips_null, product(NULL::int) AS all_null, product(id - 9) AS zero,
      sum(CASE id WHEN 2 THEN 'NaN' ELSE 1.0 END) AS nan,
      sum(CASE id WHEN 2 THEN '-Infinity' ELSE 1.0 END) AS infinite$$, 'id = 3')
    AS t(ints bigint, bigints numeric, scale numeric, avg numeric, product numeric, fractions numeric,
         skips_null numeric, all_null numeric, zero numeric, nan numeric, infinite numeric);
\x
SELECT 9223372036854775807 ^ 3::numeric = 784637716923335095224261902710254454442933591094742482943
    AS is_the_cube;

-- Any assignment cast will do
SELECT * FROM hierarchy_descendants_aggregate('chart', 'avg(id) AS a, avg(id) AS b, count(*) AS c', 'id = 3')
    AS t(c text, b int, a numeric(3, 1));

-- What overflows in GROUP BY overflows here, but not in a subtree or on a path that is not selected
SELECT * FROM hierarchy_descendants_aggregate('chart', 'sum(1e308::float8) AS m') AS t(m float8);
SELECT * FROM hierarchy_descendants_aggregate('chart', 'sum(1e308::float8) AS m', 'id = 2') AS t(m float8);
SELECT * FROM hierarchy_ancestors_aggregate('chart', 'product(1e200::float8) AS m') AS t(m float8);
SELECT * FROM hierarchy_ancestors_aggregate('chart', 'product(1e200::float8) AS m', NULL, 'id = 1') AS t(m float8);
SELECT * FROM hierarchy_ancestors_aggregate('chart', 'product(1e100000) AS m') AS t(m numeric);
SELECT * FROM hierarchy_descendants_aggregate('chart', 'sum(2147483647) AS m') AS t(m int);

-- A source's column gives way to a measure, or to a column of the function's
\set clashing 'SELECT *, 7 AS hierarchy_aggregate_type, 8 AS start_rank, 9 AS node, 10 AS fact FROM chart'
SELECT * FROM hierarchy_descendants_aggregate(:'clashing',
    'sum(id) AS id, sum(hierarchy_aggregate_type) AS "A, b", sum(node) AS n', 'id = 4')
    AS t(id int, source_id int, hierarchy_aggregate_type int, source_hierarchy_aggregate_type int,
         "A, b" int, n int);
SELECT * FROM hierarchy_ancestors_aggregate(:'clashing', 'max(name) AS name, sum(start_rank) AS s', NULL, 'id = 3')
    AS t(name text, source_name text, start_rank int, source_start_rank int, s int);

-- Both sides have id and name; whole rows and columns called node or fact work
SELECT * FROM hierarchy_descendants_aggregate(:'clashing',
    'sum(node.id) AS nodes, sum(fact.id) AS facts, sum(fact) AS f, sum(node.node) AS n,
     json_agg(fact.*) FILTER (WHERE boss > 0) AS reports', 'id = 4', 'staff', 'boss = node.id')
    AS t(name text, nodes int, facts int, f int, n int, reports json);

DROP TABLE staff, chart;
