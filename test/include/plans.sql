\set plans_echo :ECHO \set ECHO none
-- Functions that tell of a query's plan in words that every server version shares.

CREATE FUNCTION pg_temp.plan_of(query text) RETURNS jsonb LANGUAGE plpgsql AS $$
DECLARE
    plan json;
BEGIN
    EXECUTE 'EXPLAIN (FORMAT json) ' || query INTO plan;
    RETURN plan -> 0;
END $$;

-- The kinds of node, from the top down.
CREATE FUNCTION pg_temp.nodes_of(query text) RETURNS text LANGUAGE sql AS $$
    SELECT string_agg(kind #>> '{}', ', ')
    FROM jsonb_path_query(pg_temp.plan_of(query), 'strict $.**."Node Type"', silent => true) kind
$$;

CREATE FUNCTION pg_temp.estimate(call text) RETURNS numeric LANGUAGE sql AS $$
    SELECT (pg_temp.plan_of(format('SELECT FROM %s AS t(hierarchy_rank bigint)', call))
            #>> '{Plan,Plan Rows}')::numeric
$$;

-- How the calls in a query read their sources, as EXPLAIN ANALYZE tells it.
CREATE FUNCTION pg_temp.reads_of(query text) RETURNS text LANGUAGE plpgsql AS $$
DECLARE
    plan jsonb;
BEGIN
    EXECUTE 'EXPLAIN (ANALYZE, FORMAT json) ' || query INTO plan;
    RETURN string_agg(concat_ws(' ', read ->> 'Method', read ->> 'Rows', 'for ' || (read ->> 'For Column')), ', ')
    FROM jsonb_path_query(plan, 'strict $.**.Reads[*]', silent => true) AS read;
END $$;

\set ECHO :plans_echo
