-- The main tree as an edge list and as paths, beside the same tree by its keys.
CREATE TABLE links AS SELECT * FROM tree WHERE parent_id IS NOT NULL;
CREATE TABLE pathed AS
SELECT * FROM hierarchy('tree') AS t(id integer, parent_id integer, name text, amount numeric, hierarchy_path integer[])
ORDER BY hashint4(id);
ALTER TABLE pathed RENAME hierarchy_path TO path;
VACUUM ANALYZE links, pathed;

CREATE FUNCTION ranked(source text, how text) RETURNS text
RETURN format($q$
    SELECT * FROM hierarchy(%L, %s)
        AS t(node_id integer, name text, amount numeric, hierarchy_rank bigint, hierarchy_tree_size bigint,
             hierarchy_level integer)$q$, source, how);

\set ranks 'node_id, hierarchy_rank, hierarchy_tree_size, hierarchy_level'
INSERT INTO contenders (work, name, query, compared) VALUES
    ('edge list', 'keys', ranked('tree', $$'id', 'parent_id'$$), NULL),
    ('edge list', 'edge_list', ranked('links', $$'id', 'parent_id', edge_list => true$$), :'ranks'),
    ('paths', 'keys', ranked('pathed', $$'id', 'parent_id'$$), NULL),
    ('paths', 'path', ranked('pathed', $$path => 'path'$$), :'ranks');
CALL race(:runs);
DROP TABLE links, pathed;
