-- The arguments `parameters` and `bind`.
\i test/include/named_setup.sql
SELECT hierarchy_create('team', 'SELECT * FROM staff WHERE pay >= $2', 'id', 'boss', 'id = $1', 'name',
                        parameters => 'head integer, least_pay integer DEFAULT 0');
SELECT * FROM pg_temp.each(
    'SELECT name FROM team(5)',
    'SELECT name FROM team(5, 26)',
    'SELECT name FROM team(least_pay => 40, head => 1)',
    'SELECT name FROM team(NULL)',
    'SELECT name FROM team_descendants(1, 20, 5)',
    'SELECT name FROM team_descendants(1, 0, 5, 2, 2)',
    'SELECT name FROM team_ancestors(head => 5, least_pay => 0, key => 9)',
    'SELECT name FROM team_siblings(1, 0, 4)',
    'SELECT count(*) FROM staff, team(id)');
SELECT * FROM hierarchy_descendants_aggregate('team($1)', 'sum(pay) AS payroll', params => ROW(5))
    AS t(name text, payroll bigint);

-- One is built on another. Parameters may share a column's name.
SELECT hierarchy_create('upside', 'team($1)', 'parent_id', 'node_id', 'id = $2',
                        parameters => 'id integer, bottom integer');
SELECT pg_temp.try('SELECT name FROM upside(1, 9)');

-- A parameter is a value, whatever it holds.
SELECT hierarchy_create('by_name', 'staff', 'id', 'boss', 'name = ANY ($1)', parameters => 'names text[]');
SELECT pg_temp.try($$SELECT name FROM by_name(ARRAY['Gus', $q$') OR true --$q$, '$1'])$$);

-- The source's collation outlives the function that holds it.
CREATE COLLATION caseless (provider = icu, locale = 'und-u-ks-level2', deterministic = false);
CREATE TABLE words (node_id text COLLATE caseless, parent_id text COLLATE caseless);
INSERT INTO words VALUES ('top', NULL), ('B', 'TOP'), ('a', 'Top'), ('c', 'b');
SELECT hierarchy_create('worded', 'words', parameters => 'edges integer', bind => 'depth = $1');
ALTER COLLATION caseless RENAME TO blind;
SELECT * FROM pg_temp.each('SELECT node_id FROM worded(1)', $$SELECT node_id FROM worded_descendants(2, 'b')$$);

-- Bound arguments are evaluated at each use.
CREATE TABLE posts (node_id, parent_id, since, until) AS VALUES
    ('a', NULL, date '2000-01-01', NULL::date), ('old', 'a', '2000-01-01', '2009-12-31'),
    ('new', 'a', '2010-01-01', NULL), ('under', 'new', '2000-01-01', NULL);
CREATE TABLE clock (today) AS VALUES (date '2005-01-01');
SELECT hierarchy_create('as_of', 'posts', period => 'since, until', parameters => 'day date, edges smallint',
                        bind => 'valid_at = $1, DEPTH = $2 /* , valid_to = 1 */'),
       hierarchy_create('during', 'posts', period => 'since, until', parameters => 'day date',
                        bind => 'valid_from = $1, valid_to = least($1 + 10, ''2100-01-01'')'),
       hierarchy_create('present', 'posts', period => 'since, until', bind => 'valid_at = current_date'),
       hierarchy_create('clocked', 'posts', period => 'since, until', bind => 'valid_at = (TABLE clock)'),
       hierarchy_create('stored', 'posts', period => 'since, until', bind => 'valid_at = (TABLE clock)',
                        storage => 'materialized');
SELECT * FROM pg_temp.each(
    $$SELECT node_id FROM as_of('2005-01-01', '9')$$,
    $$SELECT node_id FROM as_of('2015-01-01', '9')$$,
    $$SELECT node_id FROM as_of('2015-01-01', '1')$$,
    $$SELECT node_id FROM as_of(NULL, NULL)$$,
    $$SELECT node_id FROM during('2009-12-01')$$,
    $$SELECT node_id FROM during('2009-12-25')$$,
    $$SELECT node_id FROM present WHERE valid_from = current_date$$,
    $$SELECT node_id FROM clocked$$,
    $$UPDATE clock SET today = '2015-01-01'$$,
    $$SELECT node_id FROM clocked$$,
    $$SELECT node_id FROM stored$$,
    $$SELECT hierarchy_refresh('stored')$$,
    $$SELECT node_id FROM stored$$,
    $$DROP TABLE clock$$);

-- What is refused
SELECT more, pg_temp.try(format($$SELECT hierarchy_create('bad', 'posts', %s)$$, more)) FROM unnest(ARRAY[
    $$parameters => ''$$,
    $$parameters => 'a int, int'$$,
    $$parameters => 'a nothing'$$,
    $$parameters => 'a int, a int'$$,
    $$parameters => 'OUT a int'$$,
    $$parameters => 'VARIADIC a int[]'$$,
    $$parameters => 'a anyelement'$$,
    $$parameters => 'key int'$$,
    $$parameters => 'a int) RETURNS int RETURN (1'$$,
    $$parameters => 'a int; DROP TABLE posts'$$,
    $$parameters => 'a int', storage => 'materialized'$$,
    $$parameters => 'a int', start_where => '$2'$$,
    $$start_where => '$1'$$,
    $$bind => ''$$,
    $$bind => '1'$$,
    $$bind => 'depth'$$,
    $$bind => 'load = 1'$$,
    $$bind => 'depth = 1, depth = 2'$$,
    $$bind => 'depth = 1', depth => 2$$,
    $$bind => 'depth = 1', orphans => 'root'$$,
    $$bind => 'depth = $1'$$,
    $$bind => 'depth = since'$$,
    $$bind => 'depth = ''x'''$$,
    $$bind => 'depth = max(1)'$$,
    $$bind => 'depth = rank() OVER ()'$$,
    $$bind => 'depth = generate_series(1, 2)'$$,
    $$bind => 'depth = 1 FROM posts'$$,
    $$bind => 'depth = 1), load => (1'$$,
    $$bind => 'valid_at = now()'$$,
    $$bind => 'valid_at = true', period => 'since, until'$$,
    $$bind => 'valid_at = now()', valid_to => now(), period => 'since, until'$$]) AS more;
SELECT pg_temp.objects('bad');

-- The hint for an aggregate can be followed.
CREATE TABLE closings (day) AS VALUES (date '2005-01-01'), ('2015-01-01');
SELECT hierarchy_create('closed', 'posts', period => 'since, until', bind => 'valid_at = max(current_date)');
SELECT hierarchy_create('closed', 'posts', period => 'since, until',
                        bind => 'valid_at = (SELECT max(day) FROM closings)');
SELECT pg_temp.try('SELECT node_id FROM closed');

DROP SCHEMA named CASCADE;
