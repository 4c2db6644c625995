# Tenants whose keys share a column do not wait for each other, though their other keys are the same.
# A move that waits holds no lock, and so cannot deadlock with the transaction that it waits for.

setup
{
    CREATE TABLE tenanted (tenant int, id int, parent_id int, position int, PRIMARY KEY (tenant, id),
                           FOREIGN KEY (tenant, parent_id) REFERENCES tenanted) PARTITION BY LIST (tenant);
    CREATE TABLE tenanted_1 PARTITION OF tenanted FOR VALUES IN (1);
    CREATE TABLE tenanted_2 PARTITION OF tenanted FOR VALUES IN (2);
    INSERT INTO tenanted SELECT tenant, id, nullif(id / 2, 0), id FROM generate_series(1, 2) AS tenant, generate_series(1, 7) AS id;
}

teardown { DROP TABLE tenanted; }

session a
setup { BEGIN; }
step a_4_to_roots { SELECT hierarchy_move(NULL::tenanted, ROW(1, 4), 'last child'); }
step a_3_into_2 { SELECT hierarchy_move(NULL::tenanted, ROW(1, 3), 'last child', ROW(1, 2)); }
step a_7_into_6 { SELECT hierarchy_move(NULL::tenanted, ROW(1, 7), 'last child', ROW(1, 6)); }
step a_commit { COMMIT; }

session b
step b_other_tenant { SELECT hierarchy_move(NULL::tenanted, ROW(2, 4), 'last child'); }
step b_by_partition { SELECT hierarchy_move(NULL::tenanted_1, ROW(1, 5), 'last child'); }
step b_1_4_into_6 { SELECT hierarchy_move(NULL::tenanted, ROW(1, 4), 'last child', ROW(1, 6)); }
step b_roots { SELECT tenant, id FROM tenanted WHERE parent_id IS NULL ORDER BY tenant, position; }
step b_under_6 { SELECT id FROM tenanted WHERE tenant = 1 AND parent_id = 6 ORDER BY position; }

permutation a_4_to_roots b_other_tenant b_by_partition a_commit b_roots
permutation a_3_into_2 b_1_4_into_6 a_7_into_6 a_commit b_under_6
