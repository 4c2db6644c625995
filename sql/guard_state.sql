-- What the guard has read or worked out is never used once it no longer holds.
\i test/include/generator_setup.sql
\set SHOW_CONTEXT never
CREATE TABLE t (node_id integer PRIMARY KEY, parent_id integer);
INSERT INTO t VALUES (1, NULL), (2, 1), (3, 2), (4, 1);
CREATE CONSTRAINT TRIGGER no_cycles AFTER INSERT OR UPDATE ON t INITIALLY DEFERRED
FOR EACH ROW EXECUTE FUNCTION hierarchy_no_cycles();

-- Command ids start again after a COMMIT in a procedure. The second move closes 2 > 3 > 2.
DO $$ BEGIN
    UPDATE t SET parent_id = 4 WHERE node_id = 2; COMMIT;
    UPDATE t SET parent_id = 3 WHERE node_id = 2; COMMIT;
END $$;

-- A command writes its row after a later command has fired its triggers.
CREATE FUNCTION f() RETURNS integer LANGUAGE sql
AS 'INSERT INTO t VALUES (5, 3); SET CONSTRAINTS ALL IMMEDIATE; SELECT 3';
UPDATE t SET parent_id = f() WHERE node_id = 2;

-- A check that passed in a subtransaction says nothing once that is rolled back.
BEGIN;
UPDATE t SET parent_id = 3 WHERE node_id = 2;
SAVEPOINT s;
UPDATE t SET parent_id = 1 WHERE node_id = 3;
SET CONSTRAINTS ALL IMMEDIATE;
ROLLBACK TO s;
COMMIT;
SELECT count(*) AS cycles FROM hierarchy_check('t') WHERE problem = 'cycle';

-- A cascade writes after the statement's first row was checked: 5's parent becomes 3, its child.
CREATE TABLE cascading (node_id integer PRIMARY KEY, parent_id integer DEFAULT 3 REFERENCES cascading ON UPDATE SET DEFAULT);
INSERT INTO cascading VALUES (1, NULL), (2, 1), (5, 2), (3, 5);
CREATE TRIGGER "A" AFTER UPDATE ON cascading FOR EACH ROW EXECUTE FUNCTION hierarchy_no_cycles('node_id', 'parent_id');
UPDATE cascading SET node_id = 20 WHERE node_id = 2;

-- The keys change their type between two commits.
CREATE TABLE retyped (node_id text, parent_id text);
CREATE CONSTRAINT TRIGGER no_cycles AFTER INSERT ON retyped INITIALLY DEFERRED
FOR EACH ROW EXECUTE FUNCTION hierarchy_no_cycles();
DO $$ BEGIN
    INSERT INTO retyped VALUES ('1', NULL);
    INSERT INTO retyped VALUES ('2', '1');
    INSERT INTO retyped VALUES ('3', '2'); COMMIT;
    ALTER TABLE retyped ALTER node_id TYPE integer USING node_id::integer,
                        ALTER parent_id TYPE integer USING parent_id::integer; COMMIT;
    INSERT INTO retyped VALUES (1, 3); COMMIT;
END $$;

-- A partition is added between two commits.
CREATE TABLE parted (node_id integer PRIMARY KEY, parent_id integer) PARTITION BY RANGE (node_id);
CREATE TABLE low PARTITION OF parted FOR VALUES FROM (0) TO (10);
CREATE CONSTRAINT TRIGGER no_cycles AFTER INSERT OR UPDATE ON parted INITIALLY DEFERRED
FOR EACH ROW EXECUTE FUNCTION hierarchy_no_cycles();
DO $$ BEGIN
    INSERT INTO parted VALUES (1, 11); COMMIT;
    CREATE TABLE high PARTITION OF parted FOR VALUES FROM (10) TO (20); COMMIT;
    INSERT INTO parted VALUES (12, 1); COMMIT;
    INSERT INTO parted VALUES (11, 12); COMMIT;
END $$;

-- Another trigger drops a partition between two rows of one statement.
CREATE FUNCTION drop_high() RETURNS trigger LANGUAGE plpgsql AS 'BEGIN DROP TABLE high; RETURN NULL; END';
CREATE CONSTRAINT TRIGGER then_drop AFTER INSERT ON low INITIALLY DEFERRED
FOR EACH ROW WHEN (NEW.node_id = 2) EXECUTE FUNCTION drop_high();
INSERT INTO parted VALUES (2, 1), (3, 4), (4, 3);

-- An update passed over the old parent key, and must not pass over the new one.
CREATE TABLE rekeyed (id integer, up integer, other integer);
INSERT INTO rekeyed VALUES (1, NULL, NULL), (2, 1, 1);
CREATE TRIGGER no_cycles AFTER UPDATE ON rekeyed FOR EACH ROW EXECUTE FUNCTION hierarchy_no_cycles('id', 'up');
BEGIN;
CREATE OR REPLACE TRIGGER no_cycles AFTER UPDATE ON rekeyed FOR EACH ROW EXECUTE FUNCTION hierarchy_no_cycles('id', 'other');
UPDATE rekeyed SET up = 2 WHERE id = 1;
ROLLBACK;
UPDATE rekeyed SET up = 2 WHERE id = 1;

-- Chains that need more than half of the memory take a number of probes that is linear in their
-- length, or fail with 53400. A bushy tree of any size passes.
CREATE TABLE chain (node_id integer PRIMARY KEY, parent_id integer);
CREATE TRIGGER no_cycles AFTER INSERT ON chain FOR EACH ROW EXECUTE FUNCTION hierarchy_no_cycles();
CREATE FUNCTION load(size integer, parent text) RETURNS text LANGUAGE plpgsql AS $$
DECLARE
    before CONSTANT bigint := pg_stat_get_xact_numscans('chain_pkey'::regclass);
    outcome text;
BEGIN
    outcome := failure(format('INSERT INTO chain SELECT i, %s FROM generate_series(1, %s) AS i', parent, size));
    outcome := substring(outcome FROM '^no error|^\d+')
        || ', linear: ' || (pg_stat_get_xact_numscans('chain_pkey'::regclass) - before BETWEEN 1 AND 40 * size);
    TRUNCATE chain;
    RETURN outcome;
END $$;
SET hierarchy.max_memory = '512kB';
SELECT load(2000, 'i - 1'), load(20000, 'i - 1'), load(20000, 'i - 3'), load(20000, 'i / 4');
RESET hierarchy.max_memory;

-- A key cancels the statement half-way up a chain. The climb ends there, and the next one is whole.
CREATE FUNCTION cancel(pid integer) RETURNS boolean IMMUTABLE STRICT LANGUAGE internal AS 'pg_cancel_backend';
CREATE TABLE tall (id integer PRIMARY KEY, up integer, pid integer);
INSERT INTO tall SELECT i, i - 1, CASE i WHEN 500 THEN pg_backend_pid() END FROM generate_series(1, 1000) AS i;
CREATE TRIGGER no_cycles AFTER INSERT ON tall
FOR EACH ROW EXECUTE FUNCTION hierarchy_no_cycles('id', 'up + 0 * num_nulls(generator.cancel(pid))');
BEGIN;
SELECT left(failure('INSERT INTO tall VALUES (0, 1000)'), 5);
SELECT pg_stat_get_xact_numscans('tall_pkey'::regclass) < 600;
UPDATE tall SET pid = NULL;
SELECT failure('INSERT INTO tall VALUES (0, 1000)') ~ 'own ancestor.*982 more';
COMMIT;

-- A write to a partition that the transaction has attached locks other writers out. The lock stays
-- with the write when the cursor that made it fails later, after a savepoint.
CREATE TABLE grown (node_id integer, parent_id integer) PARTITION BY LIST (node_id);
CREATE TRIGGER no_cycles AFTER INSERT ON grown FOR EACH ROW EXECUTE FUNCTION hierarchy_no_cycles();
CREATE TABLE grown_old PARTITION OF grown FOR VALUES IN (9);
CREATE TABLE grown_new (LIKE grown);
CREATE FUNCTION grow(node integer) RETURNS integer LANGUAGE sql AS 'INSERT INTO grown VALUES (node, 2) RETURNING node_id';
BEGIN;
ALTER TABLE grown ATTACH PARTITION grown_new FOR VALUES IN (1, 2);
DECLARE writes CURSOR FOR SELECT grow(node) FROM generate_series(1, 2) AS node;
FETCH writes;
SAVEPOINT second;
FETCH writes;
ROLLBACK TO second;
SELECT mode FROM pg_locks WHERE relation = 'grown_old'::regclass AND mode = 'ShareRowExclusiveLock';
ROLLBACK;

\i test/include/generator_teardown.sql
