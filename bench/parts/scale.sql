-- Ten times the rows, within the default limits.
CALL need_large(:rows);
VACUUM ANALYZE large;
INSERT INTO contenders (work, name, query) VALUES
    ('scale', :rows || ' rows', generated('tree')),
    ('scale', 10 * :rows || ' rows', generated('large'));
CALL race(:runs);
CALL check_agreement('the large tree', generated('large'), preorder_cte('large'),
                     'id, hierarchy_rank, hierarchy_level');
