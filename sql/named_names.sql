-- Awkward names and values, and arguments that make no sense.
\i test/include/named_setup.sql
CREATE TABLE names (name) AS VALUES
    ('Mixed Case'), ('select'), ('a.b'), ('it''s'), ('say "hi"'), ('$1'), ('$$'), ('$q$'), ('back\slash'),
    ('-- note'), ('/* note'), ('a; b'), ('%s %I'), (E'two\nlines'), ('größe'), (repeat('n', 51));

-- The name is that of the hierarchy, its schema, its table's key and a parameter, and a value too.
CREATE FUNCTION pg_temp.use_everywhere(name text, kind text) RETURNS text LANGUAGE plpgsql AS $$
DECLARE
    hierarchy text := format('%1$I.%1$I', name);
    result text;
BEGIN
    EXECUTE format('CREATE SCHEMA %1$I; CREATE TABLE %1$I.t (%1$I, up) AS VALUES (%1$L, NULL), (''leaf'', %1$L)', name);
    PERFORM hierarchy_create(
        hierarchy, format('%I.t', name), quote_ident(name), 'up', format('%1$I = %1$L', name),
        format('%I DESC', name), storage => CASE kind WHEN 'stored' THEN 'materialized' END,
        parameters => CASE WHEN kind ~ 'call' THEN format('%I text', name) END,
        privileged_access => kind ~ 'privileged');
    IF kind = 'stored' THEN
        PERFORM hierarchy_refresh(hierarchy);
    END IF;
    EXECUTE format('SELECT string_agg(%1$I, ''/'') FROM %1$I.%2$I(%3$s ''leaf'')', name, name || '_ancestors',
                   CASE WHEN kind ~ 'call' THEN 'NULL,' END) INTO result;
    PERFORM hierarchy_drop(hierarchy);
    EXECUTE format('DROP TABLE %1$I.t; DROP SCHEMA %1$I', name);
    RETURN replace(result, name || '/', 'NAME/');
END $$;
CREATE VIEW pg_temp.uses AS
SELECT pg_temp.use_everywhere(name, kind) AS path, count(*)
FROM names, unnest('{view, stored, call, privileged call}'::text[]) AS kind GROUP BY 1;
TABLE uses;
SET standard_conforming_strings = off;
SET escape_string_warning = off;
TABLE uses;

-- Values keep the meaning that they had for their maker.
SET DateStyle = 'SQL, DMY';
CREATE TABLE posts (node_id, parent_id, since, until) AS VALUES
    ('a\\b', NULL, date '01/01/2020', NULL::date), ('february', 'a\\b', '01/02/2020', '28/02/2020'),
    ('march', 'a\\b', '01/03/2020', '31/03/2020');
SELECT hierarchy_create('given', 'posts', period => 'since, until', valid_at => '03/02/2020',
                        start_where => $$node_id = 'a\\b' -- and no more$$),
       hierarchy_create('bound', 'posts', period => 'since, until', bind => $$valid_at = '03/02/2020'$$),
       hierarchy_create('written', $$SELECT * FROM posts WHERE since < '03/02/2020'$$),
       hierarchy_create('assumed', 'posts', period => 'since, until', bind => 'valid_at = $1',
                        parameters => $$day date = '03/02/2020'$$);
SET DateStyle = 'Postgres, MDY';
RESET standard_conforming_strings;
SELECT * FROM pg_temp.each('SELECT node_id FROM given', 'SELECT node_id FROM bound',
                           'SELECT node_id FROM written', 'SELECT node_id FROM assumed()');

-- Source columns with names that the hierarchy or its functions use
SELECT hierarchy_create(
    'clash', $$SELECT id, boss, name AS node_id, pay AS start_id, 'k' AS key, 'e' AS hierarchy_expression_1 FROM staff$$,
    'id', 'boss', 'start_id = 40');
SELECT node_id, source_node_id, start_id, source_start_id, key, hierarchy_expression_1 FROM clash_descendants(6);

-- Names that are taken or too long
CREATE FUNCTION busy_siblings() RETURNS integer RETURN 1;
CREATE TABLE used__source ();
CREATE TYPE mood AS ENUM ();
SELECT hierarchy_create(repeat('n', 52), 'staff', 'id', 'boss');
SELECT left(name, 20) AS name, left(pg_temp.try(format($$SELECT hierarchy_create(%L, 'staff', 'id', 'boss')$$, name)), 90)
FROM unnest(ARRAY['staff', 'CLASH', 'busy', 'used', 'mood', repeat('ö', 26), NULL, '', 'two words', '"open',
                  'nowhere.h', 'a.b.c.d', 'pg_catalog.h']) AS name;

-- A failure at any stage leaves nothing.
SELECT arguments, pg_temp.try(format($$SELECT hierarchy_create('bad', %s)$$, arguments)) FROM unnest(ARRAY[
    $$NULL$$,
    $$''$$,
    $$'nothing'$$,
    $$'staff'$$,
    $$'$1'$$,
    $$'staff; DROP TABLE staff'$$,
    $$'DELETE FROM staff RETURNING *'$$,
    $$'SELECT *, pay FROM staff', 'id', 'boss'$$,
    $$'SELECT *, ROW(1) FROM staff', 'id', 'boss'$$,
    $$'staff', 'id', 'boss', 'true) UNION SELECT (1'$$,
    $$'staff', 'id', 'boss', storage => 'cloud'$$,
    $$'staff', 'id', 'boss', storage => ''$$,
    $$'staff', 'id', 'boss', spantree => true, cycles => 'error'$$,
    $$'staff', 'id', 'id', 'true', storage => 'materialized'$$]) AS arguments;
SELECT pg_temp.objects('bad') AS bad, pg_temp.objects('mood') AS mood, count(*) AS staff FROM staff;

SELECT call, name, pg_temp.try(format('SELECT hierarchy_%s(%L)', call, name))
FROM unnest('{refresh, drop}'::text[]) AS call,
     unnest(ARRAY[NULL, '', 'nothing', 'nowhere.h', 'staff', 'used', 'clash__source', 'clash_siblings', 'clash']) AS name;

DROP SCHEMA named CASCADE;
