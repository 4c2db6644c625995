-- hierarchy_descendants_aggregate over random graphs, against GROUP BY over a recursive CTE's closure.
\i test/include/graph_random.sql
\i test/include/plans.sql
SET jit = off;
CREATE TABLE ranked (id integer, a integer, b text, weight integer, hierarchy_rank bigint, hierarchy_parent_ranks bigint[]);
CREATE TABLE closure (ancestor integer, descendant integer);
CREATE TABLE facts (number integer, owner integer, month integer, weight integer);

-- It can combine, and still depends on the order of its rows.
CREATE AGGREGATE joined(text) (sfunc = textcat, stype = text, combinefunc = textcat);
CREATE AGGREGATE naive_product(numeric) (sfunc = numeric_mul, stype = numeric);

-- "v." stands for the facts if there are any, and else for the nodes. "@" is where GROUP BY needs
-- the rank order. The floats are exact in any order.
CREATE TABLE measures AS SELECT * FROM unnest(ARRAY[
    'count(*)', 'count(v.weight) FILTER (WHERE v.weight > 9)', 'sum(v.weight)', 'sum(v.weight::bigint - 9)',
    'sum(round(v.weight / 7.0, v.weight % 6))', 'max(v.weight::text)', 'bool_and(v.weight > 1)', 'avg(v.weight)',
    'avg(v.weight * 1.5) FILTER (WHERE v.weight > 15)', 'sum(v.weight * 4e17::bigint)', 'sum(v.weight / 7.0)',
    $$sum(nullif(v.weight, 3) + CASE v.weight WHEN 19 THEN 'NaN' ELSE 0.0 END)$$,
    'sum(v.weight / 4::float8)', 'var_pop(v.weight::numeric)', 'bit_xor(v.weight)', 'product(v.weight % 3 + 1.0)',
    'count(DISTINCT v.weight)', 'avg(DISTINCT v.weight)', $$string_agg(node.id::text, ' '@)$$, $$joined(node.id || ' '@)$$,
    'array_agg(node.id ORDER BY node.a#) FILTER (WHERE node.id > 0)', 'mode() WITHIN GROUP (ORDER BY v.weight)'])
    WITH ORDINALITY AS t(call, number);

-- Compares the rows, and their order, for the first so many measures. Values are compared as text, so
-- that a numeric's scale counts.
CREATE FUNCTION compare(source text, node_where text, is_joined boolean, groups text, adds_rows boolean,
                        measure_count integer DEFAULT 99) RETURNS text LANGUAGE plpgsql AS $$
DECLARE
    calls CONSTANT text := (
        SELECT format('ARRAY[%s] AS m', string_agg(format('(%s)::text', call), ', ' ORDER BY number))
        FROM measures WHERE number <= measure_count);
    measure CONSTANT text := replace(calls, 'v.', CASE WHEN is_joined THEN 'fact.' ELSE 'node.' END);
    ours CONSTANT text := format(
        'SELECT * FROM hierarchy_descendants_aggregate(%L, %L, %L, %L, %L, true, %6$L, %7$L, %6$L, group_by => %8$L)
         AS (hierarchy_aggregate_type smallint, hierarchy_rank bigint, %9$s m text[])',
        source, translate(measure, '@#', ''), node_where, CASE WHEN is_joined THEN 'facts' END,
        CASE WHEN is_joined THEN 'owner = id' END, adds_rows, adds_rows AND is_joined, groups || ' AS g',
        CASE WHEN groups IS NOT NULL THEN 'g integer,' END);
    naive CONSTANT text := format($q$
        WITH selected AS (SELECT id AS top, hierarchy_rank AS top_rank FROM ranked AS node WHERE %1$s),
        members(type, top_rank, member) AS (
            SELECT 0, top_rank, descendant FROM selected JOIN closure ON ancestor = top
            UNION ALL SELECT CASE WHEN top IS NULL THEN 2 ELSE 1 END, NULL, id FROM ranked LEFT JOIN selected ON top = id
            UNION ALL SELECT 4, NULL, id FROM ranked
            UNION ALL VALUES (3, NULL::bigint, -1), (4, NULL, -1))
        SELECT type, top_rank, %2$s %3$s FROM members JOIN (%4$s) ON coalesce(id, -1) = member
        WHERE (%5$L OR type < 2) AND %6$s GROUP BY 1, 2 %7$s ORDER BY 1, 2 %7$s$q$,
        node_where, groups || ',',
        replace(replace(replace(measure, '@', ' ORDER BY hierarchy_rank'), '#', ', hierarchy_rank'), 'product', 'naive_product'),
        CASE WHEN is_joined THEN 'ranked AS node FULL JOIN facts AS fact ON owner = id'
             ELSE 'ranked AS node CROSS JOIN (SELECT) AS one' END,
        adds_rows, CASE WHEN is_joined AND groups IS NOT NULL THEN 'number IS NOT NULL' ELSE 'true' END,
        CASE WHEN groups IS NOT NULL THEN ', 3' END);
    a text;
    b text;
BEGIN
    EXECUTE format('SELECT array_agg(q) FROM (%s) q', ours) INTO a;
    EXECUTE format('SELECT array_agg(q) FROM (%s) q', naive) INTO b;
    RETURN CASE WHEN a = b THEN 'same' || CASE WHEN measure_count < 99 AND pg_temp.reads_of(ours) ~ 'grouped first' THEN ', grouped first' ELSE '' END
                ELSE format('%s gives %s, not %s', ours, a, b) END;
END $$;

-- Odd seeds have cycles. Some facts have no owner, or one that is no node.
CREATE PROCEDURE fill(seed integer, source text, fact_count integer) LANGUAGE sql AS $$
    CALL make_random_graph(seed, 36, 30 + seed % 3 * 20, seed % 2 = 1);
    TRUNCATE ranked, closure, facts;
    INSERT INTO ranked SELECT * FROM hierarchy_descendants(source, distance_to => 0)
        AS (id integer, a integer, b text, weight integer, hierarchy_rank bigint, hierarchy_parent_ranks bigint[])
    ORDER BY random();
    INSERT INTO closure SELECT ancestor, descendant FROM graph_closure;
    INSERT INTO facts
    SELECT i, CASE i WHEN 1 THEN 99 ELSE nullif(floor(random() * 38), 0) END, nullif(floor(random() * 3), 0), nullif(floor(random() * 20), 0)
    FROM generate_series(1, fact_count) AS i;
    ANALYZE ranked, closure, facts;
$$;

-- With few groups, each is rolled up by itself. With many, and few selected nodes, there is a search.
CREATE TABLE ways (way text, node_where text, is_joined boolean, groups text, adds_rows boolean);
INSERT INTO ways VALUES
    ('all nodes', 'true', false, NULL, false),
    ('added rows', 'id % 4 = 0', false, NULL, true),
    ('join', 'id % 4 = 1', true, NULL, false),
    ('join, added rows', 'id > 2', true, NULL, true),
    ('few groups', 'id > 9', false, 'nullif(a, 0)', true),
    ('few groups, join', 'id % 3 = 0', true, 'month', false),
    ('many groups', 'hierarchy_rank < 4', false, 'id % 30', true),
    ('many groups, join', 'hierarchy_rank % 9 = 1', true, 'number % 40', true);
CREATE TABLE outcomes (way text, outcome text);
DO $$
DECLARE
    source text;
BEGIN
    FOR seed IN 1..8 LOOP
        source := CASE WHEN seed % 4 < 2 THEN hierarchy_graph_query('graph_links', 'child', 'parent')
                       ELSE hierarchy_graph_query('graph_links', 'child_a, child_b', 'parent_a, parent_b') END;
        CALL fill(seed, source, 50);
        INSERT INTO outcomes
        SELECT way, compare(CASE WHEN seed > 6 THEN 'ranked' ELSE source END, node_where, is_joined, groups, adds_rows)
        FROM ways;
    END LOOP;
END $$;
SELECT way, outcome, count(*) FROM outcomes GROUP BY 1, 2 ORDER BY 1, 2;

-- Facts enough to be totalled before the join
CALL fill(5, hierarchy_graph_query('graph_links', 'child', 'parent'), 12000);
SELECT groups, compare('ranked', 'hierarchy_rank < 3', true, groups, true, 8)
FROM unnest(ARRAY[NULL, 'month']) AS groups;

DROP TABLE ranked, closure, facts, measures, ways, outcomes;
DROP ROUTINE compare, fill, joined, naive_product;
\i test/include/graph_teardown.sql
