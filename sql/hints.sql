-- Following a hint gives the answer that was asked for, or the hint says what changes.
\i test/include/generator_setup.sql

-- Distance bounds, on the chain 1 > 2 > 3 > 4 > 5
CREATE TABLE chain AS SELECT i AS node_id, nullif(i - 1, 0) AS parent_id FROM generate_series(1, 5) AS i;
SELECT FROM hierarchy_create('line', 'chain');

-- The row form: each mistake keeps its rows, and is followed by its cure.
SELECT array_agg((node).node_id) FROM hierarchy_ancestors(NULL::chain, 5, distance_to => 2);
SELECT array_agg((node).node_id) FROM hierarchy_ancestors(NULL::chain, 5, distance_from => -2);
SELECT array_agg((node).node_id) FROM hierarchy_ancestors(NULL::chain, 5, distance_from => 1);
SELECT array_agg((node).node_id) FROM hierarchy_ancestors(NULL::chain, 5, distance_to => -1);
SELECT array_agg((node).node_id) FROM hierarchy_descendants(NULL::chain, 3, distance_to => -1);
SELECT array_agg((node).node_id) FROM hierarchy_descendants(NULL::chain, 3, distance_from => 1);
SELECT array_agg((node).node_id) FROM hierarchy_descendants(NULL::chain, 1, distance_from => -2);
SELECT array_agg((node).node_id) FROM hierarchy_descendants(NULL::chain, 1, distance_to => 2);

-- The text form and a typed function
SELECT array_agg(node_id) FROM hierarchy_ancestors('line', 'node_id = 5', 1, 2) AS (node_id integer);
SELECT array_agg(node_id) FROM hierarchy_ancestors('line', 'node_id = 5', -2, -1) AS (node_id integer);
SELECT array_agg(node_id) FROM line_ancestors(5, 0, 2);
SELECT array_agg(node_id) FROM line_ancestors(5, -2, 0);

-- The least integer has no opposite.
SELECT count(*) FROM line_descendants(1, -2147483648);

-- No warning: a range across zero, and zero itself
SELECT node_id FROM line_ancestors(3, -1, 1) UNION SELECT node_id FROM line_descendants(3, -1, 1) ORDER BY 1;
SELECT node_id FROM line_ancestors(3, 0, 0);

-- One warning for 5 calls and 15 rows: under LATERAL, where the typed function is not inlined, and
-- where only the later rows' bounds are positive (0 + 1 + 3 + 4 + 5 rows).
SELECT count(*) FROM chain, hierarchy_ancestors(NULL::chain, chain.node_id, distance_to => 2);
SELECT count(*) FROM chain, line_ancestors(chain.node_id, distance_to => 2) WITH ORDINALITY;
SELECT count(*) FROM chain, hierarchy_ancestors(NULL::chain, chain.node_id, distance_to => chain.node_id - 3);

-- Two places with a mistake each
SELECT (SELECT count(*) FROM line_ancestors(5, 1)), (SELECT count(*) FROM line_ancestors(5, NULL, 2));

-- Too many paths. The longest chain in this diamond is 1 + 10 + 1 = 12 days.
CREATE TABLE tasks (node_id, parent_id, days) AS
VALUES ('a', NULL, 1), ('b', 'a', 1), ('c', 'a', 10), ('d', 'b', 1), ('d', 'c', 1);
SELECT hierarchy_query('tasks', multiple_parents => 'allowed') AS paths \gset
\set longest 'days + coalesce(max(child.total), 0) AS total'
SET hierarchy.max_rows = 4;

-- No spantree for a formula or a measure, be the generator called directly or through SQL.
SELECT failure(format('SELECT * FROM hierarchy_%s(%L, %L) AS (total bigint)', name, source, measure))
FROM (VALUES ('compute', :'longest'), ('descendants_aggregate', 'sum(days) AS total'),
             ('ancestors_aggregate', 'sum(days) AS total')) AS calls(name, measure),
     unnest(ARRAY[:'paths', :'paths' || ' ORDER BY days OFFSET 0']) AS source;

-- A listing is offered it, also after those errors, and then has each of the 4 tasks once.
SELECT failure(:'paths');
SELECT array_agg((node).node_id) FROM hierarchy(NULL::tasks, spantree => true);

-- The other cure gives the 12 days.
RESET hierarchy.max_rows;
SELECT max(total) FROM hierarchy_compute(:'paths', :'longest') AS (total bigint);

-- The graph that is offered gives them too, within the limit, and so does the one offered for multiple parents.
CREATE FUNCTION offered_graph(failure text, with_nodes boolean) RETURNS text LANGUAGE plpgsql AS $$
DECLARE
    result text;
BEGIN
    EXECUTE format('SELECT %s%s)', substring(failure FROM 'pass (hierarchy_graph_query.*)\) as the source'),
                   CASE WHEN with_nodes THEN ', ' || substring(failure FROM 'add (nodes => .*node_key => ''[^'']*'')') END)
    INTO result;
    RETURN result;
END $$;
SET hierarchy.max_rows = 4;
SELECT (SELECT max(total) FROM hierarchy_compute(offered_graph(failure, true), :'longest') AS (total bigint))
FROM unnest(ARRAY[:'paths', 'tasks']) AS source,
     failure(format('SELECT * FROM hierarchy_compute(%L, %L) AS (total bigint)', source, :'longest')) AS failure;
-- For a measure, it counts d once: 1 + 1 + 10 + 1 = 13 days of work.
SELECT (SELECT max(total) FROM hierarchy_descendants_aggregate(offered_graph(failure, true), 'sum(days) AS total') AS (total bigint))
FROM unnest(ARRAY[:'paths', 'tasks']) AS source,
     failure(format($$SELECT * FROM hierarchy_descendants_aggregate(%L, 'sum(days) AS total') AS (total bigint)$$, source)) AS failure;
RESET hierarchy.max_rows;
-- As the hint says, the paths count it twice: 14.
SELECT max(total) FROM hierarchy_descendants_aggregate(:'paths', 'sum(days) AS total') AS (total bigint);

-- With the user's own keys, composite too. A desk takes 2 legs and a frame of 2 legs: 4 legs.
CREATE TABLE uses (plant, assembly, part, quantity) AS VALUES (1, 'desk', 'leg', 2), (1, 'desk', 'frame', 1), (1, 'frame', 'leg', 2);
SELECT failure($$SELECT * FROM hierarchy_compute(hierarchy_query('uses', 'plant, part', 'plant, assembly', edge_list => true),
                                                 '1 AS n') AS (n integer)$$) AS refusal \gset
\echo :refusal
SELECT * FROM hierarchy_compute(offered_graph(:'refusal', false), 'coalesce(sum(link.quantity * parent.n), 1) AS n')
    AS (node_id text, n bigint);

-- Any one missing parent key may mark the roots. With nullif there are 2 nodes; edge_list adds a third.
CREATE TABLE marked (node_id, parent_id) AS VALUES ('A', 'xx'), ('B', 'A');
SELECT count(*) FROM hierarchy(NULL::marked);
SELECT count(*) FROM hierarchy(NULL::marked, parent_id => $q$nullif(parent_id, 'xx')$q$);
SELECT count(*) FROM hierarchy(NULL::marked, edge_list => true);

-- The same for two tenants, and for a number that is no integer: 3 nodes
CREATE TABLE tenants (tenant, id, up) AS VALUES (1, 1::real, 9.1::real), (1, 2, 1), (2, 1, 9.1);
SELECT count(*) FROM hierarchy(NULL::tenants, 'tenant, id', 'tenant, up');
SELECT count(*) FROM hierarchy(NULL::tenants, 'tenant, id', $q$tenant, nullif(up, '9.1'::real)$q$);

-- It is not offered where it would cut another tenant's link.
INSERT INTO tenants VALUES (3, 9.1, NULL), (3, 1, 9.1);
SELECT count(*) FROM hierarchy(NULL::tenants, 'tenant, id', 'tenant, up');

-- Section 1.1 is not section 1.10.
CREATE TABLE sections (node_id, parent_id) AS VALUES ('1', NULL), ('1.10', '1'), ('2', '1.1');
SELECT count(*) FROM hierarchy(NULL::sections);

-- Two people hold post B: 4 people and 3.2 in all. Dropping one leaves 3 and 2.6.
CREATE TABLE posts (post, boss, share) AS VALUES ('A', NULL, 1), ('B', 'A', 0.6), ('B', 'A', 0.6), ('C', 'B', 1);
SELECT failure($$SELECT * FROM hierarchy(NULL::posts, 'post', 'boss')$$);
SELECT sum(people), sum(share)
FROM hierarchy('SELECT post, boss, count(*) AS people, sum(share) AS share FROM posts GROUP BY post, boss',
               'post', 'boss') AS (people bigint, share numeric);
SELECT count(*), sum(share)
FROM hierarchy('SELECT DISTINCT ON (post, boss) * FROM posts', 'post', 'boss') AS (share numeric);

-- Leaving out a link from a key to itself keeps the row that has no keys: 3 rows, total 7.
CREATE TABLE loops (node_id, parent_id, n) AS VALUES (1, NULL, 1), (2, 1, 2), (2, 2, 100), (NULL, NULL, 4);
SELECT failure($$SELECT * FROM hierarchy(NULL::loops, multiple_parents => 'allowed')$$);
SELECT count(*), sum(n)
FROM hierarchy('SELECT * FROM loops WHERE (parent_id = node_id) IS NOT TRUE') AS (n integer);

\i test/include/generator_teardown.sql
