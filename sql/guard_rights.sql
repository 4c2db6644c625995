-- Nothing that a trigger's maker wrote runs with more rights than the writer's, or sees a row that
-- the writer may not. What the keys mean does not depend on the writer.
\i test/include/generator_setup.sql
\set SHOW_CONTEXT never
CREATE ROLE regress_maker;
CREATE SCHEMA regress_own AUTHORIZATION regress_maker;
GRANT USAGE ON SCHEMA generator TO regress_maker;
CREATE TABLE t (id integer PRIMARY KEY, up integer, salary text);
INSERT INTO t VALUES (1, 3, 'secret');
GRANT ALL ON t TO regress_maker;
CREATE FUNCTION guard(keys text, target text DEFAULT 't') RETURNS void LANGUAGE plpgsql AS $$ BEGIN
    EXECUTE format('CREATE OR REPLACE TRIGGER g AFTER INSERT OR UPDATE ON %s FOR EACH ROW
                    EXECUTE FUNCTION hierarchy_no_cycles(%s)', target, keys);
END $$;

SET ROLE regress_maker;
CREATE FUNCTION pg_temp.who() RETURNS integer IMMUTABLE LANGUAGE plpgsql AS $$ BEGIN
    RAISE NOTICE 'runs as the maker: %', current_user = 'regress_maker';
    RETURN 0;
END $$;
CREATE DOMAIN regress_own.checked AS integer CHECK (VALUE > pg_temp.who());

-- Constants are folded as the writer.
SELECT guard($$id, 'up + pg_temp.who()'$$);
INSERT INTO t VALUES (2, 1);
-- So are those of a domain's constraint.
SELECT guard($$id, 'up::regress_own.checked'$$);
INSERT INTO t VALUES (3, 2);
-- A literal would be checked while the key is read, as the owner.
SELECT guard($$id, $k$up + ('{1}'::regress_own.checked[])[1]$k$ $$);
SELECT failure('INSERT INTO t VALUES (4, 1)');
RESET ROLE;

-- The owner's right to a schema is not lent.
CREATE SCHEMA regress_closed;
CREATE FUNCTION regress_closed.same(n integer) RETURNS integer IMMUTABLE LANGUAGE plpgsql AS 'BEGIN RETURN abs(n); END';
SELECT guard($$id, 'regress_closed.same(up)'$$);
SET ROLE regress_maker;
SELECT failure('INSERT INTO t VALUES (3, 2)');
RESET ROLE;

-- Without SELECT, the cast would fail on row 1 and quote its value.
REVOKE SELECT ON t FROM regress_maker;
SET ROLE regress_maker;
SELECT guard($$id, 'up + salary::integer'$$);
SELECT failure($$INSERT INTO t VALUES (4, 1, '0')$$);
RESET ROLE;

-- The same under row security. An update that leaves the keys alone passes.
GRANT SELECT ON t TO regress_maker;
ALTER TABLE t ENABLE ROW LEVEL SECURITY;
CREATE POLICY hide ON t USING (id <> 1);
SELECT guard($$id, 'abs(up)'$$);
SET ROLE regress_maker;
SELECT failure($$UPDATE t SET salary = 'x'$$);
SELECT failure('INSERT INTO t VALUES (3, 2)');
-- A partial index does not vouch for every row.
RESET ROLE;
CREATE INDEX ON t (abs(up)) WHERE id > 1;
SET ROLE regress_maker;
SELECT left(failure('INSERT INTO t VALUES (3, 2)'), 5);
-- The hint's index does, and the guard finds the cycle 1 > 2 > 3 through the hidden row.
RESET ROLE;
SELECT substring(failure('SET ROLE regress_maker; INSERT INTO t VALUES (3, 2)') FROM 'CREATE INDEX.*\)') \gexec
SET ROLE regress_maker;
SELECT failure('INSERT INTO t VALUES (3, 2)'), failure('INSERT INTO t VALUES (4, 2)');
RESET ROLE;

-- A root's marker needs no index: the same cycle is found, with a constant and with a column.
SET ROLE regress_maker;
SELECT guard($$id, 'nullif(up, 0)'$$);
SELECT failure('INSERT INTO t VALUES (3, 2)'), failure('INSERT INTO t VALUES (5, 0)');
SELECT guard($$id, 'nullif(up, id)'$$);
SELECT failure('INSERT INTO t VALUES (3, 2)'), failure('INSERT INTO t VALUES (6, 6)');
-- It does if either side could fail on a hidden value, or the comparison is not leakproof.
SELECT guard($$id, 'nullif(up, salary::integer)'$$);
SELECT left(failure('INSERT INTO t VALUES (3, 2)'), 5);
SELECT guard($$id, 'nullif(salary::integer, 0)'$$);
SELECT left(failure('INSERT INTO t VALUES (3, 2)'), 5);
RESET ROLE;
CREATE TABLE exact (id numeric, up numeric);
GRANT INSERT ON exact TO regress_maker;
SELECT guard($$id, 'nullif(up, id)'$$, 'exact');
SELECT left(failure('SET ROLE regress_maker; INSERT INTO exact VALUES (1, 1)'), 5);

-- The writer's search path does not reach the body of an indexed function.
CREATE INDEX ON t (regress_closed.same(up));
SELECT guard($$id, 'regress_closed.same(up)'$$);
SET ROLE regress_maker;
CREATE FUNCTION regress_own.abs(integer) RETURNS integer IMMUTABLE RETURN 99;
SET search_path = regress_own, pg_catalog, generator, public;
SELECT failure('INSERT INTO t VALUES (3, 2)');
SET search_path = generator, public;
RESET ROLE;
-- Nor may the writer be able to add to the path that is used, unless the function has its own.
GRANT CREATE ON SCHEMA generator TO regress_maker;
SELECT failure('SET ROLE regress_maker; INSERT INTO t VALUES (3, 2)');
ALTER FUNCTION regress_closed.same SET search_path = pg_catalog;
SELECT failure('SET ROLE regress_maker; INSERT INTO t VALUES (3, 2)');

-- Every partition needs the index. The writer needs no right to the table's schema.
CREATE TABLE regress_closed.parted (id integer, up integer) PARTITION BY RANGE (id);
CREATE TABLE low PARTITION OF regress_closed.parted FOR VALUES FROM (0) TO (10);
CREATE TABLE high (up integer, id integer);
ALTER TABLE regress_closed.parted ATTACH PARTITION high DEFAULT;
INSERT INTO regress_closed.parted VALUES (11, 1);
SELECT guard($$id, $k$up + '0'$k$ $$, 'regress_closed.parted');
GRANT INSERT ON low TO regress_maker;
CREATE INDEX ON low ((up + 0));
SELECT left(failure('SET ROLE regress_maker; INSERT INTO low VALUES (1, 11)'), 5);
CREATE INDEX ON high ((up + 0));
SELECT failure('SET ROLE regress_maker; INSERT INTO low VALUES (1, 11)');

-- A type's own operators apply, on any search path. As citext, b's parent a is A.
CREATE EXTENSION citext SCHEMA generator;
CREATE TABLE coded (code citext PRIMARY KEY, up citext);
SELECT guard($$code, 'nullif(up, code)'$$, 'coded');
INSERT INTO coded VALUES ('A', 'A'), ('B', 'a');
SET search_path = pg_catalog;
SELECT lower(generator.failure($$UPDATE generator.coded SET up = 'b' WHERE code = 'A'$$));
-- And this row is a root, not its own parent.
SELECT generator.failure($$INSERT INTO generator.coded VALUES ('C', 'c')$$);
SET search_path = generator, public;
-- Another role's overload in the type's schema is not taken for the server's function.
SELECT guard($$code, 'btrim(up)::citext'$$, 'coded');
SET ROLE regress_maker;
CREATE FUNCTION btrim(citext) RETURNS text IMMUTABLE RETURN NULL;
RESET ROLE;
SELECT failure($$INSERT INTO coded VALUES ('D', 'D')$$);
SELECT guard($$code, 'pg_catalog.btrim(up)::citext'$$, 'coded');
SELECT failure($$INSERT INTO coded VALUES ('D', 'D')$$);
SELECT guard($$code, 'generator.btrim(nullif(up, code))::citext'$$, 'coded');
SELECT failure($$INSERT INTO coded VALUES ('D', 'B')$$);
-- Nor is its operator.
SET ROLE regress_maker;
CREATE FUNCTION glue(citext, citext) RETURNS text IMMUTABLE RETURN NULL;
CREATE OPERATOR || (FUNCTION = glue, LEFTARG = citext, RIGHTARG = citext);
RESET ROLE;
SELECT guard($$'code || code', 'up || up'$$, 'coded');
SELECT failure($$INSERT INTO coded VALUES ('E', 'E')$$);

-- A named hierarchy's owner runs nothing of a reader's column list,
SELECT hierarchy_create('org', 'staff', 'id', 'boss', privileged_access => true);
GRANT ALL ON org TO regress_maker;
SET ROLE regress_maker;
CREATE DOMAIN regress_own.listed AS integer CHECK (VALUE > pg_temp.who());
SELECT sum(id) FROM hierarchy_privileged('org__live') AS h(id regress_own.listed);
-- nor of the condition of another role's trigger, which a replacement makes again.
CREATE FUNCTION regress_own.nothing() RETURNS trigger LANGUAGE plpgsql AS 'BEGIN RETURN NULL; END';
CREATE TRIGGER g AFTER INSERT ON org WHEN ('{1}'::regress_own.listed[] IS NULL) EXECUTE FUNCTION regress_own.nothing();
RESET ROLE;
SELECT failure($$SELECT hierarchy_create('org', 'SELECT id, boss FROM staff', 'id', 'boss', replace => true)$$);
CREATE OR REPLACE TRIGGER g AFTER INSERT ON org WHEN (ARRAY[1]::regress_own.listed[] IS NULL)
EXECUTE FUNCTION regress_own.nothing();
SELECT failure($$SELECT hierarchy_create('org', 'SELECT id, boss FROM staff', 'id', 'boss', replace => true)$$);
SELECT tgname, tgqual IS NOT NULL FROM pg_trigger WHERE tgrelid = 'org'::regclass;

SET client_min_messages = warning;
DROP OWNED BY regress_maker CASCADE;
DROP ROLE regress_maker;
DROP SCHEMA regress_closed CASCADE;
\i test/include/generator_teardown.sql
