-- Random moves, compared after each with a model: one array of all the keys, in an order that is
-- right for the children of every parent, and one array of their parents.
\i test/include/move_setup.sql

-- Returns how many moves were rightly refused as cycles. Raises at the first difference.
CREATE FUNCTION compare(definition text, first_positions text, moves integer) RETURNS integer LANGUAGE plpgsql AS $$
DECLARE
    size CONSTANT integer := 14;
    keys integer[];
    parents integer[];
    key integer;
    place text;
    target integer;
    parent integer;
    above integer;
    cut integer;
    is_refused boolean;
    refusals integer := 0;
BEGIN
    EXECUTE format('DROP TABLE IF EXISTS items;
                    CREATE TABLE items (id integer PRIMARY KEY, parent_id integer REFERENCES items, position %s);
                    INSERT INTO items SELECT i, CASE WHEN i > 4 THEN 1 END, %s FROM generate_series(1, %s) AS i',
                   definition, first_positions, size);
    SELECT array_agg(id ORDER BY position, id), array_agg(parent_id ORDER BY id) INTO keys, parents FROM items;
    FOR i IN 1..moves LOOP
        key := 1 + floor(random() * size);
        place := ('{before, after, before, after, before, after, first child, last child}'::text[])[1 + floor(random() * 8)];
        -- Most go to one place, so that it runs out of room.
        target := CASE WHEN random() < 0.6 THEN 7 WHEN place ~ 'child' AND random() < 0.3 THEN NULL
                       ELSE 1 + floor(random() * size) END;
        parent := CASE WHEN place ~ 'child' THEN target ELSE parents[target] END;
        above := parent;
        WHILE above <> key LOOP
            above := parents[above];
        END LOOP;

        BEGIN
            PERFORM hierarchy_move(NULL::items, key, place, target);
            is_refused := false;
        EXCEPTION WHEN check_violation THEN
            is_refused := true;
            refusals := refusals + 1;
        END;
        ASSERT is_refused = (above IS NOT NULL), format('move %s: %s %s %s', i, key, place, target);
        CONTINUE WHEN is_refused OR key = target;

        keys := array_remove(keys, key);
        cut := CASE place WHEN 'first child' THEN 0 WHEN 'last child' THEN size
                          WHEN 'before' THEN array_position(keys, target) - 1 ELSE array_position(keys, target) END;
        keys := keys[:cut] || key || keys[cut + 1:];
        parents[key] := parent;
        ASSERT (SELECT array_agg((id, parent_id) ORDER BY parent_id, position, id) FROM items) =
               (SELECT array_agg((k, parents[k]) ORDER BY parents[k], n) FROM unnest(keys) WITH ORDINALITY AS t(k, n)),
               format('move %s: %s %s %s gives %s', i, key, place, target, lists('items', true));
        ASSERT (SELECT count(*) FROM items a, items b
                WHERE a.id = key AND (b.parent_id, b.position) IS NOT DISTINCT FROM (a.parent_id, a.position)
                  AND a.position IS NOT NULL) = 1, format('move %s leaves a tie or a NULL', i);
    END LOOP;
    RETURN refusals;
END $$;

SELECT setseed(0.5);
\set unique ', UNIQUE NULLS NOT DISTINCT (parent_id, position)'

-- Under a unique index. The narrow ones have a single position to spare when all rows are siblings.
SELECT type, first_positions, compare(type || :'unique', first_positions, 200) BETWEEN 1 AND 100 FROM (VALUES
    ('integer NOT NULL CHECK (position >= 0)', 'i - 1'),
    ('integer NOT NULL CHECK (position BETWEEN 0 AND 14)', 'i'),
    ('smallint', '32767 - i'),
    ('smallint', 'i - 32769'),
    ('bigint', '9223372036854775807 - i + 1'),
    ('numeric(1)', 'i - 7'),
    ('numeric(2, 1)', 'i / 10.0'),
    ('numeric', '1 + i * 1e-15'),
    ('numeric', '(i - 7) * 1e40')) AS t(type, first_positions);

-- With ties and NULLs, which few moves soon do away with
SELECT first_positions, sum(compare('integer', first_positions, 20)) BETWEEN 1 AND 60
FROM unnest(ARRAY['NULL', '0', 'i % 3', 'nullif(i % 3, 0)']) AS first_positions, generate_series(1, 6)
GROUP BY 1 ORDER BY 1;

-- Above READ COMMITTED, a move agrees with the transaction's own writes.
BEGIN ISOLATION LEVEL SERIALIZABLE;
SELECT compare('smallint' || :'unique', 'i', 200) BETWEEN 1 AND 100;
COMMIT;

DROP SCHEMA moves CASCADE;
