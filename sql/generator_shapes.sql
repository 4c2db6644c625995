-- edge_list and path, and the columns hierarchy_sibling_rank and hierarchy_child_count.
\i test/include/generator_setup.sql

CREATE TABLE bom (assembly, part, quantity) AS
VALUES ('trike', 'wheel', 3), ('bike', 'wheel', 2), ('wheel', 'spoke', 30);
CREATE INDEX ON bom (assembly);
\set links '''bom'', ''part'', ''assembly'', edge_list => true, multiple_parents => ''allowed'''

-- Without the option, the hint leads to it.
SELECT count(*) FROM hierarchy('bom', 'part', 'assembly') AS (part text);
SELECT * FROM hierarchy(:links) AS (node_id text, parent_id text, part text, assembly text, quantity integer);
SELECT * FROM hierarchy_ancestors_aggregate(hierarchy_query(:links), 'product(quantity) AS n', NULL, $$part = 'spoke'$$)
    AS (start_id text, n numeric);
SELECT outline(:'links' || more) FROM unnest(ARRAY[
    $q$, start_where => $$assembly = 'wheel'$$ $q$, $q$, start_where => $$assembly <> 'trike'$$ $q$,
    $q$, start_where => $$part = 'wheel'$$, siblings_order_by => 'part DESC' $q$, ', depth => 1', ', depth => 0',
    $q$, start_where => $$assembly = 'bike'$$, orphans => 'root' $q$]) AS more;
SELECT node IS NULL, hierarchy_tree_size FROM hierarchy(NULL::bom, 'part', 'assembly', $$assembly = 'wheel'$$, edge_list => true);
SELECT outline(format('%L, edge_list => true%s', format('edges(%L)', list), more)) FROM (VALUES
    ('Z>a Y>b A X>c A>d', $$, siblings_order_by => 'node_id DESC'$$),
    ('T>a a>b a>c c>d', $q$, start_where => $$node_id = 'c'$$ $q$),
    ('a>b b>c c>a', $q$, start_where => $$parent_id = 'a'$$, cycles => 'breakup' $q$),
    ('a>b a>c b>a', $q$, start_where => $$node_id = 'b'$$, cycles => 'breakup' $q$),
    ('T>a T>b a>c b>c', ', spantree => true'), ('T>a x>y y>x', ''), ('S>a T>a', '')) AS t(list, more);
SELECT outline($q$$$SELECT * FROM (VALUES (1, 2::smallint, 70000), (1, 3::smallint, 2), (2, 3::smallint, 9)) v(t, n, p)$$,
                  't, n', 't, p', edge_list => true$q$);
SELECT outline($q$$$SELECT 2::smallint AS node_id, 70000 AS parent_id, 1 AS a, 5 AS b$$, edge_list => true,
                  period => 'a, b', valid_at => 3$q$);
SELECT * FROM hierarchy_check('bom', 'part', 'assembly', edge_list => true);

CREATE TABLE ledger (name, amount) AS VALUES ('assets/bank/giro', 10), ('assets/bank', 1), ('assets/cash', 5);
\set paths '''ledger'', path => $$string_to_array(name, ''/'')$$'
SELECT * FROM hierarchy_descendants_aggregate(hierarchy_query(:paths), 'sum(amount) AS total')
    AS (node_id text, parent_id text, name text, total bigint);
SELECT outline(:'paths' || more) FROM unnest(ARRAY[
    $$, siblings_order_by => 'amount DESC'$$, ', depth => 1', $$, start_where => 'amount = 1'$$,
    $$, period => 'amount, NULL::integer', valid_at => 7$$]) AS more;
CREATE EXTENSION ltree SCHEMA generator;
SELECT outline($q$'ledger', path => $$replace(name, '/', '.')::ltree$$$q$);
SELECT outline(format($$%L, path => 'p'%s$$, format('SELECT unnest(%L::text[])::%s[] AS p', paths, type), more))
FROM (VALUES ('{"{10,9}", "{10,NULL,10}", "{9}", "{}", NULL, "{{9,1},{2,3}}"}', 'integer', ''),
             ('{"{1.0,2}", "{1.00,3}"}', 'numeric', ''), ('{"{a,b}", "{a,b}"}', 'text', ''),
             ('{"{a,b}", "{a,b}", "{a,b,c}"}', 'text', $$, multiple_parents => 'allowed'$$)) AS t(paths, type, more);
SELECT max(hierarchy_level) FROM hierarchy('SELECT ARRAY(SELECT generate_series(1, 50000)) AS p', path => 'p')
    AS (hierarchy_level integer);
SELECT outline($$'ledger', $$ || more) FROM unnest(ARRAY[
    $$path => 'name'$$, $$'name', path => 'ARRAY[name]'$$, $$levels => 'name', path => 'ARRAY[name]'$$,
    $$edge_list => true, path => 'ARRAY[name]'$$, $$edge_list => true, levels => 'name'$$]) AS more;

-- Random paths give what the same values give as levels.
CREATE TABLE places AS
SELECT i % 10 AS batch, nullif(draw(4, i, 1), 0) AS a, nullif(draw(3, i, 2), 0) + 10 AS b, nullif(draw(3, i, 3), 0) + 20 AS c
FROM generate_series(1, 80) AS i;
SELECT count(*) FROM generate_series(0, 9) AS n,
    format($$'SELECT DISTINCT a, b, c FROM places WHERE batch = %s AND a + b IS NOT NULL', $$, n) AS source
WHERE outline(source || $$path => 'ARRAY[a, b, c]'$$) = outline(source || $$levels => 'a, b, c'$$);

-- Named, live and stored
SELECT hierarchy_create('parts' || storage, :links, storage => storage),
       hierarchy_create('accounts' || storage, :paths, storage => storage)
FROM unnest('{view, materialized}'::text[]) AS storage;
SELECT (SELECT string_agg(node_id, ' ') FROM partsview_descendants('bike')),
       (SELECT string_agg(node_id, ' ') FROM partsmaterialized_ancestors('spoke')),
       (SELECT string_agg(node_id, ' ') FROM accountsview_ancestors('giro')),
       (SELECT string_agg(node_id, ' ') FROM accountsmaterialized_descendants('assets', 1, 1)),
       (SELECT count(*) FROM hierarchy_descendants('partsmaterialized', $$part = 'bike'$$) AS (part text));

-- The two counts, in every load mode and with a depth
SELECT load, depth, string_agg(format('%s %s/%s', name, hierarchy_sibling_rank, hierarchy_child_count), ', ')
FROM unnest('{bulk, incremental}'::text[]) AS load, unnest('{NULL, 1}'::integer[]) AS depth,
     hierarchy('staff', 'id', 'boss', depth => depth, load => load)
         AS (name text, hierarchy_sibling_rank integer, hierarchy_child_count integer)
GROUP BY 1, 2 ORDER BY 2, 1;
SELECT * FROM hierarchy($$SELECT * FROM (VALUES (1, NULL, 1, 5), (2, 1, 4, 9), (3, 1, 6, 9)) v(node_id, parent_id, a, b)$$,
                        period => 'a, b', depth => 0) AS (hierarchy_child_count integer);
SELECT * FROM hierarchy('SELECT *, 99 AS hierarchy_child_count FROM staff', 'id', 'boss', depth => 0)
    AS (hierarchy_child_count integer);
SELECT hierarchy_query('staff', 'id', 'boss') ~ 'sibling_rank|child_count';

-- A link back to a top is a cycle, even if start_where selects only some of the top's links.
SELECT outline($q$$$edges('a>b a>c b>a')$$, edge_list => true, start_where => $$node_id = 'b'$$$q$ || more)
FROM unnest(ARRAY[', spantree => true', ', depth => 2', ', depth => 1']) AS more;
SELECT outline($q$$$edges('a>b a>c b>a x>a')$$, edge_list => true, cycles => 'breakup',
                  start_where => $$node_id = 'b' OR parent_id = 'x'$$$q$);

-- A spanning tree gives c to a, so b has no child, with a depth or without.
SELECT depth, load, string_agg(node_id || hierarchy_child_count, ' ' ORDER BY node_id)
FROM unnest('{0, 1, NULL}'::integer[]) AS depth, unnest('{bulk, incremental}'::text[]) AS load,
     hierarchy($$edges('a a>b a>c b>c c>d')$$, spantree => true, depth => depth, load => load)
         AS (node_id text, hierarchy_child_count integer)
GROUP BY 1, 2 ORDER BY 1, 2;

-- Where node_id recurs, a hierarchy is no source to link by node_id. The right total under a is 1.
CREATE TABLE files (p, size) AS VALUES ('{a,src,x}'::text[], 1), ('{b,src,y}', 10);
SELECT sum(size) FROM hierarchy(hierarchy_query('files', path => 'p'), start_where => $$node_id = 'a'$$) AS (size integer);
SELECT failure($$SELECT FROM hierarchy(hierarchy_query('files', path => 'p')) AS (size integer)$$);
SELECT sum(size), string_agg(source_node_id, ' ')
FROM hierarchy(hierarchy_query('files', path => 'p'), node_id => 'hierarchy_rank',
               parent_id => 'nullif(hierarchy_parent_rank, 0)', start_where => $$node_id = 'a'$$)
    AS (size integer, source_node_id text);
SELECT failure($$SELECT FROM hierarchy('files', path => 'size') AS (size integer)$$);

\i test/include/generator_teardown.sql
