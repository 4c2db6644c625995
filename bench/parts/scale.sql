-- Ten times the rows, within the default limits.
CALL make_table('large_tree', 10 * :rows, random_parent());
VACUUM ANALYZE large_tree;
INSERT INTO contenders (work, name, query) VALUES
    ('scale', :rows || ' rows', generated('tree')),
    ('scale', 10 * :rows || ' rows', generated('large_tree'));
CALL race(:runs);
CALL check_agreement('the large tree', generated('large_tree'), preorder_cte('large_tree'),
                     'id, hierarchy_rank, hierarchy_level');
DROP TABLE large_tree;
