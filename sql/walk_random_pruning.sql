-- only_where, stop_where, after and siblings_limit give the same rows through each kind of index,
-- by a scan, and by a naive search, on seeded random trees and graphs.
\i test/include/generator_setup.sql
SET jit = off;

CREATE TABLE g (n integer, node_id integer, parent_id integer, weight integer, shown boolean, closed boolean);

-- Every third has cycles and missing parents. A large one has a few rows with many children.
CREATE PROCEDURE fill(seed integer, size integer, repeats_keys boolean) LANGUAGE sql AS $$
    DELETE FROM g;
    INSERT INTO g
    SELECT i,
           CASE WHEN draw(12, seed, i, 1) = 0 THEN NULL
                WHEN repeats_keys AND draw(3, seed, i, 8) = 0 THEN 1 + draw(size, seed, i, 2) ELSE i END,
           CASE WHEN seed % 3 = 0 AND draw(4, seed, i, 3) = 0 THEN draw(size + 2, seed, i, 4)
                WHEN size > 100 AND i > 2 AND draw(8, seed, i, 3) > 0 THEN 1 + draw(2, seed, i, 4)
                ELSE draw(i, seed, i, 4) END,
           nullif(draw(2 + seed % 4 * 9, seed, i, 5), 0),
           nullif(draw(14, seed, i, 6), 0) > 1, nullif(draw(9, seed, i, 7), 0) = 1
    FROM generate_series(1, size) AS i;
$$;

-- Breadth first. A row's path holds its ancestors' places in the queue, so paths sort in preorder.
-- The entry without a row stands for the start keys that no row has.
CREATE TYPE visit AS (n integer, key integer, distance integer, path text COLLATE "C", follows integer[]);
CREATE FUNCTION naive_down(keys integer[], sign integer, prunes boolean, most integer) RETURNS SETOF visit
LANGUAGE plpgsql AS $$
DECLARE
    queue visit[];
    followed integer[] := '{}';
    head visit;
    place integer := 0;
BEGIN
    queue := ARRAY(
        SELECT (n, node_id, 0, chr(64 + row_number() OVER (ORDER BY sign * weight, node_id, parent_id, n)::integer),
                CASE WHEN NOT (prunes AND closed IS TRUE) THEN ARRAY[node_id] END)::visit
        FROM g WHERE node_id = ANY (keys) AND (shown OR NOT prunes) ORDER BY sign * weight, node_id, parent_id, n);
    queue := queue || (NULL, NULL, 0, 'z', ARRAY(SELECT unnest(keys) EXCEPT SELECT node_id FROM g))::visit;
    WHILE place < cardinality(queue) LOOP
        place := place + 1;
        head := queue[place];
        CONTINUE WHEN head.follows IS NULL OR head.follows <@ followed;
        followed := followed || head.follows;
        queue := queue || ARRAY(
            SELECT (n, node_id, head.distance + 1, head.path || chr(64 + overall::integer),
                    CASE WHEN NOT (prunes AND closed IS TRUE) THEN ARRAY[node_id] END)::visit
            FROM (SELECT *, row_number() OVER (PARTITION BY parent_id ORDER BY sign * weight, node_id, n) AS own,
                         row_number() OVER (ORDER BY sign * weight, node_id, parent_id, n) AS overall
                  FROM g WHERE parent_id = ANY (head.follows) AND (shown OR NOT prunes)) AS child
            WHERE (own > most) IS NOT TRUE AND (node_id = ANY (keys)) IS NOT TRUE ORDER BY overall);
    END LOOP;
    RETURN QUERY SELECT * FROM unnest(queue) AS q WHERE q.n IS NOT NULL;
END $$;

CREATE FUNCTION expected_down(keys integer[], sign integer, prunes boolean, most integer, farthest integer,
                              after integer) RETURNS text LANGUAGE sql AS $$
    WITH plain AS (SELECT * FROM naive_down(keys, sign, false, NULL) WHERE after IS NOT NULL),
         mark AS (SELECT count(*), min(path) AS path FROM plain WHERE key = after)
    SELECT CASE WHEN after IS NOT NULL AND count = 0 THEN '22023' WHEN count > 1 THEN '21000' ELSE (
        SELECT coalesce(string_agg(n || ':' || distance, ' ' ORDER BY path), '')
        FROM naive_down(keys, sign, prunes, most)
        WHERE distance <= farthest AND (after IS NULL OR n IN (SELECT n FROM plain WHERE path > mark.path))) END
    FROM mark
$$;

CREATE FUNCTION actual_down(keys integer[], order_by text, prunes boolean, most integer, farthest integer,
                            mark integer) RETURNS text LANGUAGE plpgsql AS $$
BEGIN
    RETURN coalesce(string_agg((node).n || ':' || hierarchy_distance, ' '), '')
    FROM hierarchy_descendants(NULL::g, keys, NULL, farthest, siblings_order_by => order_by,
        only_where => CASE WHEN prunes THEN 'shown = $1' END, stop_where => CASE WHEN prunes THEN 'closed' END,
        params => ROW(true), after => mark, siblings_limit => most);
EXCEPTION WHEN invalid_parameter_value OR cardinality_violation THEN
    RETURN SQLSTATE;
END $$;

CREATE FUNCTION upwards_agrees(keys integer[], top integer) RETURNS boolean LANGUAGE sql AS $$
    WITH RECURSIVE walk AS (
        SELECT g.*, 0 AS distance FROM g WHERE node_id = ANY (keys) AND shown
        UNION
        SELECT g.*, distance - 1 FROM walk JOIN g ON g.node_id = walk.parent_id
        WHERE g.shown AND walk.closed IS NOT TRUE AND distance > -15)
    SELECT ARRAY(SELECT ((node).n, hierarchy_distance)::text
                 FROM hierarchy_ancestors(NULL::g, keys, only_where => 'shown', stop_where => 'closed'))
           = ARRAY(SELECT (n, max(distance))::text FROM walk GROUP BY n, node_id, parent_id
                   ORDER BY max(distance), node_id, parent_id, n)
       AND hierarchy_contains(NULL::g, ARRAY[top], keys, only_where => 'shown', stop_where => 'closed')
           = EXISTS (SELECT FROM walk WHERE node_id = top OR parent_id = top AND closed IS NOT TRUE
                                                           AND NOT EXISTS (SELECT FROM g WHERE node_id = top))
$$;

CREATE TABLE outcomes (indexes text, kind text);
CREATE PROCEDURE compare(uniqueness text, children text, order_by text, sign integer) LANGUAGE plpgsql AS $$
DECLARE
    label CONSTANT text := format('%s (%s)', uniqueness, children);
    size integer;
    keys integer[];
    prunes boolean;
    most integer;
    farthest integer;
    mark integer;
    expected text;
    actual text;
BEGIN
    EXECUTE format('CREATE %s INDEX by_key ON g (node_id); CREATE INDEX by_parent ON g (%s)', uniqueness, children);
    FOR seed IN length(label) * 100 .. length(label) * 100 + 17 LOOP
        size := CASE WHEN seed % 9 = 0 THEN 250 ELSE 14 END;
        CALL fill(seed, size, uniqueness = '');
        FOR turn IN 1..6 LOOP
            keys := (ARRAY[draw(3, seed, turn, 1), 1 + draw(size + 1, seed, turn, 2)])[:1 + turn / 5];
            prunes := draw(2, seed, turn, 3) = 0;
            most := (ARRAY[NULL, NULL, 1, 2, size / 3])[1 + draw(5, seed, turn, 4)];
            farthest := (ARRAY[99, 99, 2, 1])[1 + draw(4, seed, turn, 5)];
            mark := CASE WHEN turn % 3 > 0 THEN 1 + draw(size, seed, turn, 6) END;
            expected := expected_down(keys, sign, prunes, most, farthest, mark);
            FOR indexed IN 0..1 LOOP
                PERFORM set_config('enable_' || name, indexed::text, true) FROM unnest('{indexscan, bitmapscan}'::text[]) AS name;
                actual := actual_down(keys, order_by, prunes, most, farthest, mark);
                INSERT INTO outcomes VALUES (label, CASE
                    WHEN actual IS DISTINCT FROM expected
                    THEN format('%s, %s, %s: %s, not %s', seed, turn, indexed, actual, expected)
                    WHEN size = 14 AND NOT upwards_agrees(keys || 14 - turn, draw(5, seed, turn, 7))
                    THEN format('%s, %s, %s: upwards', seed, turn, indexed)
                    WHEN actual ~ ':' THEN 'same rows' WHEN actual = '' THEN 'no rows' ELSE actual END);
            END LOOP;
        END LOOP;
    END LOOP;
    DROP INDEX by_key, by_parent;
    DELETE FROM g;
END $$;

CALL compare('', 'parent_id', 'weight', 1);
CALL compare('UNIQUE', 'parent_id', 'weight', 1);
CALL compare('UNIQUE', 'parent_id, node_id', NULL, NULL);
CALL compare('UNIQUE', 'parent_id, weight', 'weight', 1);
CALL compare('UNIQUE', 'parent_id, weight DESC NULLS LAST, node_id', 'weight DESC NULLS LAST', -1);
SELECT indexes, kind, count(*) FROM outcomes GROUP BY 1, 2 ORDER BY 1, 2;

\i test/include/generator_teardown.sql
