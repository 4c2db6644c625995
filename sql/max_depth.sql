-- hierarchy_max_depth refuses a write that puts a row on too long a path, and no other.
-- test/t/guard_both.pl runs the cycle guard's tests on it too.
\i test/include/generator_setup.sql
CREATE FUNCTION try(statement text) RETURNS text LANGUAGE plpgsql AS $$
DECLARE
    outcome text;
BEGIN
    outcome := failure(format('SET CONSTRAINTS ALL DEFERRED; %s; SET CONSTRAINTS ALL IMMEDIATE', statement));
    RAISE SQLSTATE 'U0000';
EXCEPTION WHEN SQLSTATE 'U0000' THEN
    RETURN regexp_replace(outcome, '^23514 row of relation \S+ would be (.*)\nDETAIL: The path is', '\1:');
END $$;

-- 1 > 5 > 7 > 3 has three links. 6 is under 5, and 9, 12 and 20 are under 1.
ALTER TABLE staff ADD FOREIGN KEY (boss) REFERENCES staff ON UPDATE CASCADE;
CREATE TRIGGER g AFTER INSERT OR UPDATE ON staff FOR EACH ROW EXECUTE FUNCTION hierarchy_max_depth(3);
INSERT INTO staff VALUES (30, 3);
SELECT label, try(statement) FROM (VALUES
    ('at the limit', 'INSERT INTO staff VALUES (30, 7)'),
    ('a subtree that fits', 'UPDATE staff SET boss = 9 WHERE id = 7'),
    ('one that does not', 'UPDATE staff SET boss = 9 WHERE id = 5'),
    ('nor if all its rows are rewritten', 'UPDATE staff SET boss = CASE id WHEN 5 THEN 9 ELSE boss END'),
    ('a new root above all', 'WITH r AS (INSERT INTO staff VALUES (0)) UPDATE staff SET boss = 0 WHERE id = 1'),
    ('new rows, top first', 'INSERT INTO staff VALUES (30, 9), (31, 30), (32, 31)'),
    ('new rows, top last', 'INSERT INTO staff VALUES (32, 31), (31, 30), (30, 9)'),
    ('an old row under a new one', 'INSERT INTO staff VALUES (30, 9), (7, 30) ON CONFLICT (id) DO UPDATE SET boss = 30'),
    ('a swap', 'UPDATE staff SET boss = CASE id WHEN 5 THEN 7 WHEN 7 THEN 1 ELSE 5 END WHERE id IN (5, 7, 3)'),
    ('new keys that cascade', 'UPDATE staff SET id = id + 100'),
    ('a cycle', 'UPDATE staff SET boss = 7 WHERE id = 5')) AS t(label, statement);

-- Deferred, only the transaction's outcome counts.
DROP TRIGGER g ON staff;
CREATE CONSTRAINT TRIGGER g AFTER INSERT OR UPDATE ON staff INITIALLY DEFERRED
FOR EACH ROW EXECUTE FUNCTION hierarchy_max_depth(3);
SELECT label, try(statement) FROM (VALUES
    ('moved on', 'INSERT INTO staff VALUES (30, 3); UPDATE staff SET boss = 1 WHERE id = 30'),
    ('deleted', 'INSERT INTO staff VALUES (30, 3); DELETE FROM staff WHERE id = 30'),
    ('made to fit', 'UPDATE staff SET boss = 9 WHERE id = 5; UPDATE staff SET boss = 1 WHERE id = 3'),
    ('only touched', 'INSERT INTO staff VALUES (30, 3); UPDATE staff SET salary = 1')) AS t(label, statement);
-- A lower limit leaves old rows alone until their keys are written, and lets them be mended.
DROP TRIGGER g ON staff;
CREATE TRIGGER g AFTER INSERT OR UPDATE ON staff FOR EACH ROW EXECUTE FUNCTION hierarchy_max_depth(1);
SELECT label, try(statement) FROM (VALUES
    ('another column', 'UPDATE staff SET salary = 1'),
    ('another branch', 'INSERT INTO staff VALUES (30, 1)'),
    ('made a root', 'UPDATE staff SET boss = NULL WHERE id = 5'),
    ('higher, but not enough', 'UPDATE staff SET boss = 5 WHERE id = 3')) AS t(label, statement);

CREATE TABLE links (node_id text, parent_id text);
CREATE FUNCTION load(guard text, old text, new text, condition text DEFAULT '') RETURNS text RETURN try(format(
    'INSERT INTO links SELECT * FROM edges(%L);
     CREATE TRIGGER g AFTER INSERT ON links FOR EACH ROW %s EXECUTE FUNCTION hierarchy_%s;
     INSERT INTO links SELECT * FROM edges(%L)', old, condition, guard, new));
SELECT label, load(guard, old, new) FROM (VALUES
    ('no links at all', 'max_depth(0)', '', 'a b'),
    ('a parent that no row has', 'max_depth(0)', '', 'a>b'),
    ('a row that joins two paths', 'max_depth(2)', 'a>b c>d', 'b>c'),
    ('the longest of several paths', 'max_depth(3)', 'a>d a>b b>c c>d', 'd>e'),
    ('another row of the key is too deep', 'max_depth(1)', 'a>b b>c', 'x>c'),
    ('an old cycle above has no end', 'max_depth(2147483647)', 'x>y y>x', 'y>a'),
    ('nor has one below', 'max_depth(2147483647)', 'x>y y>x', 'a>y'),
    ('but it is no cycle of this row', 'no_cycles()', 'x>y y>x', 'y>a')) AS t(label, guard, old, new);
-- A row that the trigger passes over still counts below one that it checks.
SELECT load('max_depth(1)', '', 'a>b b>c', $$WHEN (NEW.node_id = 'b')$$);
-- The limit is written wrongly.
SELECT load(guard, '', 'a>b') FROM unnest('{max_depth(), "max_depth(node_id, parent_id)", max_depth(''-1''), max_depth(1.5),
    max_depth(2147483648), "max_depth(1, node_id)"}'::text[]) AS guard;

-- A row with no key is a leaf, as it is for the generator. 1 > 2 > NULL is at the limit.
CREATE TABLE coded (node_id integer, parent_id integer);
INSERT INTO coded VALUES (1, NULL), (2, 1), (NULL, 2), (3, 2), (4, NULL);
CREATE CONSTRAINT TRIGGER g AFTER INSERT OR UPDATE ON coded DEFERRABLE FOR EACH ROW EXECUTE FUNCTION hierarchy_max_depth(2);
SELECT label, try(statement) FROM (VALUES
    ('at the limit', 'INSERT INTO coded VALUES (NULL, 2)'),
    ('beyond it', 'INSERT INTO coded VALUES (NULL, 3)'),
    ('with its new parent', 'INSERT INTO coded VALUES (5, 4), (6, 5), (NULL, 6)'),
    ('below a row that moves', 'DELETE FROM coded WHERE node_id = 3; UPDATE coded SET parent_id = 4 WHERE node_id = 1'),
    ('moved on', 'INSERT INTO coded VALUES (NULL, 3); UPDATE coded SET parent_id = 1 WHERE parent_id = 3')) AS t(label, statement);

-- Each of these statements takes a few probes for each row.
CREATE TABLE big (node_id integer PRIMARY KEY, parent_id integer);
CREATE INDEX ON big (parent_id);
CREATE CONSTRAINT TRIGGER g AFTER INSERT OR UPDATE ON big DEFERRABLE FOR EACH ROW EXECUTE FUNCTION hierarchy_max_depth(3000);
CREATE FUNCTION probes(statement text) RETURNS text LANGUAGE plpgsql AS $$
DECLARE
    count CONSTANT text := $q$SELECT idx_scan FROM pg_stat_xact_user_tables WHERE relname = 'big'$q$;
    before bigint;
    after bigint;
    outcome text;
BEGIN
    EXECUTE count INTO before;
    outcome := try(statement);
    EXECUTE count INTO after;
    RETURN outcome || ', linear: ' || (after - before BETWEEN 3000 AND 5 * 3000);
END $$;
SELECT probes('INSERT INTO big SELECT i, i - 1 FROM generate_series(1, 3001) AS i');
INSERT INTO big SELECT i, i - 1 FROM generate_series(1, 3000) AS i;
SELECT label, probes(statement) FROM (VALUES
    ('a chain is turned round', 'UPDATE big SET parent_id = node_id + 1'),
    ('leaves under a deep row', 'INSERT INTO big SELECT -i, 2999 FROM generate_series(1, 3000) AS i'),
    ('too deep for a while', 'INSERT INTO big SELECT -i, 3000 FROM generate_series(1, 3000) AS i;
                              UPDATE big SET parent_id = 1 WHERE node_id < 0')) AS t(label, statement);

-- The index on a column serves a key that takes a root's marker out of it. 1 and 3 are roots, not children of 0.
CREATE TABLE marked (id integer PRIMARY KEY, up integer);
CREATE INDEX ON marked (up);
INSERT INTO marked VALUES (1, 0), (2, 1), (3, 0), (4, 3);
CREATE TRIGGER g AFTER INSERT ON marked FOR EACH ROW EXECUTE FUNCTION hierarchy_max_depth(1, 'id', 'nullif(up, 0)');
BEGIN;
SELECT pg_stat_get_xact_numscans('marked'::regclass) AS scans \gset
SELECT try('INSERT INTO marked VALUES (0, 1)'), try('INSERT INTO marked VALUES (5, 4)');
SELECT pg_stat_get_xact_numscans('marked'::regclass) - :scans;
COMMIT;

-- A load needs no memory for its own rows below, but a move needs it for the subtree.
TRUNCATE big;
SET hierarchy.max_memory = '256kB';
INSERT INTO big SELECT i, i / 4 FROM generate_series(1, 20000) AS i;
SELECT left(try('UPDATE big SET parent_id = 2 WHERE node_id = 1'), 5);
RESET hierarchy.max_memory;
SELECT try('UPDATE big SET parent_id = 2 WHERE node_id = 1');

\i test/include/generator_teardown.sql
