-- hierarchy_move() writes as an UPDATE does: privileges, policies, triggers, rules, views and partitions.
\i test/include/move_setup.sql

CREATE TABLE pages (id integer PRIMARY KEY, parent_id integer REFERENCES pages, position integer, owner text, secret text);
INSERT INTO pages VALUES (1, NULL, 1, 'me'), (2, 1, 1, 'me'), (3, 1, 2, 'you'), (4, 1, 3, 'me'), (5, NULL, 2, 'me');
CREATE ROLE regress_mover;

-- It reads the keys and the position, and writes the parent key only where that changes.
CREATE VIEW outcomes AS
SELECT try('pages', $$2, 'after', 4$$) AS reordered, try('pages', $$2, 'last child', 5$$) AS relinked;
GRANT SELECT ON outcomes TO regress_mover;
\x on
SET ROLE regress_mover;
TABLE outcomes;
RESET ROLE;
GRANT SELECT (id, parent_id, position) ON pages TO regress_mover;
SET ROLE regress_mover;
TABLE outcomes;
RESET ROLE;
GRANT UPDATE (position) ON pages TO regress_mover;
SET ROLE regress_mover;
TABLE outcomes;
RESET ROLE;
GRANT UPDATE (parent_id) ON pages TO regress_mover;
SET ROLE regress_mover;
TABLE outcomes;
RESET ROLE;
\x off

-- Row 3 can be read and not written. It can be a target, but can neither move nor make room.
ALTER TABLE pages ENABLE ROW LEVEL SECURITY;
CREATE POLICY reads ON pages FOR SELECT USING (true);
CREATE POLICY writes ON pages FOR UPDATE USING (owner = 'me') WITH CHECK (parent_id IS DISTINCT FROM 5);
SET ROLE regress_mover;
SELECT arguments, try('pages', arguments) FROM unnest(ARRAY[
    $$2, 'last child', 3$$, $$3, 'after', 4$$, $$5, 'after', 3$$, $$2, 'last child', 5$$]) AS arguments;
RESET ROLE;

-- A hidden row is not there.
ALTER POLICY reads ON pages USING (owner = 'me');
SET ROLE regress_mover;
SELECT arguments, try('pages', arguments) FROM unnest(ARRAY[$$3, 'after', 4$$, $$2, 'after', 3$$, $$2, 'after', 4$$]) AS arguments;
RESET ROLE;
ALTER TABLE pages DISABLE ROW LEVEL SECURITY;

-- With borrowed rights, an error shows no keys.
CREATE FUNCTION borrowed(arguments text) RETURNS text LANGUAGE sql SECURITY DEFINER RETURN try('pages', arguments);
SET SESSION AUTHORIZATION regress_mover;
SELECT borrowed($$1, 'last child', 4$$), borrowed($$9, 'last child', 4$$);
RESET SESSION AUTHORIZATION;

-- Triggers that skip a row, or change what is written
CREATE FUNCTION meddle() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
    IF OLD.id = 3 THEN
        RETURN NULL;
    ELSIF OLD.id = 5 THEN
        NEW.parent_id := OLD.parent_id;
    END IF;
    RETURN NEW;
END $$;
CREATE TRIGGER meddle BEFORE UPDATE ON pages FOR EACH ROW EXECUTE FUNCTION meddle();
SELECT arguments, try('pages', arguments) FROM unnest(ARRAY[
    $$3, 'after', 4$$, $$4, 'after', 2$$, $$5, 'after', 4$$, $$2, 'after', 4$$]) AS arguments;
DROP TRIGGER meddle ON pages;

-- To skip a write that changes nothing is no fault.
CREATE TRIGGER idle BEFORE UPDATE ON pages FOR EACH ROW EXECUTE FUNCTION suppress_redundant_updates_trigger();
SELECT try('pages', $$3, 'after', 2$$, true);
DROP TRIGGER idle ON pages;

-- A trigger that runs a command once, while room is made for 9 after 2. By then 5 and 4 have new
-- positions, and 3 and 2 have not. The move must be right or be refused.
CREATE TABLE tight (id integer, node_id integer GENERATED ALWAYS AS (id) STORED, parent_id integer, position integer);
INSERT INTO tight (id, parent_id, position) VALUES (1, NULL, 1), (9, NULL, 2), (2, 1, 1), (3, 1, 2), (4, 1, 3), (5, 1, 4);
CREATE TABLE commands (command text);
CREATE FUNCTION interfere() RETURNS trigger LANGUAGE plpgsql AS $$
DECLARE
    once text;
BEGIN
    DELETE FROM commands RETURNING command INTO once;
    EXECUTE coalesce(once, '');
    RETURN NULL;
END $$;
CREATE TRIGGER interfere AFTER UPDATE ON tight FOR EACH ROW WHEN (OLD.id = 4) EXECUTE FUNCTION interfere();
CREATE FUNCTION try_with(command text) RETURNS text
BEGIN ATOMIC
    DELETE FROM commands;
    INSERT INTO commands VALUES (command);
    SELECT try('tight', $$9, 'after', 2$$);
END;
SELECT label, try_with(command) FROM (VALUES
    ('writes elsewhere', ''),
    ('takes a sibling out', $$SELECT hierarchy_move(NULL::tight, 3, 'last child', 5)$$),
    ('moves a sibling that is yet to make room', $$SELECT hierarchy_move(NULL::tight, 3, 'last child', 1)$$),
    ('moves the row', $$SELECT hierarchy_move(NULL::tight, 9, 'last child', 5)$$),
    ('moves the target', $$SELECT hierarchy_move(NULL::tight, 2, 'last child', 1)$$),
    ('takes the target out', $$SELECT hierarchy_move(NULL::tight, 2, 'last child', 5)$$),
    ('takes the position that 9 is to have', 'UPDATE tight SET position = 2048 WHERE id = 5'),
    ('adds a sibling', 'INSERT INTO tight (id, parent_id, position) VALUES (6, 1, 2)'),
    ('puts the new parent under the row', $$SELECT hierarchy_move(NULL::tight, 1, 'last child', 9)$$))
    AS cases(label, command);

-- A row that is added without a position is in nobody's way.
DELETE FROM commands;
UPDATE tight SET position = NULL WHERE id = 4;
INSERT INTO commands VALUES ('INSERT INTO tight (id, parent_id) VALUES (6, 1)');
SELECT try('tight', $$9, 'last child', 1$$);

-- Rules
CREATE RULE frozen AS ON UPDATE TO pages WHERE OLD.id = 3 DO INSTEAD NOTHING;
SELECT try('pages', $$3, 'after', 4$$), try('pages', $$2, 'after', 4$$);
CREATE OR REPLACE RULE frozen AS ON UPDATE TO pages DO INSTEAD NOTHING;
SELECT try('pages', $$2, 'after', 4$$);
DROP RULE frozen ON pages;

-- Views: one that a row leaves, one that it may not leave, and ones that the server cannot write
CREATE VIEW children AS SELECT id, id AS node_id, parent_id, position FROM pages WHERE parent_id IS NOT NULL;
SELECT try('children', $$2, 'after', 4$$), try('children', $$2, 'last child'$$);
ALTER VIEW children SET (check_option = local);
SELECT left(try('children', $$2, 'last child'$$), 5);
CREATE VIEW sorted AS SELECT DISTINCT id, id AS node_id, parent_id, position FROM pages;
CREATE MATERIALIZED VIEW stored AS TABLE sorted;
SELECT left(try('sorted', $$2, 'after', 4$$), 5), left(try('stored', $$2, 'after', 4$$), 5);

-- An INSTEAD OF trigger that does the write, and one that only says so
CREATE FUNCTION pass_on() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
    UPDATE pages SET parent_id = NEW.parent_id, position = NEW.position WHERE id = OLD.id AND id <> 3;
    RETURN NEW;
END $$;
CREATE TRIGGER pass_on INSTEAD OF UPDATE ON sorted FOR EACH ROW EXECUTE FUNCTION pass_on();
SELECT try('sorted', $$2, 'last child', 5$$), try('sorted', $$3, 'last child', 5$$);

-- A view has its table's bounds.
ALTER TABLE pages ADD CHECK (position < 5);
SELECT try('children', $$2, 'after', 4$$, true);

-- A row changes its partition, under a guard.
CREATE TABLE parted (id integer, node_id integer GENERATED ALWAYS AS (id) STORED, parent_id integer, position integer,
                     UNIQUE (parent_id, position)) PARTITION BY LIST (parent_id);
CREATE TABLE parted_1 PARTITION OF parted FOR VALUES IN (1);
CREATE TABLE parted_rest PARTITION OF parted DEFAULT;
INSERT INTO parted (id, parent_id, position) SELECT id, parent_id, position FROM pages;
CREATE TRIGGER no_cycles AFTER INSERT OR UPDATE ON parted FOR EACH ROW EXECUTE FUNCTION hierarchy_no_cycles('id', 'parent_id');
SELECT try('parted', $$5, 'after', 2$$), try('parted', $$3, 'first child', 5$$), try('parted_1', $$4, 'before', 3$$);

-- A read-only transaction can move only the rows of a temporary table.
CREATE TEMPORARY TABLE scratch AS TABLE sorted;
BEGIN READ ONLY;
SELECT try('pages', $$2, 'after', 4$$), try('scratch', $$2, 'after', 4$$);
ROLLBACK;

-- A move on a table that has changed since the last
ALTER TABLE scratch ALTER position TYPE numeric(2, 1);
SELECT try('scratch', $$4, 'after', 2$$, true);

DROP TABLE scratch;
DROP SCHEMA moves CASCADE;
DROP ROLE regress_mover;
