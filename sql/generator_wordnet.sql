-- WordNet's nouns: 82,115 meanings, some with several parents.
\i test/include/generator_setup.sql

\i test/include/wordnet.sql

SELECT count(*), max(hierarchy_level), count(DISTINCT (node).id)
FROM hierarchy(NULL::wordnet, 'id', 'parent_id', multiple_parents => 'allowed', orphans => 'error');
SELECT count(*), count(DISTINCT (node).id) FROM hierarchy(NULL::wordnet, 'id', 'parent_id', spantree => true);
SELECT left(failure($$SELECT FROM hierarchy(NULL::wordnet, 'id', 'parent_id')$$), 5);

-- A recursive query finds the same paths in the same order, and the same shortest distances.
CREATE TABLE paths AS
WITH RECURSIVE walk AS (
    SELECT id, ARRAY[id] AS path FROM wordnet WHERE parent_id IS NULL
    UNION ALL
    SELECT w.id, path || w.id FROM walk JOIN wordnet w ON w.parent_id = walk.id)
SELECT *, row_number() OVER (ORDER BY path) AS rank FROM walk;
SELECT count(*) FROM hierarchy('wordnet', 'id', 'parent_id', multiple_parents => 'allowed')
    AS (hierarchy_rank bigint, hierarchy_path integer[])
JOIN paths ON rank = hierarchy_rank AND path = hierarchy_path;
SELECT count(*) FROM hierarchy('wordnet', 'id', 'parent_id', spantree => true, load => 'incremental')
    AS (id integer, hierarchy_level integer)
JOIN (SELECT id, min(cardinality(path)) AS hierarchy_level FROM paths GROUP BY id) AS shortest
    USING (id, hierarchy_level);

SELECT problem, count(*) = (SELECT count(*) FROM (SELECT FROM wordnet GROUP BY id HAVING count(*) > 1) AS t)
FROM hierarchy_check('wordnet', 'id', 'parent_id') GROUP BY 1;

\i test/include/generator_teardown.sql
