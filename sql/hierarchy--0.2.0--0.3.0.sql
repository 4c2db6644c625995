\echo Use "ALTER EXTENSION hierarchy UPDATE TO '0.3.0'" to load this file. \quit

-- The support function makes a statement serial unless a call's source is known to be safe.

ALTER FUNCTION hierarchy(text, text, text, text, text, integer, text, text, text, boolean, text,
    "any", "any", "any", text, text, text, record, boolean, text) PARALLEL RESTRICTED;
ALTER FUNCTION hierarchy(anyelement, text, text, text, text, integer, text, text, text, boolean,
    text, "any", "any", "any", text, text, text, record, boolean, text) PARALLEL RESTRICTED;
ALTER FUNCTION hierarchy_query(text, text, text, text, text, integer, text, text, text, boolean,
    text, "any", "any", "any", text, text, text, record, boolean, text) PARALLEL RESTRICTED;
ALTER FUNCTION hierarchy_descendants(text, text, integer, integer, boolean, record)
    PARALLEL RESTRICTED;
ALTER FUNCTION hierarchy_ancestors(text, text, integer, integer, boolean, record)
    PARALLEL RESTRICTED;
ALTER FUNCTION hierarchy_siblings(text, text, boolean, record) PARALLEL RESTRICTED;
ALTER FUNCTION hierarchy_descendants_aggregate(text, text, text, text, text, boolean, boolean,
    boolean, boolean, record, text) PARALLEL RESTRICTED;
ALTER FUNCTION hierarchy_ancestors_aggregate(text, text, text, text, record) PARALLEL RESTRICTED;
ALTER FUNCTION hierarchy_descendants(text, text, integer, integer, text, text) PARALLEL RESTRICTED;
ALTER FUNCTION hierarchy_ancestors(text, text, integer, integer, text, text) PARALLEL RESTRICTED;
ALTER FUNCTION hierarchy_compute(text, text, text, record) PARALLEL RESTRICTED;
ALTER FUNCTION hierarchy_visible(text, integer, jsonb, text, text, record) PARALLEL RESTRICTED;
ALTER FUNCTION hierarchy_check(text, text, text, text, record, boolean) PARALLEL RESTRICTED;
ALTER FUNCTION hierarchy_draw(text, text, text, record) PARALLEL RESTRICTED;
ALTER FUNCTION hierarchy_json(text, text, record) PARALLEL RESTRICTED;

-- Graphs

CREATE FUNCTION hierarchy_graph(
    source text,
    node_id text DEFAULT NULL,
    parent_id text DEFAULT NULL,
    start_where text DEFAULT NULL,
    nodes text DEFAULT NULL,
    node_key text DEFAULT NULL,
    params record DEFAULT NULL) RETURNS SETOF record
    AS 'MODULE_PATHNAME' LANGUAGE c STABLE PARALLEL RESTRICTED SUPPORT hierarchy_support;
COMMENT ON FUNCTION hierarchy_graph(text, text, text, text, text, text, record)
    IS 'the nodes of a table of links, each once and parents first, in the listed columns';

CREATE FUNCTION hierarchy_graph_query(
    source text,
    node_id text DEFAULT NULL,
    parent_id text DEFAULT NULL,
    start_where text DEFAULT NULL,
    nodes text DEFAULT NULL,
    node_key text DEFAULT NULL,
    params record DEFAULT NULL) RETURNS text
    AS 'MODULE_PATHNAME' LANGUAGE c STABLE PARALLEL RESTRICTED SUPPORT hierarchy_support;
COMMENT ON FUNCTION hierarchy_graph_query(text, text, text, text, text, text, record)
    IS 'the text of a SELECT of a graph, to be the source of another call';
