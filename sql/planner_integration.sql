-- Calls behave towards the rest of the server as tables and functions do.
\i test/include/named_setup.sql
\i test/include/plans.sql
\pset format unaligned
\pset tuples_only on

-- A kept plan is made again when the table behind its estimate is analyzed.
CREATE TABLE grown (node_id integer PRIMARY KEY, parent_id integer) WITH (autovacuum_enabled = off);
INSERT INTO grown VALUES (1, NULL);
ANALYZE grown;
SELECT hierarchy_create('live', 'grown');
PREPARE joined AS SELECT count(*) FROM live a JOIN live b ON a.node_id = b.parent_id;
PREPARE nested AS SELECT FROM hierarchy_descendants_aggregate('live', 'count(*) AS n') AS (n bigint);
SELECT pg_temp.nodes_of('EXECUTE joined'), pg_temp.plan_of('EXECUTE nested') #> '{Plan,Plan Rows}';
INSERT INTO grown SELECT i, i / 2 FROM generate_series(2, 10000) AS i;
ANALYZE grown;
SELECT pg_temp.nodes_of('EXECUTE joined') ~ 'Nested Loop', pg_temp.plan_of('EXECUTE nested') #> '{Plan,Plan Rows}';
DEALLOCATE ALL;

-- A statement that writes or locks needs rights only on the columns that it uses.
CREATE ROLE regress_clerk;
SELECT hierarchy_create('dir', 'staff', 'id', 'boss', privileged_access => true);
CREATE TABLE mine (id, n) AS VALUES (3, ''), (4, '');
GRANT SELECT (id, name) ON dir TO regress_clerk;
GRANT ALL ON mine TO regress_clerk;
SET ROLE regress_clerk;
SELECT outcome FROM pg_temp.each(
    'UPDATE mine SET n = d.name FROM dir d WHERE d.id = mine.id',
    'SELECT n FROM mine JOIN dir USING (id) ORDER BY 1 FOR UPDATE OF mine',
    'MERGE INTO mine USING dir d ON d.id = mine.id WHEN MATCHED THEN UPDATE SET n = lower(d.name)',
    $$DELETE FROM mine USING dir d WHERE d.id = mine.id AND d.name = 'Gus'$$,
    'SELECT n FROM mine',
    'UPDATE mine SET n = d.pay FROM dir d WHERE d.id = mine.id',
    'UPDATE mine SET n = d::text FROM dir d WHERE d.id = mine.id');
RESET ROLE;
UPDATE mine SET n = t::text FROM hierarchy('staff', 'id', 'boss') AS t(id integer, pay integer)
WHERE t.id = mine.id RETURNING n;

-- A policy that calls us on its own table is told so, and the hint mends it.
GRANT SELECT ON staff TO regress_clerk;
ALTER TABLE staff ENABLE ROW LEVEL SECURITY;
CREATE POLICY team ON staff
USING (id IN (SELECT id FROM hierarchy('staff', 'id', 'boss', 'id = 5') AS (id integer)));
SET ROLE regress_clerk;
SELECT name FROM staff;
\echo :LAST_ERROR_SQLSTATE
RESET ROLE;
CREATE FUNCTION team() RETURNS SETOF integer LANGUAGE sql STABLE SECURITY DEFINER SET search_path = named, public
AS $$SELECT id FROM hierarchy('staff', 'id', 'boss', 'id = 5') AS (id integer)$$;
ALTER POLICY team ON staff USING (id IN (SELECT team()));
SET ROLE regress_clerk;
SELECT string_agg(name, ' ' ORDER BY name) FROM staff;
RESET ROLE;

-- track_functions counts each call once.
BEGIN;
SET LOCAL track_functions = 'all';
SELECT count(*) FROM generate_series(3, 5) AS i,
    hierarchy('staff', 'id', 'boss', 'id = $1', params => ROW(i)) AS t(name text);
SELECT calls FROM pg_stat_xact_user_functions WHERE funcname = 'hierarchy';
COMMIT;

-- Materialized storage, under a default tablespace and an event trigger for new tables
CREATE FUNCTION secure() RETURNS event_trigger LANGUAGE plpgsql AS $$
BEGIN
    EXECUTE (SELECT format('ALTER TABLE %s ENABLE ROW LEVEL SECURITY, FORCE ROW LEVEL SECURITY', objid::regclass)
             FROM pg_event_trigger_ddl_commands() WHERE command_tag = 'CREATE TABLE');
END $$;
GRANT SELECT ON grown TO regress_clerk;
CREATE EVENT TRIGGER secure ON ddl_command_end WHEN TAG IN ('CREATE TABLE') EXECUTE FUNCTION secure();
SET default_tablespace = pg_default;
SET ROLE regress_clerk;
SELECT hierarchy_create('stored', 'grown', storage => 'materialized');
SELECT hierarchy_refresh('stored');
SELECT count(*), current_setting('default_tablespace') FROM stored;
RESET ROLE;
RESET default_tablespace;

DROP SCHEMA named CASCADE;
DROP ROLE regress_clerk;
