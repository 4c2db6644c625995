-- An initial state counts once for each result, as under GROUP BY, however states are merged.
\i test/include/safety_setup.sql

CREATE AGGREGATE from_100(integer) (SFUNC = int4pl, STYPE = integer, INITCOND = 100, COMBINEFUNC = int4pl);
CREATE AGGREGATE from_0(integer) (SFUNC = int4pl, STYPE = integer, INITCOND = 0, COMBINEFUNC = int4pl);
CREATE AGGREGATE least_4(integer) (SFUNC = int4larger, STYPE = integer, INITCOND = 4, COMBINEFUNC = int4larger);
\set measures 'from_100(x.amount) AS a, from_0(x.amount) AS b, least_4(x.amount) AS c'
CREATE VIEW grouped AS
SELECT top.node_id, :measures
FROM tree top JOIN tree x ON x.hierarchy_rank - top.hierarchy_rank BETWEEN 0 AND top.hierarchy_tree_size - 1
GROUP BY 1
UNION ALL SELECT NULL, :measures FROM tree x;

SELECT count(*), max(a) FROM (
    TABLE grouped INTERSECT ALL
    SELECT * FROM hierarchy_descendants_aggregate('tree', replace(:'measures', 'x.', ''), with_total => true)
        AS (node_id integer, a integer, b integer, c integer) INTERSECT ALL
    SELECT * FROM hierarchy_descendants_aggregate('tree', replace(:'measures', 'x.', 'fact.'), with_total => true,
                                                  join_source => 'edges', join_on => 'fact.node_id = node.node_id')
        AS (node_id integer, a integer, b integer, c integer)) AS agreed;

\i test/include/safety_teardown.sql
