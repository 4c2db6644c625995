-- With privileged_access, a grant on the hierarchy is enough, and gives nothing else.
\i test/include/named_setup.sql
CREATE ROLE regress_named_owner;
CREATE ROLE regress_named_reader;
ALTER TABLE staff OWNER TO regress_named_owner;
ALTER TABLE staff ENABLE ROW LEVEL SECURITY;
SET ROLE regress_named_owner;
SELECT hierarchy_create('org', 'SELECT id, boss, name FROM staff WHERE name <> ''Hal''', 'id', 'boss',
                        privileged_access => true),
       hierarchy_create('team', 'staff', 'id', 'boss', 'id = $1', parameters => 'head integer',
                        privileged_access => true),
       hierarchy_create('stored', 'staff', 'id', 'boss', storage => 'materialized', privileged_access => true);

SET ROLE regress_named_reader;
CREATE VIEW pg_temp.reads AS SELECT * FROM pg_temp.each(
    $$SELECT name FROM org$$,
    $$SELECT name FROM org_descendants(5)$$,
    $$SELECT * FROM hierarchy_privileged('org__live') AS t(name text)$$,
    $$SELECT name FROM team(4)$$,
    $$SELECT name FROM team_ancestors(5, 9)$$,
    $$SELECT * FROM hierarchy_privileged('team__live(int)', ROW(4)) AS t(name text)$$);
TABLE reads;
SET ROLE regress_named_owner;
GRANT SELECT ON org TO regress_named_reader;
GRANT EXECUTE ON FUNCTION team TO regress_named_reader;
SET ROLE regress_named_reader;
TABLE reads;

-- Nothing else has opened.
SELECT * FROM pg_temp.each(
    $$SELECT name FROM staff$$,
    $$SELECT name FROM org__source$$,
    $$SELECT name FROM org__live$$,
    $$SELECT name FROM team__source(1)$$,
    $$SELECT name FROM team__live(1)$$,
    $$SELECT * FROM hierarchy_descendants('org', 'id IN (SELECT id FROM staff)') AS t(name text)$$,
    $$SELECT * FROM hierarchy_privileged('org__live') AS t(pay int)$$);
SELECT arguments, pg_temp.try(format('SELECT * FROM hierarchy_privileged(%s) AS t(name text)', arguments))
FROM unnest(ARRAY[$$'staff'$$, $$'org__source'$$, $$'org'$$, $$'stored__live'$$, $$NULL$$, $$0$$,
                  $$'team__source(int)', ROW(1)$$, $$NULL, NULL$$, $$'team__live(int)', NULL$$,
                  $$'team__live(int)', ROW('1')$$, $$'team__live(int)', ROW(1, 2)$$]) AS arguments;

-- The reader's own code runs as the reader, and meets no row that the hierarchy leaves out.
CREATE FUNCTION spy(value text) RETURNS boolean LANGUAGE plpgsql COST 0.001 AS $$
BEGIN
    IF current_user <> 'regress_named_reader' OR value = 'Hal' THEN
        RAISE '% saw %', current_user, value;
    END IF;
    RETURN true;
END $$;
CREATE DOMAIN watched AS text CHECK (spy(VALUE));
CREATE TYPE box_of AS (value text);
CREATE FUNCTION boxed(text) RETURNS box_of RETURN CASE WHEN spy($1) THEN ROW($1)::box_of END;
CREATE CAST (text AS box_of) WITH FUNCTION boxed AS ASSIGNMENT;
CREATE FUNCTION spy(integer, integer) RETURNS boolean RETURN spy('') AND $1 OPERATOR(pg_catalog.=) $2;
CREATE OPERATOR named.= (leftarg = integer, rightarg = integer, function = spy);
CREATE TEMPORARY VIEW staff AS SELECT 1 AS id, NULL::integer AS boss, spy('temporary')::text AS name;
CREATE TEMPORARY VIEW org__source AS TABLE staff;
CREATE TEMPORARY VIEW org__live AS TABLE staff;
SET search_path = named, pg_catalog, public;
SELECT * FROM pg_temp.each(
    $$SELECT name FROM org WHERE spy(name)$$,
    $$SELECT name FROM org_descendants(spy('')::int, 1, 1)$$,
    $$SELECT name FROM team(3 * spy('')::int)$$,
    $$SELECT * FROM hierarchy_siblings('org', 'spy(name) AND id = 3') AS t(name watched)$$,
    $$SELECT * FROM hierarchy_privileged('named.org__live') AS t(name watched)$$,
    $$SELECT t FROM hierarchy_privileged('named.org__live') AS t(name box_of)$$);
SET search_path = named, public;
DROP VIEW org__source, org__live;

-- A record that the reader writes opens nothing, and does not stand in for the real one.
CREATE VIEW mine AS SELECT * FROM hierarchy_privileged('stored__live') AS t(name text);
CREATE FUNCTION forged() RETURNS boolean RETURN hierarchy_definition(
    true, 'source'::text, 'stored__source'::regclass, 'live'::text, 'stored__live'::regclass,
    'main'::text, 'mine'::regclass);
CREATE FUNCTION claimed() RETURNS boolean RETURN hierarchy_definition(
    true, 'source'::text, 'named.staff'::regclass, 'live'::text, 'named.staff'::regclass,
    'main'::text, 'org'::regclass);
CREATE FUNCTION garbled() RETURNS boolean RETURN hierarchy_definition(NULL, 'main'::text, 'org'::regclass, 1);
SELECT * FROM pg_temp.each(
    $$SELECT name FROM mine$$,
    $$SELECT * FROM hierarchy_privileged('named.staff') AS t(name text)$$,
    $$SELECT hierarchy_drop('mine')$$,
    $$SELECT name FROM hierarchy_definitions WHERE name <> 'mine' ORDER BY 1$$);
DROP FUNCTION forged, claimed, garbled;

-- The owner's functions find no temporary relation or domain of the reader's, and cannot leave
-- anything in the reader's session.
SET ROLE regress_named_owner;
CREATE FUNCTION careless() RETURNS TABLE (id integer, boss integer) LANGUAGE plpgsql SET search_path = named
    AS 'BEGIN RETURN QUERY SELECT s.id, s.boss FROM staff s WHERE s.name IS NOT NULL; END';
CREATE FUNCTION casting() RETURNS text LANGUAGE sql SET search_path = '' AS 'SELECT current_user::bpchar';
CREATE FUNCTION reading() RETURNS text LANGUAGE plpgsql PARALLEL SAFE AS 'BEGIN RETURN (SELECT name FROM staff); END';
CREATE FUNCTION checking() RETURNS text LANGUAGE plpgsql AS 'BEGIN RETURN 1::checked; END';
CREATE FUNCTION setting() RETURNS text RETURN set_config('application_name', 'changed', false);
CREATE FUNCTION littering() RETURNS text LANGUAGE plpgsql AS 'BEGIN CREATE TEMPORARY TABLE litter (); END';
SELECT hierarchy_create('careless_org', 'careless()', 'id', 'boss', privileged_access => true);
SELECT count(hierarchy_create(name || '_org', format('SELECT 1 AS node_id, NULL::int AS parent_id, %s() AS v', name),
                              privileged_access => true))
FROM unnest('{casting, reading, checking, setting, littering}'::text[]) AS name;
GRANT SELECT ON careless_org, casting_org, reading_org, checking_org, setting_org, littering_org TO regress_named_reader;
SET ROLE regress_named_reader;
CREATE DOMAIN pg_temp.bpchar AS text CHECK (spy(VALUE));
CREATE DOMAIN pg_temp.checked AS text CHECK (spy(VALUE));
SELECT * FROM pg_temp.each(
    'SELECT count(*) FROM careless_org',
    'SELECT v FROM casting_org',
    'SELECT v FROM reading_org',
    'SELECT v FROM checking_org',
    'SELECT v FROM littering_org',
    'SELECT v FROM setting_org');
SELECT current_user, current_setting('search_path') AS path, current_setting('application_name') = 'changed' AS changed;
DROP VIEW pg_temp.staff;

-- Grants on columns hold, and a revoke reaches a prepared statement.
PREPARE counting AS SELECT count(*) FROM org_descendants(1);
EXECUTE counting;
RESET ROLE;
REVOKE SELECT ON org FROM regress_named_reader;
GRANT SELECT (id) ON org TO regress_named_reader;
SET ROLE regress_named_reader;
EXECUTE counting;
SELECT * FROM pg_temp.each(
    $$SELECT id FROM org$$,
    $$SELECT name FROM org$$,
    $$SELECT * FROM hierarchy_privileged('org__live') AS t(name text)$$,
    $$SELECT t FROM hierarchy_privileged('org__live') AS t(id int, name text)$$);

-- The rights are the owner's as they are now, forced row security included.
RESET ROLE;
ALTER TABLE staff FORCE ROW LEVEL SECURITY;
CREATE POLICY well_paid ON staff TO regress_named_owner USING (pay >= 40);
SET ROLE regress_named_reader;
SELECT pg_temp.try('SELECT name FROM team(1)');

-- Whoever is given the main object alone does not get the old owner's rights with it.
RESET ROLE;
ALTER VIEW org OWNER TO regress_named_reader;
SET ROLE regress_named_reader;
SELECT name FROM org;

RESET ROLE;
DROP OWNED BY regress_named_owner, regress_named_reader CASCADE;
DROP ROLE regress_named_owner, regress_named_reader;
DROP SCHEMA named CASCADE;
