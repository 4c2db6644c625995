# Half of a cycle lies in a partition that the other writer's statement does not know of.

setup
{
    CREATE TABLE ranged (id int PRIMARY KEY, parent_id int) PARTITION BY RANGE (id);
    CREATE TABLE ranged_low PARTITION OF ranged FOR VALUES FROM (0) TO (100);
    CREATE TABLE ranged_high (LIKE ranged);
    CREATE INDEX ON ranged (parent_id);
    CREATE TRIGGER no_cycles AFTER INSERT OR UPDATE ON ranged FOR EACH ROW EXECUTE FUNCTION hierarchy_no_cycles();
}

teardown { SET client_min_messages = warning; DROP TABLE ranged; DROP TABLE IF EXISTS ranged_high; }

session a
step a_attach { BEGIN; ALTER TABLE ranged ATTACH PARTITION ranged_high FOR VALUES FROM (100) TO (200); }
step a_101_under_1 { INSERT INTO ranged VALUES (101, 1); }
step a_commit { COMMIT; }

session b
step b_begin { BEGIN; INSERT INTO ranged_low VALUES (2, 3); }
step b_1_under_101 { INSERT INTO ranged VALUES (1, 101); }
step b_directly { INSERT INTO ranged_low VALUES (1, 101); }
step b_commit { COMMIT; }
step b_cycles { SELECT count(*) FROM hierarchy_check('ranged') WHERE problem = 'cycle'; }

permutation a_attach a_101_under_1 b_1_under_101 a_commit b_cycles
permutation a_attach a_101_under_1 b_directly a_commit b_cycles
permutation b_begin a_attach a_101_under_1 b_directly b_commit a_commit b_cycles
permutation b_begin a_attach a_commit a_101_under_1 b_directly b_commit b_cycles
