-- hierarchy_check() lists what is wrong with parent-child data.
\i test/include/generator_setup.sql

SELECT * FROM hierarchy_check('staff', 'id', 'boss');
SELECT * FROM hierarchy_check('SELECT * FROM staff WHERE false', 'id', 'boss');

-- Each problem alone
SELECT * FROM hierarchy_check($$edges('A A>B A>C B>D C>D D>E')$$);
SELECT * FROM hierarchy_check($$edges('A A>B A>B A>B')$$);
SELECT * FROM hierarchy_check($$edges('A A')$$);
SELECT * FROM hierarchy_check($$edges('A Q>B B>C')$$);
SELECT * FROM hierarchy_check($$edges('A A>~')$$);
SELECT * FROM hierarchy_check($$edges('A X>X')$$);

-- One cycle for each group, whether a root reaches it or not
SELECT * FROM hierarchy_check($$edges('A A>B B>C C>B C>D D>B X>Y Y>X')$$);

-- Start conditions, parameters and composite keys
SELECT * FROM hierarchy_check('staff', 'id', 'boss', 'id IN (1, $1)', ROW(7));
SELECT * FROM hierarchy_check('staff', 'id', 'boss', 'boss = 1');
SELECT * FROM hierarchy_check($$edges('>A A>B')$$);
SELECT * FROM hierarchy_check($$edges('>A A>B')$$, start_where => $$parent_id = ''$$);
SELECT * FROM hierarchy_check($$VALUES (1, 'a', NULL), (1, 'b', 'a'), (2, 'b', 'a'), (1, NULL, 'b')$$,
                              'column1, column2', 'column1, column3');
WITH e AS (SELECT * FROM edges('A Q>B'))
SELECT * FROM hierarchy_check('$1', params => ROW(ARRAY(SELECT e FROM e)));

SELECT failure($$SELECT hierarchy_check(NULL)$$);
SELECT failure($$SELECT hierarchy_check('staff')$$);
SELECT failure($$SELECT hierarchy_check('staff', 'id', 'boss', 'true; SELECT 1')$$);

-- On random rows, no findings means that the defaults work and lose nothing, and the findings are
-- those that plain SQL gives.
CREATE TABLE graphs AS
SELECT g, CASE WHEN draw(12, g, n, 1) = 0 THEN draw(6, g, n, 2) ELSE n END AS id,
       CASE WHEN draw(8, g, n, 3) = 0 THEN draw(8, g, n, 4) WHEN n > 0 THEN draw(n, g, n, 5) END AS up
FROM generate_series(1, 200) AS g, generate_series(0, 5) AS n;
CREATE TABLE found AS
SELECT g, problem, node_id::integer AS id
FROM generate_series(1, 200) AS g,
     hierarchy_check('SELECT * FROM graphs WHERE g = $1', 'id', 'up', params => ROW(g));
SELECT is_clean, count(*) > 20, bool_and(is_clean = (failure(format(
    $$SELECT FROM hierarchy('SELECT * FROM graphs WHERE g = $1', 'id', 'up', 'up IS NULL',
                            orphans => 'error', params => ROW(%s)) AS (id integer)$$, g)) = 'no error'))
FROM (SELECT g, g NOT IN (SELECT g FROM found) AS is_clean FROM generate_series(1, 200) AS g) AS t
GROUP BY 1 ORDER BY 1;

WITH RECURSIVE reaches AS (
    SELECT g, up AS top, id FROM graphs
    UNION
    SELECT r.g, r.top, e.id FROM reaches r JOIN graphs e ON (e.g, e.up) = (r.g, r.id)
), groups AS (
    SELECT a.g, a.id, min(b.id) AS lowest
    FROM reaches a JOIN reaches b ON (a.g, a.top, a.id) = (b.g, b.id, b.top) GROUP BY 1, 2
), expected AS (
    SELECT g, 'cycle' AS problem, id FROM groups WHERE id = lowest
    UNION ALL
    SELECT g, 'multiple parents', id FROM graphs GROUP BY g, id HAVING count(DISTINCT coalesce(up, -1)) > 1
    UNION ALL
    SELECT g, 'duplicate row', id FROM graphs GROUP BY g, id, up HAVING count(*) > 1
    UNION ALL
    SELECT g, CASE WHEN (g, up) IN (SELECT g, id FROM graphs) THEN 'unreachable' ELSE 'missing parent' END, id
    FROM graphs WHERE up IS NOT NULL AND (g, up) NOT IN (SELECT g, id FROM reaches WHERE top IS NULL)
), actual AS (
    SELECT g, problem, CASE problem WHEN 'cycle' THEN lowest ELSE id END
    FROM found LEFT JOIN groups USING (g, id)
)
SELECT (SELECT count(DISTINCT problem) FROM expected), count(*) AS differences
FROM ((TABLE expected EXCEPT ALL TABLE actual) UNION ALL (TABLE actual EXCEPT ALL TABLE expected)) AS t;

\i test/include/generator_teardown.sql
