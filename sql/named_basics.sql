-- A named hierarchy has the rows of the generator, and its functions those of the navigators.
\i test/include/named_setup.sql
SELECT hierarchy_create('org', 'staff', 'id', 'boss', siblings_order_by => 'name');
SELECT name, hierarchy_rank, hierarchy_tree_size, hierarchy_level FROM org;
SELECT string_agg(attname || ' ' || format_type(atttypid, atttypmod), E'\n' ORDER BY attnum) AS columns
FROM pg_attribute WHERE attrelid = 'org'::regclass;

SELECT name, start_id, hierarchy_distance FROM org_descendants(5);
SELECT name, start_id, hierarchy_distance FROM org_ancestors(9);
SELECT name, start_id, hierarchy_sibling_distance, pg_typeof(hierarchy_sibling_distance)
FROM org_siblings(8);
SELECT * FROM pg_temp.each(
    'SELECT name FROM org_descendants(1, 1, 1)',
    'SELECT name FROM org_descendants(key => 1, distance_from => 2)',
    'SELECT name FROM org_ancestors(9, -2, -1)',
    'SELECT name FROM org_descendants(2)',
    'SELECT name FROM org_descendants(NULL)',
    'SELECT count(*) FROM staff, org_ancestors(id)');

-- It is a source, it is current, and it cannot be written to.
SELECT * FROM hierarchy_descendants_aggregate('org', 'sum(pay) AS payroll', 'hierarchy_level < 3')
    AS t(name text, payroll bigint);
BEGIN;
UPDATE staff SET boss = 4 WHERE name = 'Cat';
SELECT pg_temp.try('SELECT name FROM org_descendants(4)');
ROLLBACK;
SELECT pg_temp.try('DELETE FROM org');

-- Every argument of the generator, under each kind of storage and access
CREATE TABLE links (node_id, parent_id, valid_from, valid_to, region) AS VALUES
    ('a', NULL, date '2020-01-01', date '2030-01-01', 'north'), ('b', 'a', '2020-01-01', '2022-01-01', 'north'),
    ('c', 'a', '2022-01-01', NULL, 'south'), ('d', 'b', NULL, NULL, 'south'), ('d', 'c', NULL, NULL, 'south'),
    ('x', 'y', NULL, NULL, NULL), ('y', 'x', NULL, NULL, NULL), ('z', 'w', NULL, NULL, 'north');
CREATE FUNCTION pg_temp.check_kinds(arguments text) RETURNS text LANGUAGE plpgsql AS $$
DECLARE
    kind text;
    query text;
    key text;
    direction text;
    outcomes text[];
BEGIN
    EXECUTE format('SELECT hierarchy_query(%s)', arguments) INTO query;
    EXECUTE format('SELECT node_id FROM (%s) q WHERE hierarchy_rank = 2', query) INTO STRICT key;
    FOREACH kind IN ARRAY ARRAY['storage => NULL', 'storage => ''Materialized''', 'privileged_access => true'] LOOP
        EXECUTE format('SELECT hierarchy_create(''h'', %s, %s)', arguments, kind);
        outcomes := outcomes || pg_temp.agree('TABLE h', query);
        FOREACH direction IN ARRAY '{descendants, ancestors, siblings}'::text[] LOOP
            outcomes := outcomes || pg_temp.agree(
                format('SELECT start_rank, hierarchy_rank FROM h_%s(%L)', direction, key),
                format('SELECT * FROM hierarchy_%s(%L, %L) AS t(start_rank bigint, hierarchy_rank bigint)',
                       direction, query, format('node_id = %L', key)));
        END LOOP;
        PERFORM hierarchy_drop('h');
    END LOOP;
    ASSERT outcomes[1:4] = outcomes[5:8] AND outcomes[1:4] = outcomes[9:12], outcomes::text;
    RETURN replace(array_to_string(outcomes[1:4], ', '), ' rows agree', '');
END $$;
SELECT label, pg_temp.check_kinds(arguments) AS "rows, descendants, ancestors, siblings" FROM (VALUES
    ('query', $$'SELECT id AS node_id, boss AS parent_id FROM staff WHERE id <> 3; -- no Cat'$$),
    ('join', $$'SELECT s.*, b.name AS boss_name FROM staff s LEFT JOIN staff b ON b.id = s.boss', 'id', 'boss'$$),
    ('expressions', $$'staff', 'id * 2', 'boss * 2', 'pay = 50', 'length(name), pay DESC NULLS LAST'$$),
    ('operator', $$'staff', 'id', 'boss', siblings_order_by => 'name USING ~>~', load => 'incremental'$$),
    ('composite', $$'staff', 'id, true', 'boss, pay > 0', depth => 2$$),
    ('rows', $$'staff', '(id, true)', '(boss, pay > 0)', siblings_order_by => '(pay, name) DESC'$$),
    ('nested', $$'org', start_where => 'hierarchy_level = 2'$$),
    ('typed function', $$'org_descendants(5)', start_where => 'hierarchy_distance = 0'$$),
    ('row form', $$'SELECT (node).* FROM hierarchy(NULL::staff, ''id'', ''boss'')', 'id', 'boss'$$),
    ('leaves', $$'links', multiple_parents => 'leaves only'$$),
    ('orphans', $$'links', orphans => 'adopt', cycles => 'breakup'$$),
    ('spantree', $$'links', spantree => true$$),
    ('period', $$'links', period => 'valid_from, valid_to', valid_at => '2022-01-01', period_bounds => '[)'$$),
    ('interval', $$'links', period => 'valid_from, valid_to', valid_from => '2020-06-01', valid_to => '2021-06-01'$$),
    ('levels', $$'links', levels => 'region, node_id', multiple_parents => 'allowed'$$),
    ('ordered levels', $$'staff', levels => 'boss, name', siblings_order_by => '-boss, upper(name) DESC'$$)
) AS cases(label, arguments);

-- Keys of other types, one of which can only be hashed, and domains that generated nodes would break
CREATE TYPE size AS ENUM ('s', 'm', 'l');
CREATE DOMAIN sized AS size;
CREATE DOMAIN needed AS text NOT NULL;
CREATE COLLATION caseless (provider = icu, locale = 'und-u-ks-level2', deterministic = false);
SELECT key, pg_temp.check_kinds(format('%L', format(
           'SELECT a::%1$s AS node_id, b::%1$s AS parent_id FROM (VALUES (%2$L, NULL), (%3$L, %2$L)) v(a, b)',
           key, top, bottom)))
FROM (VALUES ('smallint', '1', '2'), ('numeric(4, 1)', '1', '2.5'), ('varchar(3)', 'a', 'b'), ('char(3)', 'a', 'b'),
             ('xid', '7', '8'), ('integer[]', '{1}', '{1,2}'), ('size', 's', 'm'),
             ('text COLLATE caseless', 'a', 'B')) AS cases(key, top, bottom);
SELECT hierarchy_create('sizes', $$SELECT 's'::sized AS node_id, NULL::sized AS parent_id$$);
SELECT node_id FROM sizes_descendants('s');
SELECT pg_temp.check_kinds($$'SELECT boss, name::needed FROM staff', levels => 'boss, name'$$);

-- More columns than a function can have arguments
SELECT pg_temp.check_kinds(format('%L, ''id'', ''boss''',
    'SELECT id, boss, ' || string_agg(format('pay + %s AS c%1$s', i), ', ') || ' FROM staff'))
FROM generate_series(1, 120) AS i;

-- The list of what exists
SELECT hierarchy_create('kept', 'staff', 'id', 'boss', storage => 'materialized', privileged_access => true),
       hierarchy_create('team', 'staff', 'id', 'boss', 'id = $1', parameters => 'head integer');
SELECT schema_name, name, owner = current_user AS is_mine, storage, parameters, privileged_access,
       source ~ 'FROM staff' AS reads_staff
FROM hierarchy_definitions ORDER BY name;
SELECT name, pg_temp.objects(name) FROM hierarchy_definitions ORDER BY name;
SELECT count(hierarchy_drop(name)) FROM unnest('{org, kept, team, sizes}'::text[]) AS name;
SELECT pg_temp.objects(''), count(*) FROM hierarchy_definitions;

-- A temporary hierarchy, the only kind that can read a temporary table
CREATE TEMPORARY TABLE interns AS TABLE staff;
SELECT hierarchy_create('lasting', 'interns', 'id', 'boss');
SELECT hierarchy_create('pg_temp.passing', 'interns', 'id', 'boss', storage => 'materialized');
DELETE FROM interns WHERE id = 9;
SELECT hierarchy_refresh('passing');
SELECT pg_temp.try('SELECT name FROM pg_temp.passing_descendants(5)');
SELECT hierarchy_drop('passing');

DROP SCHEMA named CASCADE;
