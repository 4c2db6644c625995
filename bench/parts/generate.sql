-- The whole hierarchy of the main table, with all its columns.
CALL need_paths();
\set ranks 'id, hierarchy_rank, hierarchy_level'
\set all 'id, name, amount, hierarchy_rank, hierarchy_tree_size, hierarchy_parent_rank, hierarchy_level'

INSERT INTO contenders (work, name, query, compared, settings)
SELECT work, name, query, compared, settings || more
FROM (VALUES ('generate', '{}'::text[]),
             ('generate, default settings', '{work_mem=4MB, jit=on}')) AS w(work, settings),
LATERAL (VALUES
    (1, 'hierarchy', generated('tree'), NULL, '{}'::text[]),
    (2, 'hierarchy, row form', $$SELECT * FROM hierarchy(NULL::tree, 'id', 'parent_id')$$, NULL, '{}'),
    (3, 'hierarchy, as a function scan', replace(generated('tree'), 'SELECT *', 'SELECT t'), NULL, '{}'),
    (4, 'scan', 'SELECT * FROM tree', NULL, '{}'),
    (5, 'ORDER BY id', 'SELECT * FROM tree ORDER BY id', NULL, '{enable_indexscan=off}'),
    (6, 'recursive CTE', $$
        WITH RECURSIVE walk AS (
            SELECT t.*, ARRAY[id] AS path FROM tree t WHERE parent_id IS NULL
            UNION ALL
            SELECT t.*, path || t.id FROM walk JOIN tree t ON t.parent_id = walk.id),
        ranked AS (
            SELECT id, parent_id, name, amount, qty, cardinality(path) AS hierarchy_level,
                   row_number() OVER (ORDER BY path) AS hierarchy_rank
            FROM walk),
        sizes AS (SELECT unnest(path) AS id, count(*) AS hierarchy_tree_size FROM walk GROUP BY 1)
        SELECT node.*, hierarchy_tree_size, coalesce(parent.hierarchy_rank, 0) AS hierarchy_parent_rank
        FROM ranked node JOIN sizes USING (id) LEFT JOIN ranked parent ON parent.id = node.parent_id
        $$, :'all', '{}'),
    (7, 'recursive CTE, rank and level only', preorder_cte('tree'), :'ranks', '{}'),
    (8, 'stored ltree, rank and level only', $$
        SELECT *, row_number() OVER (ORDER BY path) AS hierarchy_rank, nlevel(path) AS hierarchy_level
        FROM paths
        $$, 'id, hierarchy_level', '{}')) AS c(place, name, query, compared, more)
WHERE settings = '{}' OR place IN (1, 5, 6)
ORDER BY work, place;
CALL race(:runs);
