-- Sources, fragments and parameters.
\i test/include/generator_setup.sql

CREATE FUNCTION everyone() RETURNS SETOF staff LANGUAGE sql STABLE AS 'TABLE staff';
SELECT outline(format($$%L, 'id', 'boss'$$, source))
FROM unnest(ARRAY[
    'generator.staff', 'staff AS s', 'TABLE staff', 'everyone()', '(SELECT * FROM staff) s', '(TABLE staff)',
    'WITH s AS (TABLE staff) SELECT * FROM s', 'select * from staff order by name limit 99',
    'SELECT * FROM staff WHERE id < 7 UNION ALL SELECT * FROM staff WHERE id >= 7',
    '/* first; */ TABLE staff; -- last', E'staff -- note\n;', 'staff -- note',
    'staff JOIN (SELECT id FROM staff) AS again USING (id)']) AS source;
SELECT outline($$'VALUES (1, NULL), (2, 1)', 'column1 -- key', '/* up */ column2', 'column1 = 1 -- top', '1 DESC -- order'$$);

-- Each is exactly one thing of its kind, and changes nothing.
SELECT E'\n' || source || E'\n' || outline(format($$%L, 'id', 'boss'$$, source))
FROM unnest(ARRAY['', 'nowhere', 'staff, staff s', 'staff WHERE true', 'TABLE staff; TABLE staff',
    'DELETE FROM staff RETURNING *', 'WITH d AS (DELETE FROM staff RETURNING *) TABLE d',
    'SELECT * INTO copied FROM staff', 'SELECT * FROM staff FOR UPDATE']) AS source;
SELECT E'\n' || argument || ': ' || fragment || E'\n' ||
       outline(format($$'SELECT id AS node_id, boss AS parent_id FROM staff', %s => %L$$, argument, fragment))
FROM (VALUES
    ('start_where', 'true) UNION SELECT (1'), ('start_where', 'true; DROP TABLE staff'),
    ('start_where', 'true ORDER BY 1'), ('start_where', ''), ('start_where', 'node_id'),
    ('start_where', 'count(*) > 0'), ('start_where', 'node_id = $1'),
    ('node_id', 'node_id FROM staff'), ('node_id', 'node_id AS k'), ('node_id', 'max(node_id)'),
    ('parent_id', 'generate_series(1, 2)'), ('siblings_order_by', 'node_id LIMIT 1'),
    ('period', 'node_id, parent_id WHERE true'), ('levels', 'DISTINCT node_id')) AS t(argument, fragment);
SELECT count(*) FROM staff;

-- An error says which argument it came from.
\set SHOW_CONTEXT errors
SELECT * FROM hierarchy('staff', 'id', 'bos') AS (id integer);
SELECT * FROM hierarchy('SELECT * FROM staf', 'id', 'boss') AS (id integer);
SELECT * FROM hierarchy('staff', 'id', 'boss', '1 / (id - 5) = 1') AS (id integer);
\echo :SQLSTATE

-- Parameters reach the source and every fragment. Values stay values.
SELECT outline($$'SELECT * FROM staff WHERE name <> $1', 'id + $2', 'boss + $2', 'id = $3', 'id * $4',
                 params => ROW('Hal', 100, '1', -1)$$);
SELECT outline($$'staff', 'id', 'boss', 'name = $1', params => ROW('x'' OR ''a'' = ''a')$$);
SELECT outline($$'staff', 'id', 'boss', 'id = ANY ($1)', params => ROW(ARRAY[7, 9])$$);
SELECT outline($$'staff', 'id', 'boss', 'boss IS NOT DISTINCT FROM $1', depth => 0, params => ROW(NULL)$$);
SELECT outline($$'staff', 'id', 'boss', 'id = $2', params => ROW('unused', 7)$$);
SELECT outline($$'staff', 'id', 'boss', 'id = $1', params => ROW('seven')$$);

-- An array of rows is a source.
SELECT outline($$'$1', 'id', 'boss', params => ROW(ARRAY(SELECT s FROM staff s WHERE id < 9))$$);
WITH few AS (SELECT id AS node_id, boss AS parent_id FROM staff WHERE id > 6 OR id = 1)
SELECT string_agg(node_id, ' ') FROM hierarchy('$1', params => ROW(ARRAY(SELECT f FROM few f))) AS (node_id text);
WITH few AS (SELECT id AS node_id, boss AS parent_id FROM staff WHERE false)
SELECT count(*) FROM hierarchy('$1', params => ROW(ARRAY(SELECT f FROM few f))) AS (node_id text);

-- The caller's snapshot: its transaction's changes, but not its own statement's.
BEGIN;
INSERT INTO staff VALUES (30, 3);
WITH gone AS (DELETE FROM staff RETURNING id)
SELECT count(*), max((SELECT count(*) FROM hierarchy(NULL::staff, 'id', 'boss', 'id = $1', params => ROW(gone.id))))
FROM gone;
ROLLBACK;
BEGIN READ ONLY;
SELECT count(*) FROM hierarchy(NULL::staff, 'id', 'boss');
COMMIT;

\i test/include/generator_teardown.sql
