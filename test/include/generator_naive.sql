\set ECHO none
-- The generator's rules in the plainest SQL, for graphs of a few rows. n is a row's place in
-- sibling order. A node's position is the list of places from its tree down to it.
CREATE TYPE naive_row AS (n integer, id integer, up integer, is_start boolean, during int4range);
CREATE TYPE naive_node AS (position integer[], keys integer[], n integer, id integer, during int4range,
                           is_cycle boolean, is_orphan boolean, is_generated boolean);

CREATE FUNCTION naive_tree(rows naive_row[], top naive_node, depth integer) RETURNS naive_node[]
LANGUAGE plpgsql AS $$
BEGIN
    RETURN ARRAY(
        WITH RECURSIVE walk AS (
            SELECT top.*
            UNION ALL
            SELECT w.position || r.n, w.keys || r.id, r.n, r.id, w.during * r.during,
                   (r.id = ANY (w.keys)) IS TRUE, w.is_orphan, false
            FROM walk w JOIN unnest(rows) r ON r.up = w.id AND r.during && w.during
            WHERE NOT w.is_cycle AND cardinality(w.keys) <= coalesce(depth, 99))
        SELECT ROW(walk.*)::naive_node FROM walk);
END $$;

-- The rows that lie on a cycle into which nothing else leads.
CREATE FUNCTION naive_islands(rows naive_row[]) RETURNS SETOF naive_row LANGUAGE sql AS $$
    WITH RECURSIVE edge AS (SELECT a.n AS above, b.n AS below FROM unnest(rows) a JOIN unnest(rows) b ON b.up = a.id),
    leads AS (TABLE edge UNION SELECT l.above, e.below FROM leads l JOIN edge e ON e.above = l.below)
    SELECT * FROM unnest(rows) r
    WHERE (n, n) IN (TABLE leads)
      AND NOT EXISTS (SELECT FROM leads l WHERE l.below = n AND (l.below, l.above) NOT IN (TABLE leads))
$$;

CREATE FUNCTION naive_left(rows naive_row[], nodes naive_node[]) RETURNS naive_row[] LANGUAGE plpgsql AS $$
BEGIN
    RETURN ARRAY(SELECT r FROM unnest(rows) r WHERE n NOT IN (SELECT n FROM unnest(nodes) WHERE NOT is_generated));
END $$;

-- One line for each node, or the SQLSTATE. `asked` is NULL without a period.
CREATE FUNCTION naive(rows naive_row[], depth integer, multiple_parents text, orphans text, cycles text,
                      spantree boolean, asked int4range) RETURNS text LANGUAGE plpgsql AS $$
DECLARE
    nodes naive_node[] := '{}';
    unreached naive_row[];
    rest naive_row[];
    top naive_row;
    trees integer := 0;
    adopter integer[] := '{}';
BEGIN
    rows := ARRAY(SELECT (n, id, up, is_start, coalesce(during * asked, '(,)'))::naive_row FROM unnest(rows)
                  WHERE asked IS NULL OR during && asked);
    FOR top IN SELECT * FROM unnest(rows) WHERE is_start AND coalesce(depth, 0) >= 0 ORDER BY n LOOP
        trees := trees + 1;
        nodes := nodes || naive_tree(rows, (ARRAY[trees], ARRAY[top.id], top.n, top.id, top.during, false, false, false), depth);
    END LOOP;

    -- Of all paths to a key, the shortest and then the first; NULL keys stay under what is kept.
    IF spantree THEN
        nodes := ARRAY(
            WITH kept AS (SELECT DISTINCT ON (position[1], id) position FROM unnest(nodes) x
                          ORDER BY position[1], id, cardinality(position), position)
            SELECT x FROM unnest(nodes) x
            WHERE CASE WHEN id IS NULL AND cardinality(position) > 1 THEN trim_array(position, 1) ELSE position END
                  IN (TABLE kept));
    END IF;

    unreached := naive_left(rows, nodes);
    IF orphans = 'adopt' AND trees > 0 THEN
        adopter := ARRAY[trees];
    END IF;
    trees := 1000;
    rest := unreached;
    WHILE orphans IN ('root', 'adopt') AND rest <> '{}' LOOP
        FOR top IN SELECT * FROM unnest(rest) r WHERE NOT EXISTS (SELECT FROM unnest(rest) o WHERE o.id = r.up) ORDER BY n LOOP
            trees := trees + 1;
            nodes := nodes || naive_tree(unreached, (adopter || trees, ARRAY[top.id], top.n, top.id, top.during, false, true, false), NULL);
        END LOOP;
        LOOP
            rest := naive_left(rest, nodes);
            EXIT WHEN rest = '{}';
            SELECT * INTO top FROM naive_islands(rest) ORDER BY n LIMIT 1;
            EXIT WHEN NOT FOUND;
            trees := trees + 1;
            nodes := nodes || naive_tree(unreached, (adopter || trees, ARRAY[top.id], NULL::integer, top.id, coalesce(asked, '(,)'), false, true, true), NULL);
        END LOOP;
    END LOOP;

    RETURN (
        WITH ranked AS (SELECT *, cardinality(position) AS level, row_number() OVER (ORDER BY position) AS rank FROM unnest(nodes)),
        sized AS (
            SELECT *, (SELECT count(*) FROM ranked d WHERE d.position[:r.level] = r.position) AS size,
                   (SELECT rank FROM ranked p WHERE p.position = trim_array(r.position, 1)) AS parent
            FROM ranked r)
        SELECT CASE
            WHEN cycles = 'error' AND bool_or(is_cycle OR is_generated) THEN '42P19'
            WHEN multiple_parents <> 'allowed' AND EXISTS (
                SELECT FROM sized WHERE id IS NOT NULL GROUP BY id
                HAVING count(*) > 1 AND (multiple_parents = 'not allowed' OR max(size) > 1)) THEN '21000'
            WHEN orphans = 'error' AND unreached <> '{}' THEN '23503'
            ELSE coalesce(string_agg((n, rank, size, coalesce(parent, 0), level, is_cycle, is_orphan,
                                      lower(during), upper(during) - 1)::text, E'\n' ORDER BY rank), '') END
        FROM sized);
END $$ SET plan_cache_mode = force_generic_plan SET jit = off;
\set ECHO all
