-- Graphs as the source of the navigators and of pictures.
CREATE SCHEMA graph_input;
SET search_path = graph_input, public;
\pset null ~
\set SHOW_CONTEXT never

CREATE TABLE parts (id text PRIMARY KEY, price numeric);
CREATE TABLE bom (assembly text REFERENCES parts, part text REFERENCES parts, quantity integer);
INSERT INTO parts VALUES ('desk', NULL), ('frame', NULL), ('leg', NULL), ('screw', 0.1), ('lamp', 12);
INSERT INTO bom VALUES ('desk', 'leg', 2), ('desk', 'frame', 1), ('frame', 'leg', 2), ('leg', 'screw', 3);
SELECT hierarchy_graph_query('bom', 'part', 'assembly') AS bom \gset

-- The closure has each pair once, at its shortest distance.
SELECT * FROM hierarchy_descendants(:'bom') AS (start_id text, id text, hierarchy_distance integer, start_rank bigint);
-- The direct parents of a part are nodes, at their own distance.
SELECT * FROM hierarchy_ancestors(:'bom', $$id = 'leg'$$, -1, -1) AS (id text, hierarchy_distance integer);
-- A part that has no links
SELECT * FROM hierarchy_ancestors(:'bom', $$id = 'lamp'$$) AS (id text, price numeric, hierarchy_distance integer);
-- A call without a column list, a start condition with a subquery, and the graph's own columns
SELECT * FROM hierarchy_descendants($$hierarchy_graph('bom', 'part', 'assembly') AS g$$,
                                    'g.id IN (SELECT assembly FROM bom WHERE quantity = $1)', params => ROW(3))
    AS (id text, hierarchy_level integer, hierarchy_parent_ranks bigint[], hierarchy_is_leaf boolean);

-- A stored graph may have its rows in any order. Removing one cuts every path through it.
CREATE TABLE stored AS SELECT * FROM (:bom) AS g ORDER BY id DESC;
SELECT * FROM hierarchy_descendants($$SELECT * FROM stored WHERE id <> 'leg'$$, $$id = 'desk'$$)
    AS (id text, hierarchy_rank bigint, hierarchy_distance integer);
-- A view that computes a column, or filters, is such rows too.
CREATE VIEW priced AS SELECT upper(id) AS id, hierarchy_rank, hierarchy_parent_ranks FROM (:bom) AS g;
SELECT * FROM hierarchy_ancestors('priced', $$id = 'LEG'$$) AS (id text, hierarchy_distance integer);
-- Ranks of any integer type, with gaps and against the links. NULL links nothing.
SELECT * FROM hierarchy_descendants($$(VALUES (30, NULL), (20::smallint, '{30, NULL, 99}'::integer[]), (10, '{{20}, {10}}'))
                                      AS g(hierarchy_rank, hierarchy_parent_ranks)$$)
    AS (start_rank bigint, hierarchy_rank integer, hierarchy_distance integer);
-- With the four columns of a hierarchy, a source is one, whatever else it has.
SELECT * FROM hierarchy_siblings($$SELECT 1 AS hierarchy_rank, 1 AS hierarchy_tree_size, 0 AS hierarchy_parent_rank,
                                          1 AS hierarchy_level, '{}'::bigint[] AS hierarchy_parent_ranks$$)
    AS (hierarchy_rank bigint);

-- Rows that are no graph
SELECT * FROM hierarchy_descendants('TABLE stored UNION ALL TABLE stored') AS (id text);
SELECT * FROM hierarchy_descendants('SELECT NULL::int AS hierarchy_rank, hierarchy_parent_ranks FROM stored') AS (start_rank bigint);
SELECT * FROM hierarchy_descendants('SELECT 0 AS hierarchy_rank, hierarchy_parent_ranks FROM stored') AS (start_rank bigint);
SELECT * FROM hierarchy_descendants('SELECT id AS hierarchy_rank, hierarchy_parent_ranks FROM stored') AS (start_rank bigint);
SELECT * FROM hierarchy_descendants('SELECT hierarchy_rank, 1 AS hierarchy_parent_ranks FROM stored') AS (start_rank bigint);

-- Pictures show each node once, with all its links.
SELECT hierarchy_draw(:'bom', $$concat_ws(' ', id, price)$$, 'dot');
SELECT hierarchy_draw(hierarchy_graph_query('(VALUES (1, 2), (2, 1), (2, 2), (3, 1), (3, 1)) AS l(node_id, parent_id)'),
                      format => 'mermaid');
SELECT hierarchy_draw('SELECT * FROM stored WHERE hierarchy_rank > 2', 'id', 'mermaid');

-- The functions that need a hierarchy say what answers the question. Each hint is followed.
SELECT hierarchy_draw(:'bom');
\echo :LAST_ERROR_SQLSTATE
SELECT hierarchy_json(:'bom');
SELECT * FROM hierarchy_visible('stored') AS (id text);
SELECT hierarchy_draw(hierarchy_query('bom', 'part', 'assembly', multiple_parents => 'allowed', edge_list => true));
SELECT * FROM hierarchy_siblings(:'bom', $$id = 'frame'$$) AS (id text);
SELECT sibling.id
FROM hierarchy_ancestors(:'bom', $$id = 'frame'$$, -1, -1) AS parent(id text),
     hierarchy_descendants(:'bom', 'id = $1', 1, 1, params => ROW(parent.id)) AS sibling(id text);
SELECT * FROM hierarchy_ancestors_aggregate(:'bom', 'count(*) AS n') AS (n bigint);

-- The limit on rows counts pairs and lines.
SET hierarchy.max_rows = 10;
SELECT count(*) FROM hierarchy_descendants(:'bom') AS (id text);
SELECT count(*) FROM hierarchy_descendants(:'bom', distinct_nodes => true) AS (id text);
SELECT count(*) FROM hierarchy_draw(:'bom', format => 'mermaid');
SELECT count(*) FROM hierarchy_draw(:'bom', format => 'dot');
RESET hierarchy.max_rows;

SET client_min_messages = warning;
DROP SCHEMA graph_input CASCADE;
