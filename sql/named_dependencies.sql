-- A named hierarchy follows renames, holds on to what it reads, and goes with it.
\i test/include/named_setup.sql
CREATE FUNCTION twice(integer) RETURNS integer IMMUTABLE RETURN 2 * $1;
CREATE PROCEDURE pg_temp.make_all(source text, pay text) LANGUAGE sql AS $$
    SELECT hierarchy_create(name, source, 'id', 'boss', format('twice(%s) > 100', pay), 'name',
                            storage => storage, parameters => parameters, privileged_access => privileged)
    FROM (VALUES ('h_view', NULL, NULL, false), ('h_stored', 'materialized', NULL, false),
                 ('h_open', NULL, NULL, true), ('h_call', NULL, 'n integer', false),
                 ('h_open_call', NULL, 'n integer', true)) AS kinds(name, storage, parameters, privileged)
$$;
CREATE FUNCTION pg_temp.read_all() RETURNS TABLE (outcome text, hierarchies bigint) LANGUAGE sql AS $$
    SELECT hierarchy_refresh('named.h_stored');
    SELECT pg_temp.try('SELECT name FROM named.' || call), count(*)
    FROM unnest(ARRAY['h_view_descendants(5)', 'h_stored_descendants(5)', 'h_open_descendants(5)',
                      'h_call_descendants(0, 5)', 'h_open_call_descendants(0, 5)']) AS call
    GROUP BY 1
$$;
CALL pg_temp.make_all('staff', 'pay');
SELECT * FROM pg_temp.read_all();

-- Renames, with other things taking the old names
CREATE SCHEMA named_other;
ALTER TABLE staff RENAME TO people;
ALTER TABLE people SET SCHEMA named_other;
ALTER TABLE named_other.people RENAME id TO number;
ALTER TABLE named_other.people RENAME name TO id;
ALTER TABLE named_other.people RENAME pay TO name;
ALTER TABLE named_other.people ADD pay text;
ALTER FUNCTION twice RENAME TO doubled;
CREATE TABLE staff (id integer, boss integer, name text, pay integer);
SELECT * FROM pg_temp.read_all();

-- Its own objects can be renamed and moved too.
ALTER VIEW h_view__source RENAME TO "select";
ALTER VIEW h_open__live SET SCHEMA named_other;
ALTER TABLE h_stored__rows RENAME TO kept_rows;
ALTER FUNCTION h_call__source RENAME TO "Other name";
ALTER FUNCTION h_open_call__live SET SCHEMA named_other;
ALTER VIEW h_view RENAME TO insert;
ALTER FUNCTION h_call RENAME TO delete;
SELECT * FROM pg_temp.read_all();
SELECT name FROM hierarchy_definitions ORDER BY name;
SELECT count(hierarchy_drop(name)) FROM hierarchy_definitions;
SELECT pg_temp.objects('');
DROP TABLE staff;
ALTER TABLE named_other.people SET SCHEMA named;
CREATE TABLE staff AS SELECT number AS id, boss, id AS name, name AS pay FROM people;
DROP TABLE people;
ALTER FUNCTION doubled RENAME TO twice;

-- Each drop is refused, and with CASCADE leaves nothing.
CALL pg_temp.make_all('staff', 'pay');
CREATE FUNCTION pg_temp.left_by(command text) RETURNS text LANGUAGE plpgsql AS $$
BEGIN
    EXECUTE command || ' CASCADE';
    RAISE '%, % listed', pg_temp.objects('h_'), (SELECT count(*) FROM hierarchy_definitions);
EXCEPTION WHEN raise_exception THEN
    RETURN SQLERRM;
END $$;
SELECT command, left(pg_temp.try(command), 5) AS refused, pg_temp.left_by(command)
FROM unnest(ARRAY['DROP TABLE staff', 'ALTER TABLE staff DROP boss', 'ALTER TABLE staff DROP name',
                  'DROP FUNCTION twice']) AS command;
SELECT left(pg_temp.try('ALTER TABLE staff ALTER id TYPE bigint'), 5) AS retype,
       left(pg_temp.try('DROP EXTENSION hierarchy'), 5) AS extension,
       left(pg_temp.try('DROP VIEW h_view'), 5) AS view;

-- hierarchy_drop spares what others have built, and then removes nothing.
SELECT hierarchy_create('above', 'h_stored');
CREATE VIEW report AS SELECT name FROM h_view_descendants(1);
SELECT * FROM pg_temp.each($$SELECT hierarchy_drop('h_stored')$$, $$SELECT hierarchy_drop('h_view')$$);
SELECT * FROM pg_temp.read_all();

-- With cascade it takes those along, and with if_exists it can be run twice.
BEGIN;
SAVEPOINT refused;
SELECT hierarchy_drop('h_view', if_exists => true);
ROLLBACK TO refused;
SELECT hierarchy_drop('h_view', cascade => true), hierarchy_drop('h_stored', true, true);
SELECT pg_temp.objects('h_view') AS view, pg_temp.objects('h_stored') AS stored,
       pg_temp.objects('above') AS above, pg_temp.objects('report') AS report;
SET LOCAL client_min_messages = notice;
SELECT hierarchy_drop('h_view', if_exists => true), hierarchy_drop('nowhere.h', if_exists => true),
       hierarchy_drop('staff', if_exists => true, cascade => true);
SELECT pg_temp.try($$SELECT hierarchy_drop('h_view', false, true)$$), count(*) AS staff FROM staff;
ROLLBACK;

-- It also clears up after a CASCADE on one of the hierarchy's own objects.
DROP VIEW h_view, h_stored CASCADE;
DROP FUNCTION h_open_siblings, h_call CASCADE;
SELECT count(hierarchy_drop(name)) FROM unnest('{h_view, h_stored, h_open, h_call, h_open_call}'::text[]) AS name;
SELECT pg_temp.objects('');

-- A source that PostgreSQL cannot see into
SELECT hierarchy_create('blind', hierarchy_query('staff', 'id', 'boss'));
SELECT hierarchy_drop('blind');

-- The reader's search path holds look-alikes of all that is used, ahead of pg_catalog.
CALL pg_temp.make_all('staff', 'pay');
CREATE TABLE named_other.staff ();
CREATE TABLE named_other.h_view ();
CREATE TEMPORARY TABLE h_view__source ();
CREATE TEMPORARY TABLE h_stored ();
CREATE FUNCTION named_other.h_call(integer) RETURNS integer RETURN 1 / ($1 - $1);
CREATE FUNCTION named_other.h_call__source(integer) RETURNS integer RETURN 1 / ($1 - $1);
CREATE FUNCTION named_other.twice(integer) RETURNS integer RETURN 0;
CREATE FUNCTION named_other.never(integer, integer) RETURNS boolean RETURN false;
CREATE OPERATOR named_other.= (leftarg = integer, rightarg = integer, function = named_other.never);
CREATE OPERATOR named_other.> (leftarg = integer, rightarg = integer, function = named_other.never);
CREATE DOMAIN named_other.int4 AS text;
CREATE DOMAIN named_other.bool AS text;
SET search_path = named_other, pg_catalog, named, public;
SELECT * FROM pg_temp.read_all();
SET search_path = '';
SELECT name FROM named.h_view_ancestors(3) UNION ALL SELECT name FROM named.h_call_siblings(0, 3);

-- So does its maker's. The extension and a key's type then move.
SET search_path = named, public;
CREATE EXTENSION citext SCHEMA named;
CREATE TABLE codes (node_id citext, parent_id citext);
INSERT INTO codes VALUES ('top', NULL), ('a', 'TOP'), ('b', 'A');
SET search_path = named_other, pg_catalog, named, public;
SELECT hierarchy_create('named.coded', 'codes'),
       hierarchy_create('named.coded_rows', 'codes', storage => 'materialized');
ALTER EXTENSION hierarchy SET SCHEMA named_other;
ALTER EXTENSION citext SET SCHEMA named_other;
SET search_path = '';
SELECT named_other.hierarchy_refresh('named.coded_rows'),
       named_other.hierarchy_create('named.late', 'named.codes', privileged_access => true);
SELECT * FROM pg_temp.each(
    $$SELECT node_id FROM named.coded_descendants('A')$$,
    $$SELECT node_id FROM named.coded_rows_descendants('A')$$,
    $$SELECT node_id FROM named.late_descendants('A')$$,
    $$SELECT name FROM named.h_open_call_descendants(0, 3)$$,
    $$SELECT count(*) FROM named_other.hierarchy_definitions$$);
ALTER EXTENSION hierarchy SET SCHEMA public;

DROP SCHEMA named, named_other CASCADE;
