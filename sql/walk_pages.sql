-- A walk reads what is taken from it, by the server's own count of the rows that it fetches.
\i test/include/generator_setup.sql
\i test/include/plans.sql
\i test/include/rows_read.sql
SET jit = off;

-- Node i has the children 4i - 2 to 4i + 1, in seven full levels.
CREATE TABLE tree (id integer PRIMARY KEY, parent_id integer, body text) WITH (autovacuum_enabled = off);
INSERT INTO tree SELECT i, nullif((i + 2) / 4, 0), repeat('x', 500) FROM generate_series(1, 5461) AS i;
CREATE INDEX ON tree (parent_id);
CREATE VIEW seen AS SELECT id AS node_id, parent_id FROM tree WHERE id > 0;

-- Row 0 has 10,000 children, of which each tenth has no score.
CREATE TABLE wide (id integer PRIMARY KEY, parent_id integer, score integer) WITH (autovacuum_enabled = off);
INSERT INTO wide SELECT i, CASE WHEN i > 0 THEN 0 END, CASE WHEN i % 10 > 0 THEN i / 2 END FROM generate_series(0, 10000) AS i;
CREATE INDEX ON wide (parent_id, score, id);

CREATE TABLE parted (tenant integer, id integer, up integer, PRIMARY KEY (tenant, id),
                     FOREIGN KEY (tenant, up) REFERENCES parted) PARTITION BY HASH (tenant);
CREATE TABLE even PARTITION OF parted FOR VALUES WITH (MODULUS 2, REMAINDER 0);
CREATE TABLE odd PARTITION OF parted FOR VALUES WITH (MODULUS 2, REMAINDER 1);
CREATE INDEX ON parted (tenant, up, id);
INSERT INTO parted SELECT 1, id, parent_id FROM wide WHERE id <= 500;
ANALYZE tree, wide, parted;

SELECT label, pg_temp.rows_read('SELECT ' || query) FROM (VALUES
    ('LIMIT', '* FROM hierarchy_descendants(NULL::tree, 1) LIMIT 3'),
    ('EXISTS', 'EXISTS (SELECT FROM hierarchy_descendants(NULL::tree, 1, 1))'),
    ('through a view', '* FROM hierarchy_descendants(NULL::seen, 1) LIMIT 3'),
    ('in partitions', '* FROM hierarchy_descendants(NULL::parted, ROW(1, 0)) LIMIT 3'),
    ('for each row', '* FROM generate_series(2, 5) AS i, LATERAL (SELECT FROM hierarchy_descendants(NULL::tree, i) LIMIT 2) AS d'),
    ('after', '* FROM hierarchy_descendants(NULL::tree, 1, after => 3414) LIMIT 3'),
    ('only_where', $$* FROM hierarchy_descendants(NULL::tree, 1, only_where => 'id NOT BETWEEN 2 AND 5')$$),
    ('stop_where', $$* FROM hierarchy_descendants(NULL::tree, 1, stop_where => 'id > 5')$$),
    ('stop_where, upwards', $$* FROM hierarchy_ancestors(NULL::tree, 5461, stop_where => 'id < 2000')$$),
    ('pruned JSON', $$hierarchy_json(NULL::tree, 1, 'id', stop_where => 'id > 1')$$),
    ('siblings_limit', '* FROM hierarchy_descendants(NULL::tree, 1, siblings_limit => 1)'),
    ('many children', $$* FROM hierarchy_descendants(NULL::wide, 0, siblings_order_by => 'score') LIMIT 50$$),
    ('the best of many', $$* FROM hierarchy_descendants(NULL::wide, 0, siblings_order_by => 'score', siblings_limit => 2)$$),
    ('after one of many', $$* FROM hierarchy_descendants(NULL::wide, 0, siblings_order_by => 'score', after => 5001) LIMIT 50$$),
    ('no index on the order', '* FROM hierarchy_descendants(NULL::wide, 0) LIMIT 50')) AS q(label, query);

-- Many children come in pieces, which fit together with NULLs at either end.
CREATE INDEX ON wide (parent_id, score DESC);
CREATE FUNCTION is_in_order(order_by text, after integer) RETURNS boolean LANGUAGE plpgsql AS $$
DECLARE
    sorted integer[];
BEGIN
    EXECUTE format('SELECT array_agg(id ORDER BY %s, id) FROM wide WHERE id > 0', order_by) INTO sorted;
    RETURN sorted[coalesce(array_position(sorted, after), 0) + 1:] = ARRAY(
        SELECT (node).id FROM hierarchy_descendants(NULL::wide, 0, 1, 1, siblings_order_by => order_by, after => after));
END $$;
SELECT order_by, after, is_in_order(order_by, after)
FROM unnest('{score, score DESC}'::text[]) AS order_by, unnest('{NULL, 5000, 5001}'::integer[]) AS after;

-- The index may be on a domain or an expression.
CREATE TYPE grade AS ENUM ('low', 'fair', 'high');
CREATE DOMAIN mark AS grade;
CREATE TABLE marked (id integer PRIMARY KEY, parent_id integer, mark mark);
INSERT INTO marked SELECT id, parent_id, (enum_range(NULL::grade))[id % 4] FROM wide WHERE id <= 400;
CREATE INDEX ON marked (parent_id, mark, id);
CREATE INDEX ON marked (parent_id, (id < 90 OR id > 300), id);
SELECT ARRAY(SELECT (node).id FROM hierarchy_descendants(NULL::marked, 0, 1, siblings_order_by => 'mark'))
       = array_agg(id ORDER BY mark, id),
       ARRAY(SELECT (node).id FROM hierarchy_descendants(NULL::marked, 0, 1, siblings_order_by => 'id < 90 OR id > 300'))
       = array_agg(id ORDER BY id < 90 OR id > 300, id)
FROM marked WHERE id > 0;

-- Only the fields that the query names are read and held.
CREATE FUNCTION holds_bodies(query text) RETURNS boolean LANGUAGE plpgsql AS $$
DECLARE
    plan jsonb;
BEGIN
    EXECUTE 'EXPLAIN (ANALYZE, FORMAT json) ' || format(query, 'hierarchy_descendants(NULL::tree, 2)') INTO plan;
    RETURN jsonb_path_query_first(plan, 'strict $.**."Peak Memory Usage"')::integer > 1365 * 500 / 1024;
END $$;
SELECT query, holds_bodies(query) FROM unnest(ARRAY[
    'SELECT (node).id FROM %s', 'SELECT id FROM (SELECT (node).* FROM %s) AS q ORDER BY parent_id',
    'SELECT node FROM %s', $$SELECT (node).id FROM %s WHERE (node).body <> ''$$,
    'SELECT (SELECT (node).body) FROM %s']) AS query;

-- However a field is reached, it has its value.
SELECT length(body) FROM hierarchy_descendants(NULL::tree, 5461), LATERAL (SELECT (node).body OFFSET 0) AS q;
SELECT length((n).body) FROM (SELECT node FROM hierarchy_descendants(NULL::tree, 5461)
                              UNION ALL SELECT node FROM hierarchy_ancestors(NULL::tree, 1)) AS q(n);
SELECT (node).id, length(body) FROM hierarchy_descendants(NULL::tree, 5461),
       LATERAL (SELECT (node).body UNION ALL SELECT 'y') AS q;
SELECT length(to_json(node) ->> 'body'), (node).id FROM hierarchy_descendants(NULL::tree, 5461);
SELECT length(max((node).body)) FROM hierarchy_descendants(NULL::tree, 1365) GROUP BY (node).parent_id;

-- hierarchy.max_rows counts the rows that are taken.
SET hierarchy.max_rows = 10;
SELECT count(*) FROM (SELECT FROM hierarchy_descendants(NULL::tree, 1) LIMIT 10) AS q;
SELECT failure('SELECT FROM hierarchy_descendants(NULL::tree, 1) LIMIT 11');
RESET hierarchy.max_rows;

-- A cursor reads as it is fetched, and can move back.
\set walk 'SELECT (node).id FROM hierarchy_descendants(NULL::tree, 86)'
BEGIN;
SELECT pg_temp.fetched() AS before \gset
DECLARE c SCROLL CURSOR FOR :walk;
FETCH 3 c;
SELECT pg_temp.fetched() - :before;
FETCH BACKWARD 2 c;
FETCH 3 c;
FETCH LAST c;
FETCH 1 c;
FETCH BACKWARD 1 c;
FETCH FIRST c;
COMMIT;

-- It keeps its snapshot and its indexes, in whichever subtransaction it is fetched.
BEGIN;
DECLARE c NO SCROLL CURSOR FOR :walk;
SAVEPOINT first;
FETCH 2 c;
ROLLBACK TO first;
UPDATE tree SET parent_id = 1 WHERE parent_id IN (342, 343);
SELECT failure('DROP INDEX tree_parent_id_idx');
SAVEPOINT second;
FETCH 4 c;
RELEASE second;
FETCH 2 c;
ROLLBACK;

-- After an error in a subtransaction it is over, and the transaction goes on.
BEGIN;
DECLARE c NO SCROLL CURSOR FOR
SELECT (node).id FROM hierarchy_descendants(NULL::tree, 86, only_where => '1 / (id - 1370) < 9');
FETCH 2 c;
SELECT failure('MOVE ALL c');
SELECT failure('MOVE 1 c');
COMMIT;

-- WITH HOLD takes the rest at the commit. Two walks may be open in one query.
BEGIN;
DECLARE held NO SCROLL CURSOR WITH HOLD FOR
SELECT (a.node).id, b.id FROM hierarchy_descendants(NULL::tree, 342) AS a,
    LATERAL (SELECT (node).id FROM hierarchy_descendants(NULL::tree, (a.node).parent_id, 1) LIMIT 1) AS b;
FETCH 2 held;
COMMIT;
FETCH ALL held;
CLOSE held;

-- Another role and search path fetch the rows that the first would have got, as from any cursor.
CREATE ROLE regress_fetcher;
CREATE FUNCTION is_shown(integer) RETURNS boolean LANGUAGE plpgsql STABLE AS 'BEGIN RETURN true; END';
BEGIN;
DECLARE c NO SCROLL CURSOR FOR
SELECT (node).id FROM hierarchy_descendants(NULL::wide, 0, siblings_order_by => 'score', only_where => 'is_shown(id)');
FETCH 2 c;
SET LOCAL ROLE regress_fetcher;
SET LOCAL search_path = pg_catalog;
MOVE 9997 c;
FETCH ALL c;
COMMIT;
DROP ROLE regress_fetcher;

-- Nor does it matter what happens after the first rows to the names and settings that the call was
-- read with. Each cursor has 5,459 or 9,999 rows left.
CREATE FUNCTION rows_left(call text, change text) RETURNS bigint LANGUAGE plpgsql AS $$
DECLARE
    walk refcursor;
    moved bigint;
BEGIN
    OPEN walk NO SCROLL FOR EXECUTE 'SELECT (node).id FROM hierarchy_descendants' || call;
    MOVE 2 FROM walk;
    EXECUTE change;
    MOVE ALL FROM walk;
    GET DIAGNOSTICS moved = ROW_COUNT;
    RAISE 'undo';
EXCEPTION WHEN raise_exception THEN
    RETURN moved;
END $$;
CREATE TABLE slim (id integer PRIMARY KEY, parent_id integer) WITH (autovacuum_enabled = off);
INSERT INTO slim SELECT id, parent_id FROM tree;
CREATE INDEX ON slim (parent_id);
ANALYZE slim;
SET DateStyle = 'ISO, MDY';
SET app.hidden = 0;
SELECT change, rows_left(call, change) FROM (VALUES
    ('(NULL::slim, 1)', 'ALTER TABLE slim RENAME TO thin'),
    ($$(NULL::wide, 0, siblings_order_by => 'score')$$, 'ALTER TABLE wide RENAME score TO points'),
    ($$(NULL::wide, 0, siblings_order_by => 'score', only_where => 'date ''1/2/2020'' < ''2020-01-15''')$$,
     'SET DateStyle = DMY'),
    ($$(NULL::slim, 1, only_where => 'id <> current_setting(''app.hidden'')::integer')$$,
     'SET app.hidden = 2')) AS q(call, change);

-- Nor does a rename that is rolled back after the first rows.
BEGIN;
DECLARE c NO SCROLL CURSOR FOR
    SELECT (node).id FROM hierarchy_descendants(NULL::wide, 0, siblings_order_by => 'score');
SAVEPOINT renamed;
ALTER TABLE wide RENAME TO broad;
MOVE 2 FROM c;
ROLLBACK TO renamed;
MOVE ALL FROM c;
\echo :ROW_COUNT
COMMIT;

-- A WITH query that writes takes the rest of a walk after the main query has ended.
BEGIN;
WITH copied AS (INSERT INTO slim SELECT -(node).id, (node).id FROM hierarchy_descendants(NULL::slim, 86) RETURNING id)
SELECT id FROM copied LIMIT 1;
SELECT count(*) FROM slim WHERE id < 0;
ROLLBACK;

-- A rescan repeats the rows that were taken, and then goes on.
SET enable_material = off;
SELECT i, ARRAY(SELECT (node).id FROM hierarchy_descendants(NULL::tree, 86) LIMIT i) FROM unnest('{2, 4, 1}'::integer[]) AS i;

\i test/include/generator_teardown.sql
