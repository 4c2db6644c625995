-- What each load mode reads.
\i test/include/generator_setup.sql

-- Node i has the children 4i - 2 to 4i + 1. Under 100 lie 4 + 16 + 64 nodes.
CREATE TABLE tree WITH (autovacuum_enabled = off) AS
SELECT i AS id, nullif((i + 2) / 4, 0) AS up, 'k' || i AS code, 'k' || nullif((i + 2) / 4, 0) AS up_code, 1 AS part
FROM generate_series(1, 20000) AS i;
ANALYZE tree;

CREATE FUNCTION cost_of(arguments text, OUT nodes bigint, OUT scans bigint, OUT fetched bigint)
LANGUAGE plpgsql AS $$
DECLARE
    counts CONSTANT text := $q$SELECT seq_scan, coalesce(idx_tup_fetch, 0) AS fetched
                               FROM pg_stat_xact_user_tables WHERE relid = 'tree'::regclass$q$;
    before record;
BEGIN
    EXECUTE counts INTO before;
    EXECUTE format('SELECT count(node) FROM hierarchy(NULL::tree, %s)', arguments) INTO nodes;
    EXECUTE counts INTO scans, fetched;
    scans := scans - before.seq_scan;
    fetched := fetched - before.fetched;
END $$;
CREATE VIEW costs AS
SELECT keys, load, nodes, scans, fetched BETWEEN nodes AND nodes + 20 AS fetches_only_these
FROM unnest(ARRAY[$$'id', 'up'$$, $$'code', 'up_code'$$, $$'part, id', 'part, up'$$]) AS keys,
     unnest(ARRAY['bulk', 'incremental', 'auto']) AS load,
     cost_of(format($$%s, 'id = 100', load => %L$$, keys, load));

-- With no index, an incremental load scans once for the roots and once for each of four levels.
TABLE costs;
CREATE INDEX ON tree (id);
CREATE INDEX ON tree (up);
CREATE INDEX ON tree (up_code);
TABLE costs;

-- Depth stops the reading too.
SELECT nodes, scans, fetched < 50 FROM cost_of($$'id', 'up', depth => 2$$);
-- 'auto' gives up on levels when the roots reach much; orphans need the whole source.
SELECT nodes, scans, fetched < 4000 FROM cost_of($$'id', 'up', 'id = 1'$$);
SELECT nodes, scans FROM cost_of($$'id', 'up'$$);
SELECT nodes, scans FROM cost_of($$'id', 'up', 'id = 100', orphans => 'root', load => 'incremental'$$);

-- One query for the roots, one for all the levels, and one to see whether rows were left out. They
-- are counted by a condition that runs once a query.
CREATE SEQUENCE queries;
CREATE FUNCTION counted() RETURNS boolean LANGUAGE plpgsql STABLE
AS $$BEGIN RETURN nextval('queries') > 0; END$$;
SELECT count(*), max(hierarchy_level)
FROM hierarchy('SELECT * FROM tree WHERE (SELECT counted())', 'id', 'up', load => 'incremental')
    AS (hierarchy_level integer);
SELECT currval('queries');

-- A level with more keys than one query is asked for
CREATE TABLE wide AS
SELECT i AS id, CASE WHEN i > 140000 THEN i - 140000 WHEN i > 0 THEN 0 END AS up FROM generate_series(0, 280000) AS i;
CREATE INDEX ON wide (up);
SELECT hierarchy_level, count(*) FROM hierarchy(NULL::wide, 'id', 'up', load => 'incremental') GROUP BY 1 ORDER BY 1;

-- A long call reports its phases.
SET auto_explain.log_min_duration = -1;  -- if it is loaded
SET client_min_messages = debug1;
SELECT count(*) FROM hierarchy(NULL::tree, 'id', 'up');
SELECT count(*) FROM hierarchy(NULL::tree, 'id', 'up', 'id = 2', load => 'incremental');
RESET client_min_messages;

\i test/include/generator_teardown.sql
