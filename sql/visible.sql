-- hierarchy_visible: the nodes that a collapsible tree shows.
\i test/include/generator_setup.sql
\i test/include/plans.sql
SET jit = off;

SELECT hierarchy_create('small', $$edges('a b c d a>a1 b>b1 c>e e>f f>g')$$);
SELECT * FROM hierarchy_visible('small', 1, '{"c": 1, "e": 1, "f": 1}')
    AS (node_id text, hierarchy_drill_state text, hierarchy_rank bigint, hierarchy_tree_size bigint,
        hierarchy_parent_rank bigint, hierarchy_root_rank bigint, hierarchy_level integer, hierarchy_is_leaf boolean);
SELECT hierarchy_draw($q$hierarchy_visible('small', match_where => $$node_id IN ('f', 'a')$$)$q$,
                      'concat_ws('' '', node_id, hierarchy_drill_state, hierarchy_is_match)');
SELECT string_agg(node_id, ' ') FROM hierarchy_visible('small', 0, show_where => $$node_id = 'e'$$) AS (node_id text);

SELECT failure(format('SELECT FROM hierarchy_visible(%s) AS (hierarchy_rank bigint)', arguments)) FROM unnest(ARRAY[
    $$'small', -1$$, $$'small', 1, '[]'$$, $$'small', 1, '{"a": -1}'$$, $$'small', 1, '{"a": true}'$$, $$'staff'$$,
    $$'SELECT hierarchy_rank, hierarchy_tree_size, hierarchy_parent_rank, hierarchy_level FROM small', 1, '{}'$$]) AS arguments;

-- Seeded random forests and requests, read in every way, against a recursion
CREATE TABLE g (node_id integer, parent_id integer, weight integer);
CREATE INDEX ON g (node_id);
CREATE INDEX ON g (parent_id);
SELECT hierarchy_create('live', 'g', multiple_parents => 'allowed'),
       hierarchy_create('stored', 'g', multiple_parents => 'allowed', storage => 'materialized');

CREATE FUNCTION naive(above bigint, open bigint, expanded jsonb, shown integer, hit integer) RETURNS text[]
LANGUAGE plpgsql AS $$
DECLARE
    node record;
    own bigint;
    below text[];
    lines text[] := '{}';
BEGIN
    FOR node IN
        WITH found AS (
            SELECT * FROM stored n WHERE hit IS NULL OR EXISTS (
                SELECT FROM stored m WHERE m.weight = hit
                AND m.hierarchy_rank - n.hierarchy_rank BETWEEN 0 AND n.hierarchy_tree_size - 1))
        SELECT *, EXISTS (SELECT FROM found c WHERE c.hierarchy_parent_rank = n.hierarchy_rank) AS has_children,
               EXISTS (SELECT FROM found s WHERE s.node_id = shown
                       AND s.hierarchy_rank - n.hierarchy_rank BETWEEN 1 AND n.hierarchy_tree_size - 1) AS leads_on
        FROM found n WHERE hierarchy_parent_rank = above ORDER BY hierarchy_rank
    LOOP
        own := CASE WHEN expanded ? node.node_id::text THEN coalesce((expanded ->> node.node_id::text)::bigint, 99)
                    ELSE open END;
        below := CASE WHEN own > 0 OR node.leads_on THEN naive(node.hierarchy_rank, own - 1, expanded, shown, hit) END;
        lines := lines || concat_ws(' ', node.node_id, node.hierarchy_level, node.hierarchy_is_leaf,
                                    1 + coalesce(cardinality(below), 0), coalesce(node.weight = hit, false),
                                    CASE WHEN NOT node.has_children THEN 'leaf'
                                         WHEN below IS NULL THEN 'collapsed' ELSE 'expanded' END) || below;
    END LOOP;
    RETURN lines;
END $$;

CREATE TABLE outcomes (outcome text);
SET enable_seqscan = off;
DO $$
DECLARE
    levels integer;
    expanded jsonb;
    shown integer;
    hit integer;
    query text;
    ours text[];
    right_rows text[];
    source text;
BEGIN
    FOR seed IN 1..120 LOOP
        DELETE FROM g;
        INSERT INTO g SELECT i, nullif(draw(i, seed, i), 0), draw(6, seed, i, 1) FROM generate_series(1, 24) AS i
        UNION SELECT 12, 1 + draw(11, seed, 2), 9 WHERE seed % 5 = 0;
        PERFORM hierarchy_refresh('stored');
        levels := nullif(draw(4, seed, 3), 0);
        expanded := jsonb_object_agg(1 + draw(14, seed, i, 4), nullif(draw(4, seed, i, 5), 3))
                    FROM generate_series(1, draw(7, seed, 6)) AS i;
        shown := CASE WHEN seed % 3 = 0 THEN 1 + draw(24, seed, 7) END;
        hit := CASE WHEN seed % 4 = 0 THEN draw(6, seed, 8) END;
        right_rows := naive(0, coalesce(levels, 99) - 1, expanded, shown, hit);
        FOREACH source IN ARRAY '{live, stored, TABLE live LIMIT 999}'::text[] LOOP
            query := format($q$
                SELECT ARRAY(SELECT concat_ws(' ', node_id, hierarchy_level, hierarchy_is_leaf, hierarchy_tree_size,
                                              hierarchy_is_match, hierarchy_drill_state)
                FROM hierarchy_visible(%L, %L, %L, %L, %L) AS (node_id integer, hierarchy_level integer,
                    hierarchy_is_leaf boolean, hierarchy_tree_size bigint, hierarchy_is_match boolean,
                    hierarchy_drill_state text))$q$, source, levels, expanded, 'node_id = ' || shown, 'weight = ' || hit);
            EXECUTE query INTO ours;
            INSERT INTO outcomes VALUES (CASE
                WHEN ours = right_rows THEN source || ': ' || substring(pg_temp.reads_of(query) FROM '([a-z][a-z ]*) \d+$')
                ELSE format('%s: %s gives %s, not %s', seed, query, ours, right_rows) END);
        END LOOP;
    END LOOP;
END $$;
RESET enable_seqscan;
SELECT outcome, count(*) FROM outcomes GROUP BY 1 ORDER BY 1;

-- The cost follows the visible nodes. Node i has the children 4i - 2 to 4i + 1.
TRUNCATE g;
INSERT INTO g SELECT i, nullif((i + 2) / 4, 0) FROM generate_series(1, 20000) AS i;
SELECT hierarchy_refresh('stored');
ANALYZE g;
SELECT source, more, pg_temp.reads_of(format('SELECT * FROM hierarchy_visible(%L, 2%s) AS (node_id integer)', source, more))
FROM unnest('{live, stored}'::text[]) AS source,
     unnest(ARRAY['', $$, '{"3": 1}'$$, $$, show_where => 'node_id = 100'$$, $$, match_where => 'node_id = 100'$$]) AS more
ORDER BY 1, 2;

-- Any spelling of a key opens its node, and a name that is no key is an error.
SELECT type, string_agg(hierarchy_drill_state, ' ')
FROM (VALUES ('char(4)', 'a', 'b'), ('boolean', 'true', 'false'), ('numeric(3, 1)', '1', '2'),
             ('timestamp', '2024-01-01T00:00', '2024-01-02'), ('inet', '10.0.0.1/32', '::1')) AS t(type, top, below),
     hierarchy_visible(hierarchy_query(format('SELECT node_id::%1$s, parent_id::%1$s FROM edges(%2$L)', type,
                                              format('%1$s %1$s>%2$s', top, below))),
                       1, jsonb_build_object(top, 1)) AS (hierarchy_drill_state text)
GROUP BY 1 ORDER BY 1;
SELECT failure($$SELECT FROM hierarchy_visible('live', 1, '{"one": 1}') AS (node_id integer)$$);

\i test/include/generator_teardown.sql
