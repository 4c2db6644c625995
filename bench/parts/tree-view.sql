-- The top two levels of the main table, and a search in it.
SELECT FROM hierarchy_create('shown', 'tree');
SELECT FROM hierarchy_create('kept', 'tree', storage => 'materialized');
VACUUM ANALYZE kept__rows;

CREATE FUNCTION visible(source text, how text) RETURNS text
RETURN format('SELECT * FROM hierarchy_visible(%L, %s) AS t(id integer, name text, hierarchy_drill_state text)',
              source, how);

\set shared 'id, name, hierarchy_drill_state'
\set twos 'SELECT 2 FROM generate_series(1, 200)'
INSERT INTO contenders (work, name, query, compared, keys) VALUES
    ('two levels', 'plain query', $$
        SELECT id, name, CASE WHEN NOT EXISTS (SELECT FROM tree below WHERE below.parent_id = top.id OFFSET 0) THEN 'leaf'
                              WHEN level < $key THEN 'expanded' ELSE 'collapsed' END AS hierarchy_drill_state
        FROM (SELECT id, name, 1 AS level FROM tree WHERE parent_id IS NULL
              UNION ALL
              SELECT t.id, t.name, 2 FROM tree root JOIN tree t ON t.parent_id = root.id
              WHERE root.parent_id IS NULL) AS top$$, NULL, :'twos'),
    ('two levels', 'hierarchy_visible, live', visible('shown', '$key'), :'shared', :'twos'),
    ('two levels', 'hierarchy_visible, materialized', visible('kept', '$key'), :'shared', :'twos'),
    ('search', 'a generation', generated('tree'), NULL, NULL),
    ('search', 'hierarchy_visible', visible('shown', $$match_where => 'name LIKE ''%abc%'''$$), NULL, NULL);
CALL check_agreement('the search', visible('shown', $$match_where => 'name LIKE ''%abc%'''$$), $$
    WITH RECURSIVE up AS (
        SELECT id, parent_id FROM tree WHERE name LIKE '%abc%'
        UNION
        SELECT t.id, t.parent_id FROM up JOIN tree t ON t.id = up.parent_id)
    SELECT id FROM up$$, 'id');
CALL race(:runs);
SELECT FROM hierarchy_drop('shown');
SELECT FROM hierarchy_drop('kept');
