-- The main case with other keys, and with siblings ordered by text.
CALL make_table('uuid_tree', :rows, random_parent(), 'md5(%s::text)::uuid');
CALL make_table('text_tree', :rows, random_parent(), $$'node-' || %s$$);
VACUUM ANALYZE uuid_tree, text_tree;

INSERT INTO contenders (work, name, query, compared) VALUES
    ('keys', 'integer', generated('tree'), NULL),
    ('keys', 'uuid', generated('uuid_tree', 'uuid'), 'name, hierarchy_tree_size, hierarchy_level'),
    ('keys', 'text', generated('text_tree', 'text'), 'name, hierarchy_tree_size, hierarchy_level'),
    ('keys', 'integer, siblings by name', generated('tree', more => ', siblings_order_by => ''name'''),
     'name, hierarchy_tree_size, hierarchy_level'),
    ('keys', 'integer, siblings by name in ICU',
     generated('tree', more => ', siblings_order_by => ''name COLLATE "en-x-icu"'''),
     'name, hierarchy_tree_size, hierarchy_level');
CALL race(:runs);
DROP TABLE uuid_tree, text_tree;
