-- Storing and indexing the hierarchy of the main table.
DROP TABLE IF EXISTS paths;
INSERT INTO contenders (work, name, query, undo) VALUES
    ('materialize', 'hierarchy_create',
     $$SELECT hierarchy_create('made', 'tree', 'id', 'parent_id', storage => 'materialized')$$,
     $$SELECT hierarchy_drop('made')$$),
    ('materialize', 'hierarchy_refresh', $$SELECT hierarchy_refresh('made')$$, 'SELECT'),
    ('materialize', 'ltree paths and their index', ltree_build(), 'DROP TABLE paths');
CALL race(:runs);
CALL check_agreement('ltree', 'SELECT *, nlevel(path) AS hierarchy_level FROM paths',
                     'TABLE made', 'id, name, hierarchy_level');
SELECT FROM hierarchy_drop('made') \gset
