-- A source from hierarchy_query() is planned once, whatever values its text holds.
\pset tuples_only on
\pset format unaligned
CREATE TABLE accounts (id int PRIMARY KEY, parent_id int REFERENCES accounts, name text, valid daterange);
INSERT INTO accounts
SELECT i, nullif((i + 1) / 3, 0), 'n''' || i, daterange('2020-01-01', date '2020-01-01' + 100 - i)
FROM generate_series(1, 40) i;

-- The planner folds an immutable function each time it plans, so this one counts plans.
CREATE SEQUENCE plans;
CREATE FUNCTION planned() RETURNS boolean LANGUAGE plpgsql IMMUTABLE
AS $$ BEGIN RETURN nextval('public.plans') > 0; END $$;
CREATE VIEW counted AS SELECT * FROM accounts WHERE planned();

-- Runs the query with $k from 1 to 13, and tells how often the last five runs planned the source.
-- The server makes a plan for each of a statement's first five sets of values.
CREATE FUNCTION pg_temp.results(query text, OUT results text, OUT plannings bigint) LANGUAGE plpgsql AS $$
DECLARE
    result text;
BEGIN
    FOR k IN 1..13 LOOP
        IF k = 9 THEN
            plannings := nextval('plans');
        END IF;
        EXECUTE replace(query, '$k', k::text) INTO result;
        results := concat_ws(' ', results, result);
    END LOOP;
    plannings := nextval('plans') - plannings - 1;
END $$;
\set keys '''counted'', ''id'', ''parent_id'''

-- The sizes of the subtrees are 40, three of 13 and nine of 4
SELECT label, (pg_temp.results(format(query, :'keys')))::text FROM (VALUES
    ('roll-up', $$SELECT n FROM hierarchy_descendants_aggregate(hierarchy_query(%s, 'id = $1', params => ROW($k)),
                                    'count(*) AS n', 'hierarchy_level = 1') AS t(n bigint)$$),
    ('own parameters', $$SELECT count(*) FROM hierarchy_descendants(
        hierarchy_query(%s, 'name = $2 || $1', params => ROW($k, 'n'''::text)), 'hierarchy_level = $1',
        params => ROW(1)) AS t(id int)$$),
    ('scalar', $$SELECT regexp_count(
        hierarchy_json(hierarchy_query(%s, 'id = $1[1]', params => ROW(ARRAY[$k])), 'name')::text, 'name')$$),
    ('depth', $$SELECT count(*) FROM hierarchy_descendants(hierarchy_query(%s, depth => $k), 'id = 1') AS t(id int)$$),
    ('date', $$SELECT count(*) FROM hierarchy_descendants(
        hierarchy_query(%s, period => 'valid', valid_at => date '2020-01-01' + 80 + $k), 'id = 1') AS t(id int)$$))
    AS cases(label, query);

-- The text still holds its values, and needs no parameters
SELECT hierarchy_query('accounts', start_where => 'id = $1', params => ROW(13)) AS text \gset
SELECT substring(:'text' FROM 'params => .*?\)'), (SELECT string_agg(id::text, ' ') FROM (:text) AS t);

-- Each kind of value arrives as it was given
CREATE DOMAIN short AS varchar(3);
CREATE TYPE "odd, type" AS (a int, b text);
CREATE FUNCTION pg_temp.arrived(value anyelement) RETURNS boolean LANGUAGE sql AS $$
    SELECT shown IS NOT DISTINCT FROM value::text AND type = pg_typeof(value)
    FROM hierarchy_descendants(hierarchy_query(
        'SELECT 1 AS node_id, NULL::int AS parent_id, $1::text AS shown, pg_typeof($1) AS type', params => ROW(value)))
        AS t(shown text, type regtype)
$$;
SELECT pg_temp.arrived(E'a\\''), $1'::text), pg_temp.arrived(NULL::int), pg_temp.arrived(0.1::float8),
       pg_temp.arrived(1.50), pg_temp.arrived('ab '::char(3)), pg_temp.arrived(B'101'),
       pg_temp.arrived(timestamptz '2020-01-01 12:00+03'), pg_temp.arrived('{a,NULL}'::varchar[]),
       pg_temp.arrived('abc'::short), pg_temp.arrived(ROW(1, 'x')::"odd, type"), pg_temp.arrived(interval '-1 day 2 hours');

-- So does one in a text that was written by hand
SELECT shown FROM unnest(ARRAY[$$'abcd'::short$$, $$'abcd'::char$$, $$'1'::int + 1$$, $$'1'::int IS NULL$$, $$'a'$$]) AS value,
    hierarchy_descendants(format($$SELECT * FROM hierarchy('SELECT 1 AS node_id, NULL::int AS parent_id, $1::text AS shown',
                                                          params => ROW(%s))$$, value)) AS t(shown text);

-- The values are no parameters of the outer call
\set VERBOSITY sqlstate
SELECT * FROM hierarchy_descendants(:'text', 'id = $1') AS t(id int);

SET client_min_messages = warning;
DROP TABLE accounts CASCADE;
DROP SEQUENCE plans;
DROP FUNCTION planned;
DROP DOMAIN short;
DROP TYPE "odd, type";
