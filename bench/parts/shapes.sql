-- Other shapes. A chain's paths would take terabytes, so there the CTE only counts levels, which in a
-- chain are the ranks. connectby takes over a minute for 1,000,000 rows, and runs only on WordNet.
CALL need_shapes(:rows);
\i test/include/wordnet.sql
CREATE INDEX ON wordnet (parent_id, id);
VACUUM ANALYZE chain, star, wordnet;
\set ranks 'id, hierarchy_rank, hierarchy_level'

INSERT INTO contenders (work, name, query, compared) VALUES
    ('chain', 'hierarchy', generated('chain'), NULL),
    ('chain', 'recursive CTE, level only', $$
        WITH RECURSIVE walk AS (
            SELECT t.*, 1 AS hierarchy_level FROM chain t WHERE parent_id IS NULL
            UNION ALL
            SELECT t.*, hierarchy_level + 1 FROM walk JOIN chain t ON t.parent_id = walk.id)
        SELECT * FROM walk
        $$, 'id, hierarchy_level'),
    ('star', 'hierarchy', generated('star'), NULL),
    ('star', 'recursive CTE, rank and level only', preorder_cte('star'), :'ranks'),
    ('WordNet', 'hierarchy', $$
        SELECT * FROM hierarchy('wordnet', 'id', 'parent_id', multiple_parents => 'allowed')
            AS t(id integer, parent_id integer, word text, hierarchy_rank bigint,
                 hierarchy_tree_size bigint, hierarchy_parent_rank bigint, hierarchy_level integer)
        $$, NULL),
    ('WordNet', 'recursive CTE, rank and level only', preorder_cte('wordnet'), :'ranks'),
    ('WordNet', 'connectby, rank and level only',
     preorder_connectby('wordnet', (SELECT id FROM wordnet WHERE parent_id IS NULL)), :'ranks');
CALL race(:runs);
DROP TABLE wordnet;
