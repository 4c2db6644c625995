\set staff_echo :ECHO \set ECHO none
-- Makes staff(id, boss, name), and its hierarchy as the table chart. Ranks follow the names.
--
--   Ann 1 ─┬─ Bob 5 ─┬─ Cat 3 ─── Dan 9 ─── Eve 2        Ivy 10 ─── Joe 7
--          │         └─ Fay 8
--          └─ Gus 4 ─── Hal 6

CREATE TEMPORARY TABLE staff (id integer PRIMARY KEY, boss integer, name text);
INSERT INTO staff VALUES
    (1, NULL, 'Ann'), (2, 9, 'Eve'), (3, 5, 'Cat'), (4, 1, 'Gus'), (5, 1, 'Bob'),
    (6, 4, 'Hal'), (7, 10, 'Joe'), (8, 5, 'Fay'), (9, 3, 'Dan'), (10, NULL, 'Ivy');

CREATE TEMPORARY TABLE chart (
    id integer, name text, node_id integer, parent_id integer, hierarchy_rank bigint,
    hierarchy_tree_size bigint, hierarchy_parent_rank bigint, hierarchy_level integer);
INSERT INTO chart VALUES
    (7, 'Joe', 7, 10, 10, 1, 9, 2), (2, 'Eve', 2, 9, 5, 1, 4, 5), (1, 'Ann', 1, NULL, 1, 8, 0, 1),
    (4, 'Gus', 4, 1, 7, 2, 1, 2), (3, 'Cat', 3, 5, 3, 3, 2, 3), (6, 'Hal', 6, 4, 8, 1, 7, 3),
    (5, 'Bob', 5, 1, 2, 5, 1, 2), (10, 'Ivy', 10, NULL, 9, 2, 0, 1), (8, 'Fay', 8, 5, 6, 1, 2, 3),
    (9, 'Dan', 9, 3, 4, 2, 3, 4);
ANALYZE staff, chart;

\set ECHO :staff_echo
