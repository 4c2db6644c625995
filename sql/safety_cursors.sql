-- A cursor's own transaction cannot change what the cursor's rows still refer to.
\i test/include/safety_setup.sql

CREATE TYPE inner_part AS (n integer);
CREATE TYPE outer_part AS (parts inner_part[]);
CREATE TABLE long_notes (node_id integer, parent_id integer, note text) PARTITION BY RANGE (node_id);
CREATE TABLE all_notes PARTITION OF long_notes DEFAULT;
ALTER TABLE all_notes ALTER note SET STORAGE external;
INSERT INTO long_notes SELECT node_id, parent_id, repeat(name, 5000) FROM edges;

-- The outcome of the change after one fetch, then the rows that the cursor still gives
CREATE FUNCTION change_under(query text, change text) RETURNS text LANGUAGE plpgsql AS $$
DECLARE
    rows refcursor;
    item record;
    answer text := 'done';
    count integer := 0;
BEGIN
    OPEN rows NO SCROLL FOR EXECUTE query;
    FETCH rows INTO item;
    BEGIN
        EXECUTE change;
    EXCEPTION WHEN object_in_use THEN
        answer := SQLSTATE;
    END;
    WHILE FOUND LOOP
        count := count + sign(length(item::text));
        FETCH rows INTO item;
    END LOOP;
    CLOSE rows;
    RAISE '%, % rows', answer, count;
EXCEPTION WHEN raise_exception THEN
    RETURN SQLERRM;
END $$;

SELECT change_under(query, change), change
FROM unnest(ARRAY[
         $$SELECT * FROM hierarchy('long_notes') AS (note text)$$,
         $$SELECT * FROM hierarchy(NULL::long_notes)$$,
         $$SELECT * FROM ROWS FROM (hierarchy('long_notes') AS (note text)) WITH ORDINALITY$$,
         $$SELECT * FROM hierarchy_draw(hierarchy_query('long_notes'), 'note')$$]) AS query,
     unnest('{TRUNCATE long_notes, TRUNCATE all_notes, DROP TABLE all_notes}'::text[]) AS change;

\set parts '$$SELECT *, ROW(ARRAY[ROW(7)::inner_part])::outer_part AS part FROM tree$$'
SELECT change_under(format(query, :parts), 'ALTER TYPE inner_part ALTER ATTRIBUTE n TYPE text')
FROM unnest(ARRAY[
    $$SELECT * FROM hierarchy(%L) AS (part outer_part)$$,
    $$SELECT * FROM hierarchy(%L) AS (part text)$$,
    $$SELECT * FROM ROWS FROM (hierarchy(%L) AS (part outer_part)) WITH ORDINALITY$$,
    $$SELECT * FROM hierarchy_ancestors_aggregate(%L, 'json_agg(part) AS j') AS (j json)$$,
    $$SELECT * FROM hierarchy_ancestors_aggregate(%L, 'json_agg(ROW(part)) AS j') AS (j json)$$]) AS query;

-- Nor a table that a later call will read: each of these gives three rows.
CREATE TABLE three AS SELECT i AS node_id, nullif(i - 1, 0) AS parent_id FROM generate_series(1, 3) AS i;
SELECT change_under(query, change), change
FROM unnest(ARRAY[
         $$SELECT * FROM hierarchy('three') AS (node_id integer)$$,
         $$SELECT i FROM generate_series(1, 3) AS i WHERE hierarchy_contains(NULL::three, 1, i)$$,
         $$SELECT i FROM generate_series(1, 3) AS i, hierarchy_ancestors(NULL::three, i, 0, 0)$$]) AS query,
     unnest('{TRUNCATE three, ALTER TABLE three ALTER node_id TYPE bigint}'::text[]) AS change;

-- The end of the cursor frees the table.
BEGIN;
DECLARE unread CURSOR FOR SELECT * FROM hierarchy(NULL::three);
SAVEPOINT opened;
TRUNCATE three;
ROLLBACK TO opened;
CLOSE unread;
TRUNCATE three;
COMMIT;

-- A cursor without SCROLL moves backwards, as one on a function scan does.
BEGIN;
DECLARE plain CURSOR FOR SELECT name FROM hierarchy('edges') AS (name text, amount integer) WHERE amount < 6;
FETCH 3 plain;
FETCH PRIOR plain;
FETCH LAST plain;
FETCH ABSOLUTE 1 plain;
FETCH PRIOR plain;
FETCH plain;
COMMIT;

\i test/include/safety_teardown.sql
