-- A database that is not UTF-8, with the extension in a schema that is not on the search path.
\set original :DBNAME
\pset format unaligned
\pset tuples_only on
CREATE DATABASE regress_generator_latin1 ENCODING 'LATIN1' LOCALE 'C' TEMPLATE template0;
\c regress_generator_latin1
SET client_encoding = 'UTF8';
CREATE SCHEMA "Any Where";
CREATE EXTENSION hierarchy SCHEMA "Any Where";

CREATE TABLE "Städte" ("clé" text, "mère" text);
INSERT INTO "Städte" VALUES ('Île', NULL), ('Köln', 'Île'), ('Århus', 'Île'), ('Ñ', 'Köln');

SELECT node, hierarchy_level FROM "Any Where".hierarchy(NULL::"Städte", '"clé"', '"mère"');
SELECT * FROM "Any Where".hierarchy('"Städte"', '"clé"', '"mère"', $$"clé" IN ('Köln', $1)$$,
                                    load => 'incremental', params => ROW('Århus'))
    AS (hierarchy_path text[]);
SELECT * FROM "Any Where".hierarchy('"Städte"', levels => '"mère", "clé"', depth => 0)
    AS (node_id text, hierarchy_level_name text);
SELECT * FROM "Any Where".hierarchy(
    "Any Where".hierarchy_query('"Städte"', '"clé"', '"mère"'), start_where => $$node_id = 'Köln'$$)
    AS ("clé" text, hierarchy_level integer);

INSERT INTO "Städte" VALUES ('Île', 'Ñ');
SELECT * FROM "Any Where".hierarchy(NULL::"Städte", '"clé"', '"mère"');
SELECT * FROM "Any Where".hierarchy_check('"Städte"', '"clé"', '"mère"');

-- Everything that is installed is named after the extension.
SELECT object.identity
FROM pg_depend, pg_identify_object(classid, objid, 0) AS object
WHERE refobjid = (SELECT oid FROM pg_extension WHERE extname = 'hierarchy') AND deptype = 'e'
  AND object.identity !~ '^("Any Where"\.)?hierarchy';

\c :original
DROP DATABASE regress_generator_latin1;
