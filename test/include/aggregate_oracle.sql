\set ECHO none
-- Seeded random hierarchies with facts, and procedures that compare the aggregate navigators with
-- GROUP BY over a recursive CTE. aggregate_teardown.sql removes it all.
--
-- The calls to compare go into `measures`. In them "v." stands for the facts where there are any
-- and else for the nodes. "@" and "#" mark where GROUP BY needs the rank as its only or its last
-- sort key, to match the order that the navigators promise.

CREATE SCHEMA aggregates;
SET search_path = aggregates, public;
SET jit = off;

CREATE TABLE measures (number serial, call text);

-- A number below n that depends only on the seed and the item.
CREATE FUNCTION pick(seed int, item bigint, n int) RETURNS int LANGUAGE sql IMMUTABLE
    RETURN (hashint8extended(item, seed) & 2147483647) % n;

CREATE TYPE pair AS (number int, word text);
CREATE DOMAIN amount AS numeric CHECK (VALUE > -1000);
CREATE COLLATION caseless (provider = icu, locale = 'und-u-ks-level2', deterministic = false);

-- One row in five is all NULL. Sums and products of the floats are exact in any order.
CREATE FUNCTION sample(seed int, item int)
RETURNS TABLE (i2 smallint, i4 int, i8 bigint, n numeric, f4 real, f8 float8, cash money,
               span interval, day date, flag boolean, word text, pair pair, amount amount)
LANGUAGE sql IMMUTABLE AS $$
    SELECT k - 20, k * 50000000, k * 200000000000000000, round((k - 9) / 7.0, k % 4), k / 4.0,
           (ARRAY[1, -1, 2, 0.5])[k % 4 + 1], k::money, make_interval(0, k % 3, 0, k % 5, 0, k),
           date '2020-01-01' + k, k % 9 > 0,
           (ARRAY['a', 'A', 'b', 'B', 'ä', 'Z'])[k % 6 + 1] || k % 5,
           ROW(nullif(k % 3, 0), nullif(k % 2, 0))::pair, k * 1.5
    FROM pick(seed + 1, item, 40) k WHERE pick(seed + 2, item, 5) > 0
$$;

CREATE TABLE edges (id int, parent int);
CREATE TABLE tree AS
SELECT 0 AS id, 0 AS lot, 0::bigint AS hierarchy_rank, 0::bigint AS hierarchy_tree_size,
       0::bigint AS hierarchy_parent_rank, 0 AS hierarchy_level, *
FROM sample(0, 0) WITH NO DATA;
CREATE TABLE facts AS SELECT 0 AS id, 0 AS owner, * FROM sample(0, 0) WITH NO DATA;
CREATE TABLE closure (above int, below int);

-- A node's parent is one of the `reach` nodes before it, and `gaps` nodes in 100 are left out. Some
-- facts have no owner, or one that is no node.
CREATE PROCEDURE fill(seed int, size int, reach int, gaps int) LANGUAGE sql AS $$
    TRUNCATE edges, tree, facts, closure;
    INSERT INTO edges
    SELECT i, CASE WHEN i > 1 AND pick(seed + 3, i, 60) > 0
                   THEN i - 1 - pick(seed, i, least(reach, i - 1)) END
    FROM generate_series(1, size) i;
    INSERT INTO tree
    SELECT id, pick(seed + 4, id, 100), hierarchy_rank, hierarchy_tree_size, hierarchy_parent_rank,
           hierarchy_level, s.*
    FROM hierarchy('edges', 'id', 'parent')
        AS h(id int, hierarchy_rank bigint, hierarchy_tree_size bigint, hierarchy_parent_rank bigint,
             hierarchy_level int)
    LEFT JOIN sample(seed, id) s ON true
    WHERE pick(seed + 5, id, 100) >= gaps ORDER BY pick(seed + 6, id, size);
    INSERT INTO facts
    SELECT i, nullif(pick(seed + 7, i, size + size / 10), 0), s.*
    FROM generate_series(1, size + size / 2) i LEFT JOIN sample(seed + 8, i) s ON true;
    INSERT INTO closure
    WITH RECURSIVE pairs(above, below) AS (
        SELECT id, id FROM edges
        UNION ALL
        SELECT above, id FROM pairs JOIN edges ON parent = below)
    TABLE pairs;
    ANALYZE tree, facts, closure;
$$;

-- `ours` and `theirs` are queries of (a, b, measures…), with %1$s for the measures and %2$s for their
-- column list. Values are compared as text, so that a numeric's scale counts. A row's place counts
-- too: `theirs` is sorted by (a, b), and `ours` is not.
CREATE FUNCTION compare(ours text, theirs text, side text) RETURNS text LANGUAGE plpgsql AS $$
DECLARE
    our_calls text;
    their_calls text;
    types text[];
    columns text;
    texts text;
    verdict text;
BEGIN
    SELECT string_agg(format('%s AS m%s', translate(c, '@#', ''), number), ', '),
           string_agg(format('%s AS m%s',
                             replace(replace(replace(c, 'product(', 'naive_product('),
                                             '@', ' ORDER BY node.hierarchy_rank'),
                                     '#', ', node.hierarchy_rank'), number), ', '),
           string_agg(format('pg_typeof(m%s)::text', number), ', ' ORDER BY number)
    INTO our_calls, their_calls, texts
    FROM measures, replace(call, 'v.', side || '.') c;
    EXECUTE format('SELECT ARRAY[%s] FROM (SELECT %s FROM tree node, facts fact WHERE false) t',
                   texts, their_calls) INTO types;
    SELECT string_agg(format('m%s %s', number, type), ', '),
           string_agg(format(CASE type WHEN 'double precision' THEN 'm%s::real::text'
                                       ELSE 'm%s::text' END, number), ', ' ORDER BY number)
    INTO columns, texts
    FROM (SELECT number, types[row_number() OVER (ORDER BY number)] AS type FROM measures) m;
    EXECUTE format($q$
        WITH ours AS MATERIALIZED (
                 SELECT row_number() OVER () AS place, a, b, ARRAY[%1$s] AS results FROM (%2$s) t),
             theirs AS MATERIALIZED (
                 SELECT row_number() OVER (ORDER BY a, b) AS place, a, b, ARRAY[%1$s] AS results
                 FROM (%3$s) t)
        SELECT coalesce(
            (SELECT 'no rows' WHERE NOT EXISTS (TABLE theirs)),
            (SELECT 'the rows differ' FROM ours o FULL JOIN theirs t USING (place)
             WHERE (o.a, o.b) IS DISTINCT FROM (t.a, t.b) LIMIT 1),
            (SELECT string_agg(DISTINCT call, E'\n')
             FROM ours o JOIN theirs t ON o.place = t.place AND o.results <> t.results,
                  unnest(o.results, t.results, ARRAY(SELECT call FROM measures ORDER BY number))
                      AS u(our, their, call)
             WHERE our IS DISTINCT FROM their),
            'same')$q$,
        texts, format(ours, quote_literal(our_calls), columns), format(theirs, their_calls))
    INTO verdict;
    RETURN verdict;
END $$;

CREATE AGGREGATE naive_product(numeric) (sfunc = numeric_mul, stype = numeric);
CREATE AGGREGATE naive_product(float8) (sfunc = float8mul, stype = float8);
CREATE FUNCTION times(numeric, bigint) RETURNS numeric LANGUAGE sql RETURN coalesce($1 * $2, $1, $2);
CREATE AGGREGATE naive_product(bigint) (sfunc = times, stype = numeric);
CREATE FUNCTION times(numeric, smallint) RETURNS numeric LANGUAGE sql RETURN times($1, $2::bigint);
CREATE AGGREGATE naive_product(smallint) (sfunc = times, stype = numeric);

-- Both give 'same', or the measures that differ.
CREATE FUNCTION up(node_where text DEFAULT 'true', join_on text DEFAULT NULL,
                   with_unmatched boolean DEFAULT true)
RETURNS text LANGUAGE sql AS $$
    SELECT compare(
        format($q$SELECT hierarchy_aggregate_type AS a, hierarchy_rank AS b, *
                  FROM hierarchy_descendants_aggregate('tree', %%1$s, %L, %L, %L, true, true, %L, %L)
                      AS t(hierarchy_aggregate_type smallint, hierarchy_rank bigint, %%2$s)$q$,
               node_where, CASE WHEN joins THEN 'facts' END, join_on, joins AND with_unmatched,
               with_unmatched),
        format($q$SELECT 0 AS a, top.hierarchy_rank AS b, %%1$s
                  FROM (SELECT * FROM tree node WHERE %1$s) top JOIN closure ON above = top.id
                  JOIN tree node ON below = node.id %2$s GROUP BY top.hierarchy_rank
                  UNION ALL SELECT 1, NULL, %%1$s FROM (SELECT * FROM tree node WHERE %1$s) node %2$s
                  UNION ALL SELECT 2, NULL, %%1$s
                  FROM (SELECT * FROM tree node WHERE (%1$s) IS NOT TRUE) node %2$s$q$,
               node_where, 'LEFT JOIN facts fact ON ' || join_on)
        || CASE WHEN joins AND with_unmatched THEN format($q$
                  UNION ALL SELECT 3, NULL, %%1$s FROM %1$s WHERE node.id IS NULL
                  UNION ALL SELECT 4, NULL, %%1$s FROM %1$s$q$,
                  format('tree node FULL JOIN (SELECT node.id, fact.id FROM tree node JOIN facts fact
                          ON %s) j(x, y) ON node.id = x FULL JOIN facts fact ON fact.id = y', join_on))
                WHEN with_unmatched THEN ' UNION ALL SELECT 4, NULL, %1$s FROM tree node'
                ELSE '' END,
        CASE WHEN joins THEN 'fact' ELSE 'node' END)
    FROM (VALUES (join_on IS NOT NULL)) v(joins)
$$;

CREATE FUNCTION down(start_where text DEFAULT NULL, node_where text DEFAULT 'true')
RETURNS text LANGUAGE sql AS $$
    SELECT compare(
        format($q$SELECT start_rank AS a, hierarchy_rank AS b, *
                  FROM hierarchy_ancestors_aggregate('tree', %%1$s, %L, %L)
                      AS t(start_rank bigint, hierarchy_rank bigint, %%2$s)$q$,
               start_where, node_where),
        format($q$SELECT top.hierarchy_rank AS a, bottom.hierarchy_rank AS b, %%1$s
                  FROM (SELECT * FROM tree node WHERE %s) top
                  JOIN closure upper ON upper.above = top.id JOIN tree node ON node.id = upper.below
                  JOIN closure lower ON lower.above = node.id
                  JOIN (SELECT * FROM tree node WHERE %s) bottom ON bottom.id = lower.below
                  GROUP BY 1, 2$q$,
               coalesce(start_where, 'hierarchy_level = 1'), node_where),
        'node')
$$;

-- Every direction and kind of join, on a bushy tree, a deep one, and one with gaps.
CREATE FUNCTION every_way(seed int) RETURNS TABLE (shape text, way text, verdict text)
LANGUAGE plpgsql AS $$
DECLARE
    reach int;
    gaps int;
BEGIN
    FOR shape, reach, gaps IN VALUES ('bushy', 80, 0), ('deep', 5, 0), ('gaps', 15, 30) LOOP
        CALL fill(seed + reach, 80, reach, gaps);
        RETURN QUERY VALUES
            (shape, 'up', up()),
            (shape, 'up, some', up('nullif(lot, 7) < 20')),
            (shape, 'full join', up('lot < 70', 'fact.owner = node.id')),
            (shape, 'left join', up('lot < 20', 'fact.owner = node.id AND fact.flag', false)),
            (shape, 'range join', up('lot < 20', 'fact.owner BETWEEN node.lot AND node.lot + 1')),
            (shape, 'down', down(CASE WHEN gaps > 0 THEN 'hierarchy_level < 3' END)),
            (shape, 'down, some', down('lot < 30', 'lot > 70'));
    END LOOP;
END $$;
CREATE VIEW verdicts AS
SELECT verdict, count(*), string_agg(shape || ': ' || way, E'\n') FILTER (WHERE verdict <> 'same') AS ways
FROM every_way((SELECT count(*)::int FROM measures)) GROUP BY verdict;
\set ECHO all
