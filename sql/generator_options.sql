-- How options are spelt, and which go together.
\i test/include/generator_setup.sql

SELECT spelling, outline(format($$'edges(''A B A>C B>C'')', multiple_parents => %L$$, spelling))
FROM unnest(ARRAY['leaves only', 'LEAVES_ONLY', 'Leaves Only', 'ALLOWED']) AS spelling;

-- NULL means the default, and so does the default written out.
SELECT string_agg(id, ' ') FROM hierarchy('staff', 'id', 'boss',
    NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL) AS (id text);
SELECT string_agg(id, ' ') FROM hierarchy('staff', 'id', 'boss', 'boss IS NULL', 'id', NULL,
    'Not_Allowed', 'IGNORE', 'Error', false, load => 'AUTO') AS (id text);
SELECT failure($$SELECT FROM hierarchy(NULL::text) AS (id text)$$);

-- The order of the arguments is part of the interface.
SELECT DISTINCT proargnames[:pronargs] FROM pg_proc WHERE proname IN ('hierarchy', 'hierarchy_query');

SELECT E'\n' || options || E'\n' ||
       failure(format($$SELECT FROM hierarchy('staff', 'id', 'boss', %s) AS (id text)$$, options))
FROM unnest(ARRAY[
    $$multiple_parents => 'yes'$$,
    $$orphans => ''$$,
    $$cycles => 'break'$$,
    $$load => 'lazy'$$,
    $$period => 'id, boss', period_bounds => '(]'$$,
    $$depth => 1, orphans => 'error'$$,
    $$depth => 1, orphans => 'root'$$,
    $$depth => 1, orphans => 'adopt'$$,
    $$cycles => 'breakup', multiple_parents => 'not allowed'$$,
    $$cycles => 'breakup', multiple_parents => 'leaves only'$$,
    $$spantree => true, multiple_parents => 'leaves only'$$,
    $$spantree => true, cycles => 'error'$$,
    $$spantree => true, orphans => 'root'$$,
    $$spantree => true, period => 'id, boss'$$,
    $$levels => 'name'$$,
    $$valid_at => 1$$,
    $$valid_to => 1$$,
    $$period_bounds => '[)'$$,
    $$period => 'id, boss', valid_at => 1, valid_from => 1$$]) AS options;

-- What is implied may also be said.
SELECT outline($$'staff', 'id', 'boss', spantree => true, multiple_parents => 'allowed',
                 cycles => 'breakup', orphans => 'ignore', depth => 1$$);
SELECT outline($$'staff', 'id', 'boss', spantree => false, orphans => 'root', cycles => 'error'$$);
-- So may a default that has no effect.
SELECT outline($$'staff', 'id', 'boss', period_bounds => '[]'$$);
SELECT outline($$'staff', 'id', 'boss', period => 'int4range(0, id)', valid_at => 0, period_bounds => '[]'$$);

SELECT failure($$SELECT hierarchy_query('staff', 'id', 'boss', depth => 1, orphans => 'root')$$);

-- The row form takes the NULL of a relation's row type.
CREATE TYPE pair AS (node_id integer, parent_id integer);
SELECT failure($$SELECT FROM hierarchy(NULL::pair)$$);
SELECT failure($$SELECT FROM hierarchy(1)$$);
SELECT failure($$SELECT FROM staff, hierarchy(staff, 'id', 'boss')$$);

\i test/include/generator_teardown.sql
