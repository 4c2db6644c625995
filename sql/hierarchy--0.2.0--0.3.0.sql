\echo Use "ALTER EXTENSION hierarchy UPDATE TO '0.3.0'" to load this file. \quit

-- Guarding a table

CREATE FUNCTION hierarchy_max_depth() RETURNS trigger
    AS 'MODULE_PATHNAME' LANGUAGE c VOLATILE;
COMMENT ON FUNCTION hierarchy_max_depth()
    IS 'for an AFTER trigger: refuses a write that would put a row on a path of more than so many links';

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

-- These functions gain trailing arguments. Users' views depend on them, so they cannot be dropped:
-- each takes its new argument list from a template, and keeps its OID. A stored call needs no
-- change, since the server adds the defaults only when it plans the call. Nor does pg_depend, since
-- the new arguments have built-in types and constant defaults.
--
-- The extension is trusted, so this script may run as a superuser for a role that has put objects of
-- its own in the extension's schema. Each function is named by its exact argument types, and the
-- only operator is the equality of OIDs, which the server finds in pg_catalog first.

CREATE FUNCTION hierarchy_compute_template(
    source text,
    formulas text,
    node_where text DEFAULT NULL,
    params record DEFAULT NULL,
    join_source text DEFAULT NULL,
    join_on text DEFAULT NULL,
    group_by text DEFAULT NULL,
    max_iterations integer DEFAULT NULL) RETURNS SETOF record
    AS 'MODULE_PATHNAME', 'hierarchy_compute' LANGUAGE c;

CREATE FUNCTION hierarchy_descendants_template(
    source anyelement,
    key anycompatible,
    distance_from integer DEFAULT NULL,
    distance_to integer DEFAULT NULL,
    node_id text DEFAULT NULL,
    parent_id text DEFAULT NULL,
    siblings_order_by text DEFAULT NULL,
    only_where text DEFAULT NULL,
    stop_where text DEFAULT NULL,
    params record DEFAULT NULL,
    after "any" DEFAULT NULL::text,
    siblings_limit integer DEFAULT NULL) RETURNS TABLE (node anyelement, hierarchy_distance integer)
    AS 'MODULE_PATHNAME', 'hierarchy_walk_down' LANGUAGE c;

CREATE FUNCTION hierarchy_ancestors_template(
    source anyelement,
    key anycompatible,
    distance_from integer DEFAULT NULL,
    distance_to integer DEFAULT NULL,
    node_id text DEFAULT NULL,
    parent_id text DEFAULT NULL,
    only_where text DEFAULT NULL,
    stop_where text DEFAULT NULL,
    params record DEFAULT NULL) RETURNS TABLE (node anyelement, hierarchy_distance integer)
    AS 'MODULE_PATHNAME', 'hierarchy_walk_up' LANGUAGE c;

CREATE FUNCTION hierarchy_contains_template(
    source anyelement,
    ancestor anycompatible,
    key anycompatible,
    node_id text DEFAULT NULL,
    parent_id text DEFAULT NULL,
    only_where text DEFAULT NULL,
    stop_where text DEFAULT NULL,
    params record DEFAULT NULL) RETURNS boolean
    AS 'MODULE_PATHNAME', 'hierarchy_contains' LANGUAGE c;

UPDATE pg_catalog.pg_proc AS released
SET (pronargs, pronargdefaults, proargtypes, proallargtypes, proargmodes, proargnames, proargdefaults) =
    (template.pronargs, template.pronargdefaults, template.proargtypes, template.proallargtypes,
     template.proargmodes, template.proargnames, template.proargdefaults)
FROM pg_catalog.pg_proc AS template, (VALUES
    ('hierarchy_descendants(anyelement, anycompatible, integer, integer, text, text, text)',
     'hierarchy_descendants_template(anyelement, anycompatible, integer, integer, text, text, text,
          text, text, record, "any", integer)'),
    ('hierarchy_ancestors(anyelement, anycompatible, integer, integer, text, text)',
     'hierarchy_ancestors_template(anyelement, anycompatible, integer, integer, text, text,
          text, text, record)'),
    ('hierarchy_contains(anyelement, anycompatible, anycompatible, text, text)',
     'hierarchy_contains_template(anyelement, anycompatible, anycompatible, text, text,
          text, text, record)'),
    ('hierarchy_compute(text, text, text, record)',
     'hierarchy_compute_template(text, text, text, record, text, text, text, integer)')
    ) AS pair(released, template)
WHERE released.oid = pg_catalog.to_regprocedure(pair.released)::pg_catalog.oid
  AND template.oid = pg_catalog.to_regprocedure(pair.template)::pg_catalog.oid;

DROP FUNCTION hierarchy_descendants_template(anyelement, anycompatible, integer, integer, text, text, text,
    text, text, record, "any", integer);
DROP FUNCTION hierarchy_ancestors_template(anyelement, anycompatible, integer, integer, text, text,
    text, text, record);
DROP FUNCTION hierarchy_contains_template(anyelement, anycompatible, anycompatible, text, text,
    text, text, record);
DROP FUNCTION hierarchy_compute_template(text, text, text, record, text, text, text, integer);

-- Moving a row

CREATE FUNCTION hierarchy_move(
    source anyelement,
    key anycompatible,
    place text,
    target "any",
    position_column text DEFAULT NULL,
    node_id text DEFAULT NULL,
    parent_id text DEFAULT NULL) RETURNS void
    AS 'MODULE_PATHNAME' LANGUAGE c VOLATILE SUPPORT hierarchy_support;
COMMENT ON FUNCTION hierarchy_move(anyelement, anycompatible, text, "any", text, text, text)
    IS 'puts a row at a place among its new siblings, in the table given as NULL::some_table';

-- The server cannot infer the type of a placeholder that is passed as "any".

CREATE FUNCTION hierarchy_move(
    source anyelement,
    key anycompatible,
    place text,
    target text DEFAULT NULL,
    position_column text DEFAULT NULL,
    node_id text DEFAULT NULL,
    parent_id text DEFAULT NULL) RETURNS void
    AS 'MODULE_PATHNAME' LANGUAGE c VOLATILE SUPPORT hierarchy_support;
COMMENT ON FUNCTION hierarchy_move(anyelement, anycompatible, text, text, text, text, text)
    IS 'the same, for a target that is untyped or left out';

-- Nesting and drawing a walk

CREATE FUNCTION hierarchy_json(
    source anyelement,
    key anycompatible,
    columns text DEFAULT NULL,
    distance_to integer DEFAULT NULL,
    node_id text DEFAULT NULL,
    parent_id text DEFAULT NULL,
    siblings_order_by text DEFAULT NULL,
    only_where text DEFAULT NULL,
    stop_where text DEFAULT NULL,
    params record DEFAULT NULL,
    siblings_limit integer DEFAULT NULL) RETURNS json
    AS 'MODULE_PATHNAME', 'hierarchy_json_walk' LANGUAGE c STABLE PARALLEL RESTRICTED
    SUPPORT hierarchy_support;
COMMENT ON FUNCTION hierarchy_json(anyelement, anycompatible, text, integer, text, text, text, text,
        text, record, integer)
    IS 'the rows with a key in the table given as NULL::some_table, with those below nested in them';

CREATE FUNCTION hierarchy_draw(
    source anyelement,
    key anycompatible,
    label text DEFAULT NULL,
    format text DEFAULT NULL,
    distance_to integer DEFAULT NULL,
    node_id text DEFAULT NULL,
    parent_id text DEFAULT NULL,
    siblings_order_by text DEFAULT NULL,
    only_where text DEFAULT NULL,
    stop_where text DEFAULT NULL,
    params record DEFAULT NULL,
    siblings_limit integer DEFAULT NULL) RETURNS SETOF text
    AS 'MODULE_PATHNAME', 'hierarchy_draw_walk' LANGUAGE c STABLE PARALLEL RESTRICTED ROWS 100
    SUPPORT hierarchy_support;
COMMENT ON FUNCTION hierarchy_draw(anyelement, anycompatible, text, text, integer, text, text, text,
        text, text, record, integer)
    IS 'draws the rows with a key and those below them, in the table given as NULL::some_table';

-- Beside the row forms, a call of a text form is ambiguous if it has an untyped value where that
-- form takes no text and a row form does. The server prefers text for such a value, so it picks these.

CREATE FUNCTION hierarchy_json(text, text, text) RETURNS json
    AS 'MODULE_PATHNAME', 'hierarchy_json_untyped' LANGUAGE c STABLE PARALLEL RESTRICTED
    SUPPORT hierarchy_support;
COMMENT ON FUNCTION hierarchy_json(text, text, text)
    IS 'the text form, for a call whose params is a positional NULL';

CREATE FUNCTION hierarchy_draw(text, text, text, text) RETURNS SETOF text
    AS 'MODULE_PATHNAME', 'hierarchy_draw_untyped' LANGUAGE c STABLE PARALLEL RESTRICTED
    SUPPORT hierarchy_support;
COMMENT ON FUNCTION hierarchy_draw(text, text, text, text)
    IS 'the text form, for a call whose params is a positional NULL';

CREATE FUNCTION hierarchy_descendants(text, text, integer, integer, text, params record)
    RETURNS SETOF record
    AS 'MODULE_PATHNAME', 'hierarchy_descendants_untyped_flag' LANGUAGE c STABLE PARALLEL RESTRICTED
    SUPPORT hierarchy_support;
COMMENT ON FUNCTION hierarchy_descendants(text, text, integer, integer, text, record)
    IS 'the text form, for a call with params whose distinct_nodes is positional and untyped';

CREATE FUNCTION hierarchy_ancestors(text, text, integer, integer, text, params record)
    RETURNS SETOF record
    AS 'MODULE_PATHNAME', 'hierarchy_ancestors_untyped_flag' LANGUAGE c STABLE PARALLEL RESTRICTED
    SUPPORT hierarchy_support;
COMMENT ON FUNCTION hierarchy_ancestors(text, text, integer, integer, text, record)
    IS 'the text form, for a call with params whose distinct_nodes is positional and untyped';
