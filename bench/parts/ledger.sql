-- A chart of accounts with ten times as many postings as the main table has rows, over 12 months.
CALL make_table('accounts', :rows / 100, random_parent());
SELECT setseed(0.5) \gset
CREATE TABLE postings AS
SELECT 1 + floor(random() * :rows / 100)::integer AS account, 1 + floor(random() * 12)::integer AS month,
       round((random() * 1000)::numeric, 2) AS amount
FROM generate_series(1, 10 * :rows);
CREATE INDEX ON postings (account);
VACUUM ANALYZE accounts, postings;
SELECT FROM hierarchy_create('chart', 'accounts', 'id', 'parent_id');

CREATE FUNCTION balances(more text, columns text DEFAULT '') RETURNS text
RETURN format($q$
    SELECT * FROM hierarchy_descendants_aggregate('chart', 'sum(fact.amount) AS total',
        join_source => 'postings', join_on => 'fact.account = node.id'%s) AS t(id integer, %s total numeric)
    $q$, more, columns);

CREATE FUNCTION balances_cte(groups text) RETURNS text
RETURN format($q$
    WITH RECURSIVE up AS (
        SELECT id, parent_id, %1$s total
        FROM (SELECT account, %1$s sum(amount) AS total FROM postings GROUP BY %1$s account) AS own
        JOIN accounts ON id = account
        UNION ALL
        SELECT a.id, a.parent_id, %1$s total FROM up JOIN accounts a ON a.id = up.parent_id)
    SELECT id, %1$s sum(total) AS total FROM up GROUP BY %1$s id
    $q$, groups);

-- Every third account is subtracted from its parent, and each shows its share of that.
CREATE FUNCTION statement() RETURNS text
RETURN $q$
    SELECT * FROM hierarchy_compute('chart', $$
        coalesce(sum(fact.amount), 0) + coalesce(sum(CASE child.id % 3 WHEN 0 THEN -child.total ELSE child.total END), 0) AS total,
        total / nullif(parent.total, 0) AS share $$,
        join_source => 'postings', join_on => 'fact.account = node.id', group_by => 'month')
        AS t(id integer, month integer, total numeric, share numeric)$q$;

CREATE FUNCTION statement_cte() RETURNS text
RETURN $q$
    WITH RECURSIVE up AS (
        SELECT id, parent_id, month, total
        FROM (SELECT account, month, sum(amount) AS total FROM postings GROUP BY 1, 2) AS own JOIN accounts ON id = account
        UNION ALL
        SELECT a.id, a.parent_id, month, CASE up.id % 3 WHEN 0 THEN -total ELSE total END
        FROM up JOIN accounts a ON a.id = up.parent_id),
    totals AS (SELECT id, parent_id, month, sum(total) AS total FROM up GROUP BY 1, 2, 3)
    SELECT t.id, t.month, t.total, t.total / nullif(p.total, 0) AS share
    FROM totals t LEFT JOIN totals p ON (p.id, p.month) = (t.parent_id, t.month)$q$;

INSERT INTO contenders (work, name, query, compared, keys) VALUES
    ('one account', 'hierarchy', balances($$, node_where => 'id = $1', params => ROW($key)$$), NULL,
     'SELECT id FROM chart WHERE hierarchy_tree_size BETWEEN 10 AND 30 ORDER BY name LIMIT 20'),
    ('one account', 'recursive CTE and join', $$
        WITH RECURSIVE walk AS (
            SELECT id FROM accounts WHERE id = $key
            UNION ALL
            SELECT a.id FROM walk JOIN accounts a ON a.parent_id = walk.id)
        SELECT sum(amount) AS total FROM postings WHERE account = ANY (ARRAY(TABLE walk))$$, 'total',
     'SELECT id FROM chart WHERE hierarchy_tree_size BETWEEN 10 AND 30 ORDER BY name LIMIT 20'),
    ('every account', 'hierarchy', balances(''), NULL, NULL),
    ('every account', 'GROUP BY account, with no roll-up',
     'SELECT account, sum(amount) FROM postings GROUP BY 1', NULL, NULL),
    ('every account', 'GROUP BY, then a recursive CTE', balances_cte(''), 'id, total', NULL),
    ('by month', 'hierarchy', balances($$, group_by => 'month'$$, 'month integer,'), NULL, NULL),
    ('by month', 'GROUP BY account, month, with no roll-up',
     'SELECT account, month, sum(amount) FROM postings GROUP BY 1, 2', NULL, NULL),
    ('by month', 'GROUP BY, then a recursive CTE', balances_cte('month,'), 'id, month, total', NULL),
    ('signed statement by month', 'hierarchy', statement(), NULL, NULL),
    ('signed statement by month', 'GROUP BY account, month, with no roll-up',
     'SELECT account, month, sum(amount) FROM postings GROUP BY 1, 2', NULL, NULL),
    ('signed statement by month', 'GROUP BY, then a recursive CTE', statement_cte(), 'id, month, total, share', NULL);
CALL race(:runs);
DROP TABLE accounts, postings CASCADE;
