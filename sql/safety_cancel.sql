-- A cancel ends each phase of each function with 57014, and the session goes on.
-- `make bench-cancel` measures how soon.
\i test/include/safety_setup.sql

SELECT outcomes('%s') AS answers \gset
\echo :answers

-- While the source is planned, and while it is read
SELECT outcomes($$SELECT * FROM %s WHERE cancel('', true) = ''$$);
SELECT outcomes($$SELECT * FROM %s WHERE cancel('', node_id = 20) = ''$$);
SELECT outcome($$EXPLAIN SELECT * FROM hierarchy('edges', start_where => 'cancel(name, true) = cancel('''', true)')
                 AS (name text)$$);

-- The later phases call a user's code too: these are a type, a domain and an aggregate that send
-- the cancel from the step that safety.cancel_in names.
CREATE FUNCTION step(name text) RETURNS boolean LANGUAGE sql STABLE
RETURN cancel('', current_setting('safety.cancel_in') = name) = '';

CREATE TYPE key AS (n integer);
CREATE FUNCTION key_compare(a key, b key) RETURNS integer LANGUAGE sql IMMUTABLE STRICT
RETURN CASE WHEN step('compare') THEN btint4cmp(a.n, b.n) END;
CREATE FUNCTION key_less(a key, b key) RETURNS boolean LANGUAGE sql IMMUTABLE STRICT RETURN key_compare(a, b) < 0;
CREATE FUNCTION key_equal(a key, b key) RETURNS boolean LANGUAGE sql IMMUTABLE STRICT
RETURN step('equal') AND a.n = b.n;
CREATE FUNCTION key_hash(a key) RETURNS integer LANGUAGE sql IMMUTABLE STRICT
RETURN CASE WHEN step('hash') THEN a.n END;
CREATE OPERATOR < (FUNCTION = key_less, LEFTARG = key, RIGHTARG = key);
CREATE OPERATOR = (FUNCTION = key_equal, LEFTARG = key, RIGHTARG = key, HASHES);
CREATE OPERATOR CLASS key_order DEFAULT FOR TYPE key USING btree
AS OPERATOR 1 <, OPERATOR 3 =, FUNCTION 1 key_compare(key, key);
CREATE OPERATOR CLASS key_hashing DEFAULT FOR TYPE key USING hash AS OPERATOR 1 =, FUNCTION 1 key_hash(key);
CREATE FUNCTION key_of(n integer) RETURNS key LANGUAGE sql IMMUTABLE STRICT RETURN ROW(n)::key;

CREATE DOMAIN written AS text CHECK (step('write' || left(VALUE, 0)));

CREATE FUNCTION add(a integer, b integer) RETURNS integer LANGUAGE sql RETURN CASE WHEN step('advance') THEN a + b END;
CREATE FUNCTION merge(a integer, b integer) RETURNS integer LANGUAGE sql RETURN CASE WHEN step('merge') THEN a + b END;
CREATE FUNCTION finish(a integer) RETURNS integer LANGUAGE sql RETURN CASE WHEN step('finish') THEN a END;
CREATE AGGREGATE total(integer) (SFUNC = add, STYPE = integer, INITCOND = 0, COMBINEFUNC = merge, FINALFUNC = finish);

CREATE TABLE phases (name text, steps text[], call text);
INSERT INTO phases VALUES
    ('keys', '{hash, equal, compare}', $$hierarchy('edges', 'key_of(node_id)', 'key_of(parent_id)') AS t(name text)$$),
    ('graph', '{hash, equal, compare, write}',
     $$hierarchy_graph('edges', 'key_of(node_id)', 'key_of(parent_id)', nodes => 'edges') AS t(name written)$$),
    ('graph descendants', '{write}',
     $$hierarchy_descendants(hierarchy_graph_query('edges', nodes => 'tree'), 'node_id = 1') AS t(name written)$$),
    ('siblings_order_by', '{compare}', $$hierarchy('edges', siblings_order_by => 'key_of(amount)') AS t(name text)$$),
    ('period', '{hash, compare}', $$hierarchy('edges', period => 'key_of(0), key_of(node_id)') AS t(name text)$$),
    ('check', '{hash, equal}', $$hierarchy_check('edges', 'key_of(node_id)', 'key_of(parent_id)', 'false') AS t$$),
    ('hierarchy', '{write}', $$hierarchy('edges') AS t(name written)$$),
    ('function scan', '{write}', $$ROWS FROM (hierarchy('edges') AS (name written)) WITH ORDINALITY AS t$$),
    ('descendants', '{write}', $$hierarchy_descendants('tree', 'node_id = 1') AS t(name written)$$),
    ('ancestors', '{write}', $$hierarchy_ancestors('tree', distinct_nodes => true) AS t(name written)$$),
    ('siblings', '{write}', $$hierarchy_siblings('tree', distinct_nodes => true) AS t(name written)$$),
    ('row form', '{hash, equal, compare}',
     $$hierarchy_descendants(NULL::edges, key_of(1), NULL, NULL, 'key_of(node_id)', 'key_of(parent_id)') AS t$$),
    ('compute', '{advance, write}', $$hierarchy_compute('tree', 'total(child.amount) AS n') AS t(n written)$$),
    ('compute with facts', '{hash, advance, finish, write}',
     $$hierarchy_compute('tree', 'total(fact.amount) AS n', NULL, NULL, 'edges', 'fact.name = node.name', 'key_of(1) AS g')
       AS t(n written)$$),
    ('compute on a graph', '{advance, write}',
     $$hierarchy_compute(hierarchy_graph_query('edges'), 'total(link.amount + parent.node_id) AS n') AS t(n written)$$),
    ('visible', '{write}', $$hierarchy_visible('tree') AS t(name written)$$),
    ('descendants_aggregate', '{advance, merge, finish, write}',
     $$hierarchy_descendants_aggregate('tree', 'total(amount) AS n') AS t(n written)$$),
    ('join', '{advance, merge, finish}',
     $$hierarchy_descendants_aggregate('tree', 'total(fact.amount) AS n', NULL, 'edges', 'fact.name = node.name')
       AS t(n integer)$$),
    ('distinct', '{hash, equal}',
     $$hierarchy_descendants_aggregate('tree', 'count(DISTINCT key_of(amount)) AS n') AS t(n bigint)$$),
    ('ordered', '{compare, advance}',
     $$hierarchy_descendants_aggregate('tree', 'total(amount ORDER BY key_of(amount)) AS n') AS t(n integer)$$),
    ('ancestors_aggregate', '{advance, finish, write}',
     $$hierarchy_ancestors_aggregate('tree', 'total(amount) AS n') AS t(n written)$$);

-- Each is cancelled, and then returns its 40 rows.
SELECT name, string_agg(step || ' ' || CASE WHEN set_config('safety.cancel_in', step, true) IS NOT NULL
                                            THEN outcome('SELECT count(t) FROM (SELECT * FROM ' || call || ' OFFSET 0) t') END, ', ')
FROM phases, unnest(steps || '{none}') AS step
GROUP BY name ORDER BY name;

-- A cancelled definition or refresh leaves things as they were.
CREATE VIEW risky AS SELECT * FROM edges WHERE step(CASE node_id WHEN 30 THEN 'read' END);
SET safety.cancel_in = 'read';
SELECT outcome($$SELECT hierarchy_create('org', 'risky', storage => 'materialized')$$), to_regclass('org');
SET safety.cancel_in = 'none';
SELECT hierarchy_create('org', 'risky', storage => 'materialized');
SELECT hierarchy_create('live', 'risky', privileged_access => true);
SET safety.cancel_in = 'read';
SELECT outcome($$SELECT hierarchy_refresh('org')$$), outcome('SELECT count(*) FROM org'),
       outcome('SELECT count(*) FROM live'), outcome('SELECT count(*) FROM live_descendants(2)'),
       outcome('SELECT count(*) FROM live_ancestors(2)'), outcome('SELECT count(*) FROM live_siblings(2)');

-- Timeouts, wherever they fall, the core's own loops included. A call that ends first goes on
-- to sleep, so nothing here depends on speed.
CREATE TABLE many_edges AS
SELECT i AS node_id, nullif((i + 1) / 3, 0) AS parent_id, 'n' || i AS name, i AS position
FROM generate_series(1, 30000) AS i;
CREATE INDEX ON many_edges (parent_id);
SELECT 'CREATE TABLE many AS ' || hierarchy_query('many_edges') AS statement \gset
:statement;
CREATE INDEX ON many (hierarchy_rank);
\set ECHO none
\set VERBOSITY sqlstate
SELECT format('SET LOCAL statement_timeout = %s; SELECT pg_sleep(600 + (%s))',
              timeout, format(template, 'many_edges', 'many'))
FROM (SELECT template FROM calls
      UNION ALL VALUES ('SELECT count(node) FROM hierarchy_descendants(NULL::%I, 1)'),
                       ('SELECT count(hierarchy_move(NULL::%I, 3, ''after'', 30000))'),
                       ('SELECT hierarchy_contains(NULL::%I, 2, 30000)::integer')) AS calls,
     unnest('{3, 10, 25}'::integer[]) AS timeout \gexec
\set VERBOSITY default
\set ECHO all

SELECT outcomes('%s') = :'answers';

\i test/include/safety_teardown.sql
