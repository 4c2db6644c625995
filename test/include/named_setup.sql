\set named_echo :ECHO \set ECHO none
-- Makes the schema "named", puts it first on the path, and fills it with staff(id, boss, name, pay).
--
--   Ann 1 ─┬─ Bob 5 ─┬─ Cat 3 ─── Dan 9
--          │         └─ Fay 8
--          └─ Gus 4 ─── Hal 6
\set SHOW_CONTEXT never
SET client_min_messages = warning;
CREATE SCHEMA named;
GRANT ALL ON SCHEMA named TO PUBLIC;
SET search_path = named, public;

CREATE TABLE staff (id integer PRIMARY KEY, boss integer, name text, pay integer);
INSERT INTO staff VALUES
    (1, NULL, 'Ann', 70), (3, 5, 'Cat', 30), (4, 1, 'Gus', 40), (5, 1, 'Bob', 50),
    (6, 4, 'Hal', 20), (8, 5, 'Fay', 25), (9, 3, 'Dan', 10);

-- What a statement gives, on one line: its first column, "done", or its error.
CREATE FUNCTION pg_temp.try(statement text) RETURNS text LANGUAGE plpgsql AS $$
DECLARE
    item record;
    items text[];
BEGIN
    IF statement OPERATOR(pg_catalog.!~) '^SELECT' THEN
        EXECUTE statement;
        RETURN 'done';
    END IF;
    FOR item IN EXECUTE pg_catalog.format('SELECT v::pg_catalog.text FROM (%s) q(v)', statement) LOOP
        items := pg_catalog.array_append(items, item.v);
    END LOOP;
    RETURN coalesce(pg_catalog.array_to_string(items, ' ', '-'), 'no rows');
EXCEPTION WHEN OTHERS THEN
    RETURN pg_catalog.concat(SQLSTATE, ' ', SQLERRM);
END $$;

-- The same for each of several.
CREATE FUNCTION pg_temp.each(VARIADIC statements text[]) RETURNS TABLE (statement text, outcome text)
LANGUAGE sql BEGIN ATOMIC SELECT s, pg_temp.try(s) FROM unnest(statements) AS s; END;

-- The number of rows of two queries, if they have the same columns and rows in the same order.
CREATE FUNCTION pg_temp.agree(one text, other text) RETURNS text LANGUAGE plpgsql AS $$
DECLARE
    a jsonb;
    b jsonb;
BEGIN
    EXECUTE format('SELECT jsonb_agg(q) FROM (%s) q', one) INTO a;
    EXECUTE format('SELECT jsonb_agg(q) FROM (%s) q', other) INTO b;
    RETURN CASE WHEN a = b THEN jsonb_array_length(a) || ' rows agree' ELSE concat(a, ' <> ', b) END;
END $$;

-- The tables, views and functions whose names begin in some way.
CREATE FUNCTION pg_temp.objects(prefix text) RETURNS text LANGUAGE sql AS $$
    SELECT coalesce(string_agg(name, ' ' ORDER BY name), 'none')
    FROM (SELECT relname::text FROM pg_class WHERE relkind <> 'i' AND relnamespace = 'named'::regnamespace
          UNION ALL
          SELECT proname || '()' FROM pg_proc WHERE pronamespace = 'named'::regnamespace) AS o(name)
    WHERE starts_with(name, prefix)
$$;

\set ECHO :named_echo
