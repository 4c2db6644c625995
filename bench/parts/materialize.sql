-- Storing and indexing the hierarchy of the main table, and refreshing it.
CREATE TABLE edited AS TABLE tree;
ALTER TABLE edited ADD PRIMARY KEY (id);
VACUUM ANALYZE edited;
SELECT FROM hierarchy_create('refreshed', 'edited', storage => 'materialized');

INSERT INTO contenders (work, name, query, setup) VALUES
    ('store', 'hierarchy_create', $$SELECT hierarchy_create('made', 'tree', storage => 'materialized')$$,
     $$SELECT hierarchy_drop('made', if_exists => true)$$),
    ('store', 'ltree paths and their index', ltree_build(), 'DROP TABLE IF EXISTS paths'),
    ('refresh', 'a generation', generated('edited'), NULL),
    ('refresh', 'nothing has changed', $$SELECT hierarchy_refresh('refreshed')$$, 'SELECT'),
    ('refresh', '100 names have changed', $$SELECT hierarchy_refresh('refreshed')$$,
     'UPDATE edited SET name = reverse(name) WHERE id BETWEEN 1001 AND 1100'),
    ('refresh', 'every rank has changed', $$SELECT hierarchy_refresh('refreshed')$$,
     'INSERT INTO edited (id) SELECT min(id) - 1 FROM edited'),
    ('refresh', 'deleting and inserting every row',
     'DELETE FROM refreshed__rows; INSERT INTO refreshed__rows TABLE refreshed__live; ANALYZE refreshed__rows',
     'SELECT');
CALL race(:runs);
CALL check_agreement('ltree', 'SELECT *, nlevel(path) AS hierarchy_level FROM paths',
                     'TABLE made', 'id, name, hierarchy_level');
SELECT FROM hierarchy_drop('made');
DROP TABLE edited CASCADE;
