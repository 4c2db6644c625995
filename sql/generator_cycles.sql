-- Cycles that the roots reach.
\i test/include/generator_setup.sql

CREATE TABLE g AS SELECT * FROM edges('A>A A>B Z>X X>Y Y>Z');
SELECT outline($$'g', start_where => 'node_id <> ''B''', cycles => 'breakup'$$);
SELECT outline($$'g', start_where => 'node_id = ''X'''$$);

-- A row that is its own parent
SELECT outline($$'g', start_where => 'node_id = parent_id'$$);
SELECT outline($$'g', start_where => 'node_id = parent_id', cycles => 'breakup'$$);

-- A cycle is never reported as multiple parents, even where those come first.
SELECT policy, outline(format($$'edges(''A A>B A>C B>D C>D A>X X>Y Y>X'')', multiple_parents => %L$$, policy))
FROM unnest(ARRAY['not allowed', 'leaves only', 'allowed']) AS policy;

-- A cycle counts only once the row that closes it is placed.
SELECT outline($$'g', start_where => 'node_id = ''X''', depth => 2$$);
SELECT outline($$'g', start_where => 'node_id = ''X''', depth => 3$$);
SELECT outline($$'edges(''A X>Y Y>X'')'$$);

-- Two cycles that share a node; the path ends with the repeated key.
SELECT * FROM hierarchy('edges(''A A>B B>A B>C C>B'')', cycles => 'breakup')
    AS (hierarchy_path text[], hierarchy_tree_size bigint, hierarchy_is_cycle boolean);

-- Long paths and long keys are cut short in the error.
SELECT outline($$'SELECT i, (i + 999) % 1000 AS p FROM generate_series(0, 999) i', 'i', 'p', 'i = 0'$$);
SELECT outline($$'SELECT repeat(''x'', 999) AS k', 'k', 'k', 'true'$$);

\i test/include/generator_teardown.sql
