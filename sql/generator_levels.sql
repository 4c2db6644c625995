-- Sources with one column for each level.
\i test/include/generator_setup.sql

CREATE DOMAIN amount AS integer NOT NULL;
CREATE TABLE places (country text, state varchar(9), city text, people amount, extra json);
INSERT INTO places VALUES
    ('US', 'OR', 'Portland', 6), ('US', 'ME', 'Portland', 1), ('US', 'OR', 'Salem', 2),
    ('US', 'OR', NULL, 40), ('SG', NULL, 'Singapore', 50), ('VA', NULL, NULL, 0), (NULL, NULL, 'Atlantis', 3);
\set places '''places'', levels => ''country, state, city'''

SELECT * FROM hierarchy(:places)
    AS (hierarchy_level integer, hierarchy_level_name text, node_id text, parent_id text,
        hierarchy_path text[], country text, state text, city text, people integer, extra json);
SELECT node FROM hierarchy(NULL::places, levels => 'country, state, city') WHERE hierarchy_level = 1;
SELECT outline(:'places');
SELECT outline(:'places' || $$, depth => 1$$);
SELECT outline(:'places' || $$, orphans => 'error'$$);
SELECT outline(:'places' || $$, siblings_order_by => 'people DESC NULLS LAST'$$);
SELECT outline(:'places' || $$, start_where => 'places.country = $1 AND state IS NULL', params => ROW('US')$$);
SELECT outline(:'places' || $$, start_where => 'state = ''ME'' AND city IS NULL', orphans => 'root'$$);

-- A condition on a level holds for all the nodes below it too.
SELECT outline(:'places' || $$, start_where => 'country = ''SG'''$$);

-- Values sort as their own type.
SELECT outline($$'VALUES (2024, 10), (2024, 9), (999, 1)', levels => 'column1, column2'$$);
SELECT outline($$'staff', levels => 'id'$$);
SELECT outline($$'SELECT * FROM places WHERE false', levels => 'country, city'$$);

-- A row with no level at all is a root of its own.
SELECT outline($$'VALUES (''a'', ''b''), (NULL, NULL), (NULL, NULL)', levels => 'column1, column2'$$);

-- Rows with the same values are multiple parents.
SELECT outline($$'places', levels => 'country, state'$$);
SELECT outline($$'places', levels => 'country, state', multiple_parents => 'leaves only'$$);

-- Generated nodes are valid at all times.
SELECT outline(:'places' || $$, period => 'people, 99', valid_at => 1$$);

SELECT outline($$'places', levels => 'country, upper(city)'$$);
SELECT outline($$'places', levels => 'country, COUNTRY'$$);
SELECT outline($$'places', levels => 'country, extra'$$);
SELECT outline($$'places', levels => 'country, town'$$);
SELECT failure($$SELECT FROM hierarchy(NULL::places, levels => 'country, city', siblings_order_by => 'ctid')$$);
SELECT failure($$SELECT FROM hierarchy(NULL::places, levels => 'country, city', start_where => 'places IS NULL')$$);

-- Ragged random data against ROLLUP: each node's values, path, source row, level name and parent
CREATE TABLE ragged AS
SELECT a, b, c, d, min(i) AS i
FROM generate_series(1, 200) AS i,
     LATERAL (SELECT nullif(draw(4, i, 1), 0), nullif(draw(4, i, 2), 0),
                     nullif(draw(4, i, 3), 0), nullif(draw(4, i, 4), 0)) AS t(a, b, c, d)
WHERE num_nonnulls(a, b, c, d) > 0 GROUP BY a, b, c, d;
WITH prefixes AS (
    SELECT DISTINCT ARRAY[a, b, c, d] AS key FROM ragged GROUP BY a, ROLLUP (b, c, d)
), expected AS (
    SELECT key, array_remove(key, NULL)::text[] AS path, r.i,
           (ARRAY['a', 'b', 'c', 'd'])[last] AS name,
           nullif(key[:last - 1] || array_fill(NULL::integer, ARRAY[5 - last]), '{NULL,NULL,NULL,NULL}') AS up
    FROM prefixes LEFT JOIN ragged r ON key = ARRAY[a, b, c, d],
         LATERAL (SELECT max(n) FROM generate_series(1, 4) n WHERE key[n] IS NOT NULL) AS t(last)
    WHERE last IS NOT NULL
), nodes AS (
    SELECT ARRAY[a, b, c, d] AS key, * FROM hierarchy('ragged', levels => 'a, b, c, d')
        AS (a integer, b integer, c integer, d integer, i integer, hierarchy_path text[],
            hierarchy_level_name text, hierarchy_rank bigint, hierarchy_parent_rank bigint)
), actual AS (
    SELECT n.key, n.hierarchy_path, n.i, n.hierarchy_level_name, p.key
    FROM nodes n LEFT JOIN nodes p ON p.hierarchy_rank = n.hierarchy_parent_rank
)
SELECT (SELECT count(*) > 150 FROM expected), count(*) AS differences
FROM ((TABLE expected EXCEPT ALL TABLE actual) UNION ALL (TABLE actual EXCEPT ALL TABLE expected)) AS t;

\i test/include/generator_teardown.sql
