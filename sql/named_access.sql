-- Who may make, read, refresh and drop a hierarchy, and whose row security applies.
\i test/include/named_setup.sql
CREATE ROLE regress_named_owner;
CREATE ROLE regress_named_reader;
ALTER TABLE staff OWNER TO regress_named_owner;

-- Making one needs no superuser, but the right to create in the schema and, to store it, to read.
SET ROLE regress_named_reader;
SELECT * FROM pg_temp.each(
    $$SELECT hierarchy_create('public.h', 'staff', 'id', 'boss')$$,
    $$SELECT hierarchy_create('h', 'staff', 'id', 'boss', storage => 'materialized')$$,
    $$SELECT hierarchy_create('h', 'staff', 'id', 'boss', privileged_access => true)$$,
    $$SELECT name FROM h$$,
    $$SELECT hierarchy_drop('h')$$);

SET ROLE regress_named_owner;
ALTER DEFAULT PRIVILEGES IN SCHEMA named GRANT ALL ON TABLES TO regress_named_reader;
SELECT hierarchy_create('stored', 'staff', 'id', 'boss', storage => 'materialized');
ALTER DEFAULT PRIVILEGES IN SCHEMA named REVOKE ALL ON TABLES FROM regress_named_reader;
REVOKE ALL ON stored FROM regress_named_reader;
SELECT hierarchy_create('live', 'staff', 'id', 'boss'),
       hierarchy_create('team', 'staff', 'id', 'boss', 'id = $1', parameters => 'head integer');
CREATE FUNCTION pg_temp.read_all() RETURNS TABLE (statement text, outcome text) LANGUAGE sql
SET role = regress_named_reader AS $$
    SELECT * FROM pg_temp.each(
        'SELECT name FROM live', 'SELECT name FROM live_descendants(5)',
        'SELECT name FROM team(5)', 'SELECT name FROM team_ancestors(1, 8)',
        'SELECT name FROM stored', 'SELECT name FROM stored_siblings(3)')
$$;
RESET ROLE;

-- With no grant, the helper objects show nothing either, whatever the default privileges were.
SELECT * FROM pg_temp.read_all();
SET ROLE regress_named_reader;
SELECT * FROM pg_temp.each(
    'SELECT name FROM live__source', 'SELECT name FROM team__source(1)', 'SELECT name FROM stored__source',
    'SELECT name FROM stored__live', 'SELECT name FROM stored__rows', 'SELECT name FROM stored__anchor',
    'DELETE FROM stored__source');
RESET ROLE;

-- With a grant on the source alone, on the hierarchy alone, and on both
GRANT SELECT ON staff TO regress_named_reader;
SELECT * FROM pg_temp.read_all();
REVOKE SELECT ON staff FROM regress_named_reader;
GRANT SELECT ON live, stored TO regress_named_reader;
GRANT EXECUTE ON FUNCTION team TO regress_named_reader;
SELECT * FROM pg_temp.read_all();
GRANT SELECT ON staff TO regress_named_reader;
SELECT * FROM pg_temp.read_all();

-- A grant on some columns of a materialized hierarchy
REVOKE SELECT ON stored FROM regress_named_reader;
GRANT SELECT (name) ON stored TO regress_named_reader;
SET ROLE regress_named_reader;
SELECT * FROM pg_temp.each('SELECT name FROM stored', 'SELECT pay FROM stored', 'SELECT pay FROM stored_siblings(3)');

-- Only the owner refreshes and drops.
RESET ROLE;
GRANT ALL ON stored TO regress_named_reader;
SET ROLE regress_named_reader;
SELECT * FROM pg_temp.each(
    $$SELECT hierarchy_refresh('stored')$$, $$SELECT hierarchy_drop('stored')$$, $$SELECT hierarchy_drop('team')$$);

-- A refresh runs as the owner, whoever asks for it.
SET ROLE regress_named_owner;
SELECT hierarchy_create('signed', 'SELECT *, current_user AS signer FROM staff', 'id', 'boss', storage => 'materialized');
RESET ROLE;
SELECT hierarchy_refresh('signed');
SELECT DISTINCT signer FROM signed;

-- Row security hides Cat, and so Dan, from the reader. Stored rows stay as they were shared.
ALTER TABLE staff ENABLE ROW LEVEL SECURITY;
CREATE POLICY not_cat ON staff USING (name <> 'Cat');
SELECT * FROM pg_temp.read_all();

-- They are not stored again without privileged_access, however the table is reached.
SET ROLE regress_named_owner;
SELECT hierarchy_refresh('stored');
CREATE VIEW through_view AS TABLE staff;
CREATE FUNCTION through_function() RETURNS SETOF staff LANGUAGE plpgsql
    AS 'BEGIN RETURN QUERY TABLE named.staff; END';
SELECT source, left(pg_temp.try(format($$SELECT hierarchy_create('h', %L, 'id', 'boss', storage => 'materialized')$$, source)), 60)
FROM unnest(ARRAY['staff', 'through_view', 'through_function()', 'live', 'team(1)',
                  'SELECT 1 AS id, (SELECT min(boss) FROM staff) AS boss']) AS source;
SELECT hierarchy_create('shared', 'staff', 'id', 'boss', storage => 'materialized', privileged_access => true),
       hierarchy_create('open', 'staff', 'id', 'boss', privileged_access => true),
       hierarchy_create('over_open', 'open', storage => 'materialized');
GRANT SELECT ON shared, over_open TO regress_named_reader;
SET ROLE regress_named_reader;
SELECT * FROM pg_temp.each('SELECT name FROM shared_descendants(5)', 'SELECT name FROM over_open_descendants(5)');

-- A new owner must have all the objects.
RESET ROLE;
ALTER VIEW shared OWNER TO regress_named_reader;
SET ROLE regress_named_reader;
SELECT hierarchy_refresh('shared');
RESET ROLE;
REASSIGN OWNED BY regress_named_owner TO regress_named_reader;
SET ROLE regress_named_reader;
SELECT hierarchy_refresh('shared'), hierarchy_drop('shared');

RESET ROLE;
DROP OWNED BY regress_named_owner, regress_named_reader CASCADE;
DROP ROLE regress_named_owner, regress_named_reader;
DROP SCHEMA named CASCADE;
