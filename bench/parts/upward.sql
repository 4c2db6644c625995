-- Walks up the live table, where each level is one row.
CREATE FUNCTION upward_cte(start text) RETURNS text
RETURN format($q$
    WITH RECURSIVE walk AS (
        SELECT id, parent_id, name FROM tree WHERE id = %s
        UNION ALL
        SELECT t.id, t.parent_id, t.name FROM walk JOIN tree t ON t.id = walk.parent_id)
    SELECT id, name FROM walk
    $q$, start);

SELECT format('SELECT n, q.* FROM generate_series(%s - 999, %1$s) AS n, LATERAL ', :rows) AS for_each \gset

INSERT INTO contenders (work, name, query, compared) VALUES
    ('1,000 paths', 'hierarchy, keys swapped', :'for_each' || $$
        hierarchy('tree', 'parent_id', 'id', 'id = $1', params => ROW(n)) AS q(id integer, name text)
        $$, NULL),
    ('1,000 paths', 'recursive CTE', :'for_each' || '(' || upward_cte('n') || ') AS q', 'n, id, name'),
    ('one path', 'hierarchy_ancestors over hierarchy_query', format($$
        SELECT * FROM hierarchy_ancestors(hierarchy_query('tree', 'id', 'parent_id'), 'id = %s')
            AS t(id integer, name text)
        $$, :rows), NULL),
    ('one path', 'recursive CTE', upward_cte(:'rows'), 'id, name');
CALL race(:runs);
