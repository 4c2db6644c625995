-- The aggregate navigators on data small enough to check by eye.
\pset null -

--   a ─── b ─┬─ c        e
--            └─ d
CREATE TEMPORARY TABLE categories (id text, parent text, own int);
INSERT INTO categories VALUES
    ('d', 'b', 4), ('c', 'b', 5), ('b', 'a', 2), ('a', NULL, 0), ('e', NULL, NULL);
SELECT hierarchy_query('categories', 'id', 'parent') AS tree \gset

-- Own counts roll up
SELECT * FROM hierarchy_descendants_aggregate(:'tree', 'sum(own) AS total')
    AS t(id text, own int, total bigint);

-- node_where selects what is returned, not what is measured
SELECT * FROM hierarchy_descendants_aggregate(:'tree',
    'min(own) AS min, max(own) AS max, sum(own) AS sum, count(*) AS cnt',
    'hierarchy_level <= $1', params => ROW(2))
    AS t(id text, min int, max int, sum bigint, cnt bigint, hierarchy_aggregate_type smallint);

-- A category with no items keeps its row. The pen is under c and under d, and distinct at b.
CREATE TEMPORARY TABLE items (category text, item text, price numeric);
INSERT INTO items VALUES
    ('c', 'pen', 1), ('d', 'pen', 10), ('d', 'ink', 100), ('b', 'pad', 1000), ('x', 'cup', 10000),
    (NULL, 'mug', 100000);
SELECT * FROM hierarchy_descendants_aggregate(:'tree',
    'count(item) AS items, count(DISTINCT item) AS kinds, count(*) AS joined,
     count(DISTINCT node.id) AS nodes, sum(node.own) AS own_per_row',
    join_source => 'items', join_on => 'category = id')
    AS t(id text, items bigint, kinds bigint, joined bigint, nodes bigint, own_per_row bigint);

-- The added rows come last, and are NULL but for their type and measures
SELECT * FROM hierarchy_descendants_aggregate(:'tree',
    $$sum(price) AS price, string_agg(item, ' ' ORDER BY price) AS items$$, $$id IN ('b', 'c')$$,
    'items', 'fact.category = node.id',
    with_total => true, with_not_matched => true, with_balance => true, with_subtotal => true)
    AS t(hierarchy_aggregate_type smallint, id text, hierarchy_rank bigint, hierarchy_is_leaf boolean,
         price numeric, items text);

-- Each alone, where no node is selected
SELECT flag, t.* FROM generate_series(0, 4) flag,
    hierarchy_descendants_aggregate(:'tree', 'sum(price) AS price', 'false', 'items', 'category = id',
                                    flag = 1, flag = 2, flag = 3, flag = 4)
        AS t(hierarchy_aggregate_type int, price numeric);

-- Any condition joins, and a fact counts for each node that it matches
SELECT * FROM hierarchy_descendants_aggregate(:'tree', 'sum(price) AS price', NULL,
    'SELECT * FROM items WHERE price < 1000 OR category IS NULL', 'category < id',
    with_not_matched => true, with_total => true)
    AS t(hierarchy_aggregate_type smallint, id text, price numeric);

-- A parent account has the right total in each period's column
CREATE TEMPORARY TABLE postings (account text, day date, amount numeric(8, 2));
INSERT INTO postings VALUES
    ('c', '2024-01-31', 10.50), ('d', '2024-01-01', 20), ('d', '2024-02-01', -5), ('a', '2024-02-29', 1);
SELECT * FROM hierarchy_descendants_aggregate(:'tree',
    'sum(amount) FILTER (WHERE day < $1) AS january, sum(amount) FILTER (WHERE day >= $1) AS february,
     sum(amount) AS overall',
    join_source => 'postings', join_on => 'account = id', params => ROW('2024-02-01'))
    AS t(id text, january numeric, february numeric, overall numeric);

-- a needs 3 of b and b needs 5 of c. a also needs 2 of d, each with 4 of b.
CREATE TEMPORARY TABLE parts (part text, assembly text, qty int);
INSERT INTO parts VALUES ('a', NULL, 1), ('b', 'a', 3), ('c', 'b', 5), ('d', 'a', 2), ('b', 'd', 4);
SELECT hierarchy_query('parts', 'part', 'assembly', multiple_parents => 'allowed') AS bill \gset
SELECT * FROM hierarchy_ancestors_aggregate(:'bill',
    $$product(qty) AS needed, string_agg(part, '/') AS path$$) AS t(path text, needed numeric);
SELECT part, sum(needed) FROM hierarchy_ancestors_aggregate(:'bill', 'product(qty) AS needed')
    AS t(part text, needed numeric) GROUP BY part ORDER BY part;

-- A fact under two occurrences of a node counts twice
SELECT * FROM hierarchy_descendants_aggregate(:'bill', 'sum(price) AS price', 'hierarchy_level < 3',
    'items', 'category = part', with_total => true) AS t(part text, price numeric);

-- One row for each start node at or above a selected node
SELECT * FROM hierarchy_ancestors_aggregate(:'bill',
    $$product(qty) AS needed, string_agg(part, '/') AS path$$, $$part IN ('b', 'd')$$, $$part <> 'd'$$)
    AS t(start_rank bigint, start_id text, hierarchy_rank bigint, path text, needed numeric);

-- One column for each level
SELECT * FROM hierarchy_ancestors_aggregate(:'tree',
    'max(id) FILTER (WHERE hierarchy_level = 1) AS level_1,
     max(id) FILTER (WHERE hierarchy_level = 2) AS level_2,
     max(id) FILTER (WHERE hierarchy_level = 3) AS level_3')
    AS t(id text, level_1 text, level_2 text, level_3 text);

-- Another navigator's result is a source. It has no root, so its paths start at its top.
\set branch 'SELECT * FROM hierarchy_descendants($1, $$id = \'b\'$$) AS t(id text, own int, hierarchy_rank bigint, hierarchy_tree_size bigint, hierarchy_parent_rank bigint, hierarchy_level int)'
SELECT * FROM hierarchy_descendants_aggregate(:'branch', 'sum(own) AS total', params => ROW(:'tree'))
    AS t(id text, total bigint);
SELECT * FROM hierarchy_ancestors_aggregate(:'branch', 'sum(own) AS total', params => ROW(:'tree'))
    AS t(id text, total bigint);
SELECT * FROM hierarchy_ancestors_aggregate(:'branch', 'sum(own) AS total', 'hierarchy_level = 2',
    params => ROW(:'tree')) AS t(id text, total bigint);

DROP TABLE categories, items, postings, parts;
