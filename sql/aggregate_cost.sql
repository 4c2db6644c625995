-- What the aggregate navigators cost, counted in calls and in memory.
\i test/include/ternary.sql
SET jit = off;
CREATE TEMPORARY TABLE tree AS SELECT * FROM pg_temp.ternary(1093);
CREATE TEMPORARY TABLE sales AS SELECT i % 1100 AS seller FROM generate_series(1, 2200) i;
ANALYZE tree, sales;
CREATE FUNCTION pg_temp.chain(n integer)
RETURNS TABLE (id integer, hierarchy_rank integer, hierarchy_tree_size integer,
               hierarchy_parent_rank integer, hierarchy_level integer)
LANGUAGE sql STABLE AS 'SELECT i, i, n - i + 1, i - 1, i FROM generate_series(1, n) i';

CREATE TEMPORARY SEQUENCE calls;
CREATE FUNCTION pg_temp.counted(n int) RETURNS int LANGUAGE plpgsql
    AS $$BEGIN PERFORM nextval('calls'); RETURN n; END$$;
CREATE FUNCTION pg_temp.quietly_counted(n int) RETURNS int LANGUAGE plpgsql STABLE
    AS $$BEGIN RETURN pg_temp.counted(n); END$$;
CREATE FUNCTION pg_temp.add(int, int) RETURNS int LANGUAGE sql RETURN pg_temp.counted($1 + $2);
CREATE AGGREGATE pg_temp.in_turn(int) (sfunc = pg_temp.add, stype = int, initcond = 0);
CREATE AGGREGATE pg_temp.in_parts(int) (
    sfunc = pg_temp.add, stype = int, combinefunc = pg_temp.add, initcond = 0);

CREATE FUNCTION pg_temp.calls(call text) RETURNS bigint LANGUAGE plpgsql AS $$
DECLARE
    before bigint := nextval('calls');
BEGIN
    EXECUTE format('SELECT count(m) FROM hierarchy_%s AS t(m text)', call);
    RETURN nextval('calls') - before - 1;
END $$;

-- The 1093 nodes are evaluated once, whatever the join
SELECT join_on, with_total, pg_temp.calls(format(
    $$descendants_aggregate('SELECT * FROM tree WHERE pg_temp.counted(node_id) > 0',
                            'count(*) AS m', 'node_id < 9', 'TABLE sales LIMIT 9', %L, with_total => %L)$$,
    join_on, with_total))
FROM unnest('{seller = node_id, seller < node_id}'::text[]) join_on, unnest('{f, t}'::bool[]) with_total;
SELECT pg_temp.calls($$ancestors_aggregate('SELECT * FROM tree WHERE pg_temp.counted(node_id) > 0',
                                           'count(*) AS m', 'true')$$);

-- So are the 3 facts, even where a nested loop would rather read them again
SET enable_material = off;
SELECT join_on, with_total, pg_temp.calls(format(
    $$descendants_aggregate('tree', 'array_agg(seller) AS m', NULL,
                            'SELECT pg_temp.counted(i) AS seller FROM generate_series(1, 3) i',
                            %L, with_total => %L)$$, join_on, with_total))
FROM unnest('{seller = node_id, seller < node_id}'::text[]) join_on, unnest('{f, t}'::bool[]) with_total;
RESET enable_material;

-- An equality is hashed: each of the 2200 facts, or of their 1100 groups, has its key computed a few
-- times, not once a node
SET enable_mergejoin = off;
SELECT with_total, pg_temp.calls(format(
    $$descendants_aggregate('tree', 'count(*) AS m', NULL, 'sales', 'node_id = pg_temp.quietly_counted(seller)',
                            with_total => %L)$$, with_total)) BETWEEN 1100 AND 3 * 2200 AS is_hashed
FROM unnest('{f, t}'::bool[]) with_total;
RESET enable_mergejoin;

-- With a combine function, a call for each node and each edge, whatever the depth. Without one,
-- only the selected subtrees: node 5 has 121 nodes. Down a path, a call for each node on it.
SELECT call, pg_temp.calls(call) FROM unnest(ARRAY[
    $$descendants_aggregate('tree', 'pg_temp.in_parts(1) AS m')$$,
    $$descendants_aggregate('pg_temp.chain(1093)', 'pg_temp.in_parts(1) AS m')$$,
    $$descendants_aggregate('tree', 'pg_temp.in_parts(1) AS m', 'node_id = 5')$$,
    $$descendants_aggregate('tree', 'pg_temp.in_turn(1) AS m', 'node_id = 5')$$,
    $$descendants_aggregate('tree', 'pg_temp.in_turn(1) AS m', 'node_id = 5', 'sales', 'seller = node_id')$$,
    $$descendants_aggregate('tree', 'pg_temp.in_turn(1) AS m', 'false')$$,
    $$ancestors_aggregate('pg_temp.chain(1093)', 'pg_temp.in_turn(1) AS m')$$,
    $$ancestors_aggregate('tree', 'pg_temp.in_turn(1) AS m', NULL, 'node_id = 1093')$$,
    $$ancestors_aggregate('tree', 'pg_temp.in_turn(1 ORDER BY node_id) AS m', NULL, 'node_id = 1093')$$]) call;

-- Chains 1,000,000 deep, against closed forms
SELECT count(*), bool_and(sum = (1000000 + id) * (1000001 - id) / 2) AS sum,
       bool_and(kinds = 500000 - id / 2 + 1) AS kinds
FROM hierarchy_descendants_aggregate('pg_temp.chain(1000000)',
    'sum(id::bigint) AS sum, count(DISTINCT id / 2) AS kinds') AS t(id bigint, sum numeric, kinds bigint);
SELECT count(*), bool_and(sum = id * (id + 1) / 2) AS sum, bool_and(kinds = id / 2 + 1) AS kinds,
       bool_and(n = id AND min = 1 AND max = id AND avg * 2 = id + 1) AS others,
       bool_and(product = 1 - id % 2 * 2) AS product
FROM hierarchy_ancestors_aggregate('pg_temp.chain(1000000)',
    'sum(id::bigint) AS sum, count(DISTINCT id / 2) AS kinds, count(*) AS n, min(id) AS min,
     max(id) AS max, avg(id::float8) AS avg, product(-1) AS product')
    AS t(id bigint, sum numeric, kinds bigint, n bigint, min int, max int, avg float8, product numeric);

-- A list for one node of a long chain
SELECT length(m) FROM hierarchy_descendants_aggregate('pg_temp.chain(100000)',
    $$string_agg('x', '') AS m$$, 'id = 1') AS t(m text);
SELECT length(m) FROM hierarchy_ancestors_aggregate('pg_temp.chain(100000)',
    $$string_agg('x', '') AS m$$, NULL, 'id = 100000') AS t(m text);

-- For all of them it is quadratic, and can be cancelled
\set VERBOSITY sqlstate
SET statement_timeout = '300ms';
SELECT max(length(m)) FROM hierarchy_descendants_aggregate('pg_temp.chain(100000)',
    $$string_agg('x', '') AS m$$) AS t(m text);
SELECT max(length(m)) FROM hierarchy_ancestors_aggregate('pg_temp.chain(100000)',
    $$string_agg('x', '') AS m$$) AS t(m text);
SELECT max(m) FROM hierarchy_descendants_aggregate('pg_temp.chain(100000)',
    'mode() WITHIN GROUP (ORDER BY id) AS m') AS t(m int);
RESET statement_timeout;

-- Facts stream past a measure that combines. Those that must be held count against the limit.
SET hierarchy.max_memory = '2MB';
\set many 'SELECT i % 1000 + 1 AS seller, i * 1.0 AS amount FROM generate_series(1, 300000) i'
SELECT * FROM hierarchy_descendants_aggregate('tree', 'sum(amount) AS m', 'node_id = 1', :'many',
    'seller = node_id') AS t(m numeric);
SELECT * FROM hierarchy_descendants_aggregate('tree', 'sum(DISTINCT amount) AS m', 'node_id = 1', :'many',
    'seller = node_id') AS t(m numeric);

-- States that are done with are freed: each of these holds 10 kB, and all would take 11 MB. The function
-- is not in SQL, since pgaudit keeps a copy of the arguments of each call of such a one.
SET hierarchy.max_memory = '4MB';
CREATE FUNCTION pg_temp.keep(text, text) RETURNS text LANGUAGE plpgsql
    AS $$BEGIN RETURN repeat('x', 10000); END$$;
CREATE AGGREGATE pg_temp.wide(text) (
    sfunc = pg_temp.keep, stype = text, combinefunc = text_larger, finalfunc = length);
SELECT sum(m) FROM hierarchy_descendants_aggregate('tree', $$pg_temp.wide('') AS m$$, with_total => true)
    AS t(m int);
SELECT sum(m) FROM hierarchy_ancestors_aggregate('tree', $$pg_temp.wide('') AS m$$) AS t(m int);
\set VERBOSITY default

DROP TABLE tree, sales;
