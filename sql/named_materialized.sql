-- Materialized storage: its layout, its indexes and its refresh.
\i test/include/named_setup.sql
SELECT hierarchy_create('org', 'staff', 'id', 'boss', siblings_order_by => 'name', storage => 'materialized');
UPDATE staff SET boss = 4 WHERE name = 'Cat';
SELECT * FROM pg_temp.each(
    $$SELECT name FROM org_descendants(4)$$,
    $$SELECT hierarchy_refresh('org')$$,
    $$SELECT name FROM org_descendants(4)$$,
    $$DELETE FROM org$$,
    $$UPDATE org SET name = ''$$);

-- A refresh that fails or is rolled back leaves the old rows.
INSERT INTO staff VALUES (2, 6, 'Eve', 5);
BEGIN;
SELECT hierarchy_refresh('org');
SELECT count(*) FROM org;
ROLLBACK;
ALTER TABLE staff DROP CONSTRAINT staff_pkey;
INSERT INTO staff VALUES (4, 9, 'Gus again', 0);
SELECT hierarchy_refresh('org');
SELECT pg_temp.try('SELECT name FROM org ORDER BY hierarchy_rank');
BEGIN READ ONLY;
SELECT left(pg_temp.try($$SELECT hierarchy_refresh('org')$$), 5);
ROLLBACK;

-- An open cursor keeps the old rows, and an empty source is no special case.
BEGIN;
DECLARE reading CURSOR FOR SELECT name FROM org_descendants(3);
DELETE FROM staff;
SELECT hierarchy_refresh('org');
FETCH ALL reading;
SELECT count(*) FROM org;
COMMIT;

-- The rows lie in rank order, though the source's do not.
CREATE TABLE big AS SELECT id, nullif(id / 3, 0) AS parent FROM generate_series(1, 20000) AS id ORDER BY md5(id::text);
SELECT hierarchy_create('tree', 'big', 'id', 'parent', storage => 'materialized');
CREATE VIEW layout AS
SELECT count(*) AS rows, count(*) FILTER (WHERE hierarchy_rank <> place) AS out_of_place
FROM (SELECT hierarchy_rank, row_number() OVER (ORDER BY ctid) AS place FROM tree__rows) AS placed;
TABLE layout;
SELECT hierarchy_refresh('tree');
TABLE layout;
SELECT pg_get_indexdef(indexrelid) FROM pg_index WHERE indrelid = 'tree__rows'::regclass ORDER BY 1;
SELECT reltuples FROM pg_class WHERE oid = 'tree__rows'::regclass;

-- The typed functions read little more than they return.
CREATE FUNCTION pg_temp.rows_read() RETURNS bigint LANGUAGE sql AS $$
    SELECT seq_tup_read + idx_tup_fetch FROM pg_stat_xact_user_tables WHERE relid = 'tree__rows'::regclass
$$;
CREATE FUNCTION pg_temp.cost_of(call text, OUT returned text, OUT read_few boolean) LANGUAGE plpgsql AS $$
DECLARE
    before bigint := pg_temp.rows_read();
BEGIN
    returned := pg_temp.try('SELECT count(id) FROM ' || call);
    read_few := pg_temp.rows_read() - before BETWEEN 1 AND 200;
END $$;
SELECT call, cost.*
FROM unnest(ARRAY['tree_descendants(100)', 'tree_descendants(1, 1, 1)', 'tree_ancestors(20000)',
                  'tree_siblings(100)', 'tree']) AS call, pg_temp.cost_of(call) AS cost;

-- An index of the owner's lasts through a refresh, and goes with the hierarchy.
CREATE INDEX by_parent ON tree__rows (parent_id);
SELECT hierarchy_refresh('tree');
SELECT to_regclass('by_parent');
DROP VIEW layout;
SELECT hierarchy_drop('tree');
SELECT to_regclass('by_parent'), pg_temp.objects('tree');

DROP SCHEMA named CASCADE;
