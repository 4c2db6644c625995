# No path may have more than 3 links. Each session has another isolation level, and an old snapshot.
#
#   1 ─── 2        5    6    7    8        11 ─── 12 ─── 13 ─── 14

setup
{
    CREATE TABLE limited (node_id int UNIQUE, parent_id int, note int);
    CREATE INDEX ON limited (parent_id);
    CREATE INDEX ON limited (note);
    INSERT INTO limited VALUES (1, NULL), (2, 1), (5, NULL), (6, NULL), (7, NULL), (8, NULL), (11, NULL), (12, 11), (13, 12), (14, 13);
    CREATE CONSTRAINT TRIGGER max_depth AFTER INSERT OR UPDATE ON limited DEFERRABLE
    FOR EACH ROW EXECUTE FUNCTION hierarchy_max_depth(3);
}

teardown { DROP TABLE limited; }

session a
setup { BEGIN; }
step a_defer { SET CONSTRAINTS ALL DEFERRED; }
step a_6_under_2 { UPDATE limited SET parent_id = 2 WHERE node_id = 6; }
step a_13_under_2 { UPDATE limited SET parent_id = 2 WHERE node_id = 13; }
step a_lift_13 { UPDATE limited SET parent_id = 11 WHERE node_id = 13; }
step a_free_12 { UPDATE limited SET parent_id = NULL WHERE node_id = 12; }
step a_free_13 { UPDATE limited SET parent_id = NULL WHERE node_id = 13; }
step a_12_under_1 { UPDATE limited SET parent_id = 1 WHERE node_id = 12; }
step a_delete_14 { DELETE FROM limited WHERE node_id = 14; }
step a_note_all { UPDATE limited SET note = 1 WHERE node_id > 11; }
step a_7_under_14 { UPDATE limited SET parent_id = 14 WHERE node_id = 7; }
step a_swap_1_2 { UPDATE limited SET parent_id = CASE node_id WHEN 1 THEN 2 END WHERE node_id IN (1, 2); }
step a_savepoint { SAVEPOINT s; }
step a_undo { ROLLBACK TO s; }
step a_commit { COMMIT; }
step a_rollback { ROLLBACK; }

session b
setup { BEGIN ISOLATION LEVEL REPEATABLE READ; DO 'BEGIN PERFORM FROM limited; END'; }
step b_7_under_6 { UPDATE limited SET parent_id = 6 WHERE node_id = 7; }
step b_15_under_14 { INSERT INTO limited VALUES (15, 14); }
step b_keyless_under_14 { INSERT INTO limited VALUES (NULL, 14); }
step b_15_under_7 { INSERT INTO limited VALUES (15, 7); }
step b_15_under_2 { INSERT INTO limited VALUES (15, 2); }
step b_11_under_5 { UPDATE limited SET parent_id = 5 WHERE node_id = 11; }
step b_commit { COMMIT; }

session c
setup { BEGIN ISOLATION LEVEL SERIALIZABLE; DO 'BEGIN PERFORM FROM limited; END'; }
step c_8_under_7 { UPDATE limited SET parent_id = 7 WHERE node_id = 8; }
step c_16_under_14 { INSERT INTO limited VALUES (16, 14); }
step c_commit { COMMIT; }

# After the others, this counts the links of the longest path.
session look
step depth { SELECT max(hierarchy_level) - 1 AS links FROM hierarchy('limited') AS (hierarchy_level int); }
step free_12 { UPDATE limited SET parent_id = NULL WHERE node_id = 12; }

# Three transactions each add a link to 1 > 2 > 6 > 7 > 8. In every order, the last waits and is refused.
permutation a_6_under_2 b_7_under_6 c_8_under_7 a_commit b_commit c_commit depth
permutation b_7_under_6 a_6_under_2 c_8_under_7 b_commit a_commit c_commit depth
permutation a_6_under_2 c_8_under_7 b_7_under_6 a_commit c_commit b_commit depth
permutation c_8_under_7 a_6_under_2 b_7_under_6 c_commit a_commit b_commit depth
permutation b_7_under_6 c_8_under_7 a_6_under_2 b_commit c_commit a_commit depth
permutation c_8_under_7 b_7_under_6 a_6_under_2 c_commit b_commit a_commit depth

# It is accepted if one of the others gives up, and refused at once if both have committed.
permutation a_6_under_2 b_7_under_6 c_8_under_7 b_commit a_rollback c_commit depth
permutation a_savepoint a_6_under_2 b_7_under_6 c_8_under_7 a_undo a_commit b_commit c_commit depth
permutation a_6_under_2 a_commit b_7_under_6 b_commit c_8_under_7 c_commit depth

# A deferred write is seen before it is checked.
permutation a_defer a_6_under_2 b_7_under_6 b_commit c_8_under_7 a_rollback c_commit depth

# With 12 as a root, a subtree is moved while a row is inserted below it: move first, insert first,
# and the move given up.
permutation free_12 a_13_under_2 b_15_under_14 a_commit b_commit c_commit depth
permutation free_12 c_16_under_14 a_12_under_1 c_commit a_commit b_commit depth
permutation free_12 a_12_under_1 c_16_under_14 a_rollback c_commit b_commit depth

# The same with a row that has no key
permutation free_12 a_13_under_2 b_keyless_under_14 a_commit b_commit c_commit depth
permutation free_12 b_keyless_under_14 a_13_under_2 b_commit a_commit c_commit depth
permutation free_12 a_13_under_2 b_keyless_under_14 a_rollback b_commit c_commit depth

# Room that another transaction is making, above or below, counts once that is committed.
permutation a_lift_13 b_15_under_14 a_commit b_commit c_commit depth
permutation a_lift_13 b_15_under_14 a_rollback b_commit c_commit depth
permutation a_delete_14 b_11_under_5 a_commit b_commit c_commit depth
permutation a_delete_14 b_11_under_5 a_rollback b_commit c_commit depth
permutation a_note_all a_free_12 b_15_under_14 a_commit b_commit c_commit depth

# An update of other columns makes no room, so the refusal need not wait for it.
permutation a_note_all b_15_under_14 b_commit a_commit c_commit depth

# Nobody waits for a path that mixes another transaction's old links with its new ones.
permutation a_swap_1_2 b_15_under_2 b_commit a_commit c_commit depth
permutation a_note_all a_free_13 a_7_under_14 b_15_under_7 b_commit a_commit c_commit depth
