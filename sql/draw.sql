-- hierarchy_draw. test/t/draw.pl and test/mermaid/ check what Graphviz and Mermaid make of it.
\i test/include/staff.sql
\i test/include/labels.sql
\pset format unaligned
\pset tuples_only on

-- Several roots; the label is node_id unless it is given
SELECT hierarchy_draw('chart');
SELECT * FROM hierarchy_draw(hierarchy_query('staff', 'id', 'boss', siblings_order_by => 'name DESC'),
                             'name || $1 || hierarchy_tree_size', params => ROW(': '));

-- Across a gap, a node hangs from the nearest ancestor that is there
\set part 'SELECT * FROM chart WHERE name NOT IN (''Bob'', ''Dan'', ''Hal'', ''Ivy'')'
SELECT hierarchy_draw(:'part', 'name', 'text');
SELECT hierarchy_draw(:'part', 'name', 'DOT');
SELECT hierarchy_draw(:'part', 'name', 'Mermaid');

-- No nodes
SELECT format, ARRAY(SELECT hierarchy_draw('SELECT * FROM chart WHERE false', NULL, format)),
       ARRAY(SELECT hierarchy_draw('$1', NULL, format, ROW('{}'::record[])))
FROM unnest('{text,dot,mermaid}'::text[]) format;

-- Each label keeps to one line
SELECT hierarchy_draw('labelled', 'label');
SELECT * FROM hierarchy_draw('labelled', 'label', 'dot') line WHERE line !~ '^  n1 -> n\d+;$';
SELECT * FROM hierarchy_draw('labelled', 'label', 'mermaid') line WHERE line !~ '^  n1 --> n\d+$';

-- A deep chain. Its text would be 20 GB of indentation.
CREATE TEMPORARY TABLE chain AS
SELECT i AS node_id, i AS hierarchy_rank, 100001 - i AS hierarchy_tree_size,
       i - 1 AS hierarchy_parent_rank, i AS hierarchy_level
FROM generate_series(1, 100000) i;
SELECT count(*) FROM hierarchy_draw('chain', format => 'dot');
SELECT count(*) FROM hierarchy_draw('chain', format => 'mermaid');
SET hierarchy.max_memory = '2GB';
SELECT count(*) FROM hierarchy_draw('chain');
SELECT count(*), bool_and(line = repeat(' ', 4 * (n::int - 2)) || '└── ' || n) FILTER (WHERE n > 1)
FROM hierarchy_draw('SELECT * FROM chain WHERE node_id <= 2000') WITH ORDINALITY AS d(line, n);

-- Wrong calls
SELECT hierarchy_draw('staff', 'name');
SELECT hierarchy_draw('labelled');
SELECT hierarchy_draw('chart', format => 'svg');
SELECT hierarchy_draw(NULL);
\set VERBOSITY sqlstate
SELECT hierarchy_draw('chart', 'id, name');
SELECT hierarchy_draw('chart', '');
SELECT hierarchy_draw('chart', 'max(name)');
SELECT hierarchy_draw('chart', 'name FROM staff');
SET hierarchy.max_rows = 10;
SELECT count(*) FROM hierarchy_draw('chart');
SELECT count(*) FROM hierarchy_draw('chart', format => 'dot');
