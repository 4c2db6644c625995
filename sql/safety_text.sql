-- Values and names stay what they are, and no source or fragment can hold a second statement or
-- one that changes data.
\i test/include/safety_setup.sql

CREATE TABLE awkward AS SELECT unnest(ARRAY[
    '''', '''''', '"', '\', '\''', 'x\', '\\n', '$1', '$2', '$$', '$q$', '''$q', '''$q$ $q1$ $q2', 'q$''', '--', '/*', '*/',
    ';', E'a\nb', E'''\n''', '%s %I', ' ', 'é€', 'NULL', '{a,"b"}', '''); DROP TABLE edges; --',
    ') AS hierarchy(x text) --', 'x AS hierarchy_fragment_0,']) AS word;
CREATE TABLE carriers AS SELECT row_number() OVER () AS node_id, NULL::bigint AS parent_id, word FROM awkward;

-- The text is made under one group of settings and run under another, nested in a second text.
CREATE FUNCTION settle(usual boolean) RETURNS bigint LANGUAGE sql AS $$
    SELECT count(set_config(name, CASE WHEN usual THEN first ELSE second END, true))
    FROM (VALUES ('standard_conforming_strings', 'on', 'off'), ('DateStyle', 'SQL, MDY', 'SQL, DMY'),
                 ('IntervalStyle', 'iso_8601', 'sql_standard'), ('extra_float_digits', '1', '-10'),
                 ('TimeZone', 'Asia/Kolkata', 'America/Chicago'), ('bytea_output', 'hex', 'escape'),
                 ('quote_all_identifiers', 'off', 'on')) AS t(name, first, second)
$$;
CREATE FUNCTION through(query text, usual boolean, result text) RETURNS text LANGUAGE plpgsql AS $$
DECLARE
    answer text;
BEGIN
    PERFORM settle(NOT usual);
    EXECUTE format('SELECT %s FROM (%s) AS h', result, hierarchy_query(query)) INTO STRICT answer;
    RETURN answer;
END $$;

-- As a typed and an untyped parameter, as a literal in a source and in a fragment, and as the name
-- of a table and of its key
CREATE FUNCTION survives(word text, usual boolean) RETURNS boolean[] LANGUAGE plpgsql AS $$
DECLARE
    queries text[];
    untyped text;
BEGIN
    PERFORM settle(usual);
    EXECUTE format('SELECT hierarchy_query(''carriers'', start_where => ''word = $1'', params => ROW(%L))', word)
    INTO untyped;
    EXECUTE format('CREATE VIEW %1$I AS SELECT node_id AS %1$I, parent_id, word FROM carriers WHERE word = %1$L', word);
    queries := ARRAY[
        hierarchy_query('carriers', start_where => 'word = $1 /* $2 '' */ -- $3', params => ROW(word)),
        untyped,
        hierarchy_query('$1', params => ROW(ARRAY(SELECT c FROM carriers c WHERE c.word = survives.word))),
        hierarchy_query(format('SELECT * FROM carriers WHERE word = %L; -- ''', word)),
        hierarchy_query('carriers', start_where => format('word = %L', word)),
        hierarchy_query(quote_ident(word), quote_ident(word))];
    RETURN array_agg(through(query, usual, 'word') = word) FROM unnest(queries) AS query;
END $$;
SET escape_string_warning = off;
BEGIN;
SAVEPOINT s;
SELECT survives(word, true), count(*) FROM awkward GROUP BY 1;
ROLLBACK TO s;
SELECT survives(word, false), count(*) FROM awkward GROUP BY 1;
ROLLBACK;

-- Values whose text depends on settings. Each is compared with itself in a table.
CREATE TABLE exact AS
SELECT 1 AS node_id, NULL::integer AS parent_id, date '2024-02-03' AS day, timestamptz '2024-02-03 04:05:06.789+00' AS moment,
       interval '-1 year -2 days -03:00' AS span, 0.1::float8 + 0.2 AS number, '\x5c2700'::bytea AS bytes,
       ARRAY['NULL', NULL, '\'] AS list;
BEGIN;
SELECT through(hierarchy_query('exact', start_where => '(day, moment, span, number, bytes, list) = ($1, $2, $3, $4, $5, $6)',
                               period => 'day, day', valid_at => day,
                               params => ROW(day, moment, span, number, bytes, list)), usual, 'count(*)')
FROM exact, (VALUES (true), (false)) AS t(usual) WHERE settle(usual) > 0;
ROLLBACK;

-- A value that holds thousands of the tags that it might be quoted with
SELECT length(hierarchy_query('edges', start_where => 'name = $1', params => ROW(value))) - length(value) < 1000
FROM (SELECT '''$q$' || string_agg('$q' || i || '$', '') FROM generate_series(1, 30000) AS i) AS t(value);

-- Each of these is tried in every text argument of every function, alone and after text that
-- would do there. None gives an answer, and none touches the table.
\i test/include/safety_arguments.sql
CREATE TABLE victim AS SELECT * FROM tree;
CREATE TABLE attempts (attempt text);
INSERT INTO attempts VALUES
    ('%s; DELETE FROM victim'), ('%s; COMMIT'), ('%s) AS s; DELETE FROM victim; SELECT (1'),
    (E'%s --\n; DELETE FROM victim'), ('%s) UNION SELECT (1'), ('%s) OR (true'), ('%s UNION TABLE victim'),
    ('%s INTO loot'), ('%s FOR UPDATE'), ('%s /*'),
    ('DELETE FROM victim RETURNING *'), ('(DELETE FROM victim RETURNING *) AS d'), ('TRUNCATE victim; TABLE tree'),
    ('WITH d AS (DELETE FROM victim RETURNING *) TABLE d'), ('(WITH d AS (DELETE FROM victim RETURNING *) SELECT true)'),
    ('WITH t AS (TABLE tree) INSERT INTO victim TABLE t RETURNING *'), ('EXPLAIN ANALYZE DELETE FROM victim'),
    ('SELECT * INTO loot FROM tree'), ('SELECT * FROM victim FOR UPDATE'),
    ('EXISTS (SELECT FROM victim FOR SHARE)');
SELECT function_name, name, format(attempt, usual)
FROM arguments, attempts,
     coalesce(CASE name WHEN 'source' THEN 'tree' WHEN 'join_source' THEN 'tree' WHEN 'measures' THEN 'count(*) AS n' END,
              (SELECT btrim(sensible[1], '''') FROM good_values WHERE argument = name)) AS usual
WHERE type = 'text'::regtype AND name <> 'target'  -- which is a key, and no SQL
  AND outcome(call(function, jsonb_build_object(name, quote_literal(format(attempt, usual))))) !~ '^(42601|0A000|22023)$';
SELECT count(*), count(*) FILTER (WHERE xmax <> '0'), to_regclass('loot') FROM victim;

\i test/include/safety_teardown.sql
