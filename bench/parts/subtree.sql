-- The subtree of a node, for 20 nodes with 90 to 110 nodes in theirs. bench/run times these.
CALL need_paths();
SELECT FROM hierarchy_create('stored', 'tree', 'id', 'parent_id', storage => 'materialized') \gset
VACUUM ANALYZE stored__rows, paths;

CREATE TABLE starts AS
SELECT row_number() OVER (ORDER BY id) AS n, id
FROM (SELECT id FROM stored WHERE hierarchy_tree_size BETWEEN 90 AND 110 ORDER BY name LIMIT 20) s;

-- pgbench picks among them with a CASE.
CREATE VIEW start_cases AS SELECT string_agg(format('WHEN :n = %s THEN %s', n, id), ' ') FROM starts;

INSERT INTO contenders (work, name, query)
SELECT work || ', ' || protocol, name, query
FROM unnest('{prepared, simple}'::text[]) AS protocol, (VALUES
    (1, 'live subtree', 'hierarchy', $$
        SELECT * FROM hierarchy('tree', 'id', 'parent_id', 'id = $' || '1', params => ROW($1::integer))
            AS t(id integer, name text, amount numeric)$$),
    (2, 'live subtree', 'recursive CTE', $$
        WITH RECURSIVE walk AS (
            SELECT id, name, amount FROM tree WHERE id = $1
            UNION ALL
            SELECT t.id, t.name, t.amount FROM walk JOIN tree t ON t.parent_id = walk.id)
        SELECT * FROM walk$$),
    (3, 'stored subtree', 'typed function', 'SELECT id, name, amount FROM stored_descendants($1)'),
    (4, 'stored subtree', 'ltree', $$
        SELECT id, name, amount FROM paths WHERE path <@ (SELECT path FROM paths WHERE id = $1)$$),
    (5, 'stored subtree', 'bare range scan', $$
        SELECT node.id, node.name, node.amount
        FROM stored top JOIN stored node
            ON node.hierarchy_rank >= top.hierarchy_rank
            AND node.hierarchy_rank < top.hierarchy_rank + top.hierarchy_tree_size
        WHERE top.node_id = $1$$)) AS c(place, work, name, query)
ORDER BY protocol, place;

DO $$
DECLARE
    for_each text := 'SELECT n, q.* FROM starts, LATERAL (%s) q';
    contender contenders;
BEGIN
    FOR contender IN SELECT * FROM contenders WHERE work LIKE '%prepared' LOOP
        CALL check_agreement(
            contender.name, format(for_each, replace(contender.query, '$1', 'starts.id')),
            format(for_each, replace(first_query('live subtree, prepared'), '$1', 'starts.id')),
            'n, id, name, amount');
    END LOOP;
END $$;
