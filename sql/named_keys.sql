-- What the typed functions take for a key, and what a refresh writes.
\i test/include/named_setup.sql
\i test/include/plans.sql
\pset format unaligned
\pset tuples_only on

SELECT hierarchy_create('org', 'staff', 'id', 'boss');
PREPARE untyped AS SELECT count(*) FROM org_descendants($1, $2);
EXECUTE untyped(5, 1);
SELECT pg_temp.try(format('SELECT count(*) FROM org_descendants(%s)', key))
FROM unnest(ARRAY['5', '5::bigint', '5::smallint', $$'5'$$, 'NULL', '4294967301']) AS key;

CREATE TABLE units (tenant varchar(5), id integer, up integer, UNIQUE (tenant, id));
CREATE INDEX ON units (tenant, up);
INSERT INTO units VALUES ('south', 1, NULL), ('south', 2, 1), ('south', NULL, 2), ('a b', 1, NULL);
SELECT hierarchy_create(storage, 'units', 'tenant, id', 'tenant, up', storage => storage)
FROM unnest('{view, materialized}'::text[]) AS storage;
SELECT hierarchy_create('called', 'units', 'tenant, id', 'tenant, up', parameters => 'n integer', bind => 'depth = $1');
SELECT key, string_agg(DISTINCT pg_temp.try(format('SELECT count(*) FROM %s%s)', call, key)), ' BUT ')
FROM unnest(ARRAY[$$ROW('south', 1)$$, $$('south', 1::bigint), 1$$, $$'(south,1)'$$, $$'(south, 1)'::varchar$$,
                  $$'("a b",1)'$$, $$'(south,)'$$, $$'(southern,1)'$$, 'NULL', $$'south', 1$$]) AS key,
     unnest(ARRAY['view_descendants(', 'materialized_descendants(', 'called_descendants(9, ']) AS call
GROUP BY 1 ORDER BY 1;
PREPARE composite AS SELECT count(*) FROM view_siblings($1);
EXECUTE composite('(south,1)');
SET enable_seqscan = off;
SELECT pg_temp.reads_of($$SELECT id FROM view_ancestors(ROW('south', 2))$$),
       pg_temp.reads_of($$SELECT id FROM materialized_ancestors('(south, 2)')$$);
RESET enable_seqscan;
SELECT hierarchy_create('view', 'units', 'tenant, id', 'tenant, up', depth => 1, replace => true);
SELECT hierarchy_create('view', 'units', 'tenant::text, id::bigint', 'tenant, up', replace => true);
SELECT count(*) FROM view_descendants(ROW('south', 1));
DROP VIEW called__key CASCADE;
SELECT hierarchy_drop(name) FROM unnest('{view, materialized, called}'::text[]) AS name;
SELECT pg_temp.objects('view'), pg_temp.objects('materialized'), pg_temp.objects('called');

-- A stored key is found by its parts, whatever their text.
CREATE TABLE events (at, share, id, up) AS
VALUES (timestamptz '2024-01-01 00:00+00', 1.0, 1, NULL), ('2024-01-01 00:00+00', 1.0, 2, 1);
SELECT hierarchy_create('logged', 'events', 'at, share, id', 'at, share, up', storage => 'materialized', replace => true)
FROM generate_series(1, 2);
SET timezone = 'Asia/Tokyo';
SELECT count(*) FROM logged_descendants(ROW('2024-01-01 09:00', 1.00, 1));
RESET timezone;
SELECT string_agg(indexname, ' ' ORDER BY indexname) FROM pg_indexes WHERE tablename = 'logged__rows';
ALTER TABLE events DROP share CASCADE;
SELECT pg_temp.objects('logged');

-- So is a generated root, a key with an expression, and one with a NULL part. Each has the chain
-- 1, 2, 3, and is stored and read under settings that write its parts differently. The island has key 1
-- twice: in its generated root and where the cycle ends, with 4 + 1 rows.
CREATE TABLE links (at timestamptz, share float8, wait interval, price numeric(5, 2), id integer, up integer);
INSERT INTO links SELECT '2024-02-01 00:00+00', 0.1::float8 + 0.2::float8, '-1 day -1 hour', 1, i, i - 1
FROM generate_series(2, 3) AS i;
CREATE VIEW rooted AS TABLE links UNION ALL (SELECT at, share, wait, price, 1, NULL FROM links LIMIT 1);
CREATE VIEW ring AS TABLE links UNION ALL (SELECT at, share, wait, price, 1, 3 FROM links LIMIT 1);
CREATE VIEW blank AS TABLE rooted UNION ALL (SELECT at, share, wait, price, NULL, 3 FROM links LIMIT 1);
CREATE FUNCTION elsewhere(statement text) RETURNS text LANGUAGE sql
SET timezone = 'Asia/Kolkata' SET datestyle = 'SQL, DMY' SET intervalstyle = sql_standard SET extra_float_digits = 0
AS 'SELECT pg_temp.try(statement)';
CREATE VIEW shapes (name, source, id, more) AS VALUES
    ('edges', 'links', 'id', ', edge_list => true'),
    ('island', 'ring', 'id', $$, orphans => 'root', cycles => 'breakup', siblings_order_by => 'id'$$),
    ('computed', 'rooted', 'id + 0', ''), ('blanked', 'blank', 'id', '');
CREATE FUNCTION below(name text, price text, id text) RETURNS text RETURN format(
    $$SELECT count(*) FROM %s_descendants(ROW('2024-02-01 00:00+00', 0.30000000000000004, 'P-1DT-1H', %s, %s))$$,
    name, price, id);
CREATE VIEW found AS
SELECT name, pg_temp.try(below(name, '1', '1')) AS here, elsewhere(below(name, '1', '1')) AS there,
       elsewhere(below(name, '1', '2')) AS middle, elsewhere(below(name, '1', 'NULL')) AS null_part,
       pg_temp.try(below(name, '1.004', '2')) AS unrounded
FROM shapes;
CREATE FUNCTION make(storage text) RETURNS SETOF text LANGUAGE sql AS $f$
    SELECT DISTINCT elsewhere(format($$SELECT hierarchy_create(%L, %L, 'at, share, wait, price, %s',
        'at, share, wait, price, up', storage => %L, replace => true%s)$$, name, source, id, storage, more)) FROM shapes
$f$;
SELECT make('materialized') = '' AS made;
SELECT 'created elsewhere', * FROM found;
SELECT count(hierarchy_refresh(name)) FROM shapes;
SELECT 'refreshed here', * FROM found;
SELECT count(elsewhere(format('SELECT hierarchy_refresh(%L)', name))) FROM shapes;
SELECT 'refreshed elsewhere', * FROM found;
SET enable_seqscan = off;
SELECT 'by index', pg_temp.reads_of(below('edges', '1', '1'));
RESET enable_seqscan;
SELECT make('view') = '' AS made;
SELECT 'views', * FROM found;

-- A key is compared in the collation that matched it with its children, the parent column's too.
CREATE COLLATION any_case (provider = icu, locale = 'und-u-ks-level2', deterministic = false);
CREATE TABLE cased (tenant integer, code text, up text COLLATE any_case);
INSERT INTO cased VALUES (1, 'A', NULL), (1, 'B', 'a');
CREATE FUNCTION below_a(storage text, prefix text, key text) RETURNS text LANGUAGE sql AS $$
    SELECT hierarchy_create('folded', 'cased', prefix || 'code', prefix || 'up', storage => storage, replace => true);
    SELECT pg_temp.try(format('SELECT code FROM folded_descendants(%s)', key));
$$;
SELECT storage, prefix, below_a(storage, prefix, key)
FROM unnest('{view, materialized}'::text[]) AS storage,
     (VALUES ('', $$'a'$$), ('tenant, ', $$ROW(1, 'a')$$), ('tenant + 0, ', $$ROW(1, 'a')$$)) AS k(prefix, key)
ORDER BY 1, 2;

-- A walk finds the row that has the very number, whatever the two types, or none.
CREATE FUNCTION finds(type text, key text) RETURNS text LANGUAGE plpgsql AS $$
BEGIN
    EXECUTE format('CREATE OR REPLACE VIEW %I AS SELECT n::%s AS node_id, NULL::%2$s AS parent_id FROM unnest(%L::numeric[]) n',
                   'of ' || type, type, CASE type WHEN 'real' THEN '{0.1, 1234567, 1234570, 16777216}'
                   ELSE '{0.1, 1234567, 1234570, 16777216, 1234567890123456, 1234567890123460}' END);
    RETURN pg_temp.try(format('SELECT (node).node_id FROM hierarchy_descendants(NULL::%I, %s)', 'of ' || type, key));
END $$;
SELECT key, finds('bigint', key), finds('numeric', key), finds('real', key), finds('float8', key)
FROM unnest(ARRAY['1234567::real', '1234567.5::real', '1234567890123456::float8', '16777216', '16777217',
                  '0.1', '0.1::real', '1e300', '1e300::float8', $$'NaN'::real$$, $$'-Infinity'::float8$$]) AS key;

-- A large real is found by the number that it prints as, and not by a neighbour of that.
CREATE VIEW large AS SELECT 1e20::real AS node_id, NULL::real AS parent_id;
SELECT key, (SELECT count(*) FROM hierarchy_descendants(NULL::large, key))
FROM unnest(ARRAY[1e20, 1.00000001e20]) AS key;

-- A refresh writes the rows that differ, by their bytes, and mends rows that were tampered with.
ALTER TABLE staff ADD score numeric DEFAULT 1.0;
SELECT hierarchy_create('kept', 'staff', 'id', 'boss', storage => 'materialized');
CREATE FUNCTION writes(change text) RETURNS text LANGUAGE plpgsql AS $$
DECLARE
    counts CONSTANT text := $q$SELECT n_tup_del, n_tup_ins FROM pg_stat_xact_user_tables WHERE relname = 'kept__rows'$q$;
    before record;
    after record;
BEGIN
    EXECUTE change;
    EXECUTE counts INTO before;
    PERFORM hierarchy_refresh('kept');
    EXECUTE counts INTO after;
    RETURN format('-%s +%s, %s', after.n_tup_del - before.n_tup_del, after.n_tup_ins - before.n_tup_ins,
                  pg_temp.agree('SELECT k::text FROM kept k ORDER BY hierarchy_rank', 'SELECT k::text FROM kept__live k'));
END $$;
SELECT writes(change), change FROM unnest(ARRAY[
    'SELECT', 'UPDATE staff SET score = 1.00 WHERE id = 6', 'UPDATE staff SET name = NULL WHERE id = 3',
    'INSERT INTO staff VALUES (10, 8)', 'DELETE FROM staff WHERE id = 10',
    'UPDATE kept__rows SET hierarchy_rank = -hierarchy_rank WHERE id = 4',
    'INSERT INTO staff VALUES (0, NULL)']) AS change;

-- Whatever can be generated can be refreshed: stored rows that do not fit in memory are all replaced.
INSERT INTO staff (id, boss) SELECT generate_series(101, 20100), 1;
SELECT hierarchy_refresh('kept');
SET hierarchy.max_memory = '2600kB';
SELECT writes('SELECT');
RESET hierarchy.max_memory;
SELECT writes('SELECT');

DROP SCHEMA named CASCADE;
