# After waiting for another's update, a statement checks the new row again, and with it any call
# that it joins or asks. Each adds the 2 nodes of a subtree to a total that has become 11.

setup
{
    CREATE TABLE recheck_tree (node_id int, parent_id int);
    INSERT INTO recheck_tree VALUES (1, NULL), (2, 1), (3, 2);
    CREATE TABLE recheck_totals (id int, total bigint);
    INSERT INTO recheck_totals VALUES (2, 10);
}

teardown { DROP TABLE recheck_tree, recheck_totals; }

session first
setup { BEGIN; }
step change { UPDATE recheck_totals SET total = 11; }
step commit { COMMIT; }

session second
step joined
{
    UPDATE recheck_totals SET total = total + hierarchy_tree_size
    FROM hierarchy('recheck_tree') AS h(node_id int, hierarchy_tree_size bigint)
    WHERE node_id = id RETURNING total;
}
step asked
{
    UPDATE recheck_totals SET total = (
        SELECT total + count(*)
        FROM hierarchy_descendants(hierarchy_query('recheck_tree'), 'node_id = $1', params => ROW(id))
            AS h(node_id int))
    RETURNING total;
}
step locked
{
    SELECT total + hierarchy_tree_size AS total
    FROM recheck_totals t
    JOIN hierarchy('recheck_tree') AS h(node_id int, hierarchy_tree_size bigint) ON node_id = id
    FOR UPDATE OF t;
}

permutation change joined commit
permutation change asked commit
permutation change locked commit
