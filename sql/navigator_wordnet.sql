-- WordNet's nouns have 743,241 distinct pairs of an ancestor and a descendant.
\i test/include/wordnet.sql
SELECT hierarchy_query('wordnet', 'id', 'parent_id', multiple_parents => 'allowed') AS nouns \gset
SET work_mem = '128MB';

SELECT count(DISTINCT start_id << 32 | id)
FROM hierarchy_descendants(:'nouns', distance_from => 1) AS t(start_id bigint, id int);
SELECT count(DISTINCT start_id << 32 | id)
FROM hierarchy_ancestors(:'nouns', distance_to => -1) AS t(start_id bigint, id int);

-- Through an index, against a recursive query: what a dog is, and what is a dog
CREATE TEMPORARY TABLE nouns AS :nouns;
CREATE INDEX ON nouns (hierarchy_rank);
ANALYZE nouns;
WITH RECURSIVE up(id) AS (
    SELECT id FROM wordnet WHERE word = 'dog'
    UNION SELECT parent_id FROM wordnet JOIN up USING (id) WHERE parent_id IS NOT NULL
), down(id) AS (
    SELECT id FROM wordnet WHERE word = 'dog'
    UNION SELECT w.id FROM wordnet w JOIN down ON w.parent_id = down.id
)
SELECT ARRAY(SELECT DISTINCT id FROM hierarchy_ancestors('nouns', $$word = 'dog'$$) AS t(id int) ORDER BY 1)
           = ARRAY(TABLE up ORDER BY 1) AS ancestors,
       ARRAY(SELECT DISTINCT id FROM hierarchy_descendants('nouns', $$word = 'dog'$$) AS t(id int) ORDER BY 1)
           = ARRAY(TABLE down ORDER BY 1) AS descendants;

DROP TABLE wordnet;
