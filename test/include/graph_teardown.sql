\set graph_echo :ECHO \set ECHO none
DROP VIEW graph_closure;
DROP PROCEDURE make_random_graph;
DROP TABLE graph_links, graph_nodes;
\set ECHO :graph_echo
