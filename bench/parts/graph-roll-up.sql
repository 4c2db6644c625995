-- Totals over each node's descendants, each once.
\ir ../bom.sql
\ir ../../test/include/wordnet.sql
CREATE TABLE meanings AS SELECT DISTINCT id, length(word) AS letters FROM wordnet;
ALTER TABLE meanings ADD PRIMARY KEY (id);
CREATE INDEX ON wordnet (parent_id);

-- 100,000 documents, each tagged with about ten meanings.
SELECT setseed(0.5) AS seeded \gset
CREATE TABLE mentions AS
SELECT floor(random() * 100000)::integer AS document, id AS meaning FROM meanings, generate_series(1, 12);

-- The whole bill has some 440 million pairs, which the CTE would hold. So it races on the lowest five
-- levels, and we also run on all twelve.
CREATE TABLE low_parts AS
SELECT id, price FROM hierarchy_graph('bom_links', 'part', 'assembly') AS t(id integer, price numeric, hierarchy_level integer)
WHERE hierarchy_level > 7;
CREATE TABLE low_links AS SELECT bom_links.* FROM bom_links JOIN low_parts ON assembly = id;
ALTER TABLE low_parts ADD PRIMARY KEY (id);
CREATE INDEX ON low_links (assembly);

CALL make_table('long_chain', :rows, 'id - 1');
VACUUM ANALYZE meanings, mentions, wordnet, low_parts, low_links, long_chain;

CREATE FUNCTION graph_total(source text, measure text, more text DEFAULT '') RETURNS text
RETURN format('SELECT * FROM hierarchy_descendants_aggregate(%L, %L%s) AS t(id integer, total %s)',
              source, measure || ' AS total', more, CASE WHEN measure ~ 'price|amount' THEN 'numeric' ELSE 'bigint' END);

CREATE FUNCTION closure_total(nodes text, links text, child text, parent text, measure text, measured text) RETURNS text
RETURN format($q$
    WITH RECURSIVE closure(above, below) AS (
        SELECT id, id FROM %1$I
        UNION
        SELECT above, link.%3$I FROM closure JOIN %2$I AS link ON link.%4$I = below)
    SELECT above AS id, %5$s AS total FROM closure JOIN %6$s = below GROUP BY above
    $q$, nodes, links, child, parent, measure, measured);

SELECT hierarchy_graph_query('wordnet', 'id', 'parent_id', nodes => 'meanings') AS nouns \gset
INSERT INTO contenders (work, name, query, compared) VALUES
    ('sum on WordNet', 'graph', graph_total(:'nouns', 'sum(letters)'), NULL),
    ('sum on WordNet', 'closure CTE',
     closure_total('meanings', 'wordnet', 'id', 'parent_id', 'sum(letters)', 'meanings ON id'), 'id, total'),
    ('distinct facts on WordNet', 'graph',
     graph_total(:'nouns', 'count(DISTINCT document)', $$, join_source => 'mentions', join_on => 'meaning = id'$$), NULL),
    ('distinct facts on WordNet', 'closure CTE',
     closure_total('meanings', 'wordnet', 'id', 'parent_id', 'count(DISTINCT document)', 'mentions ON meaning'), 'id, total'),
    ('sum on the bill''s lowest 5 levels', 'graph',
     graph_total(hierarchy_graph_query('low_links', 'part', 'assembly', nodes => 'low_parts'), 'sum(price)'), NULL),
    ('sum on the bill''s lowest 5 levels', 'closure CTE',
     closure_total('low_parts', 'low_links', 'part', 'assembly', 'sum(price)', 'low_parts ON id'), 'id, total'),
    ('sum on the whole bill', 'graph', graph_total(hierarchy_graph_query('bom_links', 'part', 'assembly'), 'sum(price)'), NULL);

INSERT INTO contenders (work, name, query, compared)
SELECT 'sum on a ' || shape, name, graph_total(source, 'sum(amount)'), compared
FROM (VALUES ('tree', 'tree'), ('chain', 'long_chain')) AS s(shape, links),
LATERAL (VALUES ('as a hierarchy', hierarchy_query(links, 'id', 'parent_id'), NULL),
                ('as a graph', hierarchy_graph_query(links, 'id', 'parent_id'), 'id, total')) AS c(name, source, compared);
CALL race(:runs);
DROP TABLE wordnet, meanings, mentions, low_parts, low_links, long_chain;
