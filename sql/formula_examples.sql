-- hierarchy_compute: the needs that it was made for, and its errors.
\i test/include/generator_setup.sql
\i test/include/plans.sql

CREATE TABLE tasks (node_id, parent_id, done) AS
VALUES ('P', NULL, NULL), ('A', 'P', 100), ('B', 'P', NULL), ('x', 'B', 0), ('y', 'B', 0), ('z', 'B', 60);
SELECT * FROM hierarchy_compute(hierarchy_query('tasks'), 'coalesce(avg(child.progress), done) AS progress',
                                'done IS NULL') AS (node_id text, progress integer);

CREATE TABLE bom (parent_id, node_id, quantity, price) AS
VALUES ('cart', 'wheel', 4, NULL), ('cart', 'kit', 2, NULL), ('kit', 'wheel', 1, NULL), ('wheel', 'bolt', 5, 2);
SELECT * FROM hierarchy_compute(hierarchy_query('bom', edge_list => true, multiple_parents => 'allowed'), $$
    coalesce(sum(child.quantity * child.cost), price)::numeric AS cost,
    round(quantity * cost / parent.cost, 2) AS share,
    concat_ws('.', parent.number, hierarchy_sibling_rank)::text AS number $$)
    AS (number text, node_id text, cost numeric, share numeric);

CREATE TABLE needs (node_id, parent_id, quantity, stock) AS VALUES ('rig', NULL, 10, 4), ('motor', 'rig', 2, 5);
SELECT * FROM hierarchy_compute(hierarchy_query('needs'),
    'greatest(coalesce(parent.need, 1) * quantity - stock, 0) AS need') AS (node_id text, need integer);

-- Any aggregate, in rank order or its own; subqueries, parameters and whole rows
SELECT hierarchy_create('org', 'staff', 'id', 'boss');
SELECT * FROM hierarchy_compute('org', $$
    string_agg(child.name, ' ') AS a, string_agg(child.name, ' ' ORDER BY child.salary DESC) AS b,
    count(DISTINCT child.salary) FILTER (WHERE child.salary > $1) AS c, product(child.id) AS d,
    rank(salary - 45) WITHIN GROUP (ORDER BY child.salary) AS e, hierarchy_child_count AS f,
    (SELECT max(name) FROM staff WHERE boss = parent.id) AS g, to_jsonb(parent) ->> 'a' AS h $$,
    'id IN (1, 5, 6)', ROW(20))
    AS (name text, a text, b text, c bigint, d numeric, e bigint, f integer, g text, h text);

-- A numeric sum is the server's, over few children and over many.
CREATE TABLE addends AS
SELECT i AS node_id, CASE WHEN i > 60 THEN 1 + draw(1 + draw(60, i, 1), i, 2) END AS parent_id,
       ('{1, 2.50, -0.125, 1e30, NULL, NULL, 7, 0.0, NaN, Infinity, -Infinity}'::numeric[])[1 + draw(11, i, 3)] AS x
FROM generate_series(1, 240) AS i;
SELECT count(*) FILTER (WHERE total::text IS DISTINCT FROM (SELECT sum(x)::text FROM addends WHERE parent_id = t.node_id)),
       bool_or(n BETWEEN 2 AND 4), bool_or(n > 4)
FROM hierarchy_compute(hierarchy_query('addends'), 'sum(child.x) AS total, count(*) AS n') AS t(node_id integer, total numeric, n bigint);

-- A parent that the source lacks is NULL, and the counts are those of the source at hand.
SELECT * FROM hierarchy_compute('SELECT * FROM org WHERE id NOT IN (7, 9)',
    'parent.name AS above, hierarchy_sibling_rank AS place, count(*) AS below')
    AS (name text, above text, place integer, below bigint);

SELECT failure(format($$SELECT * FROM hierarchy_compute('org', %L) AS (id integer, x integer)$$, formulas))
FROM unnest(ARRAY[
    'child.id AS x', 'y AS x, 1 AS y', 'parent.x + max(child.x) AS x', 'parent.y AS y, y AS x', 'x + 1 AS x', 'id + 1',
    '1 AS x, 2 AS x', '1 AS name', 'parent.x || name AS x', 'rank() OVER () AS x', 'sum(max(child.id)) AS x',
    'product(child.name) AS x', '1 / (id - 7) AS x', '(SELECT id FROM staff LIMIT 1 FOR UPDATE) AS x']) AS formulas;
SELECT failure($$SELECT * FROM hierarchy_compute('org', '1 AS x', 'x = 1') AS (x integer)$$);

-- Privileges and row security hold in a subquery.
CREATE TABLE secrets AS SELECT generate_series(1, 3) AS n;
CREATE ROLE regress_reckoner;
GRANT USAGE ON SCHEMA generator TO regress_reckoner;
GRANT SELECT ON staff, org TO regress_reckoner;
\set peek 'SELECT * FROM hierarchy_compute(''org'', ''(SELECT max(n) FROM secrets) AS x'', ''id = 1'') AS (x integer)'
:peek;
SET ROLE regress_reckoner;
SELECT failure(:'peek');
RESET ROLE;
GRANT SELECT ON secrets TO regress_reckoner;
ALTER TABLE secrets ENABLE ROW LEVEL SECURITY;
CREATE POLICY least ON secrets USING (n = 1);
SET ROLE regress_reckoner;
:peek;
RESET ROLE;
DROP OWNED BY regress_reckoner;
DROP ROLE regress_reckoner;

-- Nothing recurses on a chain, values that grow along one meet the limit, and one node is walked to.
CREATE TABLE chain AS SELECT i AS node_id, nullif(i - 1, 0) AS parent_id FROM generate_series(1, 100000) AS i;
SELECT * FROM hierarchy_compute(hierarchy_query('chain'),
    'coalesce(parent.depth, 0) + 1 AS depth, coalesce(max(child.height), 0) + 1 AS height', 'node_id IN (1, 100000)')
    AS (depth integer, height integer);
SET hierarchy.max_memory = '32MB';
SELECT left(failure(format($$SELECT * FROM hierarchy_compute(hierarchy_query('chain'), %L) AS (x text)$$, formula)), 5)
FROM unnest(ARRAY[$$concat(parent.x, '.') AS x$$, $$concat(max(child.x), max(child.x), '.') AS x$$]) AS formula;
RESET hierarchy.max_memory;
CREATE INDEX ON chain (node_id);
CREATE INDEX ON chain (parent_id);
ANALYZE chain;
SELECT pg_temp.reads_of(format($$SELECT * FROM hierarchy_compute(hierarchy_query('chain'), %L, %L) AS (x bigint)$$,
                               formula, 'node_id = 5'))
FROM unnest('{parent.x + 1 AS x, parent.node_id + count(*) AS x}'::text[]) AS formula;

-- Seeded random forests, against a recursion in PL/pgSQL
CREATE TABLE g (node_id integer PRIMARY KEY, parent_id integer, weight numeric);
CREATE INDEX ON g (parent_id);
CREATE FUNCTION up(id integer) RETURNS numeric LANGUAGE plpgsql AS $$
BEGIN
    RETURN (SELECT coalesce(sum(up(c.node_id) * 2) FILTER (WHERE c.weight <> 1), 1) + n.weight + count(c.*)
            FROM g n LEFT JOIN g c ON c.parent_id = n.node_id WHERE n.node_id = id GROUP BY n.node_id);
END $$;
CREATE FUNCTION down(id integer) RETURNS text LANGUAGE plpgsql AS $$
BEGIN
    RETURN (SELECT concat(down(parent_id), '/', up(id) - up(parent_id), ':',
                          (SELECT count(*) FROM g s WHERE s.parent_id IS NOT DISTINCT FROM g.parent_id AND s.node_id <= id))
            FROM g WHERE node_id = id);
END $$;
CREATE FUNCTION agreeing(seed integer) RETURNS bigint LANGUAGE sql AS $f$
    DELETE FROM g;
    INSERT INTO g SELECT i, nullif(draw(i, seed, i), 0), nullif(draw(9, seed, i, 1), 8) / 2.0::numeric(2, 1)
    FROM generate_series(1, 12) AS i;
    SELECT count(*) FILTER (WHERE (u::text, d) IS NOT DISTINCT FROM (up(node_id)::text, down(node_id)))
    FROM hierarchy_compute(hierarchy_query('g'), $$
        coalesce(sum(child.u * 2) FILTER (WHERE child.weight <> 1), 1) + weight + count(*) AS u,
        concat(parent.d, '/', u - parent.u, ':', hierarchy_sibling_rank) AS d $$,
        (ARRAY['true', 'node_id % 4 = 0'])[1 + seed % 2]) AS (node_id integer, u numeric, d text);
$f$;
SELECT sum(agreeing(seed)) = 20 * 12 + 20 * 3 FROM generate_series(1, 40) AS seed;

-- A listed precision or length applies on output only: 1000 parts at 0.004 cost 4, and twice that is 8.
CREATE TABLE screws (node_id, parent_id, qty, price) AS VALUES (1, NULL, 1, NULL), (2, 1, 1000, 0.004);
CREATE DOMAIN cents AS numeric(12, 2);
SELECT * FROM hierarchy_compute(hierarchy_query('screws'), $$
    coalesce(sum(child.qty * child.cost), price) AS cost, 2 * sum(child.qty * child.cost) AS later,
    coalesce(sum(child.qty * child.hidden), price) AS hidden,
    ARRAY[coalesce(sum(child.qty * child.listed[1]), price)] AS listed,
    coalesce(sum(child.qty * child.rounded), price)::numeric(12, 2) AS rounded $$)
    AS (node_id integer, cost numeric(12, 2), later numeric, hidden cents, listed cents[], rounded numeric);

-- A value that is too long is an error only in a row that is returned.
SELECT * FROM hierarchy_compute(hierarchy_query('screws'), $$ coalesce(left(max(child.tag), 2), 'long') AS tag $$,
                                'node_id = 1') AS (tag varchar(2));
SELECT failure($f$SELECT max(tag) FROM hierarchy_compute(hierarchy_query('screws'),
                  $$ coalesce(left(max(child.tag), 2), 'long') AS tag $$) AS (tag varchar(2))$f$);

-- An aggregate of the node's own column lacks a "child.".
SELECT failure(format($$SELECT FROM hierarchy_compute(hierarchy_query('tasks'), %L) AS (s bigint)$$, formula))
FROM unnest(ARRAY['sum(done) AS s', 'max(parent.done) AS s', 'count(*) + sum(1) AS s',
                  'sum(done) FILTER (WHERE child.done > 0) AS s']) AS formula;

\i test/include/generator_teardown.sql
