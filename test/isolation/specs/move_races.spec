# Two moves at once, with no guard and no unique index to help.
#
#   1 ─┬─ 2 ─── 4        6 ─── 7
#      └─ 3 ─── 5

setup
{
    CREATE TABLE moved (id int PRIMARY KEY, parent_id int REFERENCES moved, position int, note text);
    INSERT INTO moved VALUES (1, NULL, 1), (2, 1, 1), (3, 1, 2), (4, 2, 1), (5, 3, 1), (6, NULL, 2), (7, 6, 1);
    CREATE VIEW moved_view AS SELECT id AS node_id, parent_id, position FROM moved;
}

teardown { DROP VIEW moved_view; DROP TABLE moved; }

session a
setup { BEGIN; }
step a_4_into_1 { SELECT hierarchy_move(NULL::moved, 4, 'last child', 1); }
step a_4_into_7 { SELECT hierarchy_move(NULL::moved, 4, 'last child', 7); }
step a_4_to_roots { SELECT hierarchy_move(NULL::moved, 4, 'last child'); }
step a_4_after_2 { SELECT hierarchy_move(NULL::moved, 4, 'after', 2); }
step a_2_into_5 { SELECT hierarchy_move(NULL::moved, 2, 'last child', 5); }
step a_3_into_7 { SELECT hierarchy_move(NULL::moved, 3, 'last child', 7); }
step a_3_first { SELECT hierarchy_move(NULL::moved, 3, 'first child', 1); }
step a_7_into_3 { SELECT hierarchy_move(NULL::moved, 7, 'first child', 3); }
step a_note_1 { UPDATE moved SET note = 'a' WHERE id = 1; }
step a_update_5 { UPDATE moved SET parent_id = 7 WHERE id = 5; }
step a_update_3 { UPDATE moved SET parent_id = 7 WHERE id = 3; }
step a_delete_5 { DELETE FROM moved WHERE id = 5; }
step a_lock { LOCK TABLE moved IN SHARE ROW EXCLUSIVE MODE; }
step a_savepoint { SAVEPOINT s; }
step a_undo { ROLLBACK TO s; }
step a_commit { COMMIT; }
step a_rollback { ROLLBACK; }

session b
step b_repeatable { BEGIN ISOLATION LEVEL REPEATABLE READ; SELECT FROM moved LIMIT 0; }
step b_serializable { BEGIN ISOLATION LEVEL SERIALIZABLE; SELECT FROM moved LIMIT 0; }
step b_5_into_1 { SELECT hierarchy_move(NULL::moved, 5, 'last child', 1); }
step b_5_into_7 { SELECT hierarchy_move(NULL::moved, 5, 'last child', 7); }
step b_5_into_7_by_view { SELECT hierarchy_move(NULL::moved_view, 5, 'last child', 7); }
step b_5_to_roots { SELECT hierarchy_move(NULL::moved, 5, 'last child'); }
step b_5_after_2 { SELECT hierarchy_move(NULL::moved, 5, 'after', 2); }
step b_3_into_4 { SELECT hierarchy_move(NULL::moved, 3, 'last child', 4); }
step b_4_before_3 { SELECT hierarchy_move(NULL::moved, 4, 'before', 3); }
step b_7_into_5 { SELECT hierarchy_move(NULL::moved, 7, 'last child', 5); }
step b_commit { COMMIT; }
step b_lists
{
    SELECT string_agg(list, ' | ' ORDER BY parent_id NULLS FIRST) AS lists, sum(ties) AS ties
    FROM (SELECT parent_id, concat(parent_id, ': ', string_agg(id::text, ' ' ORDER BY position)) AS list,
                 count(*) - count(DISTINCT position) AS ties
          FROM moved GROUP BY parent_id) AS t;
}

# Two appends to one parent, to an empty one, to the roots, and through a view; two moves to one gap
permutation a_4_into_1 b_5_into_1 a_commit b_lists
permutation a_4_into_7 b_5_into_7 a_commit b_lists
permutation a_4_to_roots b_5_to_roots a_commit b_lists
permutation a_4_into_7 b_5_into_7_by_view a_commit b_lists
permutation a_4_after_2 b_5_after_2 a_commit b_lists

# Two halves of a cycle
permutation a_2_into_5 b_3_into_4 a_commit b_lists
permutation a_2_into_5 b_3_into_4 a_rollback b_lists
permutation a_savepoint a_2_into_5 b_3_into_4 a_undo a_commit b_lists

# A move follows a target, or its own row, that has been moved meanwhile.
permutation a_3_into_7 b_4_before_3 a_commit b_lists
permutation a_4_into_7 b_4_before_3 a_commit b_lists

# A snapshot that is older than the lock, with a wait and without
permutation b_repeatable a_4_into_7 b_5_into_7 a_commit b_commit b_lists
permutation b_repeatable a_4_to_roots a_commit b_5_to_roots b_commit b_lists
permutation b_repeatable a_2_into_5 a_commit b_3_into_4 b_commit b_lists
permutation b_serializable a_4_into_1 a_commit b_5_into_1 b_commit b_lists
permutation b_serializable a_2_into_5 b_3_into_4 a_commit b_commit b_lists

# It does no harm if the other move is undone, or only reorders the ancestors.
permutation b_repeatable a_4_into_7 b_5_into_7 a_rollback b_commit b_lists
permutation b_repeatable a_3_first a_commit b_7_into_5 b_commit b_lists

# Nobody waits for a move in other lists, even under the same ancestors, nor for an ancestor's writer.
permutation a_7_into_3 a_note_1 b_4_before_3 a_commit b_lists
permutation a_3_first b_7_into_5 a_commit b_lists

# A plain write takes the row away, or a sibling that was to make room.
permutation a_update_5 b_5_into_1 a_commit b_lists
permutation a_delete_5 b_5_into_1 a_commit b_lists
permutation a_update_3 b_5_after_2 a_commit b_lists

# A transaction that has locked the table does not deadlock with a move that waits for it.
permutation a_lock b_5_into_1 a_4_into_1 a_commit b_lists
