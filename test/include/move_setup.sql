\set ECHO none
-- What the tests named move_* share. Each ends with DROP SCHEMA moves CASCADE.
CREATE SCHEMA moves;
GRANT USAGE ON SCHEMA moves TO PUBLIC;
SET search_path = moves, public;
SET client_min_messages = warning;
\set SHOW_CONTEXT never
\pset format unaligned
\pset tuples_only on
\pset null ~

-- A table's lists, as in "~: 1 | 1: 2 3", with or without the positions.
CREATE FUNCTION lists(name regclass, has_positions boolean DEFAULT false) RETURNS text LANGUAGE plpgsql AS $$
DECLARE
    result text;
BEGIN
    EXECUTE format($q$
        SELECT string_agg(coalesce(parent_id::text, '~') || ': ' || list, ' | ' ORDER BY parent_id NULLS FIRST)
        FROM (SELECT parent_id, string_agg(id || CASE WHEN $1 THEN '@' || coalesce(position::text, '~') ELSE '' END, ' '
                                           ORDER BY position, id) AS list
              FROM %s GROUP BY parent_id) AS t $q$, name) INTO result USING has_positions;
    RETURN result;
END $$;

-- The lists after a call with these arguments, or its error. Either way it is undone.
CREATE FUNCTION try(name regclass, arguments text, has_positions boolean DEFAULT false) RETURNS text
LANGUAGE plpgsql AS $$
DECLARE
    result text;
    detail text;
BEGIN
    EXECUTE format('SELECT hierarchy_move(NULL::%s, %s)', name, arguments);
    result := lists(name, has_positions);
    RAISE USING ERRCODE = 'U0000';
EXCEPTION
    WHEN SQLSTATE 'U0000' THEN RETURN result;
    WHEN OTHERS THEN
        GET STACKED DIAGNOSTICS detail = PG_EXCEPTION_DETAIL;
        RETURN concat_ws(' / ', SQLSTATE, SQLERRM, nullif(detail, ''));
END $$;
\set ECHO all
