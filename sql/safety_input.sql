-- Whatever the arguments, the column list or the stored columns hold, a call gives an answer or an
-- error with a SQLSTATE of its own: never an internal error, and never a crash.
\i test/include/safety_setup.sql
\i test/include/safety_arguments.sql
-- TEST_SCALE=0.1 tries a tenth of the cases, and 10 ten times as many random ones.
\set scale `echo "${TEST_SCALE:-1}"`
SET client_min_messages = error;
SET hierarchy.max_rows = 10000;

-- The statement and its error, if that is an internal or a false one, or else whether it failed.
CREATE FUNCTION verdict(statement text) RETURNS text LANGUAGE plpgsql AS $$
BEGIN
    EXECUTE statement;
    RETURN 'answers';
EXCEPTION
    WHEN internal_error OR system_error THEN RETURN SQLERRM || ' IN ' || statement;
    WHEN OTHERS THEN RETURN CASE WHEN SQLERRM ~ 'changed during the call' THEN SQLERRM || ' IN ' || statement
                                 ELSE 'errors' END;
END $$;
SELECT verdict($$DO 'BEGIN RAISE internal_error; END'$$);

-- Every verdict that occurs. Both kinds must, or the statements are not reaching far.
CREATE FUNCTION verdicts(statements text[]) RETURNS text LANGUAGE sql RETURN
    (SELECT string_agg(DISTINCT verdict, E'\n') FROM unnest(statements) AS statement, verdict(statement));

-- Each function works with its usual arguments.
SELECT count(*), verdicts(array_agg(call(oid, '{}'))) FROM functions;

-- Each bad value in each argument of its type
SELECT verdicts(array_agg(call(function, jsonb_build_object(name, value))))
FROM arguments JOIN bad_values USING (type)
WHERE draw(1000, function_name, name, value) < 1000 * :scale;

-- Each column as each type
SELECT verdicts(array_agg(call(oid, options, format('%I %s', name, type))))
FROM functions,
     unnest('{node_id, name, hierarchy_rank, hierarchy_is_leaf, hierarchy_path, valid_from, start_id, n}'::text[]) AS name,
     types, LATERAL (SELECT CASE name WHEN 'valid_from' THEN '{"period": "''since, until''"}' ELSE '{}' END::jsonb) AS o(options)
WHERE takes_list AND draw(1000, function_name, name, type) < 1000 * :scale;

-- Values of each type, wherever one can go
SELECT verdicts(array_agg(format(template, value, format('SELECT *, %s AS v FROM tree', value))))
FROM types, (VALUES
    ($$SELECT * FROM hierarchy(%2$L, 'v', 'v', 'node_id = 1', depth => 1, cycles => 'breakup') AS (hierarchy_path text)$$),
    ($$SELECT * FROM hierarchy(%2$L, 'v', 'v', 'node_id = 1', load => 'incremental') AS (node_id text)$$),
    ($$SELECT * FROM hierarchy(%2$L, 'node_id, v', 'parent_id, v', load => 'incremental') AS (node_id text)$$),
    ($$SELECT * FROM hierarchy(%2$L, siblings_order_by => 'v') AS (v text)$$),
    ($$SELECT * FROM hierarchy(%2$L, period => 'v') AS (valid_from text)$$),
    ($$SELECT * FROM hierarchy(%2$L, period => 'v, v', valid_at => %1$s) AS (valid_from text)$$),
    ($$SELECT * FROM hierarchy(%2$L, levels => 'v, name') AS (hierarchy_path text)$$),
    ($$SELECT * FROM hierarchy(%1$s)$$),
    ($$SELECT * FROM hierarchy('$1', params => ROW(%1$s)) AS (node_id text)$$),
    ($$SELECT * FROM hierarchy_graph(%2$L, 'v', 'v', 'node_id IS NOT NULL') AS (node_id text)$$),
    ($$SELECT * FROM hierarchy_graph(%2$L, 'node_id, v', 'parent_id, v', 'v IS NULL', %2$L) AS (node_id text)$$),
    ($$SELECT * FROM hierarchy_draw(hierarchy_graph_query('edges', nodes => %2$L), 'v', 'dot')$$),
    ($$SELECT * FROM hierarchy_draw(format('SELECT name, hierarchy_rank, v AS hierarchy_parent_ranks FROM (%%s) t', %2$L), 'name', 'dot')$$),
    ($$SELECT * FROM hierarchy_check(%2$L, 'v', 'v')$$),
    ($$SELECT * FROM hierarchy_draw(hierarchy_query(%2$L), 'v')$$),
    ($$SELECT * FROM hierarchy_draw(hierarchy_query('edges', start_where => '$1 IS NULL', params => ROW(%1$s)))$$),
    ($$SELECT hierarchy_json(%2$L)$$),
    ($$SELECT * FROM hierarchy_descendants_aggregate(%2$L, 'count(DISTINCT v) AS n') AS (n text)$$),
    ($$SELECT * FROM hierarchy_descendants_aggregate(%2$L, 'count(v) AS n', NULL, 'edges', 'fact.name = node.name') AS (n text)$$),
    ($$SELECT * FROM hierarchy_ancestors_aggregate(%2$L, 'array_agg(v ORDER BY v) AS n') AS (n text)$$),
    ($$SELECT * FROM hierarchy_ancestors_aggregate(%2$L, 'product(v) AS n') AS (n text)$$)) AS t(template)
WHERE draw(1000, template, type) < 1000 * :scale;

-- Arguments at random: most are left out, and of the rest most make sense by themselves.
CREATE FUNCTION pick(name text, type regtype, seed text) RETURNS text LANGUAGE sql STABLE AS $$
    SELECT CASE WHEN draw(8, seed, name, 'bad') > 0
                THEN (SELECT sensible[1 + draw(cardinality(sensible), seed, name)] FROM good_values WHERE argument = name)
                WHEN type = 'text'::regtype AND draw(2, seed, name, 'words') = 0
                THEN (SELECT quote_literal(string_agg(words[1 + draw(cardinality(words), seed, name, i::text)], ' '))
                      FROM words, generate_series(0, draw(5, seed, name)) AS i)
                ELSE (SELECT value FROM bad_values WHERE bad_values.type = pick.type
                      ORDER BY md5(seed || name || value) LIMIT 1) END
$$;
SELECT verdicts(array_agg(call(oid, (
    SELECT coalesce(jsonb_strip_nulls(jsonb_object_agg(name, pick(name, type, function_name || i))), '{}')
    FROM arguments WHERE function = oid AND draw(4, function_name || i, name, 'given') = 0))))
FROM functions, generate_series(1, 300 * :scale) AS i;

-- Stored hierarchies with a few cells overwritten, read whole and through an index
CREATE TABLE corrupt AS SELECT name, node_id, hierarchy_rank, hierarchy_tree_size, hierarchy_parent_rank,
                               hierarchy_level::bigint FROM tree;
CREATE INDEX ON corrupt (hierarchy_rank);
CREATE FUNCTION corrupted(seed text) RETURNS text LANGUAGE plpgsql SET enable_seqscan = off AS $$
DECLARE
    cells CONSTANT bigint[] := '{NULL, -9223372036854775808, -1, 0, 1, 2, 3, 14, 40, 41, 100, 2147483647, 2147483648,
                                 4294967296, 9223372036854775806, 9223372036854775807}';
    result text;
BEGIN
    FOR i IN 0..draw(3, seed) LOOP
        EXECUTE format('UPDATE corrupt SET %s = $1 WHERE node_id = $2',
                       'hierarchy_' || ('{rank, tree_size, parent_rank, level}'::text[])[1 + draw(4, seed, i || 'column')])
        USING cells[1 + draw(16, seed, i || 'cell')], 1 + draw(40, seed, i || 'row');
    END LOOP;
    result := string_agg(DISTINCT CASE WHEN outcome = '22023' THEN outcome WHEN length(outcome) < 5 THEN 'answers'
                                       ELSE outcome || ' IN ' || name || ' WITH ' || seed END, ',')
              FROM calls, outcome(format(template, 'edges', 'corrupt')) WHERE template LIKE '%\%2$L%';
    RAISE USING ERRCODE = 'U0000';
EXCEPTION WHEN SQLSTATE 'U0000' THEN
    RETURN result;
END $$;
SELECT DISTINCT string_to_table(corrupted(i::text), ',') FROM generate_series(1, 300 * :scale) AS i ORDER BY 1;

-- A numeric column must hold whole numbers in the range of bigint.
SELECT rank, outcome(format($$SELECT start_rank FROM hierarchy_descendants(
    'SELECT $1 AS hierarchy_rank, 1.0 AS hierarchy_tree_size, 0 AS hierarchy_parent_rank, 1 AS hierarchy_level',
    params => ROW(%L::numeric)) AS (start_rank bigint)$$, rank))
FROM unnest('{7, 7.000, 7.4, 7.0001, 0.6, -7, NaN, Infinity, 9223372036854775807, 9223372036854775808}'::numeric[]) AS rank;
SELECT hierarchy_json('SELECT 1 AS hierarchy_rank, 1.5 AS hierarchy_tree_size, 0 AS hierarchy_parent_rank, 1 AS hierarchy_level');

SELECT outcome($$SELECT * FROM hierarchy_ancestors_aggregate(
    'SELECT ''NaN''::numeric AS hierarchy_rank, 1 AS hierarchy_tree_size, 0 AS hierarchy_parent_rank, 1 AS hierarchy_level',
    'array_agg(1 ORDER BY hierarchy_level) AS a') AS (a integer[])$$);
SELECT hierarchy_json('SELECT 1.0::float8 AS hierarchy_rank, 1 AS hierarchy_tree_size, 0 AS hierarchy_parent_rank, 1 AS hierarchy_level');

-- Whole numerics give the same answers as integers.
CREATE TABLE decimal_tree AS
SELECT name, node_id, hierarchy_rank::numeric(30, 2), hierarchy_tree_size::numeric, hierarchy_parent_rank::numeric,
       hierarchy_level::numeric
FROM tree;
CREATE INDEX ON decimal_tree (hierarchy_rank);
SET enable_seqscan = off;
SELECT outcomes('edges', 'decimal_tree') = outcomes('%s');
RESET enable_seqscan;

-- A whole row is one sort key, however it is written.
SELECT key, (SELECT string_agg(name, ' ') FROM hierarchy('edges', siblings_order_by => key, depth => 1) AS (name text)),
       (SELECT string_agg(name, ' ')
        FROM hierarchy_descendants(hierarchy_query('edges', siblings_order_by => key, depth => 1), 'node_id = 1') AS (name text))
FROM unnest(ARRAY['edges DESC', 'edges.* DESC', '(edges.*) DESC']) AS key;

-- A label is one expression.
SELECT hierarchy_draw('tree', 'name FROM edges');
SELECT hierarchy_draw('tree', '');
SELECT hierarchy_draw('tree', 'name AS label');
SELECT hierarchy_draw('tree', 'name, amount');
SELECT hierarchy_draw('tree', '*');
SELECT hierarchy_draw('tree', 'count(*)');
SELECT hierarchy_draw('tree', 'missing');

\i test/include/safety_teardown.sql
