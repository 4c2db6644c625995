-- Multiple parents, NULL keys and spanning trees.
\i test/include/generator_setup.sql

-- D is a leaf under three parents, until it gets a child.
CREATE TABLE g AS SELECT * FROM edges('A A>B A>C A>D B>D C>D');
SELECT outline($$'g'$$);
SELECT outline($$'g', multiple_parents => 'leaves only'$$);
INSERT INTO g VALUES ('E', 'D');
SELECT outline($$'g', multiple_parents => 'leaves only'$$);
SELECT outline($$'g', multiple_parents => 'allowed'$$);

-- Only the result counts.
SELECT outline($$'g', start_where => 'node_id = ''B'''$$);
SELECT outline($$'g', depth => 1$$);
SELECT outline($$'g', depth => 2, multiple_parents => 'leaves only'$$);
SELECT outline($$'edges(''A A>B A>C B>D C>D D>E'')', depth => 2, multiple_parents => 'leaves only'$$);

-- Duplicate rows, a root under another root, and a key under two roots
SELECT outline($$'edges(''A A>B A>B'')'$$);
SELECT outline($$'edges(''A A A>B'')', multiple_parents => 'allowed'$$);
SELECT outline($$'staff', 'id', 'boss', 'id IN (5, 7)'$$);
SELECT outline($$'staff', 'id', 'boss', 'id IN (5, 6)', multiple_parents => 'leaves only'$$);
SELECT outline($$'edges(''A B A>C B>C'')'$$);

-- A NULL key is a leaf and never a duplicate.
SELECT outline($$'edges(''A A>~ A>~ ~ A>B'')'$$);

-- Rows that differ in neither key come in one order, however they are stored.
SELECT outline($$'VALUES (1, NULL, ''r''), (2, 1, ''y''), (2, 1, ''x'')', 'column1', 'column2',
                 multiple_parents => 'allowed'$$, 'column3');

-- Spanning trees: the shorter path to D, the first of two to N, and Z under both of its roots
CREATE TABLE s AS SELECT * FROM edges('A A>C C>D A>D K K>L K>M L>N M>N X Y X>Z Y>Z');
SELECT outline($$'s', cycles => 'breakup'$$);
SELECT outline($$'s', spantree => true$$);
SELECT outline($$'s', spantree => true, siblings_order_by => 'node_id DESC'$$);
SELECT outline($$'s', spantree => true, depth => 1$$);

-- Breadth first: B comes before C, so E is reached through Z, although Y sorts before it.
SELECT outline($$'edges(''A A>B A>C B>Z C>Y Y>E Z>E'')', spantree => true$$);
-- No cycle is flagged, duplicates go, and NULL keys stay.
SELECT outline($$'edges(''A A>B A>B B>A B>B B>~ B>~'')', spantree => true$$);
SELECT outline($$'staff', 'id', 'boss', spantree => true$$);

\i test/include/generator_teardown.sql
