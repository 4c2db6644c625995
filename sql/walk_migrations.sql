-- What an object that holds NULL::t keeps a migration from doing, as docs/applications.md says.
-- The minor releases of November 2026 refuse more, and walk_migrations_1.out has their answers. The
-- object "no call" shows which kind of server this is, as it uses nothing of ours.
CREATE SCHEMA migrations;
SET search_path = migrations, public;
SET client_min_messages = warning;
CREATE TABLE t (id integer PRIMARY KEY, parent_id integer, other integer);
INSERT INTO t VALUES (1, NULL), (2, 1);
CREATE TABLE facts AS SELECT 2 AS f;
CREATE FUNCTION under(top bigint) RETURNS SETOF bigint LANGUAGE sql STABLE
AS 'SELECT (node).id FROM hierarchy_descendants(NULL::t, top)';

-- "no" if the change is refused, or else how many rows the object then gives. All is undone.
CREATE FUNCTION after_change(object text, query text, change text) RETURNS text LANGUAGE plpgsql AS $$
DECLARE
    answer text := 'no';
BEGIN
    EXECUTE object;
    EXECUTE change;
    answer := 'fails';
    EXECUTE query INTO answer;
    RAISE USING ERRCODE = 'U0000';
EXCEPTION WHEN SQLSTATE 'U0000' OR feature_not_supported OR dependent_objects_still_exist OR undefined_column THEN
    RETURN answer;
END $$;

CREATE TABLE objects (name, object, query) AS VALUES
    ('no call', 'CREATE VIEW v AS SELECT 1 WHERE NULL::t IS NULL', 'SELECT count(*) FROM v'),
    ('view', 'CREATE VIEW v AS SELECT (node).id FROM hierarchy_descendants(NULL::t, 1)', 'SELECT count(*) FROM v'),
    ('policy', 'CREATE POLICY p ON facts USING (f IN (SELECT (node).id FROM hierarchy_descendants(NULL::t, 1)))', $$SELECT 'yes'$$),
    ('atomic', 'CREATE FUNCTION a() RETURNS bigint RETURN (SELECT count((node).id) FROM hierarchy_descendants(NULL::t, 1))', 'SELECT a()'),
    ('fragment', $$CREATE VIEW v AS SELECT hierarchy_distance FROM hierarchy_descendants(NULL::t, 1, siblings_order_by => 'other')$$,
     'SELECT count(*) FROM v'),
    ('stored', 'CREATE MATERIALIZED VIEW v AS SELECT node FROM hierarchy_descendants(NULL::t, 1)', 'SELECT count(*) FROM v'),
    ('wrapped', 'CREATE VIEW v AS SELECT under(1); CREATE POLICY p ON facts USING (f IN (SELECT under(1)))', 'SELECT count(*) FROM v');

-- The table that takes the name has one row where the old one has two.
\set successor 'CREATE TABLE t AS SELECT 1 AS node_id, 1 AS id, 0 AS parent_id'
SELECT name,
       after_change(object, query, 'ALTER TABLE t ADD x integer') AS add,
       after_change(object, query, 'ALTER TABLE t ADD x integer DEFAULT 1') AS add_default,
       after_change(object, query, 'ALTER TABLE t RENAME other TO x') AS rename,
       after_change(object, query, 'ALTER TABLE t DROP other') AS drop_other,
       after_change(object, query, 'ALTER TABLE t ALTER other TYPE bigint') AS retype_other,
       after_change(object, query, 'ALTER TABLE t ALTER id TYPE bigint') AS retype_id,
       after_change(object, query, 'ALTER TABLE t ADD node_id integer; UPDATE t SET node_id = id;
                                    ALTER TABLE t DROP id; ALTER TABLE t ADD id integer') AS drop_id,
       after_change(object, query, 'DROP TABLE t; ' || :'successor') AS drop_table,
       after_change(object, query, 'ALTER TABLE t RENAME TO old; ' || :'successor') AS swap
FROM objects;

DROP SCHEMA migrations CASCADE;
