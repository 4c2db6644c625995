-- The node navigators on a small hierarchy, beginning with the examples of the ABAP SQL pages.
\i test/include/staff.sql
\set columns 'name text, hierarchy_rank bigint, hierarchy_level int, hierarchy_tree_size bigint'

-- Descendants, over the generator
SELECT * FROM hierarchy_descendants(
    hierarchy_query('staff', 'id', 'boss', start_where => 'id = 1', siblings_order_by => 'name'),
    'id = $1', params => ROW(5)) AS t(:columns, parent_id int, hierarchy_distance int);

-- Ancestors, over a hierarchy with a parameter
CREATE FUNCTION pg_temp.team(root int) RETURNS SETOF chart LANGUAGE sql STABLE AS $$
    SELECT * FROM hierarchy('staff', 'id', 'boss', 'id = $1', 'name', params => ROW(root))
        AS h(id int, name text, node_id int, parent_id int, hierarchy_rank bigint,
             hierarchy_tree_size bigint, hierarchy_parent_rank bigint, hierarchy_level int)
$$;
SELECT * FROM hierarchy_ancestors('pg_temp.team($1)', 'id = $2', params => ROW(1, 9))
    AS t(:columns, hierarchy_distance int);

-- Siblings, over a CTE
WITH tree AS (SELECT * FROM pg_temp.team(1))
SELECT * FROM hierarchy_siblings('$1', 'id = $2', params => ROW(ARRAY(SELECT c FROM tree c), 4))
    AS t(:columns, hierarchy_sibling_distance int);

-- Distances include their ends; descendants are at positive ones and ancestors at negative ones
SELECT low, high,
       ARRAY(SELECT name FROM hierarchy_descendants('chart', 'id = 5', low, high) AS t(name text))
           AS below_bob,
       ARRAY(SELECT name FROM hierarchy_ancestors('chart', 'id = 2', low, high) AS t(name text))
           AS above_eve
FROM (VALUES (2, 3), (-3, -2), (1, NULL), (NULL, -1), (0, 0), (-1, 1), (3, 2), (-2, -3), (NULL, NULL),
             (-2147483648, 2147483647), (2147483647, NULL), (NULL, -2147483648)) d(low, high);

-- Several start nodes, chosen by a hierarchy column: a node comes once for each
SELECT * FROM hierarchy_ancestors('chart', 'hierarchy_tree_size = 1', -2)
    AS t(start_rank bigint, start_id int, name text, hierarchy_distance int);

-- With distinct_nodes it goes to the nearest, and of Fay and Hal to the lower rank
SELECT * FROM hierarchy_ancestors('chart', 'hierarchy_tree_size = 1', distinct_nodes => true)
    AS t(start_rank bigint, start_id int, name text, hierarchy_distance int);

-- Roots are siblings
SELECT * FROM hierarchy_siblings('chart', $$name = 'Ivy'$$)
    AS t(name text, hierarchy_sibling_distance bigint);

-- By default every node starts: 10 nodes at levels that add up to 26
SELECT (SELECT count(*) FROM hierarchy_descendants('chart') AS t(id int)) AS descendants,
       (SELECT count(*) FROM hierarchy_ancestors('chart', NULL, NULL, NULL, NULL, NULL) AS t(id int))
           AS ancestors,
       (SELECT count(*) FROM hierarchy_siblings('chart') AS t(id int)) AS siblings;

-- Untyped arguments in any position do not make a call ambiguous.
PREPARE untyped AS
SELECT (SELECT count(*) FROM hierarchy_descendants($1, $2, $3, $4, $5) AS t(id int)) AS descendants,
       (SELECT count(*) FROM hierarchy_ancestors($1, $2, $3, $4, $5, NULL) AS t(id int)) AS ancestors,
       (SELECT count(*) FROM chart) AS nodes;
EXECUTE untyped('chart', 'true', NULL, NULL, 'off');
EXECUTE untyped('chart', 'true', NULL, NULL, true);
SELECT * FROM hierarchy_descendants('chart', 'id = 1', 0, 0, NULL, '(1)') AS t(id int);

-- No start node, and no node
SELECT * FROM hierarchy_descendants('chart', 'NULL') AS t(id int);
SELECT * FROM hierarchy_siblings('SELECT * FROM chart WHERE false', 'id = 1') AS t(id int);

-- Across a gap, distances still go by level
SELECT * FROM hierarchy_ancestors($$SELECT * FROM chart WHERE name NOT IN ('Bob', 'Dan')$$, 'id = 2')
    AS t(name text, hierarchy_distance int);

-- A row that the hierarchy holds twice starts twice
SELECT * FROM hierarchy_ancestors(
    hierarchy_query('SELECT id, boss FROM staff UNION ALL VALUES (6, 10)', 'id', 'boss',
                    multiple_parents => 'allowed'), 'id = 6') AS t(start_rank bigint, id int);

-- The column list goes by name, with assignment casts
SELECT * FROM hierarchy_descendants(hierarchy_query('staff', 'id', 'boss'), 'id = 4')
    AS t(hierarchy_is_leaf smallint, start_id text, hierarchy_distance numeric, name varchar(3));

-- Wrong calls
SELECT * FROM hierarchy_siblings('chart') AS t(hierarchy_distance int);
SELECT * FROM hierarchy_descendants('chart') AS t(name int);
SELECT * FROM hierarchy_descendants(NULL) AS t(id int);
SELECT hierarchy_descendants('chart');
\set VERBOSITY sqlstate
SELECT * FROM hierarchy_descendants('chart', 'nothing = 1') AS t(id int);
SELECT * FROM hierarchy_descendants('chart', 'id') AS t(id int);
SELECT * FROM hierarchy_descendants('chart', '') AS t(id int);
SELECT * FROM hierarchy_descendants('chart', 'id = $1') AS t(id int);
SELECT * FROM hierarchy_descendants('chart', 'count(*) > 0') AS t(id int);
SELECT * FROM hierarchy_descendants('chart', 'true) UNION SELECT (1') AS t(id int);
SELECT * FROM hierarchy_descendants('chart', 'true; DROP TABLE chart') AS t(id int);
\set VERBOSITY default

-- The limit on rows
SET hierarchy.max_rows = 26;
SELECT count(*) FROM hierarchy_descendants('chart') AS t(id int);
SET hierarchy.max_rows = 25;
SELECT count(*) FROM hierarchy_descendants('chart') AS t(id int);
