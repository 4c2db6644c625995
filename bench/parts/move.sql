-- Moves among 10,000 siblings, five levels down, beside a function that locks the table, looks for a
-- cycle, takes the middle of the gap, and renumbers the list if there is none.
CREATE TABLE by_us (id integer PRIMARY KEY, parent_id integer REFERENCES by_us, position integer NOT NULL,
                    UNIQUE (parent_id, position));
CREATE TABLE by_hand (id integer PRIMARY KEY, parent_id integer REFERENCES by_hand, position integer NOT NULL,
                      UNIQUE (parent_id, position) DEFERRABLE);

CREATE PROCEDURE fill_list(name text) LANGUAGE plpgsql AS $$
BEGIN
    EXECUTE format('TRUNCATE %1$I;
                    INSERT INTO %1$I SELECT -i, nullif(1 - i, 0), 1 FROM generate_series(1, 5) AS i;
                    INSERT INTO %1$I SELECT i, -5, i * 100000 FROM generate_series(1, 10000) AS i;
                    INSERT INTO %1$I SELECT 10000 + i, i, 1 FROM generate_series(1, 10000) AS i;
                    ANALYZE %1$I', name);
END $$;

CREATE FUNCTION move_after(key integer, target integer) RETURNS void LANGUAGE plpgsql AS $$
DECLARE
    parent integer;
    low integer;
    high integer;
BEGIN
    IF key = target THEN
        RETURN;
    END IF;
    PERFORM pg_advisory_xact_lock('by_hand'::regclass::bigint);
    LOOP
        SELECT parent_id, position INTO STRICT parent, low FROM by_hand WHERE id = target;
        SELECT position INTO high FROM by_hand WHERE parent_id = parent AND position > low AND id <> key
        ORDER BY position LIMIT 1;
        EXIT WHEN high IS NULL OR high - low > 1;
        UPDATE by_hand SET position = n * 100000
        FROM (SELECT id, row_number() OVER (ORDER BY position) FROM by_hand WHERE parent_id = parent) AS list(id, n)
        WHERE by_hand.id = list.id;
    END LOOP;
    IF parent <> (SELECT parent_id FROM by_hand WHERE id = key) THEN
        IF EXISTS (WITH RECURSIVE above(id) AS (SELECT parent UNION SELECT parent_id FROM by_hand JOIN above USING (id))
                   SELECT FROM above WHERE id = key) THEN
            RAISE check_violation;
        END IF;
    END IF;
    UPDATE by_hand SET parent_id = parent, position = low + coalesce((high - low) / 2, 1024) WHERE id = key;
END $$;

INSERT INTO contenders (work, name, query, setup)
SELECT work, name, format('SELECT count(%s) FROM generate_series(1, %s) AS i', format(mover, key, target), moves),
       format('CALL fill_list(%L)', twin)
FROM (VALUES
    (1, '5,000 moves within the list', 5000, 'i', '1 + i * 7919 % 10000'),
    (2, '5,000 moves into the list', 5000, '10000 + i', '1 + i * 7919 % 10000'),
    (3, '300 moves into one gap', 300, 'i', '5000')) AS w(place, work, moves, key, target),
    (VALUES (1, 'hierarchy_move', $$hierarchy_move(NULL::by_us, %s, 'after', %s)$$, 'by_us'),
            (2, 'PL/pgSQL', 'move_after(%s, %s)', 'by_hand')) AS t(turn, name, mover, twin)
ORDER BY place, turn;
CALL race(:runs);

-- The rows that a move writes, if all go into one gap of a list that was numbered 1, 2, 3
CREATE TABLE writes (type text, written bigint);
CREATE PROCEDURE count_writes(type text) LANGUAGE plpgsql AS $$
DECLARE
    before bigint;
BEGIN
    EXECUTE format('CREATE TABLE dense (id integer PRIMARY KEY, parent_id integer, position %s, UNIQUE (parent_id, position))', type);
    INSERT INTO dense SELECT id, 0, id FROM generate_series(1, 10000) AS id;
    FOR i IN 1..10000 LOOP
        before := pg_stat_get_xact_tuples_updated('dense'::regclass);
        PERFORM hierarchy_move(NULL::dense, 1 + i * 7919 % 10000, 'after', 5000);
        INSERT INTO writes VALUES (type, pg_stat_get_xact_tuples_updated('dense'::regclass) - before);
        COMMIT;
    END LOOP;
    DROP TABLE dense;
END $$;
SET synchronous_commit = off;
SELECT format('CALL count_writes(%L)', type) FROM unnest('{smallint, integer, bigint, numeric}'::text[]) AS type \gexec
SELECT type AS "position", round(avg(written), 1) AS "rows written by a move into one gap", max(written) AS "at most"
FROM writes GROUP BY type ORDER BY 2;
DROP TABLE by_us, by_hand, writes;
