-- What moves read, write and lock.
\i test/include/move_setup.sql

CREATE TABLE items (id integer PRIMARY KEY, parent_id integer, position integer NOT NULL, UNIQUE (parent_id, position))
WITH (autovacuum_enabled = false);
-- 5,000 roots, 10,000 children of the first, and one child of each of the others
INSERT INTO items SELECT i, NULL, i * 1024 FROM generate_series(1, 5000) AS i;
INSERT INTO items SELECT 10000 + i, 1, i * 1024 FROM generate_series(1, 10000) AS i;
INSERT INTO items SELECT 30000 + i, i, 1024 FROM generate_series(2, 5000) AS i;
ANALYZE items;

CREATE VIEW work AS
SELECT pg_stat_get_xact_tuples_updated('items'::regclass) AS written,
       pg_stat_get_xact_tuples_returned('items'::regclass) + sum(pg_stat_get_xact_tuples_returned(indexrelid)) AS read
FROM pg_index WHERE indrelid = 'items'::regclass;
CREATE VIEW locks AS
SELECT objsubid, mode, count(*) FROM pg_locks WHERE locktype = 'advisory' AND pid = pg_backend_pid() GROUP BY 1, 2 ORDER BY 1, 2;

-- Where there is room, a move writes one row and reads a few, among children and among roots.
BEGIN;
SELECT * FROM work \gset before_
SELECT hierarchy_move(NULL::items, 10001, 'after', 15000), hierarchy_move(NULL::items, 10002, 'last child', 1),
       hierarchy_move(NULL::items, 19000, 'first child', 1), hierarchy_move(NULL::items, 2, 'before', 2500),
       hierarchy_move(NULL::items, 3, 'last child');
SELECT written - :before_written, read - :before_read < 5 * 20 FROM work;

-- It has locked the tenant and two lists.
TABLE locks;
ROLLBACK;

-- Another parent takes the old list, the row's link and those of the two new ancestors too.
BEGIN;
SELECT hierarchy_move(NULL::items, 30002, 'last child', 30003);
TABLE locks;
ROLLBACK;

-- The same move keeps the same locks when the cursor that made it fails later, after a savepoint.
BEGIN;
DECLARE moves CURSOR FOR SELECT hierarchy_move(NULL::items, key, 'last child', 30003) FROM unnest('{30002, 3}'::integer[]) AS key;
FETCH moves;
SAVEPOINT second;
FETCH moves;
ROLLBACK TO second;
SELECT parent_id FROM items WHERE id = 30002;
TABLE locks;
ROLLBACK;

-- 2,500 moves into one gap write fewer than 8 rows each, and keep their order.
BEGIN;
SELECT * FROM work \gset before_
SELECT count(hierarchy_move(NULL::items, 10000 + i, 'after', 15000)) FROM generate_series(1, 2500) AS i;
SELECT written - :before_written < 8 * 2500 FROM work;
SELECT array_agg(id - 10000 ORDER BY position) =
       ARRAY(SELECT generate_series(2501, 5000) UNION ALL SELECT generate_series(2500, 1, -1)
             UNION ALL SELECT generate_series(5001, 10000))
FROM items WHERE parent_id = 1;
ROLLBACK;

-- A chain that is longer than the lock table is large is climbed under one lock.
SELECT current_setting('max_locks_per_transaction')::integer * current_setting('max_connections')::integer * 3 AS depth \gset
CREATE TABLE chain (id integer PRIMARY KEY, parent_id integer, position integer);
INSERT INTO chain SELECT i, nullif(i - 1, 0) FROM generate_series(1, :depth) AS i UNION ALL SELECT 0, NULL;
BEGIN;
SELECT hierarchy_move(NULL::chain, 0, 'last child', :depth);
SELECT sum(count) < :depth / 10, bool_or(objsubid = 7301 AND mode = 'ExclusiveLock') FROM locks;
ROLLBACK;

-- The ancestors count against the memory limit.
SET hierarchy.max_memory = '1MB';
SELECT left(try('chain', format($$0, 'last child', %s$$, :depth)), 5);
RESET hierarchy.max_memory;

DROP SCHEMA moves CASCADE;
