-- Every way in which one hierarchy is the source of another call.
\i test/include/staff.sql
\set structure 'hierarchy_rank bigint, hierarchy_tree_size bigint, hierarchy_parent_rank bigint, hierarchy_level int'
SELECT hierarchy_query('staff', 'id', 'boss', siblings_order_by => 'name') AS generated \gset

-- Stored copies and queries all give Bob's team
CREATE TEMPORARY TABLE stored AS :generated;
CREATE TEMPORARY VIEW live AS :generated;
CREATE TABLE chart_copy AS TABLE chart;
CREATE MATERIALIZED VIEW chart_snapshot AS TABLE chart_copy;
SELECT kind, ARRAY(SELECT name FROM hierarchy_descendants(source, 'id = 5') AS t(name text))
FROM (VALUES ('generator', :'generated'), ('table', 'stored'), ('view', 'live'),
             ('materialized view', 'chart_snapshot'), ('TABLE', 'TABLE chart; -- all of it'),
             ('reversed', 'SELECT * FROM chart ORDER BY hierarchy_rank DESC'),
             ('WITH', format('WITH tree AS (%s) SELECT * FROM tree', :'generated'))) s(kind, source);
DROP MATERIALIZED VIEW chart_snapshot;
DROP TABLE chart_copy;

-- A navigator over a generator over a generator over a generator: each ranks afresh
SELECT * FROM hierarchy_descendants(
    hierarchy_query(hierarchy_query(:'generated', start_where => $$name = 'Bob'$$),
                    start_where => 'id = 5', siblings_order_by => 'name DESC', depth => 2),
    'hierarchy_level = 1') AS t(name text, :structure);

-- A navigator over a navigator, as a function in the source: Eve's ancestors within Bob's team.
-- The inner call's own columns get a prefix.
SELECT * FROM hierarchy_ancestors(
    format('hierarchy_descendants($1, $2) AS t(name text, start_rank bigint, hierarchy_distance int, %s)',
           :'structure'),
    'name = $3', params => ROW(:'generated'::text, 'id = 5', 'Eve'))
    AS t(name text, start_rank bigint, hierarchy_distance int, source_start_rank bigint,
         source_hierarchy_distance int);

-- Three deep, through CTEs of the calling statement
WITH team AS (
    SELECT * FROM hierarchy_descendants(:'generated', 'id = 1') AS t(name text, :structure)
), line AS (
    SELECT * FROM hierarchy_ancestors('$1', 'hierarchy_tree_size = 1', distinct_nodes => true,
                                      params => ROW(ARRAY(SELECT t FROM team t)))
        AS t(name text, :structure)
)
SELECT * FROM hierarchy_siblings('$1', $$name = 'Fay'$$,
                                 params => ROW((SELECT array_agg(l) FROM line l))) AS t(name text);

-- Start nodes that overlap repeat ranks, so the result is a source only with distinct_nodes
WITH teams AS (SELECT * FROM hierarchy_descendants('chart', 'id IN (3, 9)') AS t(:structure))
SELECT * FROM hierarchy_siblings('$1', params => ROW(ARRAY(SELECT t FROM teams t))) AS t(:structure);

-- Two CTE hierarchies, joined on rank
WITH one AS (
    SELECT * FROM hierarchy('staff', 'id', 'boss', 'id = 5', 'name') AS h(name text, :structure)
), two AS (
    SELECT * FROM hierarchy('staff', 'id', 'boss', 'id = 10', 'name') AS h(name text, :structure)
)
SELECT h1.name, h2.name
FROM hierarchy_descendants('$1', 'hierarchy_parent_rank = 0', 1,
                           params => ROW(ARRAY(SELECT c FROM one c)))
         AS h1(name text, hierarchy_rank bigint)
LEFT JOIN hierarchy_descendants('$1', 'hierarchy_parent_rank = 0', 1,
                                params => ROW(ARRAY(SELECT c FROM two c)))
         AS h2(name text, hierarchy_rank bigint) USING (hierarchy_rank)
ORDER BY hierarchy_rank;

-- An empty CTE: an empty array, a NULL one, and one whose columns nothing tells
WITH nobody AS (SELECT name, hierarchy_rank, hierarchy_tree_size, hierarchy_parent_rank,
                       hierarchy_level FROM chart WHERE id < 0)
SELECT count(*)
FROM (VALUES (1)) one
LEFT JOIN hierarchy_descendants('$1', $$name = 'Ann'$$,
                                params => ROW(ARRAY(SELECT n FROM nobody n))) AS a(name text) ON true
LEFT JOIN hierarchy_ancestors('$1', $$name = 'Ann'$$,
                              params => ROW((SELECT array_agg(n) FROM nobody n))) AS b(name text) ON true
LEFT JOIN hierarchy_siblings('$1', $$name = 'Ann'$$,
                             params => ROW('{}'::record[])) AS c(name text) ON true
WHERE num_nonnulls(a.name, b.name, c.name) = 0;
SELECT * FROM hierarchy_descendants('$1', 'id = 1', params => ROW('{}'::chart[])) AS t(name text);
WITH nobody AS (SELECT id, boss FROM staff WHERE id < 0)
SELECT * FROM hierarchy_descendants(
    hierarchy_query('$1', 'id', 'boss', params => ROW(ARRAY(SELECT n FROM nobody n))), 'id = 1')
    AS t(id int);

-- A CTE with a self-association, here a UNION, as the generator's source
WITH edges AS (SELECT id, boss AS parent FROM staff UNION VALUES (6, 1), (6, 4))
SELECT * FROM hierarchy('$1', 'id', 'parent', 'id = $2', 'id', depth => 2, multiple_parents => 'allowed',
                        params => ROW(ARRAY(SELECT e FROM edges e), 1))
    AS h(id int, parent int, :structure, hierarchy_is_cycle int, hierarchy_is_orphan int,
         node_id int, parent_id int);

-- An in-memory table
SELECT * FROM hierarchy_ancestors(
    hierarchy_query('$1', 'id', 'boss',
                    params => ROW(ARRAY[(1, NULL, 'it''s'), (2, 1, 'a "b"'), (3, 2, 'c\d')]::staff[])),
    'id = 3') AS t(name text);

-- A path expression over associations is a join: the airlines that pay in euros and fly for over
-- an hour from a time zone
WITH airports(id, zone) AS (VALUES ('FRA', 'UTC+1'), ('FCO', 'UTC+1'), ('JFK', 'UTC-5')),
     airlines(id, name, currency) AS (
         VALUES (1, 'Alpine', 'EUR'), (2, 'Bay', 'USD'), (3, 'Coast', 'EUR'), (4, 'Dune', 'EUR')),
     flights(airline, origin, minutes) AS (
         VALUES (1, 'FRA', 90), (1, 'FCO', 70), (2, 'FRA', 500), (3, 'FCO', 40), (4, 'JFK', 400))
SELECT DISTINCT airlines.name
FROM airports
JOIN flights ON flights.origin = airports.id AND minutes > 60
JOIN airlines ON airlines.id = flights.airline AND currency = 'EUR'
WHERE zone = 'UTC+1';

-- Search hits as a tree: their ancestors, each once, ranked afresh
WITH hits AS (
    SELECT * FROM hierarchy_ancestors('chart', 'name ~ $1', distinct_nodes => true,
                                      params => ROW('^(Fay|Hal|Ivy)'))
        AS t(name text, hierarchy_rank bigint, hierarchy_parent_rank bigint)
), edges AS (
    SELECT name, hierarchy_rank AS id, nullif(hierarchy_parent_rank, 0) AS parent FROM hits
)
SELECT * FROM hierarchy('$1', 'id', 'parent', params => ROW(ARRAY(SELECT e FROM edges e)))
    AS t(name text, :structure);

-- The same by key, and drawn
WITH hits AS (
    SELECT * FROM hierarchy_ancestors('chart', 'name ~ $1', distinct_nodes => true,
                                      params => ROW('^(Fay|Hal|Ivy)'))
        AS t(name text, node_id int, parent_id int)
)
SELECT hierarchy_draw(hierarchy_query('$1', siblings_order_by => 'name',
                                      params => ROW(ARRAY(SELECT h FROM hits h))), 'name');
