-- Hierarchies that change over time.
\i test/include/generator_setup.sql

-- Validity narrows from level to level. D misses B's validity, and takes E with it; F ends before
-- it starts; G is wider than its parent.
CREATE TABLE g (node_id text, parent_id text, since date, until date);
INSERT INTO g VALUES
    ('A', NULL, '2024-01-01', '2024-12-31'), ('B', 'A', '2024-03-01', '2024-06-30'),
    ('C', 'B', '2024-06-30', NULL), ('D', 'B', '2024-07-01', '2024-08-31'),
    ('E', 'D', NULL, NULL), ('F', 'A', '2024-05-02', '2024-05-01'), ('G', 'A', NULL, NULL);
SET DateStyle = ISO;
SELECT * FROM hierarchy('g', period => 'since, until')
    AS (node_id text, valid_from date, valid_until date);
SELECT * FROM hierarchy('g', period => 'since, until', valid_from => '2023-01-01', valid_to => '2024-04-01')
    AS (node_id text, valid_from date, valid_until date);
SELECT * FROM hierarchy('g', start_where => 'node_id = ''G''', period => 'since, until')
    AS (node_id text, valid_from date, valid_until date);

SELECT asked, outline($$'g', period => 'since, until', $$ || asked)
FROM unnest(ARRAY[
    $$valid_at => '2024-06-30'$$,
    $$valid_at => date '2024-07-01'$$,
    $$valid_at => timestamp '2024-06-30 23:00'$$,
    $$valid_at => '2024-06-30'::text$$,
    $$valid_at => NULL::date$$,
    $$valid_at => '2025-01-01'$$,
    $$valid_from => '2024-07-01'$$,
    $$valid_to => '2024-03-01'$$,
    $$valid_from => '2024-04-01', valid_to => '2024-01-01'$$,
    $$period_bounds => '[)'$$,
    $$valid_at => 'soon'$$,
    $$valid_at => 5$$]) AS asked;
SELECT count(*) FROM hierarchy(NULL::g, period => 'since, until', valid_at => date '2024-06-30');

-- Rows outside the interval are no orphans, but rows cut off inside it are.
SELECT outline($$'g', period => 'since, until', orphans => 'root'$$);
SELECT outline($$'g', period => 'since, until', valid_at => '2024-06-30', orphans => 'root'$$);
SELECT outline($$'SELECT * FROM g WHERE node_id <> ''E''', period => 'since, until',
                 valid_at => '2024-02-01', orphans => 'error'$$);

-- U moves from P to Q on 1 July.
CREATE TABLE moves AS
SELECT *, daterange(since, until) AS during
FROM (VALUES ('P', NULL, NULL::date, NULL::date), ('Q', NULL, NULL, NULL),
             ('U', 'P', '2024-01-01', '2024-07-01'), ('U', 'Q', '2024-07-01', NULL))
    AS t(node_id, parent_id, since, until);
SELECT day,
       outline(format($$'moves', period => 'since, until', period_bounds => '[)', valid_at => %L$$, day)),
       outline(format($$'moves', period => 'during', valid_at => %L$$, day))
FROM unnest('{2023-12-31, 2024-06-30, 2024-07-01}'::date[]) AS day;
SELECT outline($$'moves', period => 'since, until', valid_at => '2024-07-01'$$);
SELECT outline($$'moves', period => 'during'$$);

-- Two units swap places: a cycle at no time.
SELECT outline($$'VALUES (1, NULL, 0, 9), (2, 1, 0, 4), (3, 2, 0, 4), (3, 1, 5, 9), (2, 3, 5, 9)',
                 'column1', 'column2', period => 'column3, column4', multiple_parents => 'allowed'$$);

-- A range has its own bounds; one that is NULL is unbounded.
CREATE TABLE ranges (node_id text, parent_id text, during numrange);
INSERT INTO ranges VALUES ('R', NULL, '[1,5]'), ('a', 'R', '(5,9)'), ('b', 'R', '[5,9)'),
    ('c', 'R', '(,1)'), ('d', 'R', '(,1.0]'), ('e', 'R', 'empty'), ('f', 'R', NULL), ('g', 'R', '(2,3)');
SELECT outline($$'ranges', period => 'during'$$);
SELECT outline($$'ranges', period => 'during', valid_at => 2$$);
SELECT outline($$'ranges', period => 'during', valid_at => 2.5$$);

-- Any ordered type, and two that have a common one
SELECT type, outline(format(
    $$%L, period => 'since, until', valid_at => '2024-06-30'$$,
    format('SELECT node_id, parent_id, since::%s, until::%s FROM g', type, other)))
FROM (VALUES ('timestamp', 'timestamp'), ('timestamptz', 'timestamptz'), ('text', 'text'),
             ('char(10)', 'char(10)'), ('varchar', 'text'), ('date', 'timestamp')) AS t(type, other);

-- An untyped literal takes the type of the other end.
SELECT outline($$'g', period => 'since, NULL', valid_at => '2030-01-01'$$);
SELECT outline($$'g', period => '''-infinity'', until', valid_at => '2024-07-01'$$);

-- The source's own valid_from gives way, except in fragments.
SELECT * FROM hierarchy('SELECT 1 AS node_id, NULL::integer AS parent_id, 1 AS valid_from, 9 AS valid_to',
                        period => 'valid_from, valid_to', valid_from => 3)
    AS (source_valid_from integer, valid_to integer, valid_from integer, valid_until integer);

SELECT outline($$'g', period => 'since'$$);
SELECT outline($$'g', period => 'since, until, until'$$);
SELECT outline($$'g', period => 'since, node_id'$$);
SELECT outline($$'g', period => '''1''::xid, ''2''::xid'$$);
SELECT outline($$'ranges', period => 'during', period_bounds => '[)'$$);

\i test/include/generator_teardown.sql
