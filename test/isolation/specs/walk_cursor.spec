# No lock keeps a schema from being renamed under an open cursor. The walk must go on in the table
# that it began in, which has 501 rows, and not in the one of 101 that now has its name.

setup
{
    CREATE SCHEMA live;
    CREATE SCHEMA staged;
    CREATE TABLE live.star (node_id int PRIMARY KEY, parent_id int, UNIQUE (parent_id, node_id));
    CREATE TABLE staged.star (LIKE live.star INCLUDING ALL);
    INSERT INTO live.star SELECT i, CASE WHEN i > 0 THEN 0 END FROM generate_series(0, 500) AS i;
    INSERT INTO staged.star SELECT * FROM live.star WHERE node_id <= 100;
    ANALYZE live.star, staged.star;
}

teardown
{
    DROP TABLE live.star, staged.star;
    DROP SCHEMA live, staged;
}

session reader
step open
{
    BEGIN;
    DECLARE walk NO SCROLL CURSOR FOR SELECT (node).node_id FROM hierarchy_descendants(NULL::live.star, 0);
    FETCH 2 FROM walk;
}
step last_row { MOVE 498 FROM walk; FETCH ALL FROM walk; }
step commit { COMMIT; }

session writer
step swap
{
    ALTER SCHEMA live RENAME TO retired;
    ALTER SCHEMA staged RENAME TO live;
    ALTER SCHEMA retired RENAME TO staged;
}

permutation open swap last_row commit
