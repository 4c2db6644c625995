-- hierarchy_move(): the places, the arguments, the keys and the positions.
\i test/include/move_setup.sql

CREATE TABLE pages (id integer PRIMARY KEY, parent_id integer REFERENCES pages, position integer NOT NULL,
                    title text, UNIQUE NULLS NOT DISTINCT (parent_id, position));
INSERT INTO pages VALUES (1, NULL, 10), (2, 1, 10), (3, 1, 20), (4, 1, 21), (5, 2, 10), (6, NULL, 20);
SELECT lists('pages', true);

-- Each place. Where there is room, only the row is written.
SELECT arguments, try('pages', arguments, true) FROM unnest(ARRAY[
    $$5, 'before', 3$$, $$5, 'after', 2$$, $$5, 'before', 2$$, $$5, 'after', 4$$, $$5, 'first child', 1$$,
    $$5, 'last child', 1$$, $$2, 'first child', 6$$, $$5, 'first child', NULL$$, $$5, 'LAST_CHILD'$$,
    $$5, 'after', 1$$, $$1, 'last child', 6$$]) AS arguments;

-- No room between 3 and 4, from another list and from the same
SELECT try('pages', $$5, 'after', 3$$), try('pages', $$2, 'before', 4$$);

-- Beside itself, and to where it is
SELECT arguments, try('pages', arguments) FROM unnest(ARRAY[
    $$3, 'before', 3$$, $$3, 'after', 3$$, $$3, 'before', 4$$, $$3, 'after', 2$$, $$5, 'last child', 2$$]) AS arguments;

-- Under its own subtree
SELECT arguments, try('pages', arguments) FROM unnest(ARRAY[
    $$1, 'first child', 1$$, $$1, 'last child', 5$$, $$1, 'before', 2$$, $$1, 'after', 5$$]) AS arguments;

-- Keys of other types
SELECT arguments, try('pages', arguments) FROM unnest(ARRAY[
    $$'5', 'after', '6'$$, $$5::bigint, 'after', 6.0$$, $$text '5', 'after', 6::smallint$$, $$5, 'after', varchar '6'$$,
    $$target => 6, place => 'after', key => 5$$]) AS arguments;

-- A driver's untyped placeholders
PREPARE untyped AS SELECT hierarchy_move(NULL::pages, $1, $2, $3);
BEGIN;
EXECUTE untyped('5', 'after', '6');
EXECUTE untyped('4', 'first child', NULL);
SELECT lists('pages');
ROLLBACK;

-- Bad arguments
SELECT arguments, try('pages', arguments) FROM unnest(ARRAY[
    $$9, 'before', 3$$, $$9, 'before', 9$$, $$3, 'last child', 9$$, $$NULL, 'before', 3$$, $$3, 'last child', 1.5$$,
    $$3, 'before', NULL$$, $$3, 'after'$$, $$3, NULL, 4$$, $$3, 'under', 4$$, $$ARRAY[3, 5], 'after', 4$$,
    $$3, 'after', true$$, $$3, 'after', 'x'$$,
    $$3, 'after', 4, 'title'$$, $$3, 'after', 4, 'missing'$$, $$3, 'after', 4, '-position'$$, $$3, 'after', 4, 'id'$$,
    $$3, 'after', 4, NULL, 'id + 0', 'parent_id'$$, $$3, 'after', 4, NULL, 'id', 'nullif(parent_id, 0)'$$,
    $$3, 'after', 4, NULL, 'id', 'id'$$, $$'(3,1)', 'after', '(4,1)', NULL, 'id, parent_id', 'parent_id, id'$$]) AS arguments;

-- Other names, and the hint at them
CREATE TABLE "Odd Names" ("Key" text, "Up" varchar(5), "Sort Order" smallint);
INSERT INTO "Odd Names" VALUES ('a', NULL, 1), ('b', NULL, 2);
SELECT hierarchy_move(NULL::"Odd Names", 'a', 'last child', 'b', node_id => '"Key"', parent_id => '"Up"');
SELECT hierarchy_move(NULL::"Odd Names", 'a', 'last child', 'b', '"Sort Order"', '"Key"', '"Up"');
SELECT * FROM "Odd Names" ORDER BY 1;

-- Several moves in one statement, and an insert with its move
BEGIN;
SELECT count(hierarchy_move(NULL::pages, id, 'first child', 6)) FROM unnest('{2, 3, 4}'::integer[]) AS id;
WITH new AS (INSERT INTO pages VALUES (7, 5, 0) RETURNING id) SELECT hierarchy_move(NULL::pages, id, 'after', 3) FROM new;
SELECT lists('pages');
ROLLBACK;

-- NULL positions come last, and ties go by key. Those after the place may stay as they are.
CREATE TABLE loose (id integer PRIMARY KEY, parent_id integer, position integer);
INSERT INTO loose VALUES (6, 0, NULL), (5, 0, NULL), (4, 0, NULL), (3, 0, 7), (2, 0, 7), (1, 0, 7), (9, NULL, NULL);
SELECT place, target, try('loose', format('9, %L, %s', place, target))
FROM generate_series(1, 6) AS target, unnest('{before, after}'::text[]) AS place ORDER BY target, place DESC;
SELECT try('loose', $$9, 'before', 4$$, true);

-- A key that several rows have, a sibling without a key, and a cycle that is there already
CREATE TABLE faulty (id integer, parent_id integer, position integer);
CREATE VIEW keyed AS SELECT *, id AS node_id FROM faulty;
INSERT INTO faulty VALUES (1, NULL, 1), (2, 1, 1), (2, 7, 1), (3, 2, 1), (7, NULL, 2), (4, 5, 1), (5, 4, 1),
                          (NULL, 3, 1), (8, 3, 2);
SELECT arguments, try('keyed', arguments) FROM unnest(ARRAY[
    $$2, 'after', 1$$, $$7, 'after', 2$$, $$1, 'last child', 3$$, $$7, 'last child', 3$$, $$4, 'before', 8$$,
    $$7, 'last child', 4$$, $$4, 'last child'$$]) AS arguments;

-- A shared tenant is never written, and has roots of its own.
CREATE TABLE folders (tenant text, id integer, parent_id integer, position integer, PRIMARY KEY (tenant, id),
                      FOREIGN KEY (tenant, parent_id) REFERENCES folders, UNIQUE NULLS NOT DISTINCT (tenant, parent_id, position));
INSERT INTO folders VALUES ('a', 1, NULL, 1), ('a', 2, 1, 1), ('a', 3, 1, 2), ('b', 1, NULL, 5000), ('b', 2, NULL, 5001);
CREATE FUNCTION complain() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN RAISE 'the tenant was written'; END $$;
CREATE TRIGGER complain BEFORE UPDATE OF tenant ON folders EXECUTE FUNCTION complain();
SELECT hierarchy_move(NULL::folders, ROW('a', 2), 'last child');
SELECT hierarchy_move(NULL::folders, ROW('b', 1), 'last child', '(b,2)');
SELECT hierarchy_move(NULL::folders, '(a,3)', 'after', ROW('a', 2));
SELECT * FROM folders ORDER BY tenant, id;
SELECT try('folders', $$ROW('a', 2), 'after', ROW('b', 2)$$);
SELECT try('folders', $$ROW('a', 2), 'first child', ROW('b', 2)$$);

-- With no shared part, any NULL part makes a root.
CREATE TABLE pairs (a integer, b integer, up_a integer, up_b integer, position integer, PRIMARY KEY (a, b),
                    FOREIGN KEY (up_a, up_b) REFERENCES pairs);
INSERT INTO pairs VALUES (1, 1, 9, NULL, 30), (1, 2, NULL, NULL, 10), (2, 1, 1, 1, 1), (2, 2, 1, 1, 2);
SELECT hierarchy_move(NULL::pairs, ROW(2, 1), 'after', ROW(1, 2)), hierarchy_move(NULL::pairs, ROW(2, 2), 'last child', ROW(1, 2));
SELECT * FROM pairs ORDER BY a, b;

-- Between 1 and 2, as each type can
CREATE FUNCTION placed(type text, positions text, arguments text) RETURNS text LANGUAGE plpgsql AS $$
BEGIN
    EXECUTE format('DROP TABLE IF EXISTS typed;
                    CREATE TABLE typed (id integer PRIMARY KEY, parent_id integer, position %s, UNIQUE (parent_id, position));
                    INSERT INTO typed SELECT id, 0, position FROM unnest(%L::numeric[]) WITH ORDINALITY AS t(position, id);
                    INSERT INTO typed VALUES (9)', type, positions);
    RETURN try('typed', '9, ' || arguments, true);
END $$;
SELECT type, placed(type, '{1, 2}', $$'after', 1$$)
FROM unnest(ARRAY['smallint', 'integer', 'bigint', 'numeric', 'numeric(2, 1)', 'numeric(1)', 'numeric(40, 20)', 'real']) AS type;

-- The ends of the types, and values between or beyond those that a move gives
SELECT type, positions, arguments, placed(type, positions, arguments) FROM (VALUES
    ('smallint', '{-32768}', $$'before', 1$$),
    ('smallint', '{32767}', $$'after', 1$$),
    ('integer', '{5, 2147483640}', $$'after', 2$$),
    ('bigint', '{9223372036854775807}', $$'after', 1$$),
    ('bigint', '{-9223372036854775808}', $$'before', 1$$),
    ('integer', '{-5, -1}', $$'after', 1$$),
    ('integer', '{-5, -1}', $$'before', 1$$),
    ('integer', '{0, 1}', $$'before', 1$$),
    ('numeric(2, -3)', '{1000, 5000}', $$'after', 1$$),
    ('numeric(2, 5)', '{0.00001, 0.00005}', $$'after', 1$$),
    ('numeric', '{0.00000000001, 0.00000000002}', $$'after', 1$$),
    ('numeric', '{-0.00000000001, 0}', $$'after', 1$$),
    ('numeric', '{1, 1e30}', $$'before', 2$$),
    ('numeric', '{-Infinity, Infinity, NaN}', $$'after', 3$$),
    ('numeric', '{-Infinity, Infinity, NaN}', $$'before', 1$$)) AS t(type, positions, arguments);

-- The bounds of CHECK constraints and of domains
CREATE DOMAIN digit AS smallint CHECK (VALUE BETWEEN 0 AND 9);
CREATE DOMAIN low_digit AS digit CHECK (VALUE < 3);
SELECT type, positions, arguments, placed(type, positions, arguments) FROM (VALUES
    ('integer CHECK (position > 99)', '{100}', $$'before', 1$$),
    ('integer CHECK (position < 0)', '{-1}', $$'after', 1$$),
    ('numeric CHECK (position > 0 AND 1 >= position)', '{1}', $$'after', 1$$),
    ('low_digit', '{1, 2}', $$'after', 2$$),
    ('digit CHECK (position <= 2)', '{0, 1}', $$'before', 1$$),
    ('low_digit', '{0, 1, 2}', $$'after', 1$$)) AS t(type, positions, arguments);

DROP SCHEMA moves CASCADE;
