-- Questions about one node, each asked of many nodes in a loop inside the server.
CALL add_lookups('tree');
SELECT FROM hierarchy_create('stored', 'tree', 'id', 'parent_id', storage => 'materialized');
CALL need_paths();
VACUUM ANALYZE stored__rows, paths;

INSERT INTO contenders (work, name, query, compared, keys)
SELECT work, c.name, c.query, compared, keys FROM (VALUES
    ('100 descendants', 'typed function, materialized', 'SELECT id, name, amount FROM stored_descendants($key)'),
    ('100 descendants', 'stored ltree',
     'SELECT id, name, amount FROM paths WHERE path <@ (SELECT path FROM paths WHERE id = $key)'),
    ('one total', 'roll-up, materialized', $$
        SELECT * FROM hierarchy_descendants_aggregate('stored', 'sum(amount) AS total', 'id = $1',
                                                      params => ROW($key)) AS t(total numeric)$$))
    AS c(work, name, query)
JOIN (SELECT DISTINCT work, compared, keys FROM contenders WHERE compared IS NOT NULL) AS known USING (work);
CALL race(:runs);
SELECT FROM hierarchy_drop('stored');
