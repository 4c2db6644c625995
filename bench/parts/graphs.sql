-- The levels of a bill of materials, and one part's explosion and uses, each beside a recursive UNION.
\ir ../bom.sql
CREATE TABLE IF NOT EXISTS bom_levels AS
SELECT * FROM hierarchy_graph('bom_links', 'part', 'assembly') AS t(id integer, hierarchy_level integer);

INSERT INTO contenders (work, name, query, compared) VALUES
    ('levels of a bill', 'hierarchy_graph', $$
        SELECT * FROM hierarchy_graph('bom_links', 'part', 'assembly') AS t(id integer, hierarchy_level integer)$$, NULL),
    ('levels of a bill', 'recursive CTE', $$
        WITH RECURSIVE walk(id, level) AS (
            SELECT id, 1 FROM bom_parts p WHERE NOT EXISTS (SELECT FROM bom_links WHERE part = p.id)
            UNION
            SELECT part, level + 1 FROM walk JOIN bom_links ON assembly = id)
        SELECT id, max(level) AS hierarchy_level FROM walk GROUP BY id$$, 'id, hierarchy_level');

-- A part reaches about five times as many with each level. The CTE gives no distances, which would cost it
-- more. It is kept to plain index scans, which serve it better than what the planner picks.
INSERT INTO contenders (work, name, query, compared, settings, keys)
SELECT format('%s, %s levels', work, levels), name, query, compared,
       CASE WHEN name = 'recursive CTE' THEN '{enable_bitmapscan=off}'::text[] ELSE '{}' END,
       format('SELECT id FROM bom_levels WHERE hierarchy_level = %s ORDER BY id LIMIT %s',
              CASE work WHEN 'explosion' THEN 12 - levels ELSE 1 + levels END, CASE WHEN levels < 5 THEN 100 ELSE 5 END)
FROM (VALUES ('explosion', 'descendants', 'assembly', 'part'), ('where used', 'ancestors', 'part', 'assembly'))
         AS w(work, navigator, near, far),
     unnest('{1, 3, 5, 7}'::integer[]) AS levels,
LATERAL (VALUES
    (1, 'hierarchy_' || navigator, format($$
        SELECT * FROM hierarchy_%s(hierarchy_graph_query('bom_links', 'part', 'assembly'), 'id = $1', params => ROW($key))
            AS t(id integer, price numeric)$$, navigator), NULL),
    (2, 'hierarchy_graph', $$
        SELECT * FROM hierarchy_graph('bom_links', 'part', 'assembly', 'id = $1', params => ROW($key))
            AS t(id integer, price numeric)$$, 'id, price'),
    (3, 'recursive CTE', format($$
        WITH RECURSIVE walk(id) AS (SELECT $key UNION SELECT %s FROM walk JOIN bom_links ON %s = id)
        SELECT id, (SELECT price FROM bom_parts p WHERE p.id = walk.id) FROM walk$$, far, near), 'id, price')) AS c(place, name, query, compared)
WHERE work = 'explosion' OR name <> 'hierarchy_graph'
ORDER BY work, levels, place;
CALL race(:runs);
