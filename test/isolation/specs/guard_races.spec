# Two transactions each write half of a cycle. The second waits, and is refused if the first commits.
#
#   1 ─┬─ 2 ─── 4
#      └─ 3 ─── 5

setup
{
    CREATE TABLE guarded (node_id int PRIMARY KEY, parent_id int, note text) PARTITION BY HASH (node_id);
    CREATE TABLE guarded_0 PARTITION OF guarded FOR VALUES WITH (MODULUS 2, REMAINDER 0);
    CREATE TABLE guarded_1 PARTITION OF guarded FOR VALUES WITH (MODULUS 2, REMAINDER 1);
    CREATE INDEX ON guarded (parent_id);
    INSERT INTO guarded VALUES (1, NULL), (2, 1), (3, 1), (4, 2), (5, 3);
    CREATE CONSTRAINT TRIGGER no_cycles AFTER INSERT OR UPDATE ON guarded DEFERRABLE
    FOR EACH ROW EXECUTE FUNCTION hierarchy_no_cycles();
}

teardown { DROP TABLE guarded; }

session a
setup { BEGIN; }
step a_defer { SET CONSTRAINTS ALL DEFERRED; }
step a_2_under_5 { UPDATE guarded SET parent_id = 5 WHERE node_id = 2; }
step a_4_under_1 { UPDATE guarded SET parent_id = 1 WHERE node_id = 4; }
step a_8_under_9 { INSERT INTO guarded VALUES (8, 9); }
step a_note_root { UPDATE guarded SET note = 'a' WHERE node_id = 1; }
step a_savepoint { SAVEPOINT s; }
step a_undo { ROLLBACK TO s; }
step a_commit { COMMIT; }
step a_rollback { ROLLBACK; }

session b
step b_repeatable { BEGIN ISOLATION LEVEL REPEATABLE READ; SELECT count(*) FROM guarded; }
step b_serializable { BEGIN ISOLATION LEVEL SERIALIZABLE; SELECT count(*) FROM guarded; }
step b_3_under_4 { UPDATE guarded SET parent_id = 4 WHERE node_id = 3; }
step b_2_under_4 { UPDATE guarded SET parent_id = 4 WHERE node_id = 2; }
step b_9_under_8 { INSERT INTO guarded VALUES (9, 8); }
step b_commit { COMMIT; }
step b_cycles { SELECT count(*) FROM hierarchy_check('guarded') WHERE problem = 'cycle'; }

permutation a_2_under_5 b_3_under_4 a_commit b_cycles
permutation a_2_under_5 b_3_under_4 a_rollback b_cycles
permutation a_8_under_9 b_9_under_8 a_commit b_cycles
permutation a_savepoint a_2_under_5 b_3_under_4 a_undo a_commit b_cycles
permutation a_defer a_2_under_5 b_3_under_4 a_rollback b_cycles

# An old snapshot does not hide the other half.
permutation b_repeatable a_2_under_5 a_commit b_3_under_4 b_commit b_cycles
permutation b_serializable a_2_under_5 b_3_under_4 a_commit b_commit b_cycles

# A link that is being removed counts until that is committed.
permutation a_4_under_1 b_2_under_4 a_commit b_cycles
permutation a_4_under_1 b_2_under_4 a_rollback b_cycles

# Nobody waits where no cycle can come about, not even for a writer of an ancestor.
permutation b_repeatable a_4_under_1 b_3_under_4 a_note_root b_commit a_commit b_cycles
permutation a_note_root b_3_under_4 a_commit b_cycles
