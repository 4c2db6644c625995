-- hierarchy_compute over a graph: links, cycles and max_iterations.
\i test/include/generator_setup.sql
\i test/include/graph_random.sql

CREATE TABLE parts (id text PRIMARY KEY, price numeric, stock integer NOT NULL, demand integer NOT NULL);
CREATE TABLE bom (assembly text REFERENCES parts, part text REFERENCES parts, quantity integer NOT NULL);
INSERT INTO parts VALUES ('desk', NULL, 0, 1), ('frame', NULL, 0, 0), ('leg', NULL, 2, 0), ('screw', 0.5, 0, 0);
INSERT INTO bom VALUES ('desk', 'leg', 2), ('desk', 'frame', 1), ('frame', 'leg', 2), ('leg', 'screw', 3);
SELECT hierarchy_graph_query('bom', 'part', 'assembly') AS bill \gset

CREATE FUNCTION answer(source text, formulas text, more text DEFAULT '', type text DEFAULT 'numeric') RETURNS text
LANGUAGE plpgsql AS $$
DECLARE
    query text := format($q$SELECT string_agg(concat(node_id, '=', x), ' ')
                            FROM hierarchy_compute(%L, %L %s) AS t(node_id text, x %s)$q$, source, formulas, more, type);
    line text;
BEGIN
    EXECUTE query INTO line;
    RETURN line;
EXCEPTION WHEN OTHERS THEN
    RETURN failure(query);
END $$;
CREATE FUNCTION graph_of(list text) RETURNS text RETURN hierarchy_graph_query(format('edges(%L)', list));

-- Cost and net requirements. A desk has 4 legs of 3 screws. With 2 legs in stock, make 2 legs and 6 screws.
SELECT * FROM hierarchy_compute(:'bill', $$
    CASE count(*) WHEN 0 THEN price WHEN count(child.cost) THEN sum(link.quantity * child.cost) END AS cost,
    greatest(demand + coalesce(sum(link.quantity * parent.need), 0) - stock, 0) AS need $$)
    AS t(id text, cost numeric, need integer);

-- node_where keeps the demand from above, and start_where drops it.
\set need 'greatest(demand + coalesce(sum(link.quantity * parent.x), 0) - stock, 0) AS x'
SELECT answer(:'bill', :'need', $$, 'id = ''screw'''$$),
       answer(hierarchy_graph_query('bom', 'part', 'assembly', $$id = 'frame'$$), :'need');

-- 40 tasks, each blocked by the two before it. The longest chain is 40, and the paths number Fibonacci's 40th.
CREATE TABLE blocks AS SELECT i AS node_id, i - back AS parent_id FROM generate_series(2, 40) AS i, generate_series(1, 2) AS back WHERE i > back;
SELECT * FROM hierarchy_compute(hierarchy_graph_query('blocks'),
    '1 + coalesce(max(parent.chain), 0) AS chain, coalesce(sum(parent.paths), 1) AS paths', 'node_id = 40')
    AS t(chain integer, paths bigint);

-- An aggregate runs once for each link, in the rank order of the other ends.
SELECT formula, answer(graph_of('a>c a>b b>c a>c d'), formula || ' AS x', '', 'text')
FROM unnest(ARRAY['count(*)', 'hierarchy_child_count', $$string_agg(child.node_id, '')$$, $$string_agg(parent.node_id, '')$$,
                  'count(DISTINCT parent.node_id)', $$string_agg(link.parent_id, '' ORDER BY parent.node_id DESC)$$,
                  'max(parent.hierarchy_child_count)', $$max(to_jsonb(link) ->> 'node_id' || (to_jsonb(child) ->> 'hierarchy_level'))$$]) AS formula;

-- Ownership. P has half of A, Q half of B, A and B half of each other, and A all of Z: P has 2/3 of Z, and Q 1/3.
CREATE TABLE holdings (parent_id, node_id, part) AS
VALUES ('P', 'A', 0.5), ('Q', 'B', 0.5), ('A', 'B', 0.5), ('B', 'A', 0.5), ('A', 'Z', 1);
SELECT * FROM hierarchy_compute(hierarchy_graph_query('holdings'), $$
    round((node_id = 'P')::integer + coalesce(sum(link.part * parent.p), 0), 12) AS p,
    round((node_id = 'Q')::integer + coalesce(sum(link.part * parent.q), 0), 12) AS q,
    round((node_id = 'Z')::integer + coalesce(sum(link.part * child.z), 0), 12) AS z $$, max_iterations => 100)
    AS t(node_id text, p numeric(5, 4), q numeric(5, 4), z numeric(5, 4));

-- A formula that uses itself on a cycle is refused: with a long path, a link to itself, and no column of keys.
\set depth '1 + coalesce(max(parent.x), 0) AS x'
SELECT answer(graph_of('r>a a>b b>c c>a c>z'), :'depth'), answer(graph_of('a>a'), 'max(child.x) AS x');
SELECT answer(hierarchy_graph_query('SELECT i AS parent_id, i % 25 + 1 AS node_id FROM generate_series(1, 25) AS i'), :'depth');
SELECT failure(format($$SELECT * FROM hierarchy_compute(%L, %L) AS t(x integer)$$,
                      format('SELECT hierarchy_rank, hierarchy_parent_ranks FROM (%s) AS g', graph_of('a>b b>a')), :'depth'));

-- A cycle does no harm to a formula that does not use itself, nor to nodes that do not depend on it.
SELECT answer(graph_of('r>a a>b b>a'), 'count(parent.*) AS x'), answer(graph_of('r>a a>b b>a'), :'depth', $$, 'node_id = ''r'''$$);

-- Rounds start from NULL and use the newest values: a=1 b=2, then a=3 b=4, a=5 b=5, and a fourth with no change.
SELECT answer(graph_of('a>b b>a'), 'least(1 + coalesce(max(parent.x), 0), 5) AS x', ', max_iterations => ' || rounds)
FROM unnest('{4, 3, 0}'::integer[]) AS rounds;

-- Values are compared as by IS DISTINCT FROM, so 1.0 has settled at 1.00. Rounding can stop short of the limit, 100.
SELECT answer(graph_of('a>a'), 'coalesce(max(parent.x), 1) * 1.0 AS x', ', max_iterations => 2'),
       answer(graph_of('a>a'), 'max(parent.x) AS x', ', max_iterations => 1'),
       answer(graph_of('a>a'), 'round(1 + 0.99 * coalesce(max(parent.x), 0), 2) AS x', ', max_iterations => 1000');
SELECT answer(graph_of('a>a'), 'json_agg(parent.x) AS x', ', max_iterations => 5', 'json');

-- Rounds leave nothing behind, a value that grows meets the memory limit, and endless rounds can be cancelled.
SET hierarchy.max_memory = '1MB';
SELECT answer(graph_of('a>b b>a'), 'least(1 + coalesce(max(parent.x), 0), 50000) AS x', ', max_iterations => 50000'),
       left(answer(graph_of('a>a'), $$concat(max(parent.x), max(parent.x), '.') AS x$$, ', max_iterations => 99', 'text'), 5);
-- Nor do the rows that an aggregate sorts: 2,000 texts of 4,000 characters, over rounds and over groups.
SELECT answer(graph_of('a>b b>a'), format('least(1 + coalesce(length(%s) - 4000, 0), 2000) AS x', aggregate), ', max_iterations => 2000', 'integer')
FROM unnest(ARRAY[$$max(DISTINCT repeat('.', 4000 + parent.x))$$, $$string_agg(repeat('.', 4000 + parent.x), '' ORDER BY parent.x)$$]) AS aggregate;
SELECT count(*), sum(x) FROM hierarchy_compute(graph_of('a>b'), 'length(max(DISTINCT repeat(child.node_id, 4000))) AS x', $$node_id = 'a'$$,
    join_source => 'generate_series(1, 2000) AS day', join_on => 'true', group_by => 'day') AS (x integer);
RESET hierarchy.max_memory;
\set VERBOSITY sqlstate
SET statement_timeout = 100;
SELECT answer(graph_of('a>a'), :'depth', ', max_iterations => 2147483647');
RESET statement_timeout;
\set VERBOSITY default

-- A stored graph: the order of work comes from the links, and removing a row cuts a cycle.
SELECT answer($$SELECT * FROM (VALUES ('c', 1, '{2}'::bigint[]), ('b', 2, '{7, 9}'), ('a', 7, '{}'))
                AS v(node_id, hierarchy_rank, hierarchy_parent_ranks)$$, :'depth'),
       answer(format($$SELECT * FROM (%s) AS g WHERE node_id <> 'b'$$, graph_of('a>b b>c c>a')), :'depth');

-- A tree's formulas get the right spelling, which the first case of this file has.
SELECT answer(:'bill', formula || ' AS x')
FROM unnest(ARRAY['coalesce(sum(child.quantity * child.x), price)', 'coalesce(parent.x, 1) * quantity', 'parent.stock', 'x + 1',
                  'hierarchy_sibling_rank', 'link.quantity', 'sum(parent.stock + child.stock)', 'sum(stock)', 'sum(link.quantity)',
                  'sum(link.quantity) FILTER (WHERE child.hierarchy_rank IS NOT NULL)', 'max(parent.x) + max(child.x)']) AS formula;

-- Only the call of a graph has link.
SELECT answer(source, 'sum(link.quantity * child.hierarchy_level) AS x')
FROM unnest(ARRAY[format('SELECT * FROM (%s) AS g WHERE stock >= 0', :'bill'),
                  hierarchy_query('bom', 'part', 'assembly', edge_list => true, multiple_parents => 'allowed')]) AS source;

-- A column's full name in node_where does not hide the call: 2 legs are made.
SELECT answer(:'bill', :'need', ', node_where => $$id IN (SELECT generator.parts.id FROM generator.parts WHERE stock = 2)$$');

-- Only the links' columns that are used need a privilege, and row security holds: without the frame's legs, none is made.
CREATE ROLE regress_planner;
GRANT USAGE ON SCHEMA generator TO regress_planner;
GRANT SELECT ON parts TO regress_planner;
GRANT SELECT (assembly, part) ON bom TO regress_planner;
SET ROLE regress_planner;
SELECT answer(:'bill', :'depth'), answer(:'bill', :'need');
RESET ROLE;
GRANT SELECT (quantity) ON bom TO regress_planner;
ALTER TABLE bom ENABLE ROW LEVEL SECURITY;
CREATE POLICY no_frames ON bom USING (assembly <> 'frame');
SET ROLE regress_planner;
SELECT answer(:'bill', :'need');
RESET ROLE;
DROP OWNED BY regress_planner;
DROP ROLE regress_planner;

-- Facts and groups. Week 1 needs 4 legs for a desk and 1 more; week 2 needs 6 for three frames.
CREATE TABLE orders (item, week, ordered) AS VALUES ('desk', 1, 1), ('leg', 1, 1), ('frame', 2, 3);
\set orders ', join_source => ''orders'', join_on => ''item = id'', group_by => ''week'''
SELECT answer(:'bill', 'coalesce(sum(fact.ordered), 0) + coalesce(sum(link.quantity * parent.x), 0) AS x', :'orders');
SELECT answer(:'bill', formula || ' AS x', :'orders')
FROM unnest(ARRAY['sum(fact.ordered * parent.stock)', 'sum(fact.ordered * link.quantity)']) AS formula;

-- Nothing recurses on a long chain, nor on a long cycle.
SELECT answer(hierarchy_graph_query(format('SELECT i AS parent_id, i %% %s + 1 AS node_id FROM generate_series(1, 50000) AS i', size)),
              'least(1 + coalesce(max(parent.x), 0), 60000) AS x', $$, 'node_id = 50000', max_iterations => 5$$)
FROM unnest('{60000, 50000}'::integer[]) AS size;

-- Seeded random graphs, against updates of all nodes at once until none changes. The formulas only grow, and have a
-- bound, so that every order of work ends at the same values. Each group has its own facts.
CREATE TABLE naive (id integer, g integer, own bigint, up bigint, down bigint);
CREATE TABLE graph_facts (node integer, g integer, amount integer);
CREATE FUNCTION verdict(seed integer) RETURNS text LANGUAGE plpgsql AS $f$
DECLARE
    source text := CASE seed % 2 WHEN 0 THEN hierarchy_graph_query('graph_links', 'child', 'parent')
                   ELSE hierarchy_graph_query('graph_links', 'child_a, child_b', 'parent_a, parent_b') END;
    query text := $q$
        SELECT array_agg((id, g, up, down) ORDER BY id, g)::text FROM hierarchy_compute($1, $$
            least(coalesce(sum(fact.amount), 0) + coalesce(sum(link.quantity * child.up), 0), 500) AS up,
            least(up % 7 + coalesce(weight, 0) + coalesce(sum(parent.down + link.quantity), 0), 300) AS down $$,
            'id % $1 = 0', ROW($2), 'graph_facts', 'fact.node = node.id', 'g', $3)
            AS t(id integer, g integer, up bigint, down bigint)$q$;
    step integer := 1 + seed % 5;
    found_rows text;
    depends_on_cycle boolean;
BEGIN
    CALL make_random_graph(seed, 10, 6 + seed % 11, seed % 3 > 0);
    DELETE FROM graph_facts;
    INSERT INTO graph_facts SELECT 1 + draw(10, seed, i), draw(2, seed, i, 1), draw(9, seed, i, 2) FROM generate_series(1, 12) AS i;
    DELETE FROM naive;
    INSERT INTO naive
    SELECT id, g, (SELECT coalesce(sum(amount), 0) FROM graph_facts f WHERE node = id AND f.g = groups.g), 0, 0
    FROM graph_nodes, (SELECT DISTINCT g FROM graph_facts) AS groups;
    LOOP
        UPDATE naive SET up = next.up FROM (
            SELECT n.id, n.g, least(n.own + coalesce(sum(quantity * c.up), 0), 500) AS up
            FROM naive n LEFT JOIN (graph_links JOIN naive c ON c.id = child) ON parent = n.id AND c.g = n.g
            GROUP BY n.id, n.g, n.own) AS next
        WHERE (naive.id, naive.g) = (next.id, next.g) AND naive.up <> next.up;
        EXIT WHEN NOT FOUND;
    END LOOP;
    UPDATE naive SET own = up % 7 + coalesce(weight, 0) FROM graph_nodes n WHERE n.id = naive.id;
    LOOP
        UPDATE naive SET down = next.down FROM (
            SELECT n.id, n.g, least(n.own + coalesce(sum(p.down + quantity), 0), 300) AS down
            FROM naive n LEFT JOIN (graph_links JOIN naive p ON p.id = parent) ON child = n.id AND p.g = n.g
            GROUP BY n.id, n.g, n.own) AS next
        WHERE (naive.id, naive.g) = (next.id, next.g) AND naive.down <> next.down;
        EXIT WHEN NOT FOUND;
    END LOOP;
    EXECUTE query INTO found_rows USING source, step, 1000;
    IF found_rows IS DISTINCT FROM (SELECT array_agg((id, g, up, down) ORDER BY id, g)::text FROM naive WHERE id % step = 0) THEN
        RETURN 'wrong values for seed ' || seed;
    END IF;
    -- The selected nodes read "down" above them, and "up" below all of those.
    WITH closure AS MATERIALIZED (TABLE graph_closure)
    SELECT count(*) > 0 INTO depends_on_cycle
    FROM closure above JOIN closure below USING (ancestor) JOIN graph_links ON parent = below.descendant
    JOIN closure back ON (back.ancestor, back.descendant) = (child, parent) WHERE above.descendant % step = 0;
    BEGIN
        EXECUTE query INTO found_rows USING source, step, NULL::integer;
        RETURN CASE WHEN depends_on_cycle THEN 'no error for seed ' || seed ELSE 'right, with no cycle' END;
    EXCEPTION WHEN invalid_recursion THEN
        RETURN CASE WHEN depends_on_cycle THEN 'right, with a cycle' ELSE 'error for seed ' || seed END;
    END;
END $f$ SET jit = off;
SELECT DISTINCT verdict(seed) FROM generate_series(1, 30) AS seed ORDER BY 1;

\i test/include/graph_teardown.sql
\i test/include/generator_teardown.sql
