-- What the planner is told about a call: its rows and their order.
\i test/include/plans.sql
\i test/include/ternary.sql
CREATE TEMPORARY TABLE tree AS SELECT * FROM pg_temp.ternary(29524);
CREATE UNIQUE INDEX ON tree (hierarchy_rank);
CREATE UNIQUE INDEX ON tree (node_id);
CREATE TEMPORARY TABLE facts AS
SELECT i AS node_id, repeat('x', 100) AS note FROM generate_series(1, 29524) i;
CREATE INDEX ON facts (node_id);
ANALYZE tree, facts;

SELECT call, pg_temp.estimate(call) FROM (VALUES
    ($$hierarchy('tree')$$),
    ($$hierarchy('tree', start_where => 'node_id = 500')$$),
    ($$hierarchy_descendants('tree', 'node_id = 500')$$),
    ($$hierarchy_descendants('tree', 'node_id = $1', params => ROW(500))$$),
    ($$hierarchy_descendants('tree', 'node_id = 500', 1, 1)$$),
    ($$hierarchy_descendants('tree', 'hierarchy_parent_rank = 8')$$),
    ($$hierarchy_descendants('tree', 'node_id = 500 AND hierarchy_level > 1')$$),
    ($$hierarchy_descendants('tree', 'hierarchy_level = 2')$$),
    ($$hierarchy_descendants('tree', 'hierarchy_parent_rank = 0')$$),
    ($$hierarchy_descendants('tree', 'hierarchy_rank = 1')$$),
    ($$hierarchy_descendants('tree', 'parent_id IS NULL')$$),
    ($$hierarchy_descendants(hierarchy_query('tree'), 'hierarchy_level = 1')$$),
    ($$hierarchy_descendants('tree', distinct_nodes => true)$$),
    ($$hierarchy_descendants('tree', NULL, 2, 1)$$),
    ($$hierarchy_descendants('SELECT * FROM tree WHERE false', 'hierarchy_level = 1')$$),
    ($$hierarchy_ancestors('tree', 'node_id = 500')$$),
    ($$hierarchy_ancestors('tree', NULL, -1, -1)$$),
    ($$hierarchy_siblings('tree', 'node_id = 500')$$)) v(call);

-- A join against a small subtree uses its index, and one against a whole hierarchy hashes
SELECT call, pg_temp.nodes_of(format(
           'SELECT note FROM %s AS t(node_id int) JOIN facts USING (node_id)', call))
FROM (VALUES
    ($$hierarchy('tree', start_where => 'node_id = 500')$$),
    ($$hierarchy_descendants('tree', 'node_id = 500')$$),
    ($$hierarchy('tree')$$),
    ($$hierarchy_descendants('tree', 'parent_id IS NULL')$$)) v(call);

-- Four small calls cost too little for JIT; at the default of 1000 rows each they would not
SELECT (pg_temp.plan_of($$
    SELECT count(*)
    FROM hierarchy_ancestors('tree', 'node_id = 500') AS a(node_id int),
         hierarchy_siblings('tree', 'node_id = $1', params => ROW(a.node_id)) AS b(node_id int),
         hierarchy_descendants('tree', 'node_id = $1', 1, 1, params => ROW(b.node_id)) AS c(node_id int),
         hierarchy_ancestors('tree', 'node_id = $1', params => ROW(c.node_id)) AS d(node_id int)
    $$) #>> '{Plan,Total Cost}')::float8 < current_setting('jit_above_cost')::float8 AS no_jit;

-- Rows come in order
\set generated 'SELECT * FROM hierarchy(''tree'') AS t(node_id int, hierarchy_rank bigint) '
\set navigated 'SELECT * FROM hierarchy_ancestors(''tree'') AS t(start_rank bigint, hierarchy_rank bigint) '
SELECT rest, pg_temp.nodes_of(query || rest) FROM (VALUES
    (:'generated', 'ORDER BY hierarchy_rank'),
    (:'generated', 'ORDER BY hierarchy_rank DESC'),
    (:'generated', 'ORDER BY node_id'),
    ('SELECT * FROM hierarchy(NULL::tree) ', 'ORDER BY hierarchy_rank LIMIT 5'),
    (:'navigated', 'ORDER BY start_rank'),
    (:'navigated', 'ORDER BY start_rank, hierarchy_rank'),
    (:'navigated', 'WHERE start_rank = 9 ORDER BY hierarchy_rank'),
    (:'navigated', 'ORDER BY hierarchy_rank')) v(query, rest);

-- As text, ranks are not in order
SELECT ARRAY(SELECT * FROM hierarchy('tree', depth => 2) AS t(hierarchy_rank text) ORDER BY 1);

-- The order serves a merge of two calls
\set merged 'SELECT * FROM hierarchy(''tree'', depth => 1) AS a(hierarchy_rank bigint) UNION ALL SELECT * FROM hierarchy(''tree'', depth => 1) AS b(hierarchy_rank bigint) ORDER BY 1'
SELECT pg_temp.nodes_of(:'merged'), ARRAY(:merged);

-- A wrong call is planned with the default estimate, and fails only if it runs
SELECT call, pg_temp.estimate(call) FROM (VALUES
    ($$hierarchy('nowhere')$$),
    ($$hierarchy('tree', orphans => 'sell')$$),
    ($$hierarchy_descendants(NULL)$$),
    ($$hierarchy_descendants('facts')$$),
    ($$hierarchy_descendants('tree', 'node_id = 1 / 0')$$),
    ($$hierarchy_descendants('tree', '((')$$),
    ($$hierarchy_descendants(hierarchy_query('nowhere'))$$)) v(call);
PREPARE guarded(boolean) AS
SELECT CASE WHEN $1 THEN (SELECT count(*) FROM hierarchy_siblings('facts') AS t(node_id int)) END;
SET plan_cache_mode = force_generic_plan;
EXECUTE guarded(false);
EXECUTE guarded(true);
RESET plan_cache_mode;

-- Planning does not run the source
CREATE TEMPORARY SEQUENCE calls;
SELECT pg_temp.estimate($$hierarchy_descendants('tree', 'node_id = nextval(''calls'')')$$) > 0;
SELECT is_called FROM calls;

-- No estimate comes from a table that the user may not read
CREATE ROLE regress_planner;
SET ROLE regress_planner;
SELECT pg_temp.estimate($$hierarchy('tree')$$) AS generated,
       pg_temp.estimate($$hierarchy_descendants('tree', 'hierarchy_level = 1')$$) AS navigated,
       pg_temp.plan_of($$SELECT hierarchy_draw('tree')$$) #> '{Plan,Plan Rows}' AS drawn;
RESET ROLE;
GRANT SELECT ON tree TO regress_planner;
SET ROLE regress_planner;
SELECT pg_temp.estimate($$hierarchy('tree')$$) AS generated,
       pg_temp.estimate($$hierarchy_descendants('tree', 'hierarchy_level = 1')$$) AS navigated,
       pg_temp.plan_of($$SELECT hierarchy_draw('tree')$$) #> '{Plan,Plan Rows}' AS drawn;
RESET ROLE;
DROP OWNED BY regress_planner;
DROP ROLE regress_planner;
