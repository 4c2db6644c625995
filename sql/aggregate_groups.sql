-- group_by, and facts that are grouped before they are joined.
\i test/include/generator_setup.sql
\i test/include/plans.sql
SET jit = off;

CREATE TABLE pay (id, currency, amount) AS
VALUES (6, 'EUR', 10), (3, 'EUR', 5), (7, 'USD', 7), (9, NULL, 1), (99, 'CHF', 2);
SELECT hierarchy_create('org', 'staff', 'id', 'boss');
SELECT * FROM hierarchy_descendants_aggregate('org', 'sum(amount) AS total', 'node_id IN (1, 5, 12)',
    'pay', 'fact.id = node.id', with_not_matched => true, with_total => true, group_by => 'currency')
    AS (hierarchy_aggregate_type smallint, name text, currency text, total bigint);

-- Without a join, and with a group that hides a column of the source
SELECT * FROM hierarchy_descendants_aggregate('org', $$string_agg(name, ' ') AS names$$, 'node_id = 5',
    group_by => $$salary > 25 AS salary, 'all' AS kind$$)
    AS (salary boolean, source_salary numeric, kind text, names text);

SELECT failure(format($$SELECT FROM hierarchy_descendants_aggregate('org', 'count(*) AS n', group_by => %L)
                        AS (n bigint)$$, groups))
FROM unnest(ARRAY['id AS n', 'id AS a, name AS a', 'hierarchy_level', 'max(id)', 'to_json(id) AS j',
                  'id::text::xid AS x', '']) AS groups;

-- 2,000 nodes in a chain, each with a group of its own, would give 2,001,000 rows.
SET hierarchy.max_rows = 10000;
SET hierarchy.max_memory = '4MB';
SELECT failure($q$SELECT FROM hierarchy_descendants_aggregate(
    hierarchy_query('SELECT i AS node_id, nullif(i - 1, 0) AS parent_id FROM generate_series(1, 2000) AS i'),
    'count(*) AS n', group_by => 'node_id AS g') AS (n bigint)$q$);
RESET hierarchy.max_rows;
RESET hierarchy.max_memory;

-- Random forests with gaps, against a join and GROUP BY. The last seeds have facts enough to be
-- grouped first.
CREATE TABLE tree (id integer, kind integer, hierarchy_rank bigint, hierarchy_tree_size bigint,
                   hierarchy_parent_rank bigint, hierarchy_level integer);
CREATE TABLE facts (owner integer, month integer, amount numeric, units bigint, note text);

CREATE FUNCTION compare(measures text, node_where text, groups text, is_joined boolean) RETURNS text
LANGUAGE plpgsql AS $$
DECLARE
    rows CONSTANT text := CASE WHEN is_joined THEN 'tree AS node FULL JOIN facts AS fact ON owner = id'
                               ELSE 'tree AS node' END;
    counts CONSTANT text := CASE WHEN is_joined AND groups IS NOT NULL THEN 'owner IS NOT NULL' ELSE 'true' END;
    listed CONSTANT text := CASE WHEN groups IS NOT NULL THEN 'g integer, h boolean, ' END;
    ours CONSTANT text := format(
        'SELECT * FROM hierarchy_descendants_aggregate(''tree'', %L, %L, %L, %L, true, true, %L, true, group_by => %L)
         AS (hierarchy_aggregate_type smallint, hierarchy_rank bigint, %s a text, b text)',
        measures, node_where, CASE WHEN is_joined THEN 'facts' END, CASE WHEN is_joined THEN 'owner = id' END,
        is_joined, groups, listed);
    naive CONSTANT text := format($q$
        WITH parts AS (
            SELECT 0 AS type, hierarchy_rank AS top, hierarchy_rank + hierarchy_tree_size AS past
            FROM tree AS node WHERE %2$s
            UNION ALL SELECT generate_series(1, 4), NULL, NULL)
        SELECT type, top, %4$s %1$s FROM parts JOIN (%3$s) ON %6$s AND CASE type
            WHEN 0 THEN hierarchy_rank >= top AND hierarchy_rank < past
            WHEN 1 THEN id IS NOT NULL AND %2$s WHEN 2 THEN id IS NOT NULL AND NOT %2$s
            WHEN 3 THEN id IS NULL ELSE true END
        GROUP BY 1, 2 %5$s ORDER BY 1, 2 %5$s$q$,
        measures, node_where, rows || ' CROSS JOIN (SELECT) AS one', groups || ',',
        CASE WHEN groups IS NOT NULL THEN ', 3, 4' END, counts);
    a text;
    b text;
BEGIN
    EXECUTE format('SELECT array_agg(q) FROM (%s) q', ours) INTO a;
    EXECUTE format('SELECT array_agg(q) FROM (%s) q', naive) INTO b;
    RETURN CASE WHEN a = b THEN 'same' || coalesce(', ' || substring(pg_temp.reads_of(ours) FROM 'joined|grouped first'), '')
                ELSE format('%s gives %s, not %s', ours, a, b) END;
END $$;

CREATE TABLE outcomes (outcome text);
DO $$
BEGIN
    FOR seed IN 1..22 LOOP
        TRUNCATE tree, facts;
        INSERT INTO tree
        SELECT * FROM hierarchy(format('SELECT i AS id, nullif(draw(i, %s, i), 0) AS up, draw(3, %1$s, i, 1) AS kind
                                        FROM generate_series(1, 16) AS i', seed), 'id', 'up')
            AS (id integer, kind integer, hierarchy_rank bigint, hierarchy_tree_size bigint,
                hierarchy_parent_rank bigint, hierarchy_level integer)
        WHERE seed % 3 > 0 OR id % 5 <> 2;
        INSERT INTO facts
        SELECT CASE WHEN i = 1 THEN 99 ELSE 1 + draw(12, seed, i % 50, 2) END, nullif(draw(4, seed, i % 50, 3), 0),
               nullif(i % 5, 0) / 4.0, i % 3, chr(97 + i % 4)
        FROM generate_series(1, CASE WHEN seed > 20 THEN 20000 ELSE 25 END) AS i;
        ANALYZE facts;
        INSERT INTO outcomes
        SELECT compare(measures, (ARRAY['id % 2 = 1', 'hierarchy_level < 3', 'id = 1'])[1 + seed % 3], groups, is_joined)
        FROM (VALUES
            (true, 'sum(amount) AS a, count(*) AS b', 'month AS g, kind = 0 AS h'),
            (true, 'sum(units) FILTER (WHERE month > 1) AS a, max(note) AS b', 'month % 2 AS g, units > 0 AS h'),
            (true, 'count(*) AS a, sum(coalesce(month, 5)) AS b', NULL),
            (true, 'count(DISTINCT note) AS a, avg(amount + kind) AS b', 'month + kind AS g, true AS h'),
            (false, 'sum(id) AS a, array_agg(id ORDER BY id) AS b', 'nullif(kind, 0) AS g, id > 8 AS h'))
            AS t(is_joined, measures, groups);
    END LOOP;
END $$;
SELECT outcome, count(*) FROM outcomes GROUP BY 1 ORDER BY 1;

SELECT failure(format($$SELECT FROM hierarchy_descendants_aggregate('org', 'count(*) AS n', group_by => %L) AS (n bigint)$$, groups))
FROM unnest(ARRAY['name DESC', 'name AS desc']) AS groups;

\i test/include/generator_teardown.sql
