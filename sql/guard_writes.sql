-- hierarchy_no_cycles refuses every kind of write that closes a cycle, and no other.
\i test/include/generator_setup.sql
ALTER TABLE staff ADD FOREIGN KEY (boss) REFERENCES staff ON UPDATE CASCADE;
CREATE TRIGGER no_cycles AFTER INSERT OR UPDATE ON staff FOR EACH ROW EXECUTE FUNCTION hierarchy_no_cycles();

CREATE FUNCTION try(VARIADIC statements text[]) RETURNS SETOF text LANGUAGE plpgsql AS $$
DECLARE
    statement text;
    outcome text;
BEGIN
    FOREACH statement IN ARRAY statements LOOP
        BEGIN
            outcome := failure(format('SET CONSTRAINTS ALL DEFERRED; %s; SET CONSTRAINTS ALL IMMEDIATE', statement));
            RAISE SQLSTATE 'U0000';
        EXCEPTION WHEN SQLSTATE 'U0000' THEN
            RETURN NEXT regexp_replace(outcome, '^23514 row of relation.* ancestor\n?', 'refused. ');
        END;
    END LOOP;
END $$;

-- 1 > 5 > 7 > 3
UPDATE staff SET boss = 3 WHERE id = 5;
SELECT try(
    'UPDATE staff SET boss = id WHERE id = 9',
    'INSERT INTO staff VALUES (30, 31), (31, 32), (32, 30)',
    'INSERT INTO staff VALUES (1, 3) ON CONFLICT (id) DO UPDATE SET boss = excluded.boss',
    'MERGE INTO staff USING (VALUES (5, 7)) AS v(id, boss) ON v.id = staff.id WHEN MATCHED THEN UPDATE SET boss = v.boss',
    'WITH a AS (UPDATE staff SET boss = 12 WHERE id = 9) UPDATE staff SET boss = 9 WHERE id = 12');
COPY staff (id, boss) FROM stdin;
30	31
31	30
\.
-- Legal: a swap of parent and child, a new key that cascades, a move, and other columns
SELECT try(
    'UPDATE staff SET boss = CASE id WHEN 5 THEN 7 ELSE 1 END WHERE id IN (5, 7)',
    'UPDATE staff SET id = id + 100', 'UPDATE staff SET boss = 9 WHERE id = 5', 'UPDATE staff SET salary = 1');

-- Deferred, a cycle may exist for a while. A later update of other columns does not hide it.
DROP TRIGGER no_cycles ON staff;
CREATE CONSTRAINT TRIGGER no_cycles AFTER INSERT OR UPDATE OR DELETE ON staff INITIALLY DEFERRED
FOR EACH ROW EXECUTE FUNCTION hierarchy_no_cycles('id', 'boss');
SELECT try(
    'UPDATE staff SET boss = 7 WHERE id = 5; UPDATE staff SET boss = 1 WHERE id = 7',
    'UPDATE staff SET boss = 7 WHERE id = 5; UPDATE staff SET boss = 9 WHERE id = 5',
    'UPDATE staff SET boss = 7 WHERE id = 5; UPDATE staff SET salary = 1',
    'DELETE FROM staff WHERE id = 3');

-- An edge list, with no index and then with each. A changed node key can close a cycle too.
CREATE TABLE links (parent_id varchar, node_id text);
INSERT INTO links VALUES ('a', 'b'), ('a', 'c'), ('b', 'd'), ('c', 'd'), ('d', 'e');
CREATE TRIGGER no_cycles AFTER INSERT OR UPDATE ON links FOR EACH ROW EXECUTE FUNCTION hierarchy_no_cycles();
CREATE VIEW outcomes AS SELECT string_agg(try, ' | ') FROM try(
    $$INSERT INTO links VALUES ('e', 'c')$$, $$UPDATE links SET node_id = 'b' WHERE node_id = 'e'$$,
    $$INSERT INTO links VALUES ('y', 'a'), ('b', 'c'), (NULL, 'a'), ('e', NULL)$$, $$INSERT INTO links VALUES ('e', 'e')$$);
TABLE outcomes;
CREATE INDEX ON links (parent_id);
TABLE outcomes;
CREATE INDEX ON links (node_id, parent_id);
TABLE outcomes;

-- Partitions with columns in another order, composite keys of mixed sizes, and a row that moves
CREATE TABLE units (tenant text, id bigint, up integer, kind integer) PARTITION BY LIST (kind);
CREATE TABLE first PARTITION OF units FOR VALUES IN (1);
CREATE TABLE rest PARTITION OF units DEFAULT PARTITION BY LIST (tenant);
CREATE TABLE last (kind integer, up integer, id bigint, tenant text);
ALTER TABLE rest ATTACH PARTITION last DEFAULT;
CREATE INDEX ON units (id, tenant);
CREATE INDEX ON units (tenant, up);
CREATE TRIGGER no_cycles AFTER INSERT OR UPDATE ON units
FOR EACH ROW EXECUTE FUNCTION hierarchy_no_cycles('tenant, id', 'tenant, up');
INSERT INTO units VALUES ('n', -1, NULL, 1), ('n', 2, -1, 2), ('s', -1, 2, 1);
SELECT try('UPDATE units SET up = 2 WHERE id = -1', 'UPDATE units SET up = 2, kind = 3 WHERE id = -1',
           $$INSERT INTO last VALUES (2, -1, 2, 's')$$, 'UPDATE units SET kind = 3 - kind');

-- Keys that are expressions
CREATE TABLE own (code text PRIMARY KEY, up text);
CREATE INDEX ON own (lower(code));
CREATE TRIGGER no_cycles AFTER INSERT OR UPDATE ON own
FOR EACH ROW EXECUTE FUNCTION hierarchy_no_cycles('lower(code)', 'lower(nullif(up, code))');
INSERT INTO own VALUES ('A', 'A'), ('b', 'a');
SELECT try($$UPDATE own SET up = 'B' WHERE code = 'A'$$);

-- A chain in either order, checked in linear time, and closed at last
CREATE TABLE chain (node_id integer PRIMARY KEY, parent_id integer);
CREATE INDEX ON chain (parent_id);
CREATE TRIGGER no_cycles AFTER INSERT OR UPDATE ON chain FOR EACH ROW EXECUTE FUNCTION hierarchy_no_cycles();
BEGIN;
INSERT INTO chain SELECT i, i - 1 FROM generate_series(1, 10000) AS i;
INSERT INTO chain SELECT i, i - 1 FROM generate_series(20000, 10001, -1) AS i;
SELECT idx_scan BETWEEN 20000 AND 3 * 20000 FROM pg_stat_xact_user_tables WHERE relname = 'chain';
COMMIT;
SELECT try('INSERT INTO chain VALUES (0, 20000)');
SET hierarchy.max_memory = '64kB';
SELECT left(try('INSERT INTO chain VALUES (0, 20000)'), 5);
RESET hierarchy.max_memory;

-- It sees the rows that the writer cannot, and does not show them.
CREATE ROLE regress_mover;
GRANT USAGE ON SCHEMA generator TO regress_mover;
GRANT INSERT ON links TO regress_mover;
GRANT ALL ON staff TO regress_mover;
ALTER TABLE staff ENABLE ROW LEVEL SECURITY;
CREATE POLICY some_rows ON staff USING (id <> 7);
SET ROLE regress_mover;
SELECT try($$INSERT INTO links VALUES ('e', 'c')$$, 'UPDATE staff SET boss = 3 WHERE id = 5');
RESET ROLE;
DROP OWNED BY regress_mover;
DROP ROLE regress_mover;

-- Triggers that are made wrongly
CREATE TABLE plain (id integer, up integer);
SELECT try(format('CREATE TRIGGER t %s EXECUTE FUNCTION %s; INSERT INTO plain VALUES (1, 2)', event,
                  CASE keys WHEN '' THEN 'hierarchy_no_cycles()' ELSE format('hierarchy_no_cycles(%s)', keys) END))
FROM (VALUES ('BEFORE INSERT ON plain FOR EACH ROW', 'id, up'), ('AFTER INSERT ON plain', 'id, up'),
             ('AFTER INSERT ON plain FOR EACH ROW', ''), ('AFTER INSERT ON plain FOR EACH ROW', 'up'),
             ('AFTER INSERT ON plain FOR EACH ROW', 'id, missing'),
             ('AFTER INSERT ON plain FOR EACH ROW', $$id, '(SELECT up)'$$),
             ('AFTER INSERT ON plain FOR EACH ROW', $$id, 'up + pg_backend_pid()'$$)) AS t(event, keys);

\i test/include/generator_teardown.sql
