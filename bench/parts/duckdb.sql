-- DuckDB with one thread and the table in memory, if its program is on PATH. Each query gives one
-- number, which must be the same for both.
INSERT INTO contenders (work, name, query) VALUES
    ('level', 'hierarchy', $$
        SELECT sum(id::bigint * hierarchy_level) FROM hierarchy('tree') AS t(id integer, hierarchy_level integer)$$),
    ('level', 'DuckDB', $$
        WITH RECURSIVE walk AS (
            SELECT id, 1 AS level FROM tree WHERE parent_id IS NULL
            UNION ALL SELECT t.id, level + 1 FROM walk JOIN tree t ON t.parent_id = walk.id)
        SELECT sum(id::bigint * level) FROM walk$$),
    ('rank', 'hierarchy', $$
        SELECT sum(id * hierarchy_rank) FROM hierarchy('tree') AS t(id integer, hierarchy_rank bigint)$$),
    ('rank', 'DuckDB', $$
        WITH RECURSIVE walk AS (
            SELECT id, [id] AS path FROM tree WHERE parent_id IS NULL
            UNION ALL SELECT t.id, list_append(path, t.id) FROM walk JOIN tree t ON t.parent_id = walk.id)
        SELECT sum(id * rank) FROM (SELECT id, row_number() OVER (ORDER BY path) AS rank FROM walk)$$),
    ('sum', 'hierarchy', $$
        SELECT sum(total) FROM hierarchy_descendants_aggregate('tree', 'sum(amount) AS total') AS t(total numeric)$$),
    ('sum', 'DuckDB', $$
        WITH RECURSIVE walk AS (
            SELECT id, amount, [id] AS path FROM tree WHERE parent_id IS NULL
            UNION ALL SELECT t.id, t.amount, list_append(path, t.id) FROM walk JOIN tree t ON t.parent_id = walk.id)
        SELECT sum(total) FROM (SELECT sum(amount) AS total FROM (SELECT unnest(path) AS id, amount FROM walk) GROUP BY id)$$);
\setenv RUNS :runs
\! bench/duckdb
\if `test -n "$(command -v duckdb)" && echo true || echo false`
    SELECT 1 / (count(*) = 6 * :runs)::integer AS every_turn_agreed FROM timings;
\else
    TRUNCATE contenders;
\endif
