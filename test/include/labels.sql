\set labels_echo :ECHO \set ECHO none
-- Makes labels(id, label, shown): labels that mean something to DOT, Mermaid, Markdown, HTML or
-- JSON, and what a picture must show for each. The view labelled has them under the first.

CREATE TEMPORARY TABLE labels AS
SELECT id::integer, label,
       replace(replace(replace(coalesce(label, ''), E'\t', '\t'), E'\r', '\r'), E'\x01', '\x01') AS shown
FROM unnest(ARRAY[
    'root', NULL, '', 'O''Brien-Smith, Jr. (R/D) [v1.2]', 'snake_case + 1 = 2?!',
    'say "hi"', '"]; n1 -> n1 ["', '"] --> n1["', '{a|b}', '((round))', '[/slant/]',
    'C:\new\table\', '\N \G \l \\', '\"',
    E'two\nlines', E'tab\there', E'return\rhere', E'\x01',
    '<b>bold</b><br>', '<img src="x">', 'a < b > c',
    '&amp; &#35; &lt; R&D', '#35; #quot; #', 'ﬂ°°35¶ß',
    '**bold** _em_ `code` ~~gone~~', '`ticks`', '[text](target)', '![alt](target)', '[a]: b',
    '# title', '- item', '+ item', '1. item', '2) item', '3.14', '---', '===', '> quote',
    '    indented', 'wide  gap ', 'www.example.com', 'me@example.com', '$$x^2$$', 'fa:fa-car',
    '%% comment', '%%{init: {}}%%', 'end', 'direction TB', 'style a fill:#f00;',
    'Größe', '日本語', 'שלום', '🌳']) WITH ORDINALITY AS l(label, id);

CREATE TEMPORARY VIEW labelled AS
SELECT *
FROM hierarchy('SELECT *, CASE WHEN id > 1 THEN 1 END AS up FROM labels', 'id', 'up')
    AS h(label text, hierarchy_rank bigint, hierarchy_tree_size bigint,
         hierarchy_parent_rank bigint, hierarchy_level integer);

\set ECHO :labels_echo
