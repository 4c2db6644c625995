# What waits behind a reload or a replacement must still find the chain 1, 2, 3.

setup
{
    CREATE TABLE waited (id int PRIMARY KEY, parent_id int) PARTITION BY RANGE (id);
    CREATE TABLE waited_all PARTITION OF waited DEFAULT;
    INSERT INTO waited VALUES (1, NULL), (2, 1), (3, 2);
    SELECT FROM hierarchy_create('waited_live', 'waited');
    SELECT FROM hierarchy_create('waited_stored', 'waited', storage => 'materialized');
}

teardown
{
    SET client_min_messages = warning;
    DROP TABLE waited CASCADE;
}

session writer
step reload { BEGIN; TRUNCATE waited_all; INSERT INTO waited_all VALUES (1, NULL), (2, 1), (3, 2); }
step replace { BEGIN; SELECT FROM hierarchy_create('waited_live', 'waited', replace => true); }
step widen { BEGIN; SELECT FROM hierarchy_create('waited_live', 'SELECT *, 0 AS more FROM waited', 'id', replace => true); }
step store { BEGIN; SELECT FROM hierarchy_create('waited_live', 'waited', storage => 'materialized', replace => true); }
step widen_stored
{
    BEGIN;
    SELECT FROM hierarchy_create('waited_stored', 'SELECT *, 0 AS more FROM waited', 'id', storage => 'materialized', replace => true);
}
step commit { COMMIT; }

session reader
step refresh { SELECT FROM hierarchy_refresh('waited_stored'); }
step create { SELECT FROM hierarchy_create('waited_stored', 'waited', storage => 'materialized', replace => true); }
step stored { SELECT count(*) FROM waited_stored; }
step typed { SELECT count(id) FROM waited_live_descendants(1); }
step typed_stored { SELECT count(id) FROM waited_stored_descendants((SELECT 1)); }
step snapshot { BEGIN ISOLATION LEVEL REPEATABLE READ; SELECT; }
step release { COMMIT; }

permutation reload refresh commit stored reload create commit stored

# A snapshot from before the reload cannot see the rows, so nothing is stored.
permutation snapshot reload commit refresh release snapshot reload commit create release stored
permutation snapshot refresh create release stored

# The hierarchy's view stays in place if its columns do, and is otherwise made anew.
permutation replace typed commit store typed commit
permutation widen typed commit widen_stored typed_stored commit
