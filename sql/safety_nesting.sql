-- Calls that end half-way, calls within calls, and cursors that outlive what they read.
\i test/include/safety_setup.sql

SELECT outcomes('%s') AS answers \gset

-- A source that raises half-way keeps its SQLSTATE.
SELECT outcomes($$SELECT * FROM %s WHERE trap('', node_id = 20) = ''$$);

-- Calls within a source, for each of its rows: ones that fail and are caught, ones that push the
-- running call's plan out of the cache, and ones that change the catalogs and so drop every plan.
SELECT outcomes($$SELECT * FROM %s WHERE node_id > 2 OR outcomes('missing') = 'all: 42P01'$$) = :'answers';
CREATE FUNCTION crowd(n integer) RETURNS boolean LANGUAGE sql RETURN
    outcome(format($$SELECT count(*) FROM hierarchy('edges', 'node_id + 0 * %s') AS (name text)$$, n)) = '40';
SELECT outcomes('SELECT * FROM %s WHERE crowd(node_id)') = :'answers';
CREATE FUNCTION churn() RETURNS boolean LANGUAGE plpgsql AS $$
BEGIN
    CREATE TYPE passing AS ENUM ();
    DROP TYPE passing;
    RETURN crowd(0);
END $$;
SELECT outcomes('SELECT * FROM %s WHERE node_id > 2 OR churn()') = :'answers';

-- A call within itself, with the same plan
CREATE FUNCTION within(depth integer) RETURNS bigint LANGUAGE plpgsql AS $$
BEGIN
    RETURN count(*) FROM hierarchy('SELECT * FROM edges WHERE node_id > 1 OR $1 = 0 OR within($1 - 1) = 40',
                                   params => ROW(depth)) AS (name text);
END $$;
SELECT within(20);

-- Sources within sources
CREATE FUNCTION nested(depth integer) RETURNS text LANGUAGE plpgsql AS $$
DECLARE
    source text := 'edges';
BEGIN
    FOR level IN 1..depth LOOP
        source := format('SELECT * FROM hierarchy($n%s$%s$n%1$s$) AS (node_id integer, parent_id integer)', level, source);
    END LOOP;
    RETURN outcome(format('SELECT count(*) FROM (%s) AS nested', source));
END $$;
SELECT nested(100);

-- Too deep, or endless: the server's stack limit ends it, when it is planned and when it runs.
SET max_stack_depth = '300kB';
SELECT nested(400), outcome('SELECT within(-1)');
CREATE VIEW endless_edges AS TABLE edges;
CREATE VIEW endless_tree AS TABLE tree;
SELECT 'CREATE OR REPLACE VIEW endless_edges AS
        SELECT edges.* FROM edges, hierarchy(''endless_edges'') AS (hierarchy_rank bigint)',
       'CREATE OR REPLACE VIEW endless_tree AS
        SELECT tree.* FROM tree, hierarchy_descendants(''endless_tree'', ''true'') AS (start_rank bigint)' \gexec
SELECT outcomes('endless_%s');
SELECT outcome('EXPLAIN TABLE endless_edges'), outcome('EXPLAIN TABLE endless_tree');
CREATE VIEW endless_json AS SELECT *, hierarchy_json('endless_json') FROM tree;
SELECT outcome('TABLE endless_json');
SELECT outcomes(repeat('SELECT * FROM (', 1000) || 'TABLE %s' || repeat(') AS s', 1000));
RESET max_stack_depth;

-- Cursors left open at a commit, at a rollback and at the end of a savepoint
CREATE VIEW open_calls AS SELECT count(*) FROM pg_backend_memory_contexts WHERE name = 'hierarchy call';
BEGIN;
DECLARE a CURSOR FOR SELECT name FROM hierarchy('edges') AS (name text);
DECLARE b SCROLL CURSOR WITH HOLD FOR SELECT name FROM hierarchy_descendants('tree', 'node_id = 2') AS (name text);
FETCH a;
SAVEPOINT s;
DECLARE c CURSOR FOR SELECT n FROM hierarchy_ancestors_aggregate('tree', 'string_agg(name, ''/'') AS n') AS (n text);
FETCH 2 FROM b;
FETCH 2 FROM c;
TABLE open_calls;
ROLLBACK TO s;
TABLE open_calls;
SELECT count(*) FROM generate_series(1, 40) AS i WHERE crowd(i) AND churn();
FETCH a;
FETCH PRIOR FROM b;
COMMIT;
FETCH LAST FROM b;
CLOSE b;
TABLE open_calls;

-- A loop that commits while it reads
DO $$
DECLARE
    names text := '';
    name text;
BEGIN
    FOR name IN SELECT * FROM hierarchy('edges', depth => 1) AS (name text) LOOP
        COMMIT;
        names := names || name;
    END LOOP;
    RAISE NOTICE '%', names;
END $$;

-- A cursor that returns rows of a table's type keeps that type as it is, as any other cursor does.
CREATE TABLE notes AS SELECT node_id, parent_id, 7 AS note FROM edges;
BEGIN;
DECLARE a CURSOR FOR SELECT node FROM hierarchy(NULL::notes);
FETCH a;
SAVEPOINT s;
ALTER TABLE notes ALTER note TYPE text;
ROLLBACK TO s;
FETCH a;
CLOSE a;
DECLARE a CURSOR FOR
SELECT * FROM hierarchy_ancestors_aggregate(hierarchy_query('SELECT *, notes FROM notes'), 'array_agg(notes) AS path')
    AS (path notes[]);
FETCH a;
ALTER TABLE notes ALTER note TYPE text;
ROLLBACK;

-- A source that a parallel worker reads: whole, with an error in the worker, and with a cancel there
CREATE FUNCTION risk(n integer, kind text, leader integer) RETURNS boolean
LANGUAGE plpgsql PARALLEL SAFE STABLE COST 10000 AS $$
BEGIN
    RETURN CASE WHEN pg_backend_pid() = leader THEN true
                WHEN kind = 'error' THEN trap('', n = 20) = ''
                ELSE cancel('', n = 20 AND kind = 'cancel') = '' END;
END $$;
SET parallel_setup_cost = 0;
SET parallel_tuple_cost = 0;
SET min_parallel_table_scan_size = 0;
SET max_parallel_workers_per_gather = 2;
SET parallel_leader_participation = off;
ALTER TABLE edges SET (parallel_workers = 2);
ALTER TABLE tree SET (parallel_workers = 2);
SELECT name, string_agg(outcome(format(template, 'SELECT * FROM edges' || risk, 'SELECT * FROM tree' || risk)), ', ')
FROM calls, unnest('{none, error, cancel}'::text[]) AS kind,
     format(' WHERE risk(node_id, %L, %s)', kind, pg_backend_pid()) AS risk
WHERE name IN ('bulk', 'siblings', 'descendants_aggregate')
GROUP BY name ORDER BY name;

\i test/include/safety_teardown.sql
