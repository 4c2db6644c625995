-- One numeric formula for every node, beside the sum roll-up of the same table.
CALL need_shapes(:rows);
VACUUM ANALYZE chain, star;

CREATE FUNCTION computed(source text, formula text) RETURNS text
RETURN format('SELECT * FROM hierarchy_compute(hierarchy_query(%L), %L) AS t(id integer, total numeric)',
              source, formula || ' AS total');

INSERT INTO contenders (work, name, query, compared)
SELECT 'formula on a ' || source, name, query, compared
FROM unnest('{tree, chain, star}'::text[]) WITH ORDINALITY AS s(source, number),
LATERAL (VALUES
    (1, 'sum roll-up', format($$
        SELECT * FROM hierarchy_descendants_aggregate(hierarchy_query(%L), 'sum(amount) AS total')
            AS t(id integer, total numeric)$$, source), NULL),
    (2, 'upwards', computed(source, 'amount + coalesce(sum(child.total), 0)'), 'id, total'),
    (3, 'downwards', computed(source, 'amount + coalesce(parent.total, 0)'), NULL)) AS c(place, name, query, compared)
ORDER BY number, place;

INSERT INTO contenders (work, name, query, compared) VALUES
    ('downwards on a tree', 'formula', computed('tree', 'amount + coalesce(parent.total, 0)'), NULL),
    ('downwards on a tree', 'recursive CTE', $$
        WITH RECURSIVE walk AS (
            SELECT id, amount AS total FROM tree WHERE parent_id IS NULL
            UNION ALL
            SELECT t.id, t.amount + total FROM walk JOIN tree t ON t.parent_id = walk.id)
        SELECT * FROM walk$$, 'id, total');
CALL race(:runs);
