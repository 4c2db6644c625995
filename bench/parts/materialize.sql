-- Storing and indexing the hierarchy of the main table, and refreshing it. A full rewrite leaves dead
-- rows behind, so each one gets newly stored rows of its own.
CREATE TABLE edited AS TABLE tree;
CREATE TABLE grown AS TABLE tree;
ALTER TABLE edited ADD PRIMARY KEY (id);
ALTER TABLE grown ADD PRIMARY KEY (id);
SELECT FROM hierarchy_create('refreshed', 'edited', storage => 'materialized');
VACUUM ANALYZE edited, grown, refreshed__rows;

CREATE PROCEDURE store_and_change_ranks() LANGUAGE sql AS $$
    SELECT hierarchy_drop('rewritten', if_exists => true);
    SELECT hierarchy_create('rewritten', 'grown', storage => 'materialized');
    INSERT INTO grown (id) SELECT min(id) - 1 FROM grown;
$$;

INSERT INTO contenders (work, name, query, setup) VALUES
    ('store', 'hierarchy_create', $$SELECT hierarchy_create('made', 'tree', storage => 'materialized')$$,
     $$SELECT hierarchy_drop('made', if_exists => true)$$),
    ('store', 'ltree paths and their index', ltree_build(), 'DROP TABLE IF EXISTS paths'),
    ('refresh', 'a generation', generated('edited'), NULL),
    ('refresh', 'nothing has changed', $$SELECT hierarchy_refresh('refreshed')$$, 'SELECT'),
    ('refresh', '100 names have changed', $$SELECT hierarchy_refresh('refreshed')$$,
     'UPDATE edited SET name = reverse(name) WHERE id BETWEEN 1001 AND 1100'),
    ('refresh of every rank', 'deleting and inserting every row',
     'DELETE FROM rewritten__rows; INSERT INTO rewritten__rows TABLE rewritten__live; ANALYZE rewritten__rows',
     'CALL store_and_change_ranks()'),
    ('refresh of every rank', 'hierarchy_refresh', $$SELECT hierarchy_refresh('rewritten')$$,
     'CALL store_and_change_ranks()');
CALL race(:runs);
CALL check_agreement('ltree', 'SELECT *, nlevel(path) AS hierarchy_level FROM paths',
                     'TABLE made', 'id, name, hierarchy_level');
SELECT FROM hierarchy_drop('made');
DROP TABLE edited, grown CASCADE;
