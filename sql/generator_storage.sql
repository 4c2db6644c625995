-- How rows are held and keys are numbered must not show in the result.
CREATE SCHEMA storage;
SET search_path = storage, public;

-- The number of nodes, and of those whose rank, size, parent rank or level a recursive CTE disputes.
CREATE FUNCTION compare(source text, start text DEFAULT 'parent_id IS NULL', depth integer DEFAULT NULL,
                        OUT nodes bigint, OUT wrong bigint) LANGUAGE plpgsql AS $$
BEGIN
    EXECUTE format($q$
        WITH RECURSIVE source AS MATERIALIZED (%1$s),
        walk AS (
            SELECT n, id, NULL::integer AS up, ARRAY[id] AS path, ARRAY[n] AS line FROM source WHERE %2$s
            UNION ALL
            SELECT s.n, s.id, walk.n, path || s.id, line || s.n
            FROM walk JOIN source s ON s.parent_id = walk.id WHERE (cardinality(path) > $1) IS NOT TRUE),
        ranked AS (SELECT n, up, cardinality(path) AS level, row_number() OVER (ORDER BY path) AS rank FROM walk),
        sizes AS (SELECT unnest(line) AS n, count(*) AS size FROM walk GROUP BY 1),
        expected AS (
            SELECT node.n, node.rank, size, coalesce(parent.rank, 0) AS parent_rank, node.level
            FROM ranked node JOIN sizes USING (n) LEFT JOIN ranked parent ON parent.n = node.up)
        SELECT count(*), count(*) FILTER (WHERE e IS DISTINCT FROM h)
        FROM expected e FULL JOIN hierarchy(%1$L, 'id', 'parent_id', start_where => %2$L, depth => $1,
                                            orphans => 'ignore', load => 'bulk')
            AS h(n integer, hierarchy_rank bigint, hierarchy_tree_size bigint, hierarchy_parent_rank bigint,
                 hierarchy_level integer) USING (n)
        $q$, source, start) INTO nodes, wrong USING depth;
END $$;

CREATE TABLE tree AS
SELECT n, CASE WHEN n > 1 THEN 1 + abs(hashint4(n)) % (n - 1) END AS up
FROM generate_series(1, 600) AS n ORDER BY md5(n::text);
ANALYZE tree;

-- Every row is a node, whatever its key. None is wrong, nor in a part of the tree.
SELECT label, whole.*, top.wrong AS wrong_to_depth, part.wrong AS wrong_in_subtree
FROM (VALUES
    ('a sequence', '#'),
    ('with gaps', '3 * # - 900'),
    ('children first', '(-#)::smallint'),
    ('scrambled', '# * 263 % 601'),
    ('scrambled, with gaps', '# * 263 % 1201'),
    ('across 2^32', '4294967000 + 2 * #'),
    ('the least bigints', '-9223372036854775807 + (# - 2)'),
    ('too far apart', '# * 1000'),
    ('uuid', 'md5(#::text)::uuid'),
    ('uuids that share a half', $$lpad(#::text, 32, '0')::uuid$$),
    ('text of 1 to 24 bytes', $$repeat('k', # % 22) || #$$),
    ('numeric of 1 to 30 digits', '# * 10::numeric ^ (# % 10 * 3) + # / 1000.0')) AS keys(label, key),
LATERAL format('SELECT n, %s AS id, %s AS parent_id FROM tree',
               replace(key, '#', 'n'), replace(key, '#', 'up')) AS source,
LATERAL compare(source) AS whole,
LATERAL compare(source, depth => 3) AS top,
LATERAL compare(source, 'n = 3') AS part;

-- A table's short values are held in another way than computed ones. These keys and columns have
-- every length around the room that a record has for them.
CREATE TABLE lengths AS
SELECT n, repeat('k', n % 22) || n AS id, repeat('k', up % 22) || up AS parent_id,
       repeat('a', nullif(n % 20, 19)) AS a, repeat('1', n % 23 + 1)::numeric / 100 AS b,
       decode(repeat('00', n % 18), 'hex') AS c, repeat('d', n % 150) AS d, (n || ' days')::interval AS e
FROM tree;
SELECT * FROM compare('SELECT * FROM lengths');
SELECT count(*) AS nodes, count(*) FILTER (WHERE h::text IS DISTINCT FROM l::text) AS changed
FROM lengths l FULL JOIN hierarchy('lengths', 'id', 'parent_id')
    AS h(n integer, id text, parent_id text, a text, b numeric, c bytea, d text, e interval) USING (n);

RESET search_path;
SET client_min_messages = warning;
DROP SCHEMA storage CASCADE;
