-- Random graphs against the definitions written in plain SQL: read whole, walked, and stored.
\i test/include/graph_random.sql
\i test/include/plans.sql
SET jit = off;
CREATE INDEX ON graph_links (parent);
CREATE INDEX ON graph_links (child);
CREATE INDEX ON graph_links (parent_a, parent_b);
CREATE INDEX ON graph_links (child_a, child_b);
CREATE TEMPORARY TABLE pairs AS TABLE graph_closure;

-- The graph of the nodes that a start node reaches. `by_pair` orders the keys as (a, b).
CREATE FUNCTION pg_temp.naive_graph(starts integer[], by_pair boolean)
RETURNS TABLE (id integer, level integer, rank bigint, parent_ranks bigint[], cycle bigint, is_leaf boolean)
LANGUAGE sql AS $$
    WITH RECURSIVE kept AS (
        SELECT id, row_number() OVER (ORDER BY CASE WHEN by_pair THEN a END, CASE WHEN by_pair THEN b END, id) AS key
        FROM graph_nodes WHERE id IN (SELECT descendant FROM pairs WHERE ancestor = ANY (starts))),
    links AS (SELECT child, parent FROM graph_links WHERE parent IN (SELECT id FROM kept) AND child IS NOT NULL),
    grouped AS (
        SELECT own.id, own.key, min(other.key) AS least_key, count(*) AS size
        FROM kept own JOIN pairs down ON down.ancestor = own.id
        JOIN pairs up ON (up.ancestor, up.descendant) = (down.descendant, own.id)
        JOIN kept other ON other.id = down.descendant GROUP BY own.id, own.key),
    steps AS (
        SELECT p.least_key AS upper, c.least_key AS lower
        FROM links JOIN grouped p ON p.id = parent JOIN grouped c ON c.id = child WHERE p.least_key <> c.least_key),
    depths(least_key, level) AS (
        SELECT least_key, 1 FROM grouped UNION SELECT lower, level + 1 FROM depths JOIN steps ON upper = least_key),
    ranked AS (
        SELECT *, row_number() OVER (ORDER BY level, least_key, key) AS rank
        FROM grouped JOIN (SELECT least_key, max(level) AS level FROM depths GROUP BY 1) AS d USING (least_key))
    SELECT id, level, rank,
           ARRAY(SELECT p.rank FROM links JOIN ranked p ON p.id = parent WHERE child = n.id ORDER BY 1),
           CASE WHEN size > 1 OR (id, id) IN (TABLE links) THEN min(rank) OVER (PARTITION BY least_key) END,
           id NOT IN (SELECT parent FROM links)
    FROM ranked n ORDER BY rank
$$;

CREATE TEMPORARY TABLE whole_graph AS SELECT * FROM pg_temp.naive_graph('{}', false);

-- With distinct nodes, each goes to the nearest start node, and of those to the first.
CREATE FUNCTION pg_temp.naive_navigator(sign integer, starts integer[], low integer, high integer, is_distinct boolean)
RETURNS TABLE (start_id integer, id integer, distance integer) LANGUAGE sql AS $$
    WITH g AS (SELECT id, rank FROM whole_graph),
    selected AS (
        SELECT s.id AS start_id, n.id, sign * distance AS distance, s.rank AS start_rank, n.rank,
               row_number() OVER (PARTITION BY n.id ORDER BY distance, s.rank) AS choice
        FROM pairs JOIN g s ON s.id = CASE sign WHEN 1 THEN ancestor ELSE descendant END
        JOIN g n ON n.id = CASE sign WHEN 1 THEN descendant ELSE ancestor END
        WHERE s.id = ANY (starts) AND sign * distance BETWEEN coalesce(low, -99) AND coalesce(high, 99))
    SELECT start_id, id, distance FROM selected WHERE choice = 1 OR NOT is_distinct ORDER BY start_rank, rank
$$;

CREATE TEMPORARY TABLE verdicts (what text, reads text, agrees boolean, row_count integer);
CREATE PROCEDURE pg_temp.compare(what text, query text, naive text, is_ordered boolean) LANGUAGE plpgsql AS $$
DECLARE
    template constant text := CASE WHEN is_ordered THEN 'SELECT ARRAY(SELECT q::text FROM (%s) AS q)'
                                   ELSE 'SELECT ARRAY(SELECT q::text FROM (%s) AS q ORDER BY 1)' END;
    expected text[];
    found text[];
BEGIN
    EXECUTE format(template, naive) INTO expected;
    FOR seqscan IN 0..1 LOOP
        PERFORM set_config('enable_seqscan', seqscan::text, true), set_config('enable_indexscan', (1 - seqscan)::text, true),
                set_config('enable_bitmapscan', 'off', true);
        EXECUTE format(template, query) INTO found;
        INSERT INTO verdicts VALUES (what, split_part(pg_temp.reads_of(query), ' ', 1), found = expected, cardinality(found));
        IF found <> expected THEN
            RAISE WARNING '% gave %, not %', query, found, expected;
        END IF;
    END LOOP;
END $$;

CREATE PROCEDURE pg_temp.try(seed integer) LANGUAGE plpgsql AS $$
DECLARE
    size constant integer := 4 + seed % 5 * 4;
    by_pair constant boolean := seed % 3 = 0;
    keys constant text := CASE WHEN by_pair THEN $k$'graph_links', 'child_a, child_b', 'parent_a, parent_b'$k$
                               ELSE $k$'graph_links', 'child', 'parent'$k$ END;
    list constant text := 'id integer, hierarchy_level integer, hierarchy_rank bigint, hierarchy_parent_ranks bigint[], '
                          'hierarchy_cycle bigint, hierarchy_is_leaf boolean';
    starts integer[];
    condition text;
    sign integer;
    low integer;
    high integer;
    is_distinct boolean;
    navigator text;
    naive text;
BEGIN
    CALL make_random_graph(seed, size, size * (2 + seed % 4) / 2, seed % 2 = 0);
    DELETE FROM pairs;
    INSERT INTO pairs TABLE graph_closure;
    DELETE FROM whole_graph;
    INSERT INTO whole_graph SELECT * FROM pg_temp.naive_graph(ARRAY(SELECT id FROM graph_nodes), by_pair);
    CALL pg_temp.compare('graph', format('SELECT * FROM hierarchy_graph(%s) AS (%s)', keys, list),
                         'SELECT * FROM whole_graph ORDER BY rank', true);

    starts := ARRAY(SELECT id FROM graph_nodes ORDER BY random() LIMIT 1 + seed % 4 / 2);
    condition := CASE WHEN cardinality(starts) = 1 AND NOT by_pair THEN 'node_id = ($1)[1]' ELSE 'id = ANY ($1)' END;
    CALL pg_temp.compare('start_where',
        format('SELECT * FROM hierarchy_graph(%s, %L, params => ROW(%L::integer[])) AS (%s)', keys, condition, starts, list),
        format('SELECT * FROM pg_temp.naive_graph(%L, %L)', starts, by_pair), true);

    FOREACH sign IN ARRAY '{1, -1}'::integer[] LOOP
        low := CASE WHEN random() < 0.5 THEN floor(random() * 3) - CASE sign WHEN 1 THEN 0 ELSE 2 END END;
        high := CASE WHEN random() < 0.5 THEN floor(random() * 3) - CASE sign WHEN 1 THEN 0 ELSE 2 END END;
        is_distinct := random() < 0.4;
        navigator := format('%s(%%s, %L, %L::integer, %L::integer, %L::boolean, ROW(%L::integer[]))',
                            CASE sign WHEN 1 THEN 'hierarchy_descendants' ELSE 'hierarchy_ancestors' END,
                            condition, low, high, is_distinct, starts);
        naive := format('pg_temp.naive_navigator(%s, %L, %L, %L, %L)', sign, starts, low, high, is_distinct);

        -- Without ranks, it may walk. The level needs a node's ancestors, and is_leaf its children.
        CALL pg_temp.compare('navigator',
            format('SELECT * FROM %s AS (id integer, hierarchy_distance integer, %s)',
                   format(navigator, format('hierarchy_graph_query(%s)', keys)),
                   CASE sign WHEN 1 THEN 'hierarchy_is_leaf boolean' ELSE 'hierarchy_level integer' END),
            format('SELECT id, distance, %s FROM %s JOIN whole_graph USING (id)',
                   CASE sign WHEN 1 THEN 'is_leaf' ELSE 'level' END, naive), false);
        CALL pg_temp.compare('navigator',
            format('SELECT * FROM %s AS (id integer, hierarchy_distance integer)',
                   format(navigator, format('hierarchy_graph_query(%s)', keys))),
            format('SELECT id, distance FROM %s', naive), false);
        CALL pg_temp.compare('stored',
            format('SELECT * FROM %s AS (start_id integer, id integer, hierarchy_distance integer)',
                   format(navigator, quote_literal('SELECT id, id AS node_id, rank AS hierarchy_rank, '
                                                   'parent_ranks AS hierarchy_parent_ranks FROM whole_graph ORDER BY id'))),
            'SELECT * FROM ' || naive, true);
    END LOOP;
END $$;

DO $$ BEGIN FOR seed IN 1..24 LOOP CALL pg_temp.try(seed); END LOOP; END $$;
SELECT what, reads, bool_and(agrees) AS agrees, sum(row_count) > 50 AS has_rows FROM verdicts GROUP BY 1, 2 ORDER BY 1, 2;

\i test/include/graph_teardown.sql
