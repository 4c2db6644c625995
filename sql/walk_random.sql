-- Seeded random trees and graphs, dirty ones too, give the same rows walked, read whole, and by
-- plain SQL.
\i test/include/generator_setup.sql
\i test/include/plans.sql
SET jit = off;
SET client_min_messages = error;

CREATE TABLE g (n integer, node_id integer, parent_id integer, weight integer, since integer, until integer);
CREATE INDEX ON g (node_id);
CREATE INDEX ON g (parent_id);

-- By turns a tree, one with missing parents and cycles, and two kinds of graph with repeated keys
CREATE PROCEDURE fill(seed integer) LANGUAGE sql AS $$
    DELETE FROM g;
    INSERT INTO g
    SELECT i,
           CASE WHEN seed % 4 < 2 OR draw(3, seed, i, 1) > 0 THEN i ELSE nullif(draw(15, seed, i, 2), 0) END,
           nullif(draw(CASE WHEN seed % 2 = 1 AND draw(4, seed, i, 3) = 0 THEN 17 ELSE i END, seed, i, 4), 0),
           draw(3, seed, i, 5), draw(4, seed, i, 6), 2 + draw(8, seed, i, 7)
    FROM generate_series(1, 14) AS i;
$$;

-- Row by row, with the path of places that gives the preorder
CREATE FUNCTION naive_down(keys integer[]) RETURNS text LANGUAGE plpgsql AS $$
DECLARE
    queue jsonb := '[]';
    seen integer[] := '{}';
    item record;
    head jsonb;
BEGIN
    FOR place IN -1..99 LOOP
        head := CASE WHEN place >= 0 THEN queue -> place END;
        FOR item IN
            SELECT * FROM g
            WHERE CASE WHEN place < 0 THEN node_id = ANY (keys) ELSE parent_id = (head ->> 'key')::integer END
            ORDER BY weight DESC, node_id, parent_id, n
        LOOP
            CONTINUE WHEN item.n = ANY (seen);
            seen := seen || item.n;
            queue := queue || jsonb_build_object('n', item.n, 'key', item.node_id,
                'path', concat(head ->> 'path', chr(64 + cardinality(seen))));
        END LOOP;
    END LOOP;
    RETURN string_agg((q ->> 'n') || ':' || length(q ->> 'path') - 1, ' ' ORDER BY q ->> 'path' COLLATE "C")
    FROM jsonb_array_elements(queue) AS q;
END $$;

CREATE FUNCTION by_cte(keys integer[], step integer) RETURNS TABLE (n integer, distance integer) LANGUAGE sql AS $$
    WITH RECURSIVE walk AS (
        SELECT n, node_id, parent_id, 0 AS distance FROM g WHERE node_id = ANY (keys)
        UNION SELECT NULL, key, NULL, 0 FROM unnest(keys) AS key
        UNION
        SELECT g.n, g.node_id, g.parent_id, distance + 1
        FROM walk JOIN g ON CASE step WHEN 1 THEN g.parent_id = walk.node_id ELSE g.node_id = walk.parent_id END
        WHERE distance < 15)
    SELECT n, step * min(distance) FROM walk WHERE n IS NOT NULL GROUP BY n
$$;

CREATE FUNCTION row_forms_agree(keys integer[], other integer) RETURNS boolean LANGUAGE sql AS $$
    SELECT ARRAY(SELECT ((node).n, hierarchy_distance)::text FROM hierarchy_descendants(NULL::g, keys) ORDER BY 1)
           = ARRAY(SELECT c::text FROM by_cte(keys, 1) c ORDER BY 1)
       AND ARRAY(SELECT ((node).n, hierarchy_distance)::text FROM hierarchy_descendants(NULL::g, keys, 1, 2) ORDER BY 1)
           = ARRAY(SELECT c::text FROM by_cte(keys, 1) c WHERE distance IN (1, 2) ORDER BY 1)
       AND ARRAY(SELECT ((node).n, hierarchy_distance)::text FROM hierarchy_ancestors(NULL::g, keys, -3))
           = ARRAY(SELECT c::text FROM by_cte(keys, -1) c JOIN g USING (n) WHERE distance >= -3
                   ORDER BY distance, node_id, parent_id, n)
       AND hierarchy_contains(NULL::g, keys, ARRAY[other])
           = EXISTS (SELECT FROM by_cte(keys, 1) JOIN g USING (n) WHERE node_id = other)
       AND (NOT keys <@ ARRAY(SELECT node_id FROM g) OR naive_down(keys) = (
           SELECT string_agg((node).n || ':' || hierarchy_distance, ' ')
           FROM hierarchy_descendants(NULL::g, keys, siblings_order_by => 'weight DESC')))
$$;

CREATE FUNCTION answer(query text) RETURNS text LANGUAGE plpgsql AS $$
DECLARE
    rows text;
BEGIN
    EXECUTE format('SELECT array_agg(q) FROM (%s) q', query) INTO rows;
    RETURN coalesce(rows, 'none');
EXCEPTION WHEN invalid_recursion OR cardinality_violation OR foreign_key_violation THEN
    RETURN 'refused';
END $$;

CREATE TABLE options AS SELECT row_number() OVER () - 1 AS i, * FROM unnest(ARRAY[
    '', $$, cycles => 'breakup'$$, $$, cycles => 'breakup', siblings_order_by => 'weight DESC'$$,
    $$, cycles => 'breakup', start_where => 'weight = 0'$$, $$, cycles => 'breakup', depth => 2$$,
    $$, cycles => 'breakup', orphans => 'root'$$, $$, cycles => 'breakup', orphans => 'adopt'$$,
    $$, multiple_parents => 'allowed', orphans => 'error'$$, $$, spantree => true$$,
    $$, period => 'since, until', valid_at => 3$$, $$, cycles => 'breakup', period => 'since, until'$$]) AS option;
CREATE TABLE calls AS SELECT * FROM unnest(ARRAY[
    $$descendants(%s, %L) AS (n int, start_id int, hierarchy_distance int, hierarchy_level int,
                              hierarchy_tree_size int8, hierarchy_is_cycle bool, hierarchy_is_orphan bool)$$,
    $$descendants(%s, %L, 1, 1, true) AS (n text, hierarchy_is_leaf bool)$$,
    $$ancestors(%s, %L) AS (n int, node_id int, hierarchy_distance int, hierarchy_is_leaf bool)$$,
    $$siblings(%s, %L) AS (n int, hierarchy_tree_size int8)$$,
    $$descendants_aggregate(%s, 'sum(weight) AS a, array_agg(n ORDER BY weight) AS b', %L, with_subtotal => true)
      AS (n int, a int8, b int[])$$,
    $$ancestors_aggregate(%s, 'array_agg(n) AS a', NULL, %L) AS (start_id int, a int[])$$,
    $$ancestors_aggregate(%s, 'array_agg(n) AS a', %L) AS (start_id int, a int[])$$]) AS call;

CREATE TABLE outcomes (kind text);
SET enable_seqscan = off;
DO $$
DECLARE
    source text;
    start text;
    query text;
    whole text;
    walked text;
    keys integer[];
BEGIN
    FOR seed IN 1..132 LOOP
        CALL fill(seed);
        keys := ARRAY[1 + draw(16, seed, 8), 1 + draw(6, seed, 9)];
        FOR indexed IN 0..1 LOOP
            PERFORM set_config('enable_' || name, indexed::text, true)
            FROM unnest('{indexscan, bitmapscan}'::text[]) AS name;
            INSERT INTO outcomes
            SELECT CASE WHEN row_forms_agree(keys[:1 + seed % 3], 1 + draw(14, seed, 10)) THEN 'row forms agree'
                        ELSE 'row forms differ at ' || seed END;
        END LOOP;

        source := format('hierarchy_query(''g''%s)', option) FROM options WHERE i = seed % 11;
        start := (ARRAY['node_id = ' || keys[1], format('n IN (%s, %s)', keys[1], keys[2]),
                        'parent_id = ' || keys[2]])[1 + seed / 44 % 3];
        FOR query IN SELECT 'SELECT * FROM hierarchy_' || call FROM calls LOOP
            -- A LIMIT hides the generator, so that its rows are read as any others are.
            whole := answer(format(query, source || $q$ || ' LIMIT 9999'$q$, start));
            query := format(query, source, start);
            walked := answer(query);
            INSERT INTO outcomes VALUES (CASE
                WHEN whole = 'refused' THEN 'refused whole'
                WHEN walked <> whole THEN format('%s: %s gives %s, not %s', seed, query, walked, whole)
                WHEN pg_temp.reads_of(query) ~ '^walk \d+$' THEN 'same, walked' ELSE 'same, generated' END);
        END LOOP;
    END LOOP;
END $$;
RESET enable_seqscan;
SELECT kind, count(*) FROM outcomes GROUP BY 1 ORDER BY 1;

\i test/include/generator_teardown.sql
