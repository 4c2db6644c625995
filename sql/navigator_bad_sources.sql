-- A source that is no hierarchy gets an error that says why.
\i test/include/staff.sql

SELECT * FROM hierarchy_descendants('staff', 'hierarchy_level = 1') AS t(id int);
\echo :LAST_ERROR_SQLSTATE

-- Each row is a rank, a tree size, a parent rank and a level
CREATE FUNCTION pg_temp.flaw(rows text, OUT detail text) LANGUAGE plpgsql AS $$
BEGIN
    PERFORM FROM hierarchy_ancestors(format(
        '(VALUES %s) v(hierarchy_rank, hierarchy_tree_size, hierarchy_parent_rank, hierarchy_level)',
        rows)) AS t(hierarchy_rank bigint);
    detail := 'none';
EXCEPTION WHEN invalid_parameter_value THEN
    GET STACKED DIAGNOSTICS detail = PG_EXCEPTION_DETAIL;
END $$;
\pset format unaligned
SELECT rows, pg_temp.flaw(rows) FROM (VALUES
    ('(1::smallint, 1.0, 0::bigint, 1)'),
    ('(9223372036854775807, 1, 5, 2147483647)'),
    ($$('1', 1, 0, 1)$$),
    ('(1, 1::real, 0, 1)'),
    ('(NULL::int, 1, 0, 1)'),
    ('(1, NULL::int, 0, 1)'),
    ('(1, 1, NULL::int, 1)'),
    ('(1, 1, 0, NULL::int)'),
    ('(0, 1, 0, 1)'),
    ('(1, 0, 0, 1)'),
    ('(2, 9223372036854775807, 0, 1)'),
    ('(1, 1, 1, 1)'),
    ('(1, 1, -1, 1)'),
    ('(1, 1, 0, 0)'),
    ('(1, 1, 0, 4294967297)'),
    ('(1, 1, 0, 1), (1, 1, 0, 1)'),
    ('(1, 2, 0, 1), (2, 2, 1, 2)'),
    ('(1, 2, 0, 1), (2, 1, 0, 1)'),
    ('(1, 1, 0, 1), (2, 1, 1, 2)'),
    ('(1, 2, 0, 1), (2, 1, 1, 3)')) v(rows);
\pset format aligned

-- Without node_id there is no start_id
SELECT * FROM hierarchy_siblings(
    'SELECT hierarchy_rank, hierarchy_tree_size, hierarchy_parent_rank, hierarchy_level FROM chart')
    AS t(start_id int);

-- Through an index, a repeated rank is an error where it is met: as a start node, however narrow
-- the distance, or as a node selected
\i test/include/ternary.sql
CREATE TEMPORARY TABLE damaged AS SELECT * FROM pg_temp.ternary(3000);
INSERT INTO damaged SELECT * FROM damaged WHERE node_id = 2;
CREATE INDEX ON damaged (hierarchy_rank);
ANALYZE damaged;
SET enable_seqscan = off;
SET jit = off;
SELECT * FROM hierarchy_descendants('damaged', 'node_id = 2', 0, 0) AS t(node_id int);
SELECT * FROM hierarchy_siblings('damaged', 'node_id = 2') AS t(node_id int);
SELECT * FROM hierarchy_ancestors('damaged', 'node_id = 5') AS t(node_id int);
SELECT * FROM hierarchy_descendants('damaged', 'node_id = 1', 1, 1) AS t(node_id int);
SELECT * FROM hierarchy_siblings('damaged', 'node_id = 3') AS t(node_id int);

-- Elsewhere it is not read
SELECT * FROM hierarchy_ancestors('damaged', 'node_id = 8') AS t(node_id int);

-- Whatever the numbers, a call ends with rows or with that error
CREATE TEMPORARY TABLE sound AS SELECT * FROM pg_temp.ternary(300);
DO $$
DECLARE
    numbers bigint[] := '{0,1,2,3,70,150,299,2147483647,9223372036854775000}';
    name text;
    number bigint;
    navigator text;
BEGIN
    FOREACH name IN ARRAY '{rank,tree_size,parent_rank,level}'::text[] LOOP
        FOREACH number IN ARRAY numbers LOOP
            CONTINUE WHEN name = 'level' AND number > 2147483647;
            TRUNCATE damaged;
            INSERT INTO damaged TABLE sound;
            EXECUTE format('UPDATE damaged SET hierarchy_%s = $1 WHERE node_id = 3', name) USING number;
            FOREACH navigator IN ARRAY '{descendants,ancestors,siblings}'::text[] LOOP
                FOR start IN 1..9 BY 2 LOOP
                    BEGIN
                        EXECUTE format('SELECT FROM hierarchy_%s(''damaged'', ''node_id = $1'',
                                                                 params => ROW($1)) AS t(node_id int)',
                                       navigator) USING start;
                    EXCEPTION WHEN invalid_parameter_value THEN
                    END;
                END LOOP;
            END LOOP;
        END LOOP;
    END LOOP;
END $$;
