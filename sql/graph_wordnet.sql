-- WordNet's nouns as a graph, against a recursive CTE.
\i test/include/wordnet.sql
SET jit = off;

-- There are 743,241 pairs of an ancestor and a descendant.
SELECT count(*) AS pairs, count(DISTINCT start_id) AS ancestors, max(hierarchy_distance) AS farthest
FROM hierarchy_descendants(hierarchy_graph_query('wordnet', 'id', 'parent_id'), distance_from => 1)
    AS (start_id integer, hierarchy_distance integer);

-- A level is the longest path from the top.
WITH RECURSIVE depths(id, level) AS (
    SELECT id, 1 FROM wordnet WHERE parent_id IS NULL
    UNION
    SELECT w.id, level + 1 FROM depths d JOIN wordnet w ON w.parent_id = d.id)
SELECT count(*) AS nodes, max(level) AS levels, count(*) FILTER (WHERE level IS DISTINCT FROM hierarchy_level) AS differences
FROM (SELECT id, max(level) AS level FROM depths GROUP BY id) AS naive
FULL JOIN hierarchy_graph('wordnet', 'id', 'parent_id') AS g(node_id integer, hierarchy_level integer) ON node_id = id;

-- A roll-up counts the same pairs, and all 82,115 meanings at the top.
SELECT sum(n - 1) AS pairs, max(n) AS meanings
FROM hierarchy_descendants_aggregate(hierarchy_graph_query('wordnet', 'id', 'parent_id'), 'count(*) AS n') AS (n bigint);

DROP TABLE wordnet;
