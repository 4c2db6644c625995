-- One guard follows several parent keys of a row.
\i test/include/generator_setup.sql
CREATE TABLE dogs (id integer PRIMARY KEY, sire integer, dam bigint, name text);
CREATE TRIGGER g AFTER INSERT OR UPDATE ON dogs FOR EACH ROW EXECUTE FUNCTION hierarchy_no_cycles('id', 'sire', 'dam');
-- 1 sires 3, and 3 bears 4.
INSERT INTO dogs VALUES (1, NULL, NULL), (2, NULL, NULL), (3, 1, 2), (4, NULL, 3);

-- A cycle through both columns, closed by either of them, with no index, with one and with both
CREATE VIEW outcomes AS
SELECT failure('UPDATE dogs SET dam = 4 WHERE id = 1') UNION ALL SELECT failure('UPDATE dogs SET sire = 4, dam = 9 WHERE id = 2');
TABLE outcomes;
CREATE INDEX ON dogs (sire);
TABLE outcomes;
CREATE INDEX ON dogs (dam);
TABLE outcomes;

-- Legal: one ancestor on both sides, one parent twice, and a dam whose key only begins like the dog's
INSERT INTO dogs VALUES (5, 1, 4), (6, 5, 5), (7, NULL, 7 + (1::bigint << 32));

-- Composite keys that share a part, and strings of two types
CREATE TABLE notes (tenant integer, code varchar, reply_to text, copy_of varchar(5));
CREATE TRIGGER g AFTER INSERT ON notes
FOR EACH ROW EXECUTE FUNCTION hierarchy_no_cycles('tenant, code', 'tenant, copy_of', 'tenant, reply_to');
INSERT INTO notes VALUES (1, 'a', 'b', NULL), (2, 'b', NULL, 'a');
SELECT failure($$INSERT INTO notes VALUES (1, 'b', NULL, 'a')$$);

-- The last parent key needs the writer's rights as the first does, and DETAIL needs them on all.
CREATE ROLE regress_breeder;
GRANT USAGE ON SCHEMA generator TO regress_breeder;
GRANT INSERT, SELECT (id, sire) ON dogs TO regress_breeder;
SELECT failure('SET ROLE regress_breeder; INSERT INTO dogs VALUES (8, 8)');
CREATE OR REPLACE TRIGGER g AFTER INSERT ON dogs FOR EACH ROW EXECUTE FUNCTION hierarchy_no_cycles('id', 'sire', 'abs(dam)');
SELECT failure('SET ROLE regress_breeder; INSERT INTO dogs VALUES (8, 1)');
DROP OWNED BY regress_breeder;
DROP ROLE regress_breeder;

-- Keys that do not fit together
CREATE TABLE odd (id integer, up integer, other numeric);
CREATE FUNCTION guarded_by(keys text) RETURNS text RETURN failure(format(
    'CREATE TRIGGER g AFTER INSERT ON odd FOR EACH ROW EXECUTE FUNCTION hierarchy_no_cycles(%s);
     INSERT INTO odd VALUES (1, 2, NULL), (2, NULL, 1.0)', keys));
SELECT guarded_by($$id, up, 'up, other'$$);
SELECT guarded_by('other, id, other, up');
SELECT guarded_by('id, up, other');
-- The last hint's cure
SELECT guarded_by($$'id::numeric', 'up::numeric', other$$);

\i test/include/generator_teardown.sql
