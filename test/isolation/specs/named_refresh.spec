# A refresh against readers, writers, another refresh and a drop. The stored hierarchy is the chain
# 1, 2, 3; in the source, 3 has since moved under 1 and has 4 below it.

setup
{
    CREATE TABLE named_tree (node_id int, parent_id int);
    INSERT INTO named_tree VALUES (1, NULL), (2, 1), (3, 2);
    SELECT FROM hierarchy_create('named_stored', 'named_tree', storage => 'materialized');
    UPDATE named_tree SET parent_id = 1 WHERE node_id = 3;
    INSERT INTO named_tree VALUES (4, 3);
    CREATE FUNCTION named_show(OUT levels text, OUT below_2 bigint) LANGUAGE sql STABLE AS $$
        SELECT string_agg(node_id || ':' || hierarchy_level, ' ' ORDER BY hierarchy_rank),
               (SELECT count(*) FROM named_stored_descendants(2, 1))
        FROM named_stored
    $$;
}

teardown
{
    SET client_min_messages = warning;
    DROP FUNCTION named_show;
    DROP TABLE named_tree CASCADE;
}

session first
step begin { BEGIN; }
step refresh { SELECT FROM hierarchy_refresh('named_stored'); }
step commit { COMMIT; }
step rollback { ROLLBACK; }

session second
step other_begin { BEGIN; }
step other_snapshot { BEGIN ISOLATION LEVEL REPEATABLE READ; SELECT FROM named_tree LIMIT 0; }
step other_refresh { SELECT FROM hierarchy_refresh('named_stored'); }
step other_drop { SELECT FROM hierarchy_drop('named_stored'); }
step other_create { SELECT FROM hierarchy_create('named_stored', 'named_tree', depth => 0, storage => 'materialized'); }
step other_commit { COMMIT; }

session reader
step snapshot { BEGIN ISOLATION LEVEL REPEATABLE READ; SELECT FROM named_tree LIMIT 0; }
step hold { BEGIN; }
step read { SELECT * FROM named_show(); }
step release { COMMIT; }

# Waits between the first node's descendants and the others'.
step slow_read
{
    SELECT start.id, count(*)
    FROM (SELECT id, CASE WHEN id = 2 THEN pg_advisory_xact_lock_shared(1) END
          FROM generate_series(1, 3) AS id OFFSET 0) AS start,
         named_stored_descendants(start.id)
    GROUP BY 1 ORDER BY 1;
}

session writer
step write { BEGIN; INSERT INTO named_tree VALUES (5, 2); }
step stall { BEGIN; SELECT FROM pg_advisory_xact_lock(1); }
step written { COMMIT; }

# Readers neither wait nor are waited for, and see the old rows until the commit.
permutation hold read begin refresh read commit read release
permutation begin refresh read rollback read

# An older snapshot keeps them, even if it has not read them yet, and so does a running statement.
permutation snapshot refresh read release read
permutation stall slow_read refresh written read

# Writers neither wait nor are waited for. Only what they have committed is stored.
permutation write refresh written read refresh read
permutation begin refresh write written commit read

# A second refresh waits, and then reads the source as it is by then.
permutation begin refresh other_refresh write written commit read
permutation begin refresh other_refresh rollback read

# With an older snapshot it fails, and does not bring back older rows.
permutation other_snapshot write written begin refresh other_refresh commit other_commit read

# A drop and a refresh wait for each other. The name may then be another hierarchy's.
permutation begin refresh other_drop commit refresh
permutation other_begin other_drop refresh other_commit
permutation other_begin other_drop refresh other_create write written other_commit read
permutation hold read other_drop read release
