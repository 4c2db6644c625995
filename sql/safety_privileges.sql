-- A call reads what its caller could read with a SELECT, whoever made the same call before.
\i test/include/safety_setup.sql

CREATE ROLE regress_hierarchy_all;
CREATE ROLE regress_hierarchy_some;
CREATE ROLE regress_hierarchy_none;
GRANT USAGE ON SCHEMA safety TO PUBLIC;
GRANT SELECT ON calls TO PUBLIC;
GRANT SELECT ON edges, tree TO regress_hierarchy_all;
GRANT SELECT (node_id, parent_id, hierarchy_rank, hierarchy_tree_size, hierarchy_parent_rank, hierarchy_level)
    ON tree TO regress_hierarchy_some;
GRANT SELECT (node_id, parent_id) ON edges TO regress_hierarchy_some;
SET enable_seqscan = off;  -- so that the navigators use the index
SELECT outcomes('%s') AS answers \gset

-- Tables and columns. Every call reads `name`; hierarchy_query() lists all the columns.
SET ROLE regress_hierarchy_all;
SELECT outcomes('%s') = :'answers';
SET ROLE regress_hierarchy_none;
SELECT outcomes('%s');
SET ROLE regress_hierarchy_some;
SELECT outcomes('%s');
RESET ROLE;
GRANT SELECT (name) ON edges, tree TO regress_hierarchy_some;
SET ROLE regress_hierarchy_some;
SELECT outcomes('%s') = :'answers';
SELECT outcome('SELECT node FROM hierarchy(NULL::edges)'),
       outcome($$SELECT * FROM hierarchy('edges', siblings_order_by => 'amount') AS (name text)$$),
       outcome($$SELECT * FROM hierarchy('edges', start_where => 'amount = 1', load => 'incremental') AS (name text)$$),
       outcome($$SELECT * FROM hierarchy('edges', period => 'since, until') AS (name text)$$),
       outcome($$SELECT * FROM hierarchy('edges', levels => 'amount') AS (name text)$$),
       outcome($$SELECT hierarchy_json('tree')$$);

-- A privilege that is revoked is gone for a kept plan too.
RESET ROLE;
REVOKE SELECT (name) ON edges, tree FROM regress_hierarchy_some;
SET ROLE regress_hierarchy_some;
SELECT outcomes('%s');
RESET ROLE;

-- Row security. One role sees all rows, and the other neither node 3 nor the leaves. It must get
-- what a superuser gets from a source with that condition.
\set visible 'node_id <> 3 AND node_id < 14'
GRANT SELECT ON edges, tree TO regress_hierarchy_some;
SELECT format('ALTER TABLE %s ENABLE ROW LEVEL SECURITY', name),
       format('CREATE POLICY seen ON %s USING (current_user = ''regress_hierarchy_all'' OR %s)', name, :'visible')
FROM unnest('{edges, tree}'::text[]) AS name \gexec
SELECT outcomes('SELECT * FROM %s WHERE ' || :'visible') AS filtered \gset
\echo :filtered

PREPARE counted AS
SELECT (SELECT count(*) FROM hierarchy('edges', load => 'bulk') AS (name text)),
       (SELECT count(*) FROM hierarchy('edges', load => 'incremental') AS (name text)),
       (SELECT count(*) FROM hierarchy('edges', start_where => 'node_id = 1') AS (name text)),
       (SELECT count(*) FROM hierarchy(NULL::edges)),
       (SELECT count(*) FROM hierarchy_descendants('tree', 'hierarchy_rank = 1') AS (name text));
CREATE FUNCTION as_owner() RETURNS text LANGUAGE sql SECURITY DEFINER RETURN outcomes('%s');
BEGIN;
EXECUTE counted;
SET ROLE regress_hierarchy_some;
EXECUTE counted;
SELECT outcomes('%s') = :'filtered', as_owner() = :'answers', outcomes('%s') = :'filtered';
SET ROLE regress_hierarchy_all;
EXECUTE counted;
SELECT outcomes('%s') = :'answers';
SET ROLE regress_hierarchy_none;
EXECUTE counted;
ROLLBACK;

-- A fragment is never shown a hidden row, and no error or finding names its key. Nodes 8 to 10
-- lie under the hidden node 3, which is their own parent_id.
SET ROLE regress_hierarchy_some;
SELECT outcomes($$SELECT * FROM %s WHERE trap('', node_id = 3) = ''$$) = :'filtered';
SELECT load, outcome(format($$SELECT count(*) FROM hierarchy('edges', load => %L,
    start_where => 'trap('''', node_id = 3) = '''' AND node_id = 1',
    parent_id => 'parent_id + length(trap('''', node_id = 3))') AS (name text)$$, load))
FROM unnest('{auto, bulk, incremental}'::text[]) AS load;
SELECT * FROM hierarchy('edges', orphans => 'error') AS (name text);
SELECT problem, node_id FROM hierarchy_check('edges');
SET row_security = off;
SELECT outcomes('%s');
RESET row_security;

-- Nor does a plan tell of a table that its user may not read: the estimate is the default one.
RESET ROLE;
ANALYZE edges;
CREATE FUNCTION estimate() RETURNS text LANGUAGE sql
RETURN substring(outcome($$EXPLAIN SELECT * FROM hierarchy('edges') AS (name text)$$) FROM 'rows=\d+');
SELECT estimate();
SET ROLE regress_hierarchy_none;
SELECT estimate();

-- The privilege to execute holds for a custom scan too.
RESET ROLE;
BEGIN;
REVOKE EXECUTE ON FUNCTION hierarchy_siblings FROM PUBLIC;
SET ROLE regress_hierarchy_all;
SELECT * FROM hierarchy_siblings('tree') AS (name text);
ROLLBACK;

DEALLOCATE counted;
\i test/include/safety_teardown.sql
DROP ROLE regress_hierarchy_all, regress_hierarchy_some, regress_hierarchy_none;
