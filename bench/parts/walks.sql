-- Walks under policies at each size of subtree, and walks that prune, page and limit.
-- Half of the rows are tenant 1's, where node i has the children 4i - 2 to 4i + 1. Each other tenant has 500.
SELECT :rows / 10 AS half \gset
CREATE TABLE folders AS
SELECT id, CASE WHEN id <= :half THEN nullif((id + 2) / 4, 0) WHEN id % 500 <> 1 THEN id - 1 END AS parent_id,
       CASE WHEN id <= :half THEN 1 ELSE 2 + (id - 1) / 500 END AS tenant, left(md5(id::text), 12) AS name,
       id % 10 = 7 AS deleted
FROM generate_series(1, 2 * :half) AS id ORDER BY hashint4(id);
ALTER TABLE folders ADD PRIMARY KEY (id);
CREATE INDEX ON folders (parent_id);
CREATE INDEX ON folders (tenant);

-- A view stands in for each policy, since the benchmark runs as the tables' owner.
CREATE FUNCTION can_read(id integer) RETURNS boolean LANGUAGE plpgsql STABLE
AS $$BEGIN RETURN EXISTS (SELECT FROM folders f WHERE f.id = can_read.id); END$$;
CREATE VIEW of_tenant AS SELECT * FROM folders WHERE tenant = current_setting('bench.tenant')::integer;
CREATE VIEW readable AS SELECT * FROM of_tenant WHERE can_read(id);
SET bench.tenant = 1;

-- One thread, in which half of the comments reply to the first
SELECT FROM setseed(0.5);
CREATE TABLE thread AS
SELECT id, CASE WHEN id = 1 THEN NULL WHEN id % 2 = 0 THEN 1 ELSE 1 + floor(random() * (id - 1))::integer END AS parent_id,
       floor(random() * 1000)::integer AS score, md5(id::text) AS body
FROM generate_series(1, :half) AS id;
ALTER TABLE thread ADD PRIMARY KEY (id);
CREATE INDEX ON thread (parent_id, id);
CREATE INDEX ON thread (parent_id, score DESC, id);
\set paths 'WITH RECURSIVE walk AS (SELECT id, body, ARRAY[id] AS path FROM thread WHERE id = 1 UNION ALL SELECT t.id, t.body, path || t.id FROM walk JOIN thread t ON t.parent_id = walk.id)'
CREATE TABLE thread_paths AS :paths SELECT * FROM walk ORDER BY id;
CREATE UNIQUE INDEX ON thread_paths (id);
CREATE INDEX ON thread_paths (path);
VACUUM ANALYZE folders, thread, thread_paths;

CREATE FUNCTION folders_cte(source text, condition text) RETURNS text
RETURN format($q$
    WITH RECURSIVE walk AS (
        SELECT id, name FROM %1$I WHERE id = $key AND %2$s
        UNION ALL
        SELECT t.id, t.name FROM walk JOIN %1$I t ON t.parent_id = walk.id WHERE %2$s)
    SELECT * FROM walk
    $q$, source, condition);

-- The first node of each level, so the subtrees grow fourfold up to the whole tenant.
INSERT INTO contenders (work, name, query, compared, keys)
SELECT format('%s, %s rows', label, size), name, format(query, source), compared,
       format('SELECT %s FROM generate_series(1, %s)', top, greatest(1, least(20, 20000 / size)))
FROM (VALUES (1, 'no policy', 'folders'), (2, 'tenant', 'of_tenant'), (3, 'tenant and function', 'readable'))
         AS s(place, label, source),
     unnest('{1366, 86, 22, 6, 2, 1}'::integer[]) AS top,
     LATERAL (SELECT count(*) AS size FROM hierarchy_descendants(NULL::folders, top)) AS subtree,
     LATERAL (VALUES
         (1, 'recursive CTE', folders_cte(source, 'true'), NULL),
         (2, 'row form', $$SELECT (node).id, (node).name
                           FROM hierarchy_descendants(NULL::%I, $key, node_id => 'id', parent_id => 'parent_id')$$, 'id, name'),
         (3, 'hierarchy with start_where', $$
             SELECT * FROM hierarchy(%L, 'id', 'parent_id', 'id = $1', params => ROW($key)) AS t(id integer, name text)$$,
          'id, name')) AS c(turn, name, query, compared)
ORDER BY place, size, turn;

\set marks 'SELECT id FROM (SELECT id FROM thread_paths ORDER BY path OFFSET ' :half ' / 2 LIMIT 2000) AS m ORDER BY hashint4(id) LIMIT 100'
\set tops 'SELECT generate_series(28, 36)'
\set ones 'SELECT 1 FROM generate_series(1, 100)'
INSERT INTO contenders (work, name, query, compared, keys) VALUES
    ('only_where', 'recursive CTE', folders_cte('folders', 'NOT deleted'), NULL, :'tops'),
    ('only_where', 'row form', $$
        SELECT (node).id, (node).name FROM hierarchy_descendants(NULL::folders, $key, only_where => 'NOT deleted')$$,
     'id, name', :'tops'),
    ('EXISTS', 'recursive CTE', format('SELECT EXISTS (%s WHERE id <> $key) AS yes', folders_cte('folders', 'true')), NULL, :'ones'),
    ('EXISTS', 'row form', 'SELECT EXISTS (SELECT FROM hierarchy_descendants(NULL::folders, $key, 1)) AS yes', 'yes', :'ones'),
    ('a page of 50', 'stored path', $$
        SELECT id, body FROM thread_paths WHERE path > (SELECT path FROM thread_paths WHERE id = $key) ORDER BY path LIMIT 50$$,
     NULL, :'marks'),
    ('a page of 50', 'row form',
     'SELECT (node).id, (node).body FROM hierarchy_descendants(NULL::thread, 1, after => $key) LIMIT 50', 'id, body', :'marks'),
    ('a page of 50', 'recursive CTE',
     :'paths' || ' SELECT id, body FROM walk WHERE path > (SELECT path FROM walk WHERE id = $key) ORDER BY path LIMIT 50',
     NULL, format('SELECT * FROM (%s) AS marks LIMIT 1', :'marks')),
    ('the best 2 replies', 'recursive CTE with LATERAL', $$
        WITH RECURSIVE walk AS (
            SELECT id, body FROM thread WHERE id = $key
            UNION ALL
            SELECT t.* FROM walk, LATERAL (SELECT id, body FROM thread WHERE parent_id = walk.id
                                           ORDER BY score DESC, id LIMIT 2) AS t)
        SELECT * FROM walk$$, NULL, 'SELECT generate_series(1, 100)'),
    ('the best 2 replies', 'row form', $$
        SELECT (node).id, (node).body
        FROM hierarchy_descendants(NULL::thread, $key, siblings_order_by => 'score DESC', siblings_limit => 2)$$,
     'id, body', 'SELECT generate_series(1, 100)');
CALL race(:runs);
DROP TABLE folders, thread, thread_paths CASCADE;
