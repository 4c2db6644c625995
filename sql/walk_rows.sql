-- The row forms of hierarchy_descendants and hierarchy_ancestors, and hierarchy_contains.
\i test/include/generator_setup.sql
ALTER TABLE staff ADD FOREIGN KEY (boss) REFERENCES staff;

CREATE FUNCTION walk(call text, label text DEFAULT 'name') RETURNS text LANGUAGE plpgsql AS $$
DECLARE
    query CONSTANT text := format(
        $q$SELECT coalesce(string_agg(concat((node).%s, ':', hierarchy_distance), ' '), 'no rows')
           FROM hierarchy_%s$q$, label, call);
    scanned text;
    probed text;
BEGIN
    SET LOCAL enable_indexscan = off;
    SET LOCAL enable_bitmapscan = off;
    EXECUTE query INTO scanned;
    SET LOCAL enable_indexscan = on;
    SET LOCAL enable_seqscan = off;
    EXECUTE query INTO probed;
    RETURN CASE scanned WHEN probed THEN probed ELSE concat(scanned, ' BUT ', probed) END;
EXCEPTION WHEN OTHERS THEN
    RETURN failure(query);
END $$ SET jit = off SET enable_seqscan = on SET enable_indexscan = on SET enable_bitmapscan = on;

SELECT * FROM hierarchy_descendants(NULL::staff, 5);
SELECT * FROM hierarchy_ancestors(NULL::staff, 3);
SELECT call, walk(call) FROM unnest(ARRAY[
    $$descendants(NULL::staff, 1, siblings_order_by => 'salary DESC, name')$$,
    'descendants(NULL::staff, 1, 2)', 'descendants(NULL::staff, 1, 1, 1)', 'descendants(NULL::staff, 5, -9, 0)',
    'descendants(NULL::staff, 5, NULL, -1)', 'ancestors(NULL::staff, 3, -2, -1)', 'ancestors(NULL::staff, 3, 1)',
    'descendants(NULL::staff, ARRAY[7, 5, 7, NULL])', 'ancestors(NULL::staff, ARRAY[3, 9])',
    $$descendants(NULL::staff, 3, node_id => 'boss', parent_id => 'id')$$]) AS call;

-- What can stand for a key
SELECT key, walk(format('descendants(NULL::staff, %s)', key)) FROM unnest(ARRAY[
    '7::bigint', '7::smallint', '7.00', '7::float8', $$'7'$$, $$' 7'::varchar$$, $$'{7,9}'$$, $$ARRAY['7']$$,
    'ROW(7)', 'NULL', 'NULL::integer[]', '99', '7.5', '4294967303', '1e30', $$'NaN'::numeric$$,
    $$'seven'$$, 'true', 'current_date', 'ROW(7, 8)']) AS key;
PREPARE placeholder AS SELECT count(*) FROM hierarchy_descendants(NULL::staff, $1);
EXECUTE placeholder(5);

CREATE TABLE days (day date PRIMARY KEY, parent_id date);
INSERT INTO days VALUES ('2020-01-01', NULL);
SELECT walk($$ancestors(NULL::days, timestamp '2020-01-01')$$, 'parent_id'),
       walk($$ancestors(NULL::days, timestamp '2020-01-01 12:00')$$, 'parent_id');

CREATE TABLE units (tenant varchar, id integer, up integer, PRIMARY KEY (tenant, id),
                    FOREIGN KEY (tenant, up) REFERENCES units) PARTITION BY LIST (tenant);
CREATE TABLE north PARTITION OF units FOR VALUES IN ('north');
CREATE TABLE elsewhere PARTITION OF units DEFAULT;
CREATE INDEX ON units (tenant, up);
INSERT INTO units VALUES ('north', 1, NULL), ('north', 2, 1), ('south', 1, NULL), ('south', 3, 1);
SELECT key, walk(format('descendants(NULL::units, %s)', key), 'id') FROM unnest(ARRAY[
    $$ROW('south', 1)$$, $$'(south, 1)'$$, $$ROW('north'::text, 1::bigint)$$, $$ARRAY['(south,3)', '(north,1)']$$,
    $$ARRAY[ROW('south', 3), ROW('north', 2)]$$, $$ROW('south', NULL)$$, $$'south'$$, '1']) AS key;

-- An edge list: the top has no row, a shared part comes once, and a cycle ends.
CREATE TABLE links (parent_id, node_id) AS
VALUES ('bike', 'wheel'), ('bike', 'kit'), ('kit', 'wheel'), ('wheel', 'spoke'), ('spoke', 'kit');
CREATE INDEX ON links (node_id);
CREATE INDEX ON links (parent_id);
SELECT walk($$descendants(NULL::links, 'bike')$$, 'node_id');
SELECT walk($$descendants(NULL::links, 'wheel')$$, 'parent_id');
SELECT walk($$ancestors(NULL::links, 'spoke')$$, 'parent_id');
SELECT hierarchy_contains(NULL::links, 'bike', 'spoke'), hierarchy_contains(NULL::links, 'bike', 'bike'),
       hierarchy_contains(NULL::staff, 5, 5), hierarchy_contains(NULL::staff, 3, 5),
       hierarchy_contains(NULL::staff, NULL, 5), hierarchy_contains(NULL::staff, ARRAY[9, 7], ARRAY[6, 3]);

-- A kept statement follows a change of a column, as one over the table itself does.
CREATE TABLE widened (id integer PRIMARY KEY, parent_id integer, pay integer, note text);
INSERT INTO widened VALUES (1, NULL, 7, 'x');
PREPARE walked AS SELECT ((node).pay / 2)::text FROM hierarchy_descendants(NULL::widened, 1);
PREPARE generated AS SELECT (node).note FROM hierarchy(NULL::widened);
EXECUTE walked;
EXECUTE generated;
ALTER TABLE widened ALTER pay TYPE float8, DROP note;
EXECUTE walked;
SELECT left(failure('EXECUTE generated'), 5);

-- Not a table
SELECT walk('descendants(NULL::integer, 1)');
SELECT failure('SELECT hierarchy_contains(staff, 1, 1) FROM staff');

-- A hidden row does not exist, and only the keys need a privilege unless the row is asked for.
CREATE ROLE regress_walker;
GRANT USAGE ON SCHEMA generator TO regress_walker;
GRANT SELECT (id, boss) ON staff TO regress_walker;
ALTER TABLE staff ENABLE ROW LEVEL SECURITY;
CREATE POLICY hide ON staff USING (id <> 7);
SET ROLE regress_walker;
SET enable_seqscan = off;
SELECT count(*), hierarchy_contains(NULL::staff, 1, 3), hierarchy_contains(NULL::staff, 1, 6)
FROM hierarchy_descendants(NULL::staff, 5);
RESET enable_seqscan;
SELECT walk('descendants(NULL::staff, 5)');
RESET ROLE;
DROP OWNED BY regress_walker;
DROP ROLE regress_walker;

-- The padding of a char(n) does not count, as under "=".
CREATE TABLE coded (id text PRIMARY KEY, parent_id text);
INSERT INTO coded VALUES ('a', NULL), ('b', 'a');
SELECT walk($$descendants(NULL::coded, 'a'::char(3))$$, 'id'), hierarchy_contains(NULL::coded, 'a'::char(3), 'b'::char(3));

-- A cursor keeps the table.
BEGIN;
DECLARE late CURSOR FOR SELECT hierarchy_contains(NULL::coded, 'a', k) FROM unnest('{a, b}'::text[]) AS k;
FETCH late;
SAVEPOINT fetched;
DROP TABLE coded;
ROLLBACK TO fetched;
FETCH late;
ROLLBACK;

\i test/include/generator_teardown.sql
