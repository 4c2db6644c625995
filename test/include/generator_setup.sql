\set ECHO none
-- What the generator's tests share. Their objects go into a schema that generator_teardown.sql
-- drops, and results are printed without frames.
CREATE SCHEMA generator;
SET search_path = generator, public;
\pset format unaligned
\pset tuples_only on
\pset null ~

-- What a statement raises: SQLSTATE, message, DETAIL and HINT.
CREATE FUNCTION failure(statement text) RETURNS text LANGUAGE plpgsql AS $$
DECLARE
    detail text;
    hint text;
BEGIN
    EXECUTE statement;
    RETURN 'no error';
EXCEPTION WHEN OTHERS OR query_canceled THEN
    GET STACKED DIAGNOSTICS detail = pg_exception_detail, hint = pg_exception_hint;
    RETURN concat_ws(E'\n', SQLSTATE || ' ' || SQLERRM,
                     'DETAIL: ' || nullif(detail, ''), 'HINT: ' || nullif(hint, ''));
END $$;

-- A query's rows as a line such as "A(B(D) C!) X?", where ! marks a cycle, ? an orphan and ~ NULL.
-- Its columns are those of outline() below. The line is drawn from the order and the levels, and
-- the other columns must fit those.
CREATE FUNCTION outline_of(query text) RETURNS text LANGUAGE plpgsql AS $$
DECLARE
    node record;
    line text := '';
    rank bigint := 0;
    above bigint[] := '{}';
    sizes bigint[] := '{}';
    counted bigint[] := '{}';
    ancestor bigint;
BEGIN
    FOR node IN EXECUTE query LOOP
        rank := rank + 1;
        line := line || CASE WHEN rank = 1 THEN ''
                             WHEN node.hierarchy_level > cardinality(above) THEN '('
                             ELSE repeat(')', cardinality(above) - node.hierarchy_level) || ' ' END
                     || coalesce(node.label, '~')
                     || repeat('!', node.hierarchy_is_cycle::integer)
                     || repeat('?', node.hierarchy_is_orphan::integer);
        above := above[:node.hierarchy_level - 1] || rank;
        ASSERT node.hierarchy_rank = rank AND node.hierarchy_root_rank = above[1]
           AND node.hierarchy_parent_rank = coalesce(above[node.hierarchy_level - 1], 0)
           AND node.hierarchy_is_leaf = (node.hierarchy_tree_size = 1), node::text;
        sizes[rank] := node.hierarchy_tree_size;
        FOREACH ancestor IN ARRAY above LOOP
            counted[ancestor] := coalesce(counted[ancestor], 0) + 1;
        END LOOP;
    END LOOP;
    ASSERT sizes = counted, 'tree sizes';
    RETURN CASE rank WHEN 0 THEN 'no rows' ELSE line || repeat(')', cardinality(above) - 1) END;
EXCEPTION WHEN OTHERS THEN
    RETURN failure(query);
END $$;

-- The outline of hierarchy(arguments), or its error. Every load mode, a plain function scan and
-- the text from hierarchy_query() must give the same.
CREATE FUNCTION outline(arguments text, label text DEFAULT 'node_id') RETURNS text
LANGUAGE plpgsql AS $$
DECLARE
    columns CONSTANT text := format(
        '%I text, hierarchy_rank bigint, hierarchy_tree_size bigint, hierarchy_parent_rank bigint,
         hierarchy_root_rank bigint, hierarchy_level integer, hierarchy_is_cycle boolean,
         hierarchy_is_orphan boolean, hierarchy_is_leaf boolean', label);
    call CONSTANT text := 'SELECT * FROM ROWS FROM (hierarchy(%s) AS (%s)) %s AS h(label)';
    answer CONSTANT text := outline_of(
        format('SELECT %I AS label, * FROM hierarchy(%s) AS (%s)', label, arguments, columns));
    others text[] := ARRAY[
        format(call, arguments, columns, 'WITH ORDINALITY'),
        format(call, arguments || ', load => ''bulk''', columns, ''),
        format(call, arguments || ', load => ''incremental''', columns, '')];
    other text;
BEGIN
    SET LOCAL client_min_messages = error;
    IF answer !~ '^[0-9][0-9A-Z]{4} ' THEN
        EXECUTE format('SELECT hierarchy_query(%s)', arguments) INTO other;
        others := others || format('SELECT format(''%%s'', coalesce(%1$I::text, ''~'')) AS label, *
                                    FROM (%2$s) AS h', label, other);
    END IF;
    FOREACH other IN ARRAY others LOOP
        IF outline_of(other) IS DISTINCT FROM answer THEN
            RETURN format(E'%s\nBUT %s\nFROM %s', answer, outline_of(other), other);
        END IF;
    END LOOP;
    RETURN answer;
END $$ SET client_min_messages = warning;

-- Rows from a list such as 'A A>B B>C': a root A, B under A and C under B. ~ is NULL.
CREATE FUNCTION edges(list text, OUT node_id text, OUT parent_id text) RETURNS SETOF record
LANGUAGE sql IMMUTABLE AS $$
    SELECT nullif(split_part(edge, '>', -1), '~'), substring(edge FROM '(.*)>')
    FROM string_to_table(list, ' ') AS edge
$$;

-- A whole number in [0, bound) that looks random and is the same on every server.
CREATE FUNCTION draw(bound integer, VARIADIC seed integer[]) RETURNS integer
LANGUAGE sql IMMUTABLE RETURN ('x' || left(md5(seed::text), 7))::bit(28)::integer % bound;

CREATE TABLE staff (id integer PRIMARY KEY, boss integer, name text, salary numeric(6, 1));
CREATE INDEX ON staff (boss);
INSERT INTO staff VALUES
    (20, 1, 'Bo', 50), (7, 5, 'Gus', 20), (1, NULL, 'Ann', 90), (12, 1, 'Eve', 50),
    (5, 1, 'Dan', 60), (9, 1, 'Cy', NULL), (3, 7, 'Hal', 10.5), (6, 5, 'Fay', 30);

\set ECHO all
