-- The choice between a walk and a scan does not hang on estimates, nor on earlier calls.
\i test/include/generator_setup.sql
\i test/include/plans.sql
SET jit = off;

-- Tenant 1 has 24,000 rows, in which node i has the children 4i - 2 to 4i + 1. So the subtree of 16
-- has 1,365 rows, with 2 above them, and that of 1 has all. Each other tenant has a chain of 20.
CREATE TABLE n (id integer PRIMARY KEY, parent_id integer, tenant integer) WITH (autovacuum_enabled = off);
INSERT INTO n SELECT i, nullif((i + 2) / 4, 0), 1 FROM generate_series(1, 24000) AS i;
INSERT INTO n SELECT i, CASE WHEN i % 20 > 0 THEN i - 1 END, i / 20 FROM generate_series(30000, 39999) AS i;
CREATE INDEX ON n (parent_id);
CREATE INDEX ON n (tenant);
CREATE TABLE members AS SELECT i AS tenant, 'somebody ' || i AS name FROM generate_series(1, 10000) AS i;
ANALYZE n, members;
CREATE FUNCTION can_read(integer) RETURNS boolean LANGUAGE plpgsql STABLE AS 'BEGIN RETURN $1 > 0; END';
CREATE ROLE regress_tenant;
GRANT USAGE ON SCHEMA generator TO regress_tenant;
GRANT SELECT ON n, members TO regress_tenant;
ALTER TABLE n ENABLE ROW LEVEL SECURITY;

CREATE FUNCTION reads(top integer) RETURNS TABLE (client text, reads text) LANGUAGE sql AS $$
    SELECT client, pg_temp.reads_of(format('SELECT * FROM ' || call, top)) FROM (VALUES
        ('row form', 'hierarchy_descendants(NULL::n, %s)'),
        ('generator', $q$hierarchy('n', start_where => 'id = %s') AS (id integer)$q$),
        ('navigator', $q$hierarchy_descendants(hierarchy_query('n'), 'id = %s') AS (id integer)$q$)) AS c(client, call)
$$;

-- Without a policy, the whole tree is worth a scan, and a part is not.
SELECT * FROM reads(16);
SELECT * FROM reads(1);
SELECT count(*), count(DISTINCT (node).id), max(hierarchy_distance) FROM hierarchy_descendants(NULL::n, 1);

-- The rows that the scan goes on with follow those that were walked.
SELECT ARRAY(SELECT (node).id FROM hierarchy_descendants(NULL::n, 1, 2, only_where => 'id % 97 > 0', after => 100))
     = ARRAY(WITH RECURSIVE walk AS (
                 SELECT id, ARRAY[id] AS path FROM n WHERE id = 1
                 UNION ALL SELECT n.id, path || n.id FROM walk JOIN n ON parent_id = walk.id WHERE n.id % 97 > 0)
             SELECT id FROM walk WHERE cardinality(path) > 2 AND path > '{1, 2, 6, 25, 100}' ORDER BY path),
       pg_temp.reads_of($$SELECT * FROM hierarchy_descendants(NULL::n, 1, 2, only_where => 'id % 97 > 0', after => 100)$$)
       ~ '^walk \d+, whole';

-- A condition with a parameter
SELECT pg_temp.reads_of($$SELECT * FROM hierarchy('SELECT * FROM n WHERE tenant = $1', 'id', 'parent_id', 'id = 16',
                                                  params => ROW(1)) AS (id integer)$$);

-- A costly policy makes a scan as dear as a walk, at any size.
CREATE POLICY own ON n USING (tenant = current_setting('app.tenant')::integer AND can_read(id));
SET ROLE regress_tenant;
SET app.tenant = 1;
SELECT * FROM reads(16);
SELECT * FROM reads(1);
RESET ROLE;

-- The connection first serves a small tenant, or one that has no rows.
ALTER POLICY own ON n USING (tenant = current_setting('app.tenant')::integer);
SET ROLE regress_tenant;
SET app.tenant = 1500;
SELECT * FROM reads(30000);
SET app.tenant = 1;
SELECT * FROM reads(16);
RESET ROLE;
ALTER POLICY own ON n USING (tenant = nullif(current_setting('app.tenant'), '')::integer);
SET ROLE regress_tenant;
SET app.tenant = '';
SELECT * FROM reads(16);
SET app.tenant = 1;
SELECT * FROM reads(16);
RESET ROLE;

-- A policy's subquery reads a whole table, once.
ALTER POLICY own ON n USING (tenant IN (SELECT tenant FROM members WHERE name = 'somebody 1'));
SET ROLE regress_tenant;
SELECT * FROM reads(16);
RESET ROLE;
DROP OWNED BY regress_tenant;
DROP ROLE regress_tenant;

-- A table that was analyzed and walked with one row, and then loaded
CREATE TABLE grown (id integer PRIMARY KEY, parent_id integer) WITH (autovacuum_enabled = off);
CREATE INDEX ON grown (parent_id);
INSERT INTO grown VALUES (1, NULL);
ANALYZE grown;
CREATE VIEW grown_reads AS SELECT pg_temp.reads_of('SELECT * FROM ' || call) FROM unnest(ARRAY[
    'hierarchy_ancestors(NULL::grown, 1000)', 'hierarchy_descendants(NULL::grown, 16)',
    $$hierarchy_descendants(hierarchy_query('grown'), 'id = 16') AS (id integer)$$]) AS call;
TABLE grown_reads;
INSERT INTO grown SELECT i, i / 2 FROM generate_series(2, 32767) AS i;
TABLE grown_reads;

-- One row has all the children, so the average key selects the whole table.
CREATE TABLE flat AS SELECT i AS node_id, nullif(least(i - 1, 1), 0) AS parent_id FROM generate_series(1, 5000) AS i;
CREATE INDEX ON flat (node_id);
CREATE INDEX ON flat (parent_id);
ANALYZE flat;
SELECT pg_temp.reads_of('SELECT * FROM hierarchy_descendants(NULL::flat, 2)');

-- The last level that is asked for is never thrown away, however wide.
SELECT pg_temp.reads_of('SELECT * FROM hierarchy_descendants(NULL::flat, 1, 0, 1)');

\i test/include/generator_teardown.sql
