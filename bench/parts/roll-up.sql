-- A total for every node, from the base table.
CALL need_paths();
CREATE FUNCTION rolled_up(measure text, more text DEFAULT '') RETURNS text
RETURN format($q$
    SELECT * FROM hierarchy_descendants_aggregate(hierarchy_query('tree', 'id', 'parent_id'), %L%s)
        AS t(id integer, total %s)
    $q$, measure || ' AS total', more, CASE WHEN measure LIKE 'sum%' THEN 'numeric' ELSE 'bigint' END);

CREATE FUNCTION rolled_up_cte(measure text, value text) RETURNS text
RETURN format($q$
    WITH RECURSIVE walk AS (
        SELECT id, %2$s, ARRAY[id] AS path FROM tree WHERE parent_id IS NULL
        UNION ALL
        SELECT t.id, t.%2$s, path || t.id FROM walk JOIN tree t ON t.parent_id = walk.id)
    SELECT unnest(path) AS id, %1$s AS total FROM walk GROUP BY 1
    $q$, measure, value);

CALL check_agreement('count(DISTINCT)', rolled_up('count(DISTINCT qty)'),
                     rolled_up_cte('count(DISTINCT qty)', 'qty'), 'id, total');

INSERT INTO contenders (work, name, query, compared, settings)
SELECT work, name, query, compared, settings
FROM (VALUES ('roll up', '{}'::text[]),
             ('roll up, default settings', '{work_mem=4MB, jit=on}')) AS w(work, settings),
LATERAL (VALUES
    (1, 'sum(amount)', rolled_up('sum(amount)'), NULL),
    (2, 'count(DISTINCT qty)', rolled_up('count(DISTINCT qty)'), NULL),
    (3, 'sum(amount) of joined facts',
     rolled_up('sum(fact.amount)', ', join_source => ''tree'', join_on => ''fact.id = node.id'''), 'id, total'),
    (4, 'sum by recursive CTE', rolled_up_cte('sum(amount)', 'amount'), 'id, total'),
    (5, 'sum by stored ltree', $$
        SELECT label::integer AS id, sum(amount) AS total
        FROM (SELECT string_to_table(path::text, '.') AS label, amount FROM paths) AS labels
        GROUP BY label
        $$, 'id, total')) AS c(place, name, query, compared)
WHERE settings = '{}' OR place IN (1, 4)
ORDER BY work, place;
CALL race(:runs);
