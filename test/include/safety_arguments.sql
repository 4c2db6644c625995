\set ECHO none
-- The functions that read a source and their arguments, from the catalogs so that none is
-- forgotten, and values to try in them. A value is the text of an SQL expression.

-- A whole number in [0, bound) that looks random and is the same on every server.
CREATE FUNCTION draw(bound integer, VARIADIC seed text[]) RETURNS integer
LANGUAGE sql IMMUTABLE RETURN ('x' || left(md5(seed::text), 7))::bit(28)::integer % bound;

-- So that moves leave the other functions' source alone
CREATE TABLE movable AS SELECT *, amount AS position FROM edges;

CREATE TABLE functions AS
SELECT oid, proname::text AS function_name, prorettype = 'record'::regtype AND proargmodes IS NULL AS takes_list
FROM pg_proc
WHERE probin LIKE '%hierarchy' AND proargnames[1] = 'source';

CREATE TABLE arguments AS
SELECT oid AS function, function_name, proargnames[i + 1] AS name, proargtypes[i]::regtype AS type
FROM functions JOIN pg_proc USING (oid), generate_series(0, pronargs - 1) AS i;

-- A statement that calls the function with these arguments, and sensible ones where they are needed.
CREATE FUNCTION call(function oid, given jsonb, list text DEFAULT 'name text') RETURNS text
LANGUAGE sql STABLE AS $$
    SELECT format('SELECT t::text FROM (SELECT * FROM %s(%s) %s OFFSET 0) AS t', functions.function_name,
                  string_agg(quote_ident(name) || ' => ' || coalesce(given ->> name, CASE
                      WHEN name = 'source' AND functions.function_name = 'hierarchy_move' THEN 'NULL::movable'
                      WHEN name = 'place' THEN '''after'''
                      WHEN name = 'target' THEN CASE type WHEN 'text'::regtype THEN '''3''' ELSE '3' END
                      WHEN type = 'anyelement'::regtype THEN 'NULL::edges'
                      WHEN name = 'source' AND functions.function_name ~ '^hierarchy(_graph)?(_query|_check)?$' THEN '''edges'''
                      WHEN name = 'source' THEN '''tree'''
                      WHEN name = 'nodes' THEN '''edges'''
                      WHEN type = 'anycompatible'::regtype THEN '2'
                      WHEN name = 'formulas' THEN '''1 AS n'''
                      WHEN name = 'measures' THEN '''count(*) AS n'''
                      WHEN name = 'join_on' AND given ? 'join_source' THEN '''true'''
                      WHEN name = 'join_source' AND given ? 'join_on' THEN '''edges'''
                      WHEN name = 'period' AND given ?| '{valid_from, valid_to, valid_at, period_bounds}'
                          THEN '''since, until''' END), ', '),
                  CASE WHEN takes_list THEN 'AS (' || list || ')' END)
    FROM functions JOIN arguments ON arguments.function = oid
    WHERE oid = call.function
    GROUP BY functions.function_name, takes_list
$$;

CREATE TYPE mood AS ENUM ('calm');
CREATE DOMAIN positive AS integer NOT NULL CHECK (VALUE > 1);
CREATE DOMAIN numbers AS integer[];
CREATE DOMAIN edge AS edges;
CREATE TABLE types (type text, value text);
INSERT INTO types
SELECT type, format('%L::%s', value, type) FROM (VALUES
    ('boolean', 't'), ('smallint', '-32768'), ('bigint', '9223372036854775807'), ('numeric', 'NaN'),
    ('numeric(1)', '1'), ('real', '-Infinity'), ('money', '1'), ('"char"', 'x'), ('name', 'x'), ('char(1)', ''),
    ('text', NULL), ('bytea', '\x00'), ('bit(3)', '101'), ('date', 'infinity'), ('interval', '-1 day'),
    ('timetz', '24:00+00'), ('uuid', repeat('0', 32)), ('json', '{}'), ('jsonb', '[]'), ('point', '(0,0)'),
    ('inet', '::/0'), ('macaddr', '00:00:00:00:00:00'), ('xid', '3'), ('tid', '(0,1)'), ('regclass', 'edges'),
    ('tsvector', 'a'), ('int4range', 'empty'), ('daterange', '(,)'), ('int4multirange', '{}'),
    ('integer[]', '{{1},{NULL}}'), ('text[]', '{}'), ('json[]', '{1}'), ('int2vector', '1 2'), ('oidvector', ''),
    ('mood', 'calm'), ('positive', '2'), ('numbers', '{1}'), ('edges', '(,,,,,)'), ('edges[]', '{NULL}'),
    ('edge', '(1,,,,,)'), ('void', ''), ('cstring', 'x'), ('record', NULL), ('record[]', NULL),
    ('unknown', 'x')) AS t(type, value);
INSERT INTO types VALUES
    ('aclitem', 'makeaclitem(0, 10, ''SELECT'', false)'), ('pg_node_tree', 'NULL'), ('anyarray', 'ROW()'),
    ('internal', 'ROW(1, point(0, 0))'), ('trigger', 'ARRAY[ROW(1, 2), ROW(''a''::text)]'),
    ('varchar(1)', 'ARRAY[ROW(1, ''a''::text)]'), ('pg_lsn', '(SELECT most_common_vals FROM pg_stats WHERE false)');

CREATE TABLE bad_values (type regtype, value text);
INSERT INTO bad_values
SELECT 'text'::regtype, quote_nullable(value) FROM unnest(ARRAY[
    NULL, '', ' ', ';', ',', '(', ')', '()', '*', '.', '''', '"', '""', '$$', '\', '/*', '--', '/* */', 'é', 'NULL',
    'DEFAULT', '0', '1', '-1', '99', '1.5', '1e999999', '''x''', 'true', '$0', '$1', '$2147483647', 'a.b.c.d.e',
    'missing', 'name,', 'name, name', 'name AS x', 'name x', 'edges.*', 'edges', 'tree', 'ctid', 'tableoid, xmin',
    '(edges).*', 'ROW()', 'ROW(name).*', 'ARRAY[]', 'name DESC NULLS', 'name USING =', 'name USING OPERATOR(pg_catalog.<)',
    'name COLLATE "C"', 'U&"\006Eame"', 'U&''!0061'' UESCAPE ''!''', 'count(*)', 'count(*) AS n, count(*) AS n',
    'count(*) OVER () AS n', 'count(*) + 1 AS n', 'sum(sum(amount)) AS name', 'grouping(name) AS name',
    '(SELECT max(amount)) AS name', 'max((SELECT name)) AS name', 'product() AS name', 'product(*) AS name',
    'rank(1, 2) WITHIN GROUP (ORDER BY name) AS name', 'generate_series(1, 2)', '(SELECT 1 UNION SELECT 2)',
    'EXISTS (TABLE edges)', 'random() < 2', '1 / 0', 'CURRENT OF c', 'SELECT', 'SELECT FROM edges', 'VALUES (1)',
    'SELECT node_id, node_id, parent_id, name, name FROM edges', 'SELECT *, * FROM tree', 'TABLE edges LIMIT 0',
    'SELECT NULL AS node_id, NULL AS parent_id, NULL AS name', 'SELECT * FROM tree WHERE false', 'edges, tree',
    'edges JOIN tree USING (name)', 'edges NATURAL FULL JOIN tree', '(edges NATURAL JOIN tree) AS j', 'ONLY edges',
    'edges AS e(a, b)', 'tree AS node', 'edges TABLESAMPLE system (100)', 'LATERAL (TABLE tree) AS t',
    'ROWS FROM (abs(1), abs(2)) WITH ORDINALITY', 'edges_parent_id_idx', 'mood', 'pg_catalog.pg_class', 'pg_temp.x',
    'SELECT name FROM edges GROUP BY ROLLUP (name)', repeat('x', 300), repeat('(', 20000),
    repeat('1, ', 1700) || '1']) AS value
UNION ALL SELECT 'integer', value || '::integer' FROM unnest('{NULL, 0, 1, (-1), 2147483647, (-2147483647), (-2147483648)}'::text[]) AS value
UNION ALL SELECT 'boolean', unnest('{NULL, true, false}'::text[])
UNION ALL SELECT '"any"', value FROM types
UNION ALL SELECT 'anycompatible', value FROM types
UNION ALL SELECT 'jsonb', quote_nullable(value) FROM unnest(ARRAY[
    NULL, 'null', '1', '[]', '{}', '{"": null}', '{"1": -1}', '{"1": 0.5}', '{"1": 1e999}', '{"1": "1"}', '{"1": {}}']) AS value
UNION ALL SELECT 'anyelement', 'NULL::' || type FROM types
UNION ALL SELECT 'record', unnest(ARRAY['NULL', 'ROW()', 'ROW(NULL)', 'ROW(ROW(ROW()))', 'NULL::edges', '(SELECT e FROM edges e LIMIT 1)'])
UNION ALL SELECT 'record', format('ROW(%s)', value) FROM types;

CREATE TABLE good_values (argument text, sensible text[]);
INSERT INTO good_values
SELECT unnest(names), (SELECT array_agg(CASE WHEN is_text THEN quote_literal(value) ELSE value END) FROM unnest(choices) AS value)
FROM (VALUES
    ('{node_id, node_key}'::text[], true, ARRAY['node_id', 'node_id % 9', 'nullif(amount, 0)', 'node_id::numeric']),
    ('{parent_id}', true, ARRAY['parent_id', 'amount', 'node_id', 'node_id + 1', 'NULL::bigint']),
    ('{key, after, ancestor, target}', false, ARRAY['1', '7', '99']),
    ('{place}', true, ARRAY['before', 'first child', 'last child']),
    ('{position_column}', true, ARRAY['amount', 'position']),
    ('{nodes}', true, ARRAY['tree', 'SELECT * FROM edges WHERE amount > 1']),
    ('{edge_list}', false, ARRAY['true', 'false']),
    ('{path}', true, ARRAY['ARRAY[amount, parent_id, node_id]', 'ARRAY[name]', 'NULL::date[]']),
    ('{group_by}', true, ARRAY['node.amount AS g', 'node.since, node.amount % 2', 'NULL AS g']),
    ('{formulas}', true, ARRAY['concat(parent.x, name)::text AS x', 'sum(child.amount) AS x, parent.x AS y']),
    ('{expanded}', true, ARRAY['{"1": 2, "3": 0}', '{"2": null}']),
    ('{start_where, node_where, show_where, match_where, only_where, stop_where}', true, ARRAY['true', 'false', 'NULL', 'amount = 2', 'node_id = 1', 'node_id = $1']),
    ('{siblings_order_by}', true, ARRAY['name DESC', 'amount, since', '1', 'NULL::text']),
    ('{depth, distance_from, distance_to, siblings_limit}', false, ARRAY['-2147483648', '-2', '0', '1', '3', '2147483647']),
    ('{multiple_parents}', true, ARRAY['allowed', 'leaves only']),
    ('{orphans}', true, ARRAY['ignore', 'error', 'root', 'adopt']),
    ('{cycles}', true, ARRAY['breakup']),
    ('{spantree, distinct_nodes, with_subtotal, with_balance, with_not_matched, with_total}',
     false, ARRAY['true', 'false']),
    ('{period}', true, ARRAY['since, until', 'until, since', 'daterange(since, until)', 'NULL::date, since']),
    ('{valid_from, valid_to}', true, ARRAY['2020-01-20', 'infinity', '-infinity']),
    ('{levels}', true, ARRAY['amount', 'amount, parent_id, name']),
    ('{load}', true, ARRAY['bulk', 'incremental']),
    ('{params}', false, ARRAY['ROW(2)', 'ROW(''2'')', 'ROW(NULL)']),
    ('{measures}', true, ARRAY['avg(node.amount) AS name', 'count(DISTINCT node.amount) AS name',
                               'string_agg(node.name, '''' ORDER BY node.since) AS name', 'product(node.amount) AS name',
                               'mode() WITHIN GROUP (ORDER BY node.amount) FILTER (WHERE false) AS name']),
    ('{join_on}', true, ARRAY['fact.amount = node.node_id', 'fact.amount > node.node_id', 'NULL']),
    ('{label, columns}', true, ARRAY['name', 'NULL', 'tree']),
    ('{format}', true, ARRAY['dot', 'mermaid'])) AS t(names, is_text, choices);

CREATE TABLE words AS
SELECT string_to_array('name node_id parent_id amount edges tree node fact . , , ( ( ) ) [ ] * = + :: $1 1 ''a'' NULL '
                       'AS AS SELECT FROM WHERE TABLE VALUES WITH UNION ORDER BY DESC USING NULLS FIRST DISTINCT ALL '
                       'count( FILTER OVER ROW text INTO FOR UPDATE ; -- /* */', ' ') AS words;

\set ECHO all
