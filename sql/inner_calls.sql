-- Inside a source, a call of ours needs no column list.
\i test/include/generator_setup.sql
SELECT hierarchy_create('org', 'staff', 'id', 'boss');

SELECT hierarchy_json($$SELECT * FROM hierarchy_descendants_aggregate('org', 'sum(salary) AS total') WHERE total > 40$$,
                      'name, total');

-- Siblings in the order of their subtrees' totals
SELECT outline($q$$$hierarchy_descendants_aggregate('org', 'sum(salary) AS total')$$,
                  siblings_order_by => 'total DESC NULLS LAST'$q$, 'name');

-- The columns of each function
SELECT call,
       substring(failure(format('SELECT FROM hierarchy_siblings(%L) AS (nothing text)', 'hierarchy' || call))
                 FROM 'parent_id, (.*)')
FROM unnest(ARRAY[
    $$('staff', 'id', 'boss')$$, $$_ancestors('org')$$, $$_ancestors_aggregate('org', 'count(*) AS n')$$,
    $$_descendants_aggregate('org', 'count(*) AS n', group_by => 'id % 2 AS odd')$$,
    $$_compute('org', 'parent.name AS above')$$, $$_visible('org')$$]) AS call;

-- Nested, qualified, under an alias or its own name, lateral, with parameters, and beside a call that
-- has a list or needs none
SELECT string_agg(line, ' | ') FROM unnest(ARRAY[
    $a$public.hierarchy_descendants($b$hierarchy('staff', 'id', 'boss')$b$, 'id = 7')$a$,
    $$SELECT hierarchy_ancestors.* FROM hierarchy_ancestors(hierarchy_query('staff', 'id', 'boss'), 'id = $1', params => ROW($1))$$,
    $$SELECT d.* FROM staff s, LATERAL hierarchy_descendants('org', 'id = $1', params => ROW(s.boss)) d WHERE s.name = 'Hal'$$,
    $$WITH a AS (SELECT * FROM hierarchy_siblings('org', 'id = 6') AS a(key))
      SELECT a.* FROM a JOIN hierarchy_descendants(NULL::staff, 7, parent_id => 'boss') ON (node).id = key
      JOIN hierarchy('staff', 'id', 'boss') AS listed(id integer) ON listed.id = key$$]) AS source,
    hierarchy_draw(source, 'name', params => ROW(7)) AS line
GROUP BY source ORDER BY 1;

-- A named hierarchy stores the list.
SELECT hierarchy_create('totals', $$hierarchy_descendants_aggregate('generator.org', 'count(*) AS heads')$$);
SELECT name, heads FROM totals_ancestors(7);

SELECT failure($q$SELECT hierarchy_json($$hierarchy_compute('org', $1)$$, params => ROW('1 AS x'::text))$q$);
SELECT failure($q$SELECT hierarchy_json($$hierarchy_compute('org', 'parent.x AS x')$$)$q$);

-- With NULL for $1, the first two would take node_id for an integer and round it. The third needs no list.
CREATE TABLE coded (id integer PRIMARY KEY, parent_id integer, code numeric, up numeric);
INSERT INTO coded VALUES (1, NULL, 1.1, NULL), (2, 1, 1.2, 1.1);
SELECT failure(format($$SELECT hierarchy_json(%L, 'node_id', ROW('code'::text))$$, source))
FROM unnest(ARRAY[$$hierarchy('coded', $1, 'up')$$, $$hierarchy_visible(hierarchy_query('coded', $1, 'up'))$$]) AS source;
SELECT hierarchy_json($$hierarchy('coded', 'code', 'up', $1)$$, 'node_id', ROW('id = 1'::text));

\i test/include/generator_teardown.sql
