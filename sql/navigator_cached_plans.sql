-- The same call, made again after a change of search path, schema, role or setting, sees the change.
\i test/include/staff.sql
CREATE SCHEMA regress_near;
CREATE SCHEMA regress_far;
CREATE TABLE regress_far.tree AS TABLE chart;
CREATE INDEX ON regress_far.tree (hierarchy_rank);
SET search_path = regress_near, regress_far, public;
SET enable_seqscan = off;
SET jit = off;
\pset tuples_only on
\pset format unaligned
\set SHOW_CONTEXT never
PREPARE team AS
SELECT string_agg(name, ' ') FROM hierarchy_descendants('tree', 'id = 3') AS t(name text);
EXECUTE team;

-- A new table earlier in the path, then another path
CREATE TABLE regress_near.tree AS TABLE chart;
UPDATE regress_near.tree SET name = upper(name);
EXECUTE team;
SET search_path = regress_far, regress_near, public;
EXECUTE team;

-- A temporary table hides both, until it is rolled back
BEGIN;
CREATE TEMPORARY VIEW tree AS SELECT * FROM chart WHERE name <> 'Dan';
EXECUTE team;
CREATE OR REPLACE TEMPORARY VIEW tree AS SELECT * FROM chart WHERE name <> 'Eve';
EXECUTE team;
ROLLBACK;
EXECUTE team;

-- Columns change their types and names, and the index goes
ALTER TABLE tree ALTER name TYPE int USING id * 100, ALTER hierarchy_rank TYPE smallint;
EXECUTE team;
DROP INDEX tree_hierarchy_rank_idx;
EXECUTE team;
ALTER TABLE tree RENAME hierarchy_level TO depth;
EXECUTE team;
DROP TABLE tree;
EXECUTE team;

-- A function in a fragment is replaced
CREATE FUNCTION regress_near.chosen() RETURNS int LANGUAGE sql IMMUTABLE RETURN 4;
PREPARE chosen AS
SELECT string_agg(name, ' ') FROM hierarchy_descendants('tree', 'id = chosen()') AS t(name text);
EXECUTE chosen;
CREATE OR REPLACE FUNCTION regress_near.chosen() RETURNS int LANGUAGE sql IMMUTABLE RETURN 10;
EXECUTE chosen;

-- Each role has its own schemas, privileges and policies
CREATE ROLE regress_navigator;
CREATE TABLE regress_far.tree AS TABLE chart;
CREATE INDEX ON regress_far.tree (hierarchy_rank);
GRANT USAGE ON SCHEMA regress_near TO regress_navigator;
GRANT SELECT ON regress_near.tree TO regress_navigator;
EXECUTE team;
SET ROLE regress_navigator;
EXECUTE team;
RESET ROLE;
GRANT USAGE ON SCHEMA regress_far TO regress_navigator;
SET ROLE regress_navigator;
EXECUTE team;
RESET ROLE;

-- The columns that are read are enough
GRANT SELECT (id, name, hierarchy_rank, hierarchy_tree_size, hierarchy_parent_rank, hierarchy_level)
    ON tree TO regress_navigator;
SET ROLE regress_navigator;
EXECUTE team;
SELECT * FROM hierarchy_descendants('tree', 'id = 3') AS t(start_id int);
RESET ROLE;

ALTER TABLE tree ENABLE ROW LEVEL SECURITY;
CREATE POLICY hide ON tree USING (name <> current_setting('regress.hidden'));
SET regress.hidden = 'Dan';
EXECUTE team;
SET ROLE regress_navigator;
EXECUTE team;
SET regress.hidden = 'Eve';
EXECUTE team;
SET row_security = off;
EXECUTE team;
RESET row_security;
RESET ROLE;
REVOKE ALL ON tree FROM regress_navigator;
SET ROLE regress_navigator;
EXECUTE team;
RESET ROLE;

-- Literals are read under the current settings
PREPARE dated AS
SELECT name FROM hierarchy_descendants('tree', $$id = extract(month FROM date '02/06/2024')$$)
    AS t(name text);
SET DateStyle = 'ISO, MDY';
EXECUTE dated;
SET DateStyle = 'ISO, DMY';
EXECUTE dated;

-- More calls than the cache holds, while a cursor still uses the first
BEGIN;
DECLARE first CURSOR FOR SELECT * FROM hierarchy_descendants('chart', 'id = 3') AS t(name varchar(9));
FETCH first;
SELECT count(*)
FROM generate_series(1, 100) i, hierarchy_ancestors('chart', 'id = ' || i) AS t(name text);
FETCH ALL first;
COMMIT;

SET client_min_messages = warning;
DROP SCHEMA regress_near, regress_far CASCADE;
DROP ROLE regress_navigator;
