-- What the name of a source means: after a swap of tables, and beside a WITH query.
CREATE SCHEMA regress_names;
SET search_path = regress_names, public;
\pset tuples_only on
\pset format unaligned

-- Kept statements follow the name. Row 3 is below row 2 only in the first and the third table.
CREATE TABLE n (node_id int, parent_id int);
INSERT INTO n VALUES (1, NULL), (2, 1), (3, 2);
CREATE FUNCTION is_below() RETURNS boolean LANGUAGE plpgsql AS
    'BEGIN RETURN hierarchy_contains(NULL::n, 2, 3); END';
PREPARE walk(int) AS SELECT count(*) FROM hierarchy_descendants(NULL::n, $1);
PREPARE whole AS SELECT max(hierarchy_level) FROM hierarchy(NULL::n);
PREPARE unused AS SELECT count(*) FROM hierarchy_descendants(NULL::n, 2);
SELECT is_below(); EXECUTE walk(2); EXECUTE whole;
ALTER TABLE n RENAME TO n_old;
CREATE TABLE n AS SELECT node_id, sign(parent_id)::int AS parent_id FROM n_old;
SELECT is_below(); EXECUTE walk(2); EXECUTE whole; EXECUTE unused;
CREATE SCHEMA regress_attic;
ALTER TABLE n SET SCHEMA regress_attic;
ALTER TABLE n_old RENAME TO n;
SELECT is_below(); EXECUTE walk(2); EXECUTE whole;

-- So does one that was prepared before the library was loaded: it counts one row, not two.
\c
SET search_path = regress_names, public;
PREPARE early AS SELECT count(*) FROM hierarchy_descendants(NULL::n, 2);
BEGIN;
ALTER TABLE n RENAME TO n_old;
ALTER TABLE regress_attic.n SET SCHEMA regress_names;
SELECT is_below();
EXECUTE early;
ROLLBACK;

-- A source reads the table, with three rows, and not the WITH query, with two.
\set with 'WITH n AS (SELECT * FROM n WHERE node_id < 3)'
:with SELECT count(*) FROM hierarchy('n') AS t(node_id int);
\set VERBOSITY terse
:with SELECT count(*) FROM (SELECT * FROM hierarchy('SELECT * FROM n') AS t(node_id int)) AS s;
:with SELECT count(*) FROM hierarchy_descendants(hierarchy_query('n'), 'node_id = 1') AS t(node_id int);
:with SELECT count(*) FROM hierarchy('regress_names.n', start_where => 'node_id = (SELECT max(node_id) - 2 FROM n)') AS t(node_id int);
\set VERBOSITY default

-- Without such a table
WITH few AS (SELECT * FROM n WHERE node_id < 3) SELECT count(*) FROM hierarchy('few') AS t(node_id int);

-- The cures give two rows, two rows and three rows.
SELECT count(*) FROM hierarchy(:'with' || ' SELECT * FROM n') AS t(node_id int);
:with SELECT count(*) FROM hierarchy('$1', params => ROW(ARRAY(SELECT r FROM n AS r))) AS t(node_id int);
:with SELECT count(*) FROM hierarchy('regress_names.n') AS t(node_id int);

-- No warning where plain SQL would not see the WITH query either
CREATE VIEW tree AS SELECT * FROM hierarchy('n') AS t(node_id int);
:with SELECT count(*) FROM tree;
WITH n AS (SELECT * FROM hierarchy('n') AS t(node_id int)) SELECT count(*) FROM n;
WITH a AS (SELECT * FROM hierarchy('n') AS t(node_id int)), n AS (SELECT) SELECT count(*) FROM a, n;
:with SELECT count(*) FROM hierarchy('WITH n AS (TABLE regress_names.n) TABLE n') AS t(node_id int);

-- A literal whose meaning passes is read again in each transaction.
PREPARE fresh AS SELECT bool_and(t = now()) FROM hierarchy($$SELECT *, timestamptz 'now' AS t FROM n$$) AS h(t timestamptz);
EXECUTE fresh;
EXECUTE fresh;

-- An index that a source names as a regclass is no table of the statement's.
CREATE INDEX n_index ON n (node_id);
CREATE SEQUENCE n_sequence;
BEGIN;
SELECT count(*) FROM hierarchy($$SELECT *, 'n_index'::regclass AS i, 'n_sequence'::regclass AS s FROM n$$) AS t(i regclass, s regclass);
SELECT count(*) FROM pg_locks WHERE pid = pg_backend_pid() AND relation = 'n_sequence'::regclass;
COMMIT;

SET client_min_messages = warning;
DROP SCHEMA regress_names, regress_attic CASCADE;
