-- Ordinary tables of every kind.
\i test/include/generator_setup.sql

CREATE SCHEMA "Odd ""Schema""";
CREATE TABLE "Odd ""Schema"""."My Table" AS SELECT id AS "Id", boss AS "Reports, To", name AS "order" FROM staff;
SELECT outline($$'"Odd ""Schema"""."My Table"', '"Id"', '"Reports, To"', siblings_order_by => '"order"'$$, 'order');
SELECT node FROM hierarchy(NULL::"Odd ""Schema"""."My Table", '"Id"', '"Reports, To"', depth => 0);
DROP TABLE "Odd ""Schema"""."My Table";
DROP SCHEMA "Odd ""Schema""";

CREATE VIEW a_view AS TABLE staff;
CREATE MATERIALIZED VIEW a_copy AS TABLE staff;
CREATE TEMPORARY TABLE a_temporary AS TABLE staff;
CREATE TABLE an_empty (LIKE staff);
CREATE TABLE a_partitioned (LIKE staff) PARTITION BY RANGE (id);
CREATE TABLE low PARTITION OF a_partitioned FOR VALUES FROM (0) TO (7);
CREATE TABLE high (salary numeric(6, 1), name text, boss integer, id integer NOT NULL);
ALTER TABLE a_partitioned ATTACH PARTITION high DEFAULT;
CREATE INDEX ON a_partitioned (boss);
INSERT INTO a_partitioned TABLE staff;
CREATE TABLE an_inherited AS SELECT * FROM staff WHERE id < 7;
CREATE TABLE heir (more integer) INHERITS (an_inherited);
INSERT INTO heir SELECT * FROM staff WHERE id >= 7;

CREATE FUNCTION has_rows_of_staff(anyelement) RETURNS boolean LANGUAGE sql AS $$
    SELECT ARRAY(SELECT node::text FROM hierarchy($1, 'id', 'boss') ORDER BY 1)
         = ARRAY(SELECT staff::text FROM staff ORDER BY 1)
$$;
SELECT name, outline(format($$%L, 'id', 'boss'$$, name))
FROM unnest('{a_view, a_copy, a_temporary, an_empty, a_partitioned, an_inherited, ONLY an_inherited}'::text[]) AS name;
SELECT has_rows_of_staff(NULL::a_view), has_rows_of_staff(NULL::a_copy), has_rows_of_staff(NULL::a_temporary),
       has_rows_of_staff(NULL::a_partitioned), has_rows_of_staff(NULL::an_inherited);

-- A foreign table
CREATE EXTENSION file_fdw SCHEMA generator;
CREATE SERVER files FOREIGN DATA WRAPPER file_fdw;
CREATE FOREIGN TABLE a_foreign (node_id integer, parent_id integer) SERVER files
    OPTIONS (program 'printf "3,2\n1,\n2,1\n"', format 'csv');
SELECT outline($$'a_foreign'$$);

-- Columns that are dropped, added and retyped, under a prepared statement
CREATE TABLE changing AS SELECT 0 AS gone, * FROM staff;
PREPARE top AS SELECT node FROM hierarchy(NULL::changing, 'id', 'boss', 'id = 7');
EXECUTE top;
ALTER TABLE changing DROP gone, DROP name, ADD added text DEFAULT 'new', ADD twice integer GENERATED ALWAYS AS (id * 2) STORED;
EXECUTE top;
ALTER TABLE changing ALTER boss TYPE numeric;
EXECUTE top;

-- Toasted values, compressed and out of line, as keys, sort keys and cargo
CREATE TABLE toasted (n integer, node_id text, parent_id text, cargo text);
ALTER TABLE toasted ALTER parent_id SET STORAGE EXTERNAL, ALTER cargo SET STORAGE EXTERNAL;
INSERT INTO toasted SELECT id, repeat('k', 9000) || id, repeat('k', 9000) || boss, repeat('c', 99999) || name FROM staff;
SELECT outline($$'toasted', siblings_order_by => 'cargo'$$, 'n');
SELECT count(*) FROM hierarchy(NULL::toasted) JOIN toasted ON node = toasted;
CREATE TABLE kept AS SELECT node::text AS whole, (node).cargo FROM hierarchy(NULL::toasted);
SELECT bool_and(right(hierarchy_path[hierarchy_level], 9) = right(node_id, 9))
FROM hierarchy('toasted') AS (hierarchy_path text[], hierarchy_level integer, node_id text);
DROP TABLE toasted;
SELECT sum(length(cargo)) = 8 * 99999 + (SELECT sum(length(name)) FROM staff) FROM kept;

-- The caller's privileges and row security
CREATE ROLE regress_generator_reader;
GRANT USAGE ON SCHEMA generator TO regress_generator_reader;
SET ROLE regress_generator_reader;
SELECT outline($$'staff', 'id', 'boss'$$);
RESET ROLE;
GRANT SELECT (id, boss) ON staff TO regress_generator_reader;
ALTER TABLE staff ENABLE ROW LEVEL SECURITY;
CREATE POLICY hide ON staff USING (id <> 7);
SELECT count(*) FROM hierarchy('staff', 'id', 'boss') AS (id integer);
SET ROLE regress_generator_reader;
SELECT count(*) FROM hierarchy('staff', 'id', 'boss') AS (id integer);
SELECT failure($$SELECT * FROM hierarchy('staff', 'id', 'boss') AS (salary numeric)$$);
SELECT failure('SET hierarchy.max_rows = 200000000');
SELECT failure($$SET hierarchy.max_memory = '4GB'$$);
RESET ROLE;
DROP OWNED BY regress_generator_reader;
DROP ROLE regress_generator_reader;

\i test/include/generator_teardown.sql
