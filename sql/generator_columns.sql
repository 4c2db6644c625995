-- Column lists and name clashes.
\i test/include/generator_setup.sql

-- By name, in any order, with assignment casts; flags may be numbers.
SELECT * FROM hierarchy('staff', 'id', 'boss', 'id = 7')
    AS (hierarchy_is_leaf smallint, salary integer, hierarchy_rank integer, name char(4), id text,
        hierarchy_is_cycle integer, hierarchy_level numeric(3, 1), hierarchy_path bigint[]);

CREATE DOMAIN small AS integer CHECK (VALUE < 10);
CREATE DOMAIN present AS integer NOT NULL;
SELECT failure(format($$SELECT * FROM hierarchy('staff', 'id', 'boss') AS (%s)$$, list))
FROM unnest(ARRAY['nmae text', 'name integer', 'hierarchy_rank boolean', 'name varchar(2)', 'id small',
                  'boss present', 'valid_from date', 'hierarchy_level_name text']) AS list;

-- Only what is listed is computed.
SELECT count(id) FROM hierarchy('SELECT *, 1 / (id - 5) AS bad FROM staff', 'id', 'boss') AS (id integer);
SELECT failure($$SELECT * FROM hierarchy('SELECT *, 1 / (id - 5) AS bad FROM staff', 'id', 'boss') AS (bad integer)$$);

CREATE FUNCTION columns_of(query text) RETURNS text LANGUAGE plpgsql AS $$
DECLARE
    names text;
BEGIN
    EXECUTE format('SELECT string_agg(key || ''='' || value, '' '') FROM json_each((SELECT to_json(h) FROM (%s) h LIMIT 1))
                    WHERE key !~ ''^hierarchy_(is|tree|parent|root)''', query) INTO names;
    RETURN names;
END $$;

-- The source's parent_id is the key, and so one column with it; its node_id is not.
SELECT columns_of(hierarchy_query('SELECT 1 AS id, 0 AS parent_id, ''mine'' AS node_id', 'id', 'parent_id',
                                  'node_id = ''mine'''));
-- The keys the other way round, and a key that is an expression
SELECT columns_of(hierarchy_query('SELECT 1 AS node_id, 2 AS parent_id', 'parent_id', 'node_id', 'true'));
SELECT columns_of(hierarchy_query('SELECT 1 AS node_id, 0 AS parent_id', 'node_id', 'nullif(parent_id, 0)'));
-- A source that is no hierarchy keeps its hierarchy_* columns.
SELECT columns_of(hierarchy_query(
    'SELECT 1 AS node_id, 0 AS parent_id, 7 AS hierarchy_level, 8 AS source_hierarchy_level, 9 AS hierarchy_note',
    start_where => 'hierarchy_level = 7'));
-- One that is a hierarchy loses those that the extension made, though fragments see them.
SELECT columns_of(hierarchy_query(hierarchy_query('SELECT *, 9 AS hierarchy_note FROM staff', 'id', 'boss'),
                                  start_where => 'hierarchy_level = 4'));

SELECT failure($$SELECT hierarchy_query('SELECT id, boss, name, name FROM staff', 'id', 'boss')$$);
SELECT failure($$SELECT * FROM hierarchy('SELECT id, boss, name, name FROM staff', 'id', 'boss') AS (name text)$$);

\i test/include/generator_teardown.sql
