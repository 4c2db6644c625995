-- The two forms of hierarchy(), its start condition, sibling order and depth.
\i test/include/generator_setup.sql

\pset tuples_only off
SELECT * FROM hierarchy(NULL::staff, 'id', 'boss');
SELECT * FROM hierarchy('staff', 'id', 'boss', start_where => 'id IN (5, 9)')
    AS (name text, node_id integer, parent_id integer, hierarchy_path integer[],
        hierarchy_rank bigint, hierarchy_root_rank bigint, hierarchy_parent_rank bigint);
\pset tuples_only on

-- The keys are node_id and parent_id by default, and may be expressions.
SELECT outline($$'edges(''B A A>C'')'$$);
SELECT outline($$'staff', 'id * 10', 'boss * 10'$$);
SELECT outline($$'staff'$$);
SELECT outline($$'staff', 'id'$$);

-- Siblings go by key, as numbers; in any order, parents come first.
SELECT outline($$'staff', 'id', 'boss'$$);
SELECT outline($$'staff', 'id', 'boss', siblings_order_by => 'id DESC'$$);
SELECT outline($$'staff', 'id', 'boss', siblings_order_by => 'name'$$, 'name');
SELECT outline($$'staff', 'id', 'boss', siblings_order_by => 'length(name), name DESC'$$, 'name');
SELECT outline($$'staff', 'id', 'boss', siblings_order_by => 'id USING >'$$);
-- 12 and 20 tie, and go by key; 9 has no salary.
SELECT outline($$'staff', 'id', 'boss', siblings_order_by => 'salary'$$);
SELECT outline($$'staff', 'id', 'boss', siblings_order_by => 'salary DESC'$$);
SELECT outline($$'staff', 'id', 'boss', siblings_order_by => 'salary DESC NULLS LAST'$$);
-- A row sorts by its fields: this is 'salary DESC, id DESC'.
SELECT outline($$'staff', 'id', 'boss', siblings_order_by => '(1, salary, id) DESC NULLS LAST'$$);
-- Roots are siblings too.
SELECT outline($$'staff', 'id', 'boss', 'boss = 1', 'id DESC'$$);
SELECT outline($$'staff', 'id', 'boss', siblings_order_by => 'hierarchy_rank'$$);

-- Start conditions: none, some and all rows; NULL is not true.
SELECT outline($$'staff', 'id', 'boss', 'false'$$);
SELECT outline($$'staff', 'id', 'boss', 'salary BETWEEN 20 AND 50'$$);
SELECT outline($$'staff', 'id', 'boss', 'true', multiple_parents => 'allowed'$$);
SELECT outline($$'staff', 'id', 'boss', 'id = (SELECT max(boss) FROM staff)'$$);

-- No row has a NULL parent key.
SELECT outline($$'SELECT id, coalesce(boss, 0) AS boss FROM staff', 'id', 'boss'$$);
SELECT outline($$'edges(''>A A>B'')'$$);
SELECT outline($$'SELECT make_date(2020, 1, 2) AS node_id, make_date(2020, 1, 2) AS parent_id'$$);
SELECT count(*) FROM hierarchy('edges(''A>A'')', load => 'incremental') AS (node_id text);
SELECT outline($$'edges(''>A A>B'')', start_where => 'parent_id = '''''$$);

-- Depth counts edges from each root.
SELECT depth, outline(format($$'staff', 'id', 'boss', depth => %s$$, depth))
FROM unnest('{-2147483647, -1, 0, 1, 2, 3, 2147483647}'::integer[]) AS depth;
SELECT outline($$'staff', 'id', 'boss', 'id = 5', depth => 1$$);

-- Calls in a lateral join, in a select list's subquery, and under a cursor that scrolls.
SELECT s.id, count(*), max(hierarchy_level)
FROM staff s, hierarchy(NULL::staff, 'id', 'boss', 'id = $1', params => ROW(s.id))
GROUP BY 1 ORDER BY 1;
SELECT d, (SELECT count(*) FROM hierarchy(NULL::staff, 'id', 'boss', depth => d))
FROM generate_series(0, 3) AS d;
BEGIN;
DECLARE c SCROLL CURSOR FOR SELECT (node).id FROM hierarchy(NULL::staff, 'id', 'boss');
FETCH 2 c;
FETCH LAST c;
FETCH PRIOR c;
COMMIT;

-- A call in FROM is a custom scan, unless it is numbered or its whole row is used.
CREATE FUNCTION scan_of(query text) RETURNS text LANGUAGE plpgsql AS $$
DECLARE
    plan jsonb;
BEGIN
    EXECUTE 'EXPLAIN (FORMAT json) ' || query INTO plan;
    RETURN plan #>> '{0, Plan, Node Type}';
END $$;
SELECT scan_of($$SELECT * FROM hierarchy(NULL::staff, 'id', 'boss')$$),
       scan_of($$SELECT * FROM hierarchy(NULL::staff, 'id', 'boss') WITH ORDINALITY$$),
       scan_of($$SELECT h FROM hierarchy(NULL::staff, 'id', 'boss') h$$);

-- The row form gives the same rows in a custom scan, a function scan and a select list.
SELECT ARRAY(SELECT ROW(h.*)::text FROM hierarchy(NULL::staff, 'id', 'boss') h) = whole,
       ARRAY(SELECT hierarchy(NULL::staff, 'id', 'boss')::text) = whole
FROM (SELECT ARRAY(SELECT h::text FROM hierarchy(NULL::staff, 'id', 'boss') h)) AS t(whole);
SELECT bool_and(ordinality = hierarchy_rank)
FROM hierarchy(NULL::staff, 'id', 'boss') WITH ORDINALITY;

\i test/include/generator_teardown.sql
