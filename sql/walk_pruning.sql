-- The conditions and limits of the row forms, case by case, and the row forms that nest and draw.
\i test/include/generator_setup.sql
ALTER TABLE staff ADD FOREIGN KEY (boss) REFERENCES staff;
SELECT hierarchy_draw(NULL::staff, 1, $$id || ' ' || name$$);

CREATE FUNCTION walk(call text) RETURNS text LANGUAGE plpgsql AS $$
DECLARE
    query CONSTANT text := format(
        $q$SELECT coalesce(string_agg((node).name || ':' || hierarchy_distance, ' '), 'no rows') FROM hierarchy_%s$q$, call);
    scanned text;
    probed text;
BEGIN
    EXECUTE query INTO probed;
    SET LOCAL enable_indexscan = off;
    SET LOCAL enable_bitmapscan = off;
    EXECUTE query INTO scanned;
    RETURN CASE scanned WHEN probed THEN probed ELSE concat(scanned, ' BUT ', probed) END;
EXCEPTION WHEN OTHERS THEN
    RETURN failure(query);
END $$ SET jit = off SET enable_indexscan = on SET enable_bitmapscan = on;

SELECT label, walk(format('descendants(NULL::staff, %s)', arguments)) FROM (VALUES
    ('a branch is left out', $$1, only_where => 'id <> 7'$$),
    ('so is a start row, with all below it', $$5, only_where => 'id <> 5'$$),
    ('NULL is false', $$1, only_where => 'salary > 25', stop_where => 'NULL'$$),
    ('a row that stops is returned', $$1, stop_where => 'name = $1', params => ROW('Dan')$$),
    ('a start row stops too', $$1, stop_where => 'true'$$),
    ('only_where comes first', $$5, only_where => 'id <> 7', stop_where => 'id = 7'$$),
    ('a subquery', $$1, only_where => 'EXISTS (SELECT FROM staff s WHERE s.boss = staff.id)'$$),
    ('after a row come its children', '1, after => 5'),
    ('after the start', '5, after => 5'),
    ('after the last', '1, after => 20'),
    ('after, as text', $$1, after => '3'$$),
    ('after NULL', '5, after => NULL'),
    ('after a hidden row', $$1, only_where => 'id <> 5', after => 6$$),
    ('after a row beyond the distance', '1, 0, 1, after => 3'),
    ('after a row within the limit', '1, siblings_limit => 2, after => 7'),
    ('after a row beyond the limit', '1, siblings_limit => 1, after => 7'),
    ('after a row elsewhere', '5, after => 9'),
    ('after no row', '1, after => 7.5'),
    ('after two rows', '1, after => ARRAY[5, 7]'),
    ('after no key', '1, after => true'),
    ('the best paid', $$1, siblings_order_by => 'salary DESC NULLS LAST', siblings_limit => 1$$),
    ('the limit counts what only_where leaves', $$1, only_where => 'id <> 5', siblings_limit => 2$$),
    ('it does not limit start rows', 'ARRAY[5, 9, 12], siblings_limit => 0'),
    ('a negative limit', '1, siblings_limit => -1'),
    ('no condition', $$1, only_where => 'salary'$$),
    ('no column of the table', $$1, stop_where => 'hierarchy_distance > 1'$$)) AS c(label, arguments);

SELECT label, walk(format('ancestors(NULL::staff, 3, %s)', arguments)) FROM (VALUES
    ('up to a break', $$stop_where => 'id = $1', params => ROW(5)$$),
    ('up to below a hidden row', $$only_where => 'id <> 5'$$)) AS c(label, arguments);

-- Hal (3) lies under Gus (7), Dan (5) and Ann (1).
SELECT only_where, stop_where, hierarchy_contains(NULL::staff, 5, 3, only_where => only_where, stop_where => stop_where)
FROM (VALUES ('id <> 1', 'id = 5'), ('id <> 5', NULL), ('id <> 7', NULL), ('id <> 3', NULL), (NULL, 'id = 7'))
    AS c(only_where, stop_where);

-- Nested and drawn
SELECT hierarchy_json(NULL::staff, 7);
SELECT hierarchy_json(NULL::staff, '5', 'name', 1, siblings_order_by => 'name DESC');
SELECT hierarchy_json(NULL::staff, ARRAY[5, 7], 'id', only_where => 'id <> $1', params => ROW(6));
SELECT hierarchy_json(NULL::staff, 99), hierarchy_json(NULL::staff, NULL);
SELECT hierarchy_draw(NULL::staff, 1, siblings_limit => 2, stop_where => 'id = 7');
SELECT hierarchy_draw(NULL::staff, 7, 'name', 'mermaid');
SELECT hierarchy_draw(NULL::staff, 99, format => 'dot');
SELECT failure('SELECT hierarchy_json(1, 1)');
SELECT failure($$SELECT hierarchy_json(hierarchy_query('staff'), 'id', '(1)')$$);

-- The children of a key that has no row are tops, also beside a start row. A shared part comes once.
CREATE TABLE links (parent_id, node_id) AS VALUES ('bike', 'wheel'), ('bike', 'kit'), ('kit', 'wheel'), ('wheel', 'spoke');
SELECT hierarchy_draw(NULL::links, 'bike');
SELECT hierarchy_draw(NULL::links, ARRAY['bike', 'spoke'], siblings_limit => 1);
SELECT hierarchy_contains(NULL::links, 'bike', 'kit', only_where => 'true'),
       hierarchy_contains(NULL::links, 'bike', 'kit', stop_where => 'true');

-- The hint for a key that several rows have
SELECT failure($$SELECT FROM hierarchy_descendants(NULL::links, 'bike', after => 'wheel')$$);

-- Only the fields that are named need a privilege, and a dropped column does not shift them.
CREATE ROLE regress_pruner;
GRANT USAGE ON SCHEMA generator TO regress_pruner;
ALTER TABLE staff DROP name, ADD name text DEFAULT 'x';
GRANT SELECT (id, boss, name) ON staff TO regress_pruner;
SET ROLE regress_pruner;
SELECT walk('descendants(NULL::staff, 7)');
SELECT walk($$descendants(NULL::staff, 7, only_where => 'salary > 0')$$);
SELECT failure('SELECT hierarchy_json(NULL::staff, 7)');
RESET ROLE;
DROP OWNED BY regress_pruner;
DROP ROLE regress_pruner;

\i test/include/generator_teardown.sql
