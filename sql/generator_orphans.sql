-- Rows that the roots do not reach.
\i test/include/generator_setup.sql

-- B has a missing parent; X is an island of one row and U, V, W one of three.
CREATE TABLE g AS SELECT * FROM edges('A >B B>C X>X W>U U>V V>W');
SELECT policy, outline(format($$'g', orphans => %L, cycles => 'breakup'$$, policy))
FROM unnest(ARRAY['ignore', 'error', 'root', 'adopt']) AS policy;

-- A generated root has the island's key and nothing else.
SELECT * FROM hierarchy('SELECT node_id AS id, parent_id AS up, 1 AS one FROM g', 'id', 'up',
                        orphans => 'root', cycles => 'breakup')
    AS (node_id text, parent_id text, id text, up text, one integer, hierarchy_path text[]);
SELECT node, hierarchy_level FROM hierarchy(NULL::g, orphans => 'root', cycles => 'breakup')
WHERE hierarchy_rank > 7;

-- An island is a cycle.
SELECT outline($$'g', orphans => 'root'$$);
SELECT outline($$'g', orphans => 'adopt', multiple_parents => 'allowed'$$);

-- After a filter
SELECT outline($$'SELECT * FROM staff WHERE id <> 5', 'id', 'boss'$$);
SELECT outline($$'SELECT * FROM staff WHERE id <> 5', 'id', 'boss', orphans => 'root'$$);
SELECT outline($$'SELECT * FROM staff WHERE id <> 5', 'id', 'boss', orphans => 'adopt'$$);
SELECT outline($$'staff', 'id', 'boss', orphans => 'error'$$);

-- Orphans' trees hold orphans only, and follow the regular trees in sibling order.
SELECT outline($$'staff', 'id', 'boss', 'id = 5', orphans => 'root'$$);
SELECT outline($$'edges(''M N N>O ?>A ?>Z B>B C>C'')', siblings_order_by => 'node_id DESC',
                 orphans => 'root', cycles => 'breakup'$$);

-- The last root adopts, after its own children; with no root, nobody does.
SELECT outline($$'edges(''M N N>O ?>A A>B'')', orphans => 'adopt'$$);
SELECT outline($$'edges(''?>A A>B'')', start_where => 'false', orphans => 'adopt'$$);

-- The island Y, Z leads into the cycle A, B, which is therefore none; C only hangs from it.
SELECT outline($$'edges(''R A>B B>A Y>Z Z>Y Z>A B>C'')', orphans => 'root', cycles => 'breakup'$$);

-- The policy on multiple parents holds among orphans too.
SELECT outline($$'edges(''R ?>A ?>B A>C B>C'')', orphans => 'root'$$);

SELECT outline($$'staff', 'id', 'boss', 'boss = 1', orphans => 'error'$$);
SELECT outline($$'SELECT i, 0 AS p FROM generate_series(1, 99) i', 'i', 'p', 'i = 1', orphans => 'error'$$);

\i test/include/generator_teardown.sql
