-- A tour of the extension on WordNet's nouns. Run it with `make demo`.
\set ON_ERROR_STOP on
\pset footer off
\pset pager off
\pset linestyle unicode

\echo 'Loading WordNet''s nouns into wordnet(id, parent_id, word)...'
\i test/include/wordnet.sql

\echo
\echo '== Generate: the whole hierarchy, in which a meaning with two parents appears under both'
\set ECHO queries
SELECT count(*) AS nodes, count(DISTINCT (node).id) AS meanings, max(hierarchy_level) AS levels
FROM hierarchy(NULL::wordnet, 'id', 'parent_id', multiple_parents => 'allowed');
\set ECHO none

\echo '== Its top, in preorder, with the size of each subtree'
\set ECHO queries
SELECT repeat('  ', hierarchy_level - 1) || (node).word AS word, hierarchy_rank, hierarchy_tree_size
FROM hierarchy(NULL::wordnet, 'id', 'parent_id', siblings_order_by => 'word',
               multiple_parents => 'allowed')
WHERE hierarchy_level <= 3 AND hierarchy_tree_size > 1000;
\set ECHO none

\echo '== Draw a subtree'
\set ECHO queries
SELECT hierarchy_draw(
    hierarchy_query('wordnet', 'id', 'parent_id', start_where => $$word = 'big cat'$$,
                    siblings_order_by => 'word'),
    label => 'word');
\set ECHO none

\echo '== Look up, through the table''s own indexes: what is a snow leopard?'
CREATE INDEX ON wordnet (id);
CREATE INDEX ON wordnet (parent_id);
ANALYZE wordnet;
\set ECHO queries
SELECT (node).word, hierarchy_distance
FROM hierarchy_ancestors(NULL::wordnet, (SELECT id FROM wordnet WHERE word = 'snow leopard'),
                         node_id => 'id', parent_id => 'parent_id');
\set ECHO none

\echo '== Search, and draw the hits with their ancestors: the leopards among the vertebrates'
\set ECHO queries
SELECT hierarchy_draw($$
    hierarchy_visible(hierarchy_query('wordnet', 'id', 'parent_id', $q$word = 'vertebrate'$q$, 'word',
                                      multiple_parents => 'allowed'),
                      match_where => $q$word ~ 'leopard'$q$) $$,
    label => $$CASE WHEN hierarchy_is_match THEN upper(word) ELSE word END$$);
\set ECHO none

\echo '== Roll up: the kinds of carnivore, counted under each family'
\set ECHO queries
SELECT *
FROM hierarchy_descendants_aggregate(
    hierarchy_query('wordnet', 'id', 'parent_id', start_where => 'id = 2075296',
                    siblings_order_by => 'word', multiple_parents => 'allowed'),
    'count(DISTINCT id) AS meanings, max(hierarchy_level) AS deepest_level',
    node_where => 'hierarchy_level <= 2') AS t(word text, meanings bigint, deepest_level integer);
\set ECHO none

\echo '== As a graph: the kinds of person, each counted once, however many ways it is one'
\set ECHO queries
SELECT word, kinds
FROM hierarchy_descendants_aggregate(
    hierarchy_graph_query('wordnet', 'id', 'parent_id', start_where => 'id = 7846',
                          nodes => 'SELECT DISTINCT id, word FROM wordnet', node_key => 'id'),
    'count(*) - 1 AS kinds') AS t(word text, kinds bigint)
ORDER BY kinds DESC LIMIT 6;
\set ECHO none

\echo 'For a session of your own: make psql, then \\i test/include/wordnet.sql'
