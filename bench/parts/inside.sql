-- Calls inside larger queries: as many facts as the main table has rows, and an account for each
-- hundred of them.
CALL make_table('accounts', :rows / 100, random_parent());
SELECT setseed(0.5) \gset
CREATE TABLE facts AS
SELECT 1 + floor(random() * :rows / 100)::integer AS account, round((random() * 1000)::numeric, 2) AS amount
FROM generate_series(1, :rows);
CREATE INDEX ON facts (account);
CREATE TABLE copied AS
SELECT * FROM hierarchy('accounts') AS t(id integer, name text, hierarchy_level integer);
ALTER TABLE copied ADD PRIMARY KEY (id);
SELECT FROM hierarchy_create('chart', 'accounts');
SELECT FROM hierarchy_create('kept_chart', 'accounts', storage => 'materialized');
VACUUM ANALYZE accounts, facts, copied, kept_chart__rows;

-- The same filter as a policy, for a role to which it applies.
CREATE ROLE clerk;
CREATE TABLE guarded_facts AS TABLE facts;
ALTER TABLE guarded_facts ENABLE ROW LEVEL SECURITY;
CREATE POLICY own_accounts ON guarded_facts USING (hierarchy_contains(NULL::accounts, 3, account));
GRANT SELECT ON accounts, guarded_facts TO clerk;
VACUUM ANALYZE guarded_facts;
CREATE FUNCTION clerks_total(OUT total numeric) LANGUAGE sql SECURITY DEFINER
RETURN (SELECT sum(amount) FROM guarded_facts);
ALTER FUNCTION clerks_total OWNER TO clerk;

CREATE FUNCTION accounts_under(top text) RETURNS text
RETURN format($q$
    WITH RECURSIVE walk AS (
        SELECT id FROM accounts WHERE id = %s
        UNION ALL
        SELECT a.id FROM walk JOIN accounts a ON a.parent_id = walk.id)
    TABLE walk$q$, top);

\set tops 'SELECT id FROM chart WHERE hierarchy_tree_size BETWEEN 10 AND 30 ORDER BY name LIMIT 200'
\set leaves 'SELECT id FROM chart WHERE hierarchy_level > 9 ORDER BY name LIMIT 200'
\set by_level 'SELECT hierarchy_level, count(*) AS facts FROM facts JOIN %s ON id = account GROUP BY 1'
\set beside 'SELECT (SELECT sum(amount * amount) FROM facts) AS squares, (SELECT count(*) FROM %s) AS nodes'

INSERT INTO contenders (work, name, query, compared, keys) VALUES
    ('facts under an account', 'IN, with a recursive CTE',
     format('SELECT sum(amount) AS total FROM guarded_facts WHERE account IN (%s)', accounts_under('3')), NULL, NULL),
    ('facts under an account', 'hierarchy_contains',
     'SELECT sum(amount) AS total FROM guarded_facts WHERE hierarchy_contains(NULL::accounts, 3, account)',
     'total', NULL),
    ('facts under an account', 'hierarchy_contains, in a policy', 'SELECT * FROM clerks_total()', 'total', NULL),

    ('facts by level', 'a join to a stored copy', format(:'by_level', 'copied'), NULL, NULL),
    ('facts by level', 'a join to the call',
     format(:'by_level', $$hierarchy('accounts') AS t(id integer, hierarchy_level integer)$$),
     'hierarchy_level, facts', NULL),
    ('facts by level', 'a join to a named hierarchy', format(:'by_level', 'chart'), 'hierarchy_level, facts', NULL),

    ('one total', 'the key in node_where', $$
        SELECT * FROM hierarchy_descendants_aggregate('chart', 'sum(amount) AS total', 'id = $1',
            params => ROW($key)) AS t(id integer, total numeric)$$, NULL, :'tops'),
    ('one total', 'the key outside the call', $$
        SELECT * FROM hierarchy_descendants_aggregate('chart', 'sum(amount) AS total')
            AS t(id integer, total numeric) WHERE id = $key$$, 'id, total', :'tops'),
    ('one total', 'the key in hierarchy_query', $$
        SELECT * FROM hierarchy_descendants_aggregate(
            hierarchy_query('accounts', start_where => 'id = $1', params => ROW($key)),
            'sum(amount) AS total', 'hierarchy_level = 1') AS t(id integer, total numeric)$$, 'id, total', :'tops'),

    ('ancestors', 'live', 'SELECT id, name FROM chart_ancestors($key)', NULL, :'leaves'),
    ('ancestors', 'materialized', 'SELECT id, name FROM kept_chart_ancestors($key)', 'id, name', :'leaves'),

    ('one account''s facts', 'recursive CTE and join',
     format('SELECT sum(amount) AS total FROM facts WHERE account = ANY (ARRAY(%s))', accounts_under('$key')),
     NULL, :'tops'),
    ('one account''s facts', 'hierarchy', $$
        SELECT * FROM hierarchy_descendants_aggregate('chart', 'sum(fact.amount) AS total', 'id = $1',
            'facts', 'fact.account = node.id', params => ROW($key)) AS t(total numeric)$$, 'total', :'tops'),

    ('an aggregate beside', 'a stored copy', format(:'beside', 'copied'), NULL, NULL),
    ('an aggregate beside', 'a call', format(:'beside', $$hierarchy('accounts') AS t(id integer)$$),
     'squares, nodes', NULL),
    ('an aggregate beside', 'a named hierarchy', format(:'beside', 'chart'), 'squares, nodes', NULL);
INSERT INTO contenders (work, name, query, settings)
SELECT work, 'a call, without workers', query, '{max_parallel_workers_per_gather=0}'
FROM contenders WHERE name = 'a call';
CALL race(:runs);

DROP TABLE accounts, facts, guarded_facts, copied CASCADE;
DROP ROLE clerk;
