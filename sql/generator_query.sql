-- hierarchy_query(), and generators over generators.
\i test/include/generator_setup.sql

SELECT hierarchy_query('staff', 'id', 'boss', 'id = $1', 'name DESC', depth => 1, params => ROW(5));
SELECT hierarchy_query('staff', 'id', 'boss', 'id = $1', 'name DESC', depth => 1, params => ROW(5)) \gexec

-- The text means the same under another search path and other date and string settings.
CREATE FUNCTION is_short(text) RETURNS boolean LANGUAGE sql RETURN length($1) < 4;
SET DateStyle = 'SQL, DMY';
SELECT hierarchy_query(
    $$SELECT *, date '2024-01-31' + id AS since, NULL::date AS until, $2 AS note FROM staff WHERE is_short(name)$$,
    'id', 'boss', $$since < $1 AND since > '05/02/2024'$$, period => 'since, until', valid_at => '08/02/2024',
    params => ROW(date '09/02/2024', $$it's a \ $1$$::text)) AS query \gset
SET search_path = '';
SET DateStyle = 'ISO, MDY';
SELECT name, note, valid_from FROM (:query) AS h;
SET search_path = generator, public;

-- Types, their modifiers and collations are kept.
SELECT hierarchy_query('SELECT id::bigint, boss, salary, name::varchar(9) COLLATE "POSIX" FROM staff', 'id', 'boss') AS query \gset
CREATE VIEW typed AS :query;
SELECT attname, format_type(atttypid, atttypmod), nullif(attcollation, 0)::regcollation
FROM pg_attribute WHERE attrelid = 'typed'::regclass ORDER BY attnum;

-- A hierarchy cut at depth 2, and from that the part under 5: as a call, a view and a CTE
SELECT outline($$hierarchy_query('staff', 'id', 'boss', depth => 2), start_where => 'id = 5'$$);
SELECT hierarchy_query('staff', 'id', 'boss', depth => 2) AS query \gset
CREATE VIEW cut AS :query;
SELECT outline($$'cut', 'id', 'boss', 'id = 5'$$);
WITH h AS (:query)
SELECT * FROM hierarchy('$1', start_where => 'id = 5', params => ROW(ARRAY(SELECT h FROM h)))
    AS (id integer, hierarchy_level integer);

-- Each level has parameters of its own.
SELECT outline($$hierarchy_query(hierarchy_query('staff', 'id', 'boss', 'name = $1', params => ROW('Ann')),
                                 start_where => 'id = $1', params => ROW(5)),
                 start_where => 'salary = $1', params => ROW(20)$$);
-- Ranks as keys unfold nothing further.
SELECT outline($$hierarchy_query('edges(''A A>B A>C B>D C>D'')', multiple_parents => 'allowed'),
                 'hierarchy_rank', 'hierarchy_parent_rank', 'hierarchy_level = 1'$$, 'source_node_id');

-- A constant in the sibling order stays a value: it is neither a column's position nor its name.
SELECT outline($$'staff', 'id', 'boss', siblings_order_by => '$1::integer DESC, 1.5::numeric, true::boolean, id',
                 params => ROW('1')$$);
SELECT outline($$'staff', 'id', 'boss', siblings_order_by => '$1 DESC, ($2)', params => ROW('name', NULL)$$);

SELECT failure($$SELECT hierarchy_query(NULL)$$);
SELECT failure($$SELECT hierarchy_query('staff', 'id', 'bos')$$);

\i test/include/generator_teardown.sql
