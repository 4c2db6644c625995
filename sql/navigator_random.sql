-- Random hierarchies, whole and with gaps, indexed and not, against joins on rank intervals.

-- Bounds of either sign are drawn.
SET client_min_messages = error;

-- A number below n that depends only on the seed and the item.
CREATE FUNCTION pg_temp.pick(seed int, item bigint, n int) RETURNS int LANGUAGE sql IMMUTABLE
    RETURN (hashint8extended(item, seed) & 2147483647) % n;

CREATE TEMPORARY TABLE plain (
    node_id int, hierarchy_rank bigint, hierarchy_tree_size bigint, hierarchy_parent_rank bigint,
    hierarchy_level int, lot int);
CREATE TEMPORARY TABLE indexed (LIKE plain);
CREATE INDEX ON indexed (hierarchy_rank);

-- Indexes that give no order, or no ranges, and one in parts
CREATE TEMPORARY TABLE blocked (LIKE plain);
CREATE INDEX ON blocked USING brin (hierarchy_rank);
CREATE TEMPORARY TABLE hashed (LIKE plain);
CREATE INDEX ON hashed USING hash (hierarchy_rank);
CREATE TEMPORARY TABLE parted (LIKE indexed INCLUDING INDEXES) PARTITION BY RANGE (lot);
CREATE TEMPORARY TABLE parted_low PARTITION OF parted FOR VALUES FROM (0) TO (200);
CREATE TEMPORARY TABLE parted_high PARTITION OF parted DEFAULT;

CREATE TEMPORARY TABLE pairs (
    navigator text, start_rank bigint, start_id int, rank bigint, node_id int, distance bigint);

-- A node's parent is one of the `reach` nodes before it, and `gaps` nodes in 100 are left out.
CREATE PROCEDURE pg_temp.fill(seed int, reach int, gaps int) LANGUAGE sql AS $$
    TRUNCATE plain, indexed, blocked, hashed, parted;
    INSERT INTO plain
    SELECT *, pg_temp.pick(seed + 1, node_id, 400)
    FROM hierarchy('generate_series(1, 400) i', 'i',
                   'CASE WHEN i > 1 AND pg_temp.pick($1, -i, 150) > 0
                         THEN i - 1 - pg_temp.pick($1, i, least(i - 1, $2)) END',
                   params => ROW(seed, reach))
        AS h(node_id int, hierarchy_rank bigint, hierarchy_tree_size bigint,
             hierarchy_parent_rank bigint, hierarchy_level int)
    WHERE pg_temp.pick(seed + 2, node_id, 100) >= gaps
    ORDER BY pg_temp.pick(seed + 3, node_id, 1000);
    INSERT INTO indexed TABLE plain;
    INSERT INTO blocked TABLE plain;
    INSERT INTO hashed TABLE plain;
    INSERT INTO parted TABLE plain;
    ANALYZE plain, indexed, blocked, hashed, parted;
$$;

CREATE PROCEDURE pg_temp.pair(lots int) LANGUAGE sql AS $$
    TRUNCATE pairs;
    INSERT INTO pairs
    SELECT navigator, s.hierarchy_rank, s.node_id, n.hierarchy_rank, n.node_id, distance
    FROM plain s, plain n, LATERAL (
        SELECT 'descendants', n.hierarchy_level - s.hierarchy_level
        WHERE n.hierarchy_rank - s.hierarchy_rank BETWEEN 0 AND s.hierarchy_tree_size - 1
        UNION ALL
        SELECT 'ancestors', n.hierarchy_level - s.hierarchy_level
        WHERE s.hierarchy_rank - n.hierarchy_rank BETWEEN 0 AND n.hierarchy_tree_size - 1
        UNION ALL
        SELECT 'siblings', n.hierarchy_rank - s.hierarchy_rank
        WHERE n.hierarchy_parent_rank = s.hierarchy_parent_rank) p(navigator, distance)
    WHERE s.lot < lots;
$$;

CREATE FUNCTION pg_temp.expected(which text, low int, high int, once boolean) RETURNS text[]
LANGUAGE sql AS $$
    SELECT ARRAY(
        SELECT (start_rank, start_id, rank, node_id, distance)::text
        FROM (SELECT *, row_number() OVER (PARTITION BY rank ORDER BY abs(distance), start_rank)
              FROM pairs
              WHERE navigator = which
                AND distance BETWEEN coalesce(low, distance) AND coalesce(high, distance)) p
        WHERE row_number = 1 OR NOT once
        ORDER BY start_rank, rank)
$$;

CREATE FUNCTION pg_temp.actual(which text, source text, lots int, low int, high int, once boolean,
                               OUT result text[])
LANGUAGE plpgsql AS $$
BEGIN
    EXECUTE format(
        'SELECT ARRAY(SELECT (t.*)::text
                      FROM hierarchy_%s($1, ''lot < $1'', %s $5, ROW($2))
                          AS t(start_rank bigint, start_id int, hierarchy_rank bigint, node_id int,
                               %s bigint))',
        which, CASE WHEN which <> 'siblings' THEN '$3, $4,' END,
        CASE which WHEN 'siblings' THEN 'hierarchy_sibling_distance' ELSE 'hierarchy_distance' END)
    INTO result USING source, lots, low, high, once;
END $$;

CREATE TEMPORARY TABLE requests AS
SELECT * FROM (
    SELECT 'descendants', low, high
    FROM unnest('{NULL,1,2,5}'::int[]) low, unnest('{NULL,-1,0,1,2,6}'::int[]) high
    UNION ALL
    SELECT 'ancestors', low, high
    FROM unnest('{NULL,1,0,-1,-2,-6}'::int[]) low, unnest('{NULL,-1,-2,-5}'::int[]) high
    UNION ALL
    SELECT 'siblings', NULL, NULL) r(which, low, high), unnest('{f,t}'::boolean[]) once;

CREATE TEMPORARY TABLE outcomes (seed int, lots int, source text, LIKE requests, rows int, agrees boolean);

-- The tables are small, so only this makes the index worth using.
SET enable_seqscan = off;
SET jit = off;
BEGIN;
DO $$
DECLARE
    seed int := 0;
    reach int;
    gaps int;
    lots int;
BEGIN
    FOREACH reach IN ARRAY '{8,40,400}'::int[] LOOP
        FOREACH gaps IN ARRAY '{0,10,60}'::int[] LOOP
            seed := seed + 10;
            CALL pg_temp.fill(seed, reach, gaps);
            FOREACH lots IN ARRAY '{4,40}'::int[] LOOP
                CALL pg_temp.pair(lots);
                INSERT INTO outcomes
                SELECT seed, lots, source, r.*, cardinality(expected),
                       expected = pg_temp.actual(which, source, lots, low, high, once)
                FROM requests r, pg_temp.expected(which, low, high, once) expected,
                     unnest('{plain,indexed,blocked,hashed,parted}'::text[]) source;
            END LOOP;
        END LOOP;
    END LOOP;
END $$;
SELECT name, pg_stat_get_xact_numscans((name || '_hierarchy_rank_idx')::regclass) > 800 AS index_used
FROM unnest('{indexed,blocked,hashed,parted_low}'::text[]) name;
COMMIT;

SELECT which, source, count(*) AS calls, sum(rows) > 1000 AS many_rows
FROM outcomes GROUP BY 1, 2 ORDER BY 1, 2;
SELECT * FROM outcomes WHERE agrees IS NOT TRUE;
