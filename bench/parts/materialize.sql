-- Storing and indexing the hierarchy of the main table.
DROP TABLE IF EXISTS paths;
INSERT INTO contenders (work, name, query, undo) VALUES
    ('materialize', 'hierarchy_create',
     $$SELECT hierarchy_create('made', 'tree', 'id', 'parent_id', storage => 'materialized')$$,
     $$SELECT hierarchy_drop('made')$$),
    ('materialize', 'hierarchy_refresh', $$SELECT hierarchy_refresh('made')$$, 'SELECT'),
    ('materialize', 'ltree paths and their index', ltree_build(), 'DROP TABLE paths');
CALL race(:runs);
CALL check_agreement('ltree', 'SELECT id, row_number() OVER (ORDER BY path) AS hierarchy_rank FROM paths',
                     'TABLE made', 'id, hierarchy_rank');
SELECT FROM hierarchy_drop('made') \gset
