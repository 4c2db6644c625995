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
