-- sum(numeric) has a path of its own. It must give GROUP BY's result to the last decimal shown, and
-- give way to the general path for values and sums that it cannot hold.
\i test/include/generator_setup.sql

CREATE TABLE tree AS
SELECT * FROM hierarchy('SELECT i AS node_id, nullif(draw(i, i), 0) AS parent_id FROM generate_series(1, 300) AS i')
    AS (node_id integer, hierarchy_rank bigint, hierarchy_tree_size bigint, hierarchy_parent_rank bigint,
        hierarchy_level integer);

CREATE FUNCTION differences(value text) RETURNS bigint LANGUAGE plpgsql AS $$
DECLARE
    count bigint;
BEGIN
    EXECUTE format('CREATE TABLE valued AS SELECT tree.*, (%s)::numeric AS v FROM tree, LATERAL (SELECT node_id) AS n(i)', value);
    SELECT count(*) FILTER (WHERE (ours.a::text, ours.b::text, hash_numeric(ours.a), pg_column_size(ours.a))
                            IS DISTINCT FROM (plain.a::text, plain.b::text, hash_numeric(plain.a), pg_column_size(plain.a)))
           + 300 - count(*) INTO count
    FROM hierarchy_descendants_aggregate('valued', 'sum(v) AS a, sum(v) FILTER (WHERE node_id % 3 = 0) AS b')
             AS ours(hierarchy_rank bigint, hierarchy_tree_size bigint, a numeric, b numeric),
         LATERAL (SELECT sum(v) AS a, sum(v) FILTER (WHERE node_id % 3 = 0) AS b FROM valued
                  WHERE hierarchy_rank - ours.hierarchy_rank BETWEEN 0 AND ours.hierarchy_tree_size - 1) AS plain;
    DROP TABLE valued;
    RETURN count;
END $$;

SELECT differences(value), value FROM unnest(ARRAY[
    'NULL', '0.00', 'i', '(draw(3, i) - 1) * 10000.0', '(draw(5, i) - 2) * 0.00005', '(draw(3, i) - 1) * 1e8',
    'round((draw(2000001, i) - 1000000) / 977.0, nullif(draw(10, i, 1), 9))',
    'round(1 / 7.0, i / 20)', 'CASE i WHEN 200 THEN 1e-30 ELSE 1 END', 'CASE i WHEN 9 THEN 1e-70 END',
    '9e16 + i', '-9223372036854775807', '9223372036854775808', 'CASE i WHEN 77 THEN 1e300 ELSE i END',
    $$CASE i WHEN 77 THEN 'NaN' WHEN 5 THEN 'Infinity' ELSE 1.5 END$$]) AS value;

-- Integer keys that lie close together are not hashed. The outline is that of keys that are.
CREATE TABLE links AS SELECT i AS n, nullif(draw(i + 3, i), 0) AS up FROM generate_series(1, 300) AS i;
SELECT key, count(DISTINCT rows), min(cardinality(rows)) > 200
FROM unnest(ARRAY['%s', '(%s - 150)::smallint', '%s::bigint + 9223372036854775000', '%s + (-9223372036854775808)',
                  '%s * 4294967296 * (%1$s / 299) + %1$s', '%s - %1$s / 299 * (%1$s - 299)']) AS key,
     unnest('{"(%s)", "(%s)::numeric"}'::text[]) AS form,
     LATERAL (SELECT ARRAY(SELECT t::text FROM hierarchy('links', format(form, format(key, 'n')),
                                                         format(form, format(key, 'up')), cycles => 'breakup', orphans => 'root')
                           AS t(n integer, hierarchy_level integer))) AS generated(rows)
GROUP BY 1 ORDER BY 1;

\i test/include/generator_teardown.sql
