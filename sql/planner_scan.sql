-- The custom scan gives what the plain function scan gives, wherever a call can stand.
\i test/include/staff.sql
\i test/include/plans.sql
SET jit = off;
SET compute_query_id = off;

-- In a query, {call} stands for the call with its column list. WITH ORDINALITY makes it plain.
CREATE FUNCTION pg_temp.spell(query text, ordinality text) RETURNS text LANGUAGE sql
    RETURN regexp_replace(query, '\{([^}]*)\}', format(
        'ROWS FROM (hierarchy_\1 AS (id int, name text, hierarchy_rank bigint, hierarchy_level int)) %s',
        ordinality), 'g');

CREATE FUNCTION pg_temp.compare(query text, OUT rows int, OUT agrees boolean) LANGUAGE plpgsql AS $$
DECLARE
    custom text := pg_temp.spell(query, '');
    plain text := pg_temp.spell(query, 'WITH ORDINALITY');
    collect text := 'SELECT ARRAY(SELECT q::text FROM (%s) q ORDER BY 1)';
    expected text[];
    actual text[];
    method text;
BEGIN
    EXECUTE format(collect, plain) INTO expected;
    rows := cardinality(expected);
    agrees := pg_temp.nodes_of(plain) !~ 'Custom Scan';
    FOREACH method IN ARRAY '{nestloop,mergejoin,hashjoin}'::text[] LOOP
        PERFORM set_config('enable_' || m, (m = method)::text, true)
        FROM unnest('{nestloop,mergejoin,hashjoin}'::text[]) m;
        FOR material IN 0..1 LOOP
            PERFORM set_config('enable_material', material::text, true);
            EXECUTE format(collect, custom) INTO actual;
            EXECUTE 'EXPLAIN (ANALYZE, VERBOSE) ' || custom;
            agrees := agrees AND actual = expected AND pg_temp.nodes_of(custom) ~ 'Custom Scan';
        END LOOP;
    END LOOP;
END $$;

\set bob '{descendants(''chart'', ''id = 5'')}'
\set eve '{ancestors(''chart'', ''id = 2'')}'
\set under '{descendants(''chart'', ''id = $1'', params => ROW(s.id))}'
CREATE TEMPORARY TABLE queries (kind text, query text);
INSERT INTO queries VALUES
    ('no column', 'SELECT count(*) FROM @bob b'),
    ('filter', 'SELECT upper(name) FROM @bob b WHERE hierarchy_level = 3'),
    ('gate', 'SELECT name FROM @bob b WHERE (SELECT count(*) FROM staff) > 0'),
    ('renamed', 'SELECT y, x FROM @bob b(x, y)'),
    ('inner', 'SELECT b.name, e.hierarchy_level FROM @bob b JOIN @eve e USING (hierarchy_rank)'),
    ('left', 'SELECT b.name, e.name FROM @bob b LEFT JOIN @eve e ON b.id = e.id'),
    ('right', 'SELECT b.name, s.name FROM @bob b RIGHT JOIN staff s ON b.id = s.id'),
    ('full', 'SELECT id, b.name, e.name FROM @bob b FULL JOIN @eve e USING (id)'),
    ('cross', 'SELECT b.name, e.name FROM @bob b, @eve e'),
    ('semi', 'SELECT name FROM staff WHERE id IN (SELECT id FROM @bob b)'),
    ('anti', 'SELECT name FROM staff s WHERE NOT EXISTS (SELECT FROM @bob b WHERE b.id = s.id)'),
    ('not in', 'SELECT name FROM staff WHERE id NOT IN (SELECT id FROM @bob b)'),
    ('repeated keys', 'SELECT a.id, b.id FROM {ancestors(''chart'')} a
                       JOIN {siblings(''chart'')} b USING (hierarchy_rank)'),
    ('placeholder', 'SELECT s.id, x FROM staff s
                     LEFT JOIN (SELECT id, coalesce(name, ''-'') AS x FROM @bob b) b USING (id)'),
    ('lateral', 'SELECT s.name, u.name FROM staff s, @under u'),
    ('lateral filter', 'SELECT s.name, u.id FROM staff s LEFT JOIN @under u ON u.name > s.name'),
    ('lateral limit', 'SELECT s.id, u.id FROM staff s, LATERAL (SELECT id FROM @under u LIMIT 2) u'),
    ('lateral twice', 'SELECT s.id, u.id FROM @bob s, @under u'),
    ('lateral output', 'SELECT x FROM staff s
                        LEFT JOIN LATERAL (SELECT s.id + u.id AS x FROM @under u) u ON x > 9'),
    ('lateral source', 'SELECT s, u.id FROM unnest(ARRAY[''chart'', ''TABLE chart LIMIT 1'']) s,
                        {siblings(s)} u'),
    ('correlated call', 'SELECT id, (SELECT string_agg(name, '''') FROM @under u) FROM staff s'),
    ('correlated filter', 'SELECT id, (SELECT name FROM @bob b WHERE b.id >= s.id LIMIT 1) FROM staff s'),
    ('subquery argument', 'SELECT id, (SELECT count(*) FROM {descendants(''chart'', ''id = $1'',
                               params => ROW((SELECT boss FROM staff WHERE id = s.id)))} u) FROM staff s'),
    ('subplan argument', 'SELECT s.id, u.id FROM staff s, {descendants(''chart'', ''id = 4'',
                              distance_to => (s.id IN (SELECT boss FROM staff))::int)} u'),
    ('rows as argument', 'SELECT s.id, u.id FROM staff s, {siblings(''$1'', params => ROW(
                              ARRAY(SELECT c FROM chart c WHERE c.id < s.id)))} u'),
    ('union all', 'SELECT name FROM (SELECT id, name FROM @bob b UNION ALL
                                     SELECT id, name FROM @eve e) u WHERE id > 2'),
    ('lateral union all', 'SELECT s.id, u.name FROM staff s, LATERAL (
                               SELECT name FROM @under u UNION ALL SELECT name FROM @eve e) u'),
    ('grouping', 'SELECT hierarchy_level, max(name) FROM @bob b GROUP BY ROLLUP (1)'),
    ('window', 'SELECT name, lag(name) OVER (ORDER BY hierarchy_rank) FROM @bob b'),
    ('set in select list', 'SELECT name, generate_series(1, hierarchy_level) FROM @bob b'),
    ('recursive', 'WITH RECURSIVE r(id) AS (
                       SELECT 1 UNION ALL
                       SELECT u.id FROM r s, {descendants(''chart'', ''id = $1'', 1, 1,
                                                          params => ROW(s.id))} u) TABLE r');
SELECT kind, c.*
FROM queries,
     pg_temp.compare(replace(replace(replace(query, '@bob', :'bob'), '@eve', :'eve'), '@under', :'under')) c;

\set team 'hierarchy_descendants(''chart'', ''id = 3'') AS t(id int, name text)'
EXPLAIN (VERBOSE, COSTS OFF) SELECT upper(name) FROM :team WHERE id > 2;
SELECT pg_temp.nodes_of('SELECT t FROM ' || :'team');
SELECT t FROM :team;

-- A column that the query never reads is not computed
SELECT id FROM hierarchy_descendants('SELECT *, 1 / (id - 9) AS bad FROM chart', 'id = 3')
    AS t(id int, bad int);

-- The row form, and functions with columns of their own
SELECT (node).name, hierarchy_level FROM hierarchy(NULL::staff, 'id', 'boss', 'id = 3');
SELECT p FROM hierarchy_check('SELECT * FROM staff WHERE id <> 10', 'id', 'boss') c(p) ORDER BY 1;

-- Calls in a select list
SELECT (hierarchy(NULL::staff, 'id', 'boss', 'id = 4')).hierarchy_rank;
SELECT id, hierarchy_draw(hierarchy_query('staff', 'id', 'boss', 'id = $1', params => ROW(id)), 'name')
FROM (VALUES (4), (10)) v(id);

-- Views
CREATE TEMPORARY VIEW team AS SELECT * FROM :team;
CREATE TEMPORARY VIEW guarded WITH (security_barrier) AS SELECT * FROM team WHERE id > 2;
SELECT a.name, b AS whole FROM team a LEFT JOIN guarded b USING (id) ORDER BY 1;

-- Cursors move both ways, keep their snapshot, and can outlast their transaction
BEGIN;
DECLARE scrolling SCROLL CURSOR FOR SELECT name FROM team;
DECLARE held SCROLL CURSOR WITH HOLD FOR SELECT name FROM team;
DECLARE onward NO SCROLL CURSOR WITH HOLD FOR SELECT name FROM team;
FETCH held;
SAVEPOINT s;
FETCH onward;
ROLLBACK TO s;
UPDATE chart SET name = lower(name);
FETCH LAST scrolling;
FETCH BACKWARD ALL scrolling;
COMMIT;
FETCH ALL held;
FETCH FIRST held;
FETCH ALL onward;
CLOSE ALL;
UPDATE chart SET name = initcap(name);

-- Prepared statements, with plans for each value and for all
PREPARE below(text, int, int) AS
SELECT string_agg(name, ' ')
FROM hierarchy_descendants($1, 'id = $1', $3, params => ROW($2)) AS t(name text);
EXECUTE below('chart', 3, 0);
SET plan_cache_mode = force_generic_plan;
EXECUTE below('chart', 3, 1);
EXECUTE below('SELECT * FROM chart WHERE id <> 6', 4, NULL);
RESET plan_cache_mode;

-- Statements that write or lock. The source does not see what its own statement writes.
BEGIN;
WITH changed AS (UPDATE staff s SET name = t.name || '!' FROM :team WHERE s.id = t.id RETURNING s.name)
SELECT * FROM changed ORDER BY 1;
SELECT s.name FROM staff s JOIN :team USING (id) ORDER BY 1 FOR UPDATE OF s;
SELECT name FROM staff WHERE id IN (SELECT id FROM :team) ORDER BY 1 FOR UPDATE;
MERGE INTO staff s USING :team ON s.id = t.id WHEN MATCHED THEN UPDATE SET name = 'merged';
DELETE FROM staff s USING :team WHERE s.id = t.id AND s.name = 'merged';
INSERT INTO staff
SELECT s.id + 100 * t.id, t.id, 'new'
FROM staff s, hierarchy('staff', 'id', 'boss', 'id = $1', params => ROW(s.id)) AS t(id int)
WHERE s.id IN (4, 6);
SELECT * FROM staff ORDER BY id;
ROLLBACK;

-- EXECUTE is checked at each run, of a kept plan too
CREATE ROLE regress_scanner;
GRANT SELECT ON chart TO regress_scanner;
PREPARE counted AS SELECT count(*) FROM :team;
BEGIN;
REVOKE EXECUTE ON FUNCTION hierarchy_descendants(text, text, integer, integer, boolean, record) FROM PUBLIC;
EXECUTE counted;
SET ROLE regress_scanner;
EXECUTE counted;
ROLLBACK;
DROP OWNED BY regress_scanner;
DROP ROLE regress_scanner;
