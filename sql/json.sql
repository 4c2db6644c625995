-- hierarchy_json
\i test/include/staff.sql
\i test/include/labels.sql
\pset format unaligned
\pset tuples_only on

-- Several roots, a gap, all the columns, and no nodes
SELECT hierarchy_json('chart', 'name');
SELECT hierarchy_json($$SELECT * FROM chart WHERE name NOT IN ('Bob', 'Dan', 'Hal', 'Ivy')$$, 'name');
SELECT hierarchy_json('SELECT * FROM chart WHERE id = 1');
SELECT hierarchy_json('SELECT * FROM chart WHERE false'),
       hierarchy_json('$1', 'name', ROW('{}'::record[]));

-- Names and values are those of a select list under to_json
\set list 'id AS "a ""b""", upper(name), parent_id, 1.50 price, ''x'' AS text, NULL AS nothing, id > 0 AS yes, ARRAY[id], ROW(id, name) AS pair, ''{"k": [1]}''::jsonb AS document, date ''2024-02-29'', ''NaN''::float8, chart.*'
SELECT hierarchy_json('(SELECT * FROM chart WHERE id = 1) chart', :'list') AS ours \gset
SELECT :'ours';
SELECT (:'ours'::jsonb -> 0) - 'children' = to_jsonb(r) FROM (SELECT :list FROM chart WHERE id = 1) r;
SELECT hierarchy_json('SELECT * FROM chart WHERE id = $1', '$2 AS unit, id * $1 AS square', ROW(3, 'kg'));

-- Any label comes back as it went in
SELECT jsonb_path_query_array(hierarchy_json('labelled', 'label')::jsonb, '$[0].children[*].label')
       = (SELECT jsonb_agg(label ORDER BY id) FROM labels WHERE id > 1);

-- Read back, the nesting gives each node's parent, and siblings are in rank order
\i test/include/ternary.sql
CREATE TEMPORARY TABLE tree AS SELECT * FROM pg_temp.ternary(1000);
WITH RECURSIVE nodes(node, parent, place) AS (
    SELECT hierarchy_json('tree', 'node_id')::jsonb -> 0, 0, 3::bigint
    UNION ALL
    SELECT child, (node -> 'node_id')::int, n
    FROM nodes, jsonb_array_elements(node -> 'children') WITH ORDINALITY c(child, n)
)
SELECT count(*), bool_and((node -> 'node_id')::int = 3 * parent - 2 + place) FROM nodes;

-- A deep chain
SELECT hierarchy_json(hierarchy_query('generate_series(1, 100000) i', 'i', 'nullif(i - 1, 0)'), 'i')::text
       = '[' || string_agg(format('{"i":%s,"children":[', i), '' ORDER BY i) || repeat(']}', 100000) || ']'
FROM generate_series(1, 100000) i;

-- The source's own "children" gives way
SELECT hierarchy_json('SELECT *, 2 AS children FROM chart WHERE id = 1') -> 0 ->> 'source_children';
SELECT hierarchy_json('SELECT *, 2 AS children FROM chart WHERE id = 1', 'children, id AS source_children');

-- Wrong calls
SELECT hierarchy_json('staff');
SELECT hierarchy_json('chart', 'name AS children');
SELECT hierarchy_json(NULL);
\set VERBOSITY sqlstate
SELECT hierarchy_json('chart', '');
SELECT hierarchy_json('chart', 'count(*)');
SELECT hierarchy_json('chart', 'name FROM staff');
SET hierarchy.max_rows = 9;
SELECT hierarchy_json('chart', 'name');
RESET hierarchy.max_rows;
SET hierarchy.max_memory = '1MB';
SELECT hierarchy_json('tree', $$repeat('x', 2000) AS wide$$);
