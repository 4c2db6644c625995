\echo Use "CREATE EXTENSION hierarchy" to load this file. \quit

-- The extension is trusted, so this script may run as a superuser for a role that has put functions
-- and operators of its own in the target schema. Every call here must therefore name pg_catalog, or
-- match a function or operator of pg_catalog exactly, as those in the view do. A name of ours
-- always comes with its argument types, since a user's function may have it too. The script uses no
-- PL/pgSQL, which a database may lack.

-- A function that reads a source is STABLE, as it sees the caller's snapshot and changes nothing,
-- and PARALLEL RESTRICTED: its support function makes the statement serial unless the source is
-- known to be safe. NULL stands for each argument's default.

CREATE FUNCTION hierarchy_support(internal) RETURNS internal
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION hierarchy_support(internal)
    IS 'planner support for the hierarchy functions';

-- The functions that take the generator's arguments

CREATE FUNCTION hierarchy(
    source text,
    node_id text DEFAULT NULL,
    parent_id text DEFAULT NULL,
    start_where text DEFAULT NULL,
    siblings_order_by text DEFAULT NULL,
    depth integer DEFAULT NULL,
    multiple_parents text DEFAULT NULL,
    orphans text DEFAULT NULL,
    cycles text DEFAULT NULL,
    spantree boolean DEFAULT NULL,
    period text DEFAULT NULL,
    valid_from "any" DEFAULT NULL::text,
    valid_to "any" DEFAULT NULL::text,
    valid_at "any" DEFAULT NULL::text,
    period_bounds text DEFAULT NULL,
    levels text DEFAULT NULL,
    load text DEFAULT NULL,
    params record DEFAULT NULL,
    edge_list boolean DEFAULT NULL,
    path text DEFAULT NULL) RETURNS SETOF record
    AS 'MODULE_PATHNAME', 'hierarchy_generate' LANGUAGE c STABLE PARALLEL RESTRICTED
    SUPPORT hierarchy_support;

CREATE FUNCTION hierarchy(
    source anyelement,
    node_id text DEFAULT NULL,
    parent_id text DEFAULT NULL,
    start_where text DEFAULT NULL,
    siblings_order_by text DEFAULT NULL,
    depth integer DEFAULT NULL,
    multiple_parents text DEFAULT NULL,
    orphans text DEFAULT NULL,
    cycles text DEFAULT NULL,
    spantree boolean DEFAULT NULL,
    period text DEFAULT NULL,
    valid_from "any" DEFAULT NULL::text,
    valid_to "any" DEFAULT NULL::text,
    valid_at "any" DEFAULT NULL::text,
    period_bounds text DEFAULT NULL,
    levels text DEFAULT NULL,
    load text DEFAULT NULL,
    params record DEFAULT NULL,
    edge_list boolean DEFAULT NULL,
    path text DEFAULT NULL)
    RETURNS TABLE (
        node anyelement,
        hierarchy_rank bigint,
        hierarchy_tree_size bigint,
        hierarchy_parent_rank bigint,
        hierarchy_root_rank bigint,
        hierarchy_level integer,
        hierarchy_is_cycle boolean,
        hierarchy_is_orphan boolean,
        hierarchy_is_leaf boolean)
    AS 'MODULE_PATHNAME', 'hierarchy_generate' LANGUAGE c STABLE PARALLEL RESTRICTED
    SUPPORT hierarchy_support;

CREATE FUNCTION hierarchy_query(
    source text,
    node_id text DEFAULT NULL,
    parent_id text DEFAULT NULL,
    start_where text DEFAULT NULL,
    siblings_order_by text DEFAULT NULL,
    depth integer DEFAULT NULL,
    multiple_parents text DEFAULT NULL,
    orphans text DEFAULT NULL,
    cycles text DEFAULT NULL,
    spantree boolean DEFAULT NULL,
    period text DEFAULT NULL,
    valid_from "any" DEFAULT NULL::text,
    valid_to "any" DEFAULT NULL::text,
    valid_at "any" DEFAULT NULL::text,
    period_bounds text DEFAULT NULL,
    levels text DEFAULT NULL,
    load text DEFAULT NULL,
    params record DEFAULT NULL,
    edge_list boolean DEFAULT NULL,
    path text DEFAULT NULL) RETURNS text
    AS 'MODULE_PATHNAME' LANGUAGE c STABLE PARALLEL RESTRICTED SUPPORT hierarchy_support;

COMMENT ON FUNCTION hierarchy(text, text, text, text, text, integer, text, text, text, boolean,
                              text, "any", "any", "any", text, text, text, record, boolean, text)
    IS 'generates the hierarchy of a parent-child source, in the listed columns';
COMMENT ON FUNCTION hierarchy(anyelement, text, text, text, text, integer, text, text, text, boolean,
                              text, "any", "any", "any", text, text, text, record, boolean, text)
    IS 'generates the hierarchy of the table given as NULL::some_table, with each row whole';
COMMENT ON FUNCTION hierarchy_query(text, text, text, text, text, integer, text, text, text,
        boolean, text, "any", "any", "any", text, text, text, record, boolean, text)
    IS 'the text of a SELECT of a hierarchy, to be the source of another call';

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

-- Node navigators

CREATE FUNCTION hierarchy_descendants(
    source text,
    start_where text DEFAULT NULL,
    distance_from integer DEFAULT NULL,
    distance_to integer DEFAULT NULL,
    distinct_nodes boolean DEFAULT NULL,
    params record DEFAULT NULL) RETURNS SETOF record
    AS 'MODULE_PATHNAME' LANGUAGE c STABLE PARALLEL RESTRICTED SUPPORT hierarchy_support;
COMMENT ON FUNCTION hierarchy_descendants(text, text, integer, integer, boolean, record)
    IS 'each start node of a hierarchy, and the nodes below it';

CREATE FUNCTION hierarchy_ancestors(
    source text,
    start_where text DEFAULT NULL,
    distance_from integer DEFAULT NULL,
    distance_to integer DEFAULT NULL,
    distinct_nodes boolean DEFAULT NULL,
    params record DEFAULT NULL) RETURNS SETOF record
    AS 'MODULE_PATHNAME' LANGUAGE c STABLE PARALLEL RESTRICTED SUPPORT hierarchy_support;
COMMENT ON FUNCTION hierarchy_ancestors(text, text, integer, integer, boolean, record)
    IS 'each start node of a hierarchy, and the nodes above it';

CREATE FUNCTION hierarchy_siblings(
    source text,
    start_where text DEFAULT NULL,
    distinct_nodes boolean DEFAULT NULL,
    params record DEFAULT NULL) RETURNS SETOF record
    AS 'MODULE_PATHNAME' LANGUAGE c STABLE PARALLEL RESTRICTED SUPPORT hierarchy_support;
COMMENT ON FUNCTION hierarchy_siblings(text, text, boolean, record)
    IS 'each start node of a hierarchy, and the nodes with the same parent';

-- Aggregate navigators

CREATE FUNCTION hierarchy_descendants_aggregate(
    source text,
    measures text,
    node_where text DEFAULT NULL,
    join_source text DEFAULT NULL,
    join_on text DEFAULT NULL,
    with_subtotal boolean DEFAULT NULL,
    with_balance boolean DEFAULT NULL,
    with_not_matched boolean DEFAULT NULL,
    with_total boolean DEFAULT NULL,
    params record DEFAULT NULL,
    group_by text DEFAULT NULL) RETURNS SETOF record
    AS 'MODULE_PATHNAME' LANGUAGE c STABLE PARALLEL RESTRICTED SUPPORT hierarchy_support;
COMMENT ON FUNCTION hierarchy_descendants_aggregate(text, text, text, text, text, boolean, boolean,
        boolean, boolean, record, text)
    IS 'aggregates over the subtree of each node';

CREATE FUNCTION hierarchy_ancestors_aggregate(
    source text,
    measures text,
    start_where text DEFAULT NULL,
    node_where text DEFAULT NULL,
    params record DEFAULT NULL) RETURNS SETOF record
    AS 'MODULE_PATHNAME' LANGUAGE c STABLE PARALLEL RESTRICTED SUPPORT hierarchy_support;
COMMENT ON FUNCTION hierarchy_ancestors_aggregate(text, text, text, text, record)
    IS 'aggregates over the path from a start node down to each node';

-- Walking a table

CREATE FUNCTION hierarchy_descendants(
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
    AS 'MODULE_PATHNAME', 'hierarchy_walk_down' LANGUAGE c STABLE PARALLEL RESTRICTED ROWS 100
    SUPPORT hierarchy_support;
COMMENT ON FUNCTION hierarchy_descendants(anyelement, anycompatible, integer, integer, text, text, text,
        text, text, record, "any", integer)
    IS 'the rows with a key and those below them, in the table given as NULL::some_table';

CREATE FUNCTION hierarchy_ancestors(
    source anyelement,
    key anycompatible,
    distance_from integer DEFAULT NULL,
    distance_to integer DEFAULT NULL,
    node_id text DEFAULT NULL,
    parent_id text DEFAULT NULL,
    only_where text DEFAULT NULL,
    stop_where text DEFAULT NULL,
    params record DEFAULT NULL) RETURNS TABLE (node anyelement, hierarchy_distance integer)
    AS 'MODULE_PATHNAME', 'hierarchy_walk_up' LANGUAGE c STABLE PARALLEL RESTRICTED ROWS 10
    SUPPORT hierarchy_support;
COMMENT ON FUNCTION hierarchy_ancestors(anyelement, anycompatible, integer, integer, text, text,
        text, text, record)
    IS 'the rows with a key and those above them, in the table given as NULL::some_table';

-- With the row forms beside them, the text forms would be ambiguous in a call whose fifth argument
-- is positional and untyped. The server prefers text for such an argument, so it picks these.

CREATE FUNCTION hierarchy_descendants(text, text, integer, integer, text, text DEFAULT NULL)
    RETURNS SETOF record
    AS 'MODULE_PATHNAME', 'hierarchy_descendants_untyped' LANGUAGE c STABLE PARALLEL RESTRICTED
    SUPPORT hierarchy_support;
COMMENT ON FUNCTION hierarchy_descendants(text, text, integer, integer, text, text)
    IS 'the text form, for a call whose distinct_nodes is positional and untyped';

CREATE FUNCTION hierarchy_ancestors(text, text, integer, integer, text, text DEFAULT NULL)
    RETURNS SETOF record
    AS 'MODULE_PATHNAME', 'hierarchy_ancestors_untyped' LANGUAGE c STABLE PARALLEL RESTRICTED
    SUPPORT hierarchy_support;
COMMENT ON FUNCTION hierarchy_ancestors(text, text, integer, integer, text, text)
    IS 'the text form, for a call whose distinct_nodes is positional and untyped';

CREATE FUNCTION hierarchy_contains(
    source anyelement,
    ancestor anycompatible,
    key anycompatible,
    node_id text DEFAULT NULL,
    parent_id text DEFAULT NULL,
    only_where text DEFAULT NULL,
    stop_where text DEFAULT NULL,
    params record DEFAULT NULL) RETURNS boolean
    AS 'MODULE_PATHNAME' LANGUAGE c STABLE PARALLEL RESTRICTED COST 2000 SUPPORT hierarchy_support;
COMMENT ON FUNCTION hierarchy_contains(anyelement, anycompatible, anycompatible, text, text,
        text, text, record)
    IS 'whether a row with the key lies at or below the ancestor';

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

-- Guarding a table

CREATE FUNCTION hierarchy_no_cycles() RETURNS trigger
    AS 'MODULE_PATHNAME' LANGUAGE c VOLATILE;
COMMENT ON FUNCTION hierarchy_no_cycles()
    IS 'for an AFTER trigger: refuses a write that would make a row its own ancestor';

CREATE FUNCTION hierarchy_max_depth() RETURNS trigger
    AS 'MODULE_PATHNAME' LANGUAGE c VOLATILE;
COMMENT ON FUNCTION hierarchy_max_depth()
    IS 'for an AFTER trigger: refuses a write that would put a row on a path of more than so many links';

-- Formulas and tree views

CREATE FUNCTION hierarchy_compute(
    source text,
    formulas text,
    node_where text DEFAULT NULL,
    params record DEFAULT NULL,
    join_source text DEFAULT NULL,
    join_on text DEFAULT NULL,
    group_by text DEFAULT NULL,
    max_iterations integer DEFAULT NULL) RETURNS SETOF record
    AS 'MODULE_PATHNAME' LANGUAGE c STABLE PARALLEL RESTRICTED SUPPORT hierarchy_support;
COMMENT ON FUNCTION hierarchy_compute(text, text, text, record, text, text, text, integer)
    IS 'values that follow from those of each node''s children or parent';

CREATE FUNCTION hierarchy_visible(
    source text,
    levels integer DEFAULT NULL,
    expanded jsonb DEFAULT NULL,
    show_where text DEFAULT NULL,
    match_where text DEFAULT NULL,
    params record DEFAULT NULL) RETURNS SETOF record
    AS 'MODULE_PATHNAME' LANGUAGE c STABLE PARALLEL RESTRICTED SUPPORT hierarchy_support;
COMMENT ON FUNCTION hierarchy_visible(text, integer, jsonb, text, text, record)
    IS 'the nodes of a hierarchy that a collapsible tree shows';

-- Named hierarchies

CREATE FUNCTION hierarchy_create(
    name text,
    source text,
    node_id text DEFAULT NULL,
    parent_id text DEFAULT NULL,
    start_where text DEFAULT NULL,
    siblings_order_by text DEFAULT NULL,
    depth integer DEFAULT NULL,
    multiple_parents text DEFAULT NULL,
    orphans text DEFAULT NULL,
    cycles text DEFAULT NULL,
    spantree boolean DEFAULT NULL,
    period text DEFAULT NULL,
    valid_from "any" DEFAULT NULL::text,
    valid_to "any" DEFAULT NULL::text,
    valid_at "any" DEFAULT NULL::text,
    period_bounds text DEFAULT NULL,
    levels text DEFAULT NULL,
    load text DEFAULT NULL,
    storage text DEFAULT NULL,
    parameters text DEFAULT NULL,
    bind text DEFAULT NULL,
    privileged_access boolean DEFAULT NULL,
    edge_list boolean DEFAULT NULL,
    path text DEFAULT NULL,
    replace boolean DEFAULT NULL) RETURNS void
    AS 'MODULE_PATHNAME' LANGUAGE c VOLATILE;
COMMENT ON FUNCTION hierarchy_create(text, text, text, text, text, text, integer, text, text, text,
        boolean, text, "any", "any", "any", text, text, text, text, text, text, boolean, boolean,
        text, boolean)
    IS 'makes a named hierarchy, with typed functions to navigate it';

CREATE FUNCTION hierarchy_refresh(name text) RETURNS void
    AS 'MODULE_PATHNAME' LANGUAGE c VOLATILE;
COMMENT ON FUNCTION hierarchy_refresh(text)
    IS 'brings a materialized hierarchy up to date, without blocking its readers';

CREATE FUNCTION hierarchy_drop(
    name text,
    if_exists boolean DEFAULT NULL,
    cascade boolean DEFAULT NULL) RETURNS void
    AS 'MODULE_PATHNAME' LANGUAGE c VOLATILE;
COMMENT ON FUNCTION hierarchy_drop(text, boolean, boolean)
    IS 'removes a named hierarchy and all its objects';

CREATE FUNCTION hierarchy_describe(name text) RETURNS text
    AS 'MODULE_PATHNAME' LANGUAGE c STABLE;
COMMENT ON FUNCTION hierarchy_describe(text)
    IS 'the call of hierarchy_create that would make a named hierarchy again';

CREATE FUNCTION hierarchy_definition(privileged_access boolean, VARIADIC members "any") RETURNS boolean
    AS 'MODULE_PATHNAME' LANGUAGE c STABLE;
COMMENT ON FUNCTION hierarchy_definition(boolean, VARIADIC "any")
    IS 'internal: a call of it records the objects of a named hierarchy';

CREATE FUNCTION hierarchy_privileged(live regclass) RETURNS SETOF record
    AS 'MODULE_PATHNAME' LANGUAGE c STABLE SUPPORT hierarchy_support;
COMMENT ON FUNCTION hierarchy_privileged(regclass) IS 'internal: reads a privileged hierarchy as its owner, for a role with a grant on it';

CREATE FUNCTION hierarchy_privileged(live regprocedure, params record) RETURNS SETOF record
    AS 'MODULE_PATHNAME', 'hierarchy_privileged_call' LANGUAGE c STABLE SUPPORT hierarchy_support;
COMMENT ON FUNCTION hierarchy_privileged(regprocedure, record) IS 'internal: the same for a hierarchy with parameters';

CREATE FUNCTION hierarchy_definitions(
    OUT is_function boolean,
    OUT main oid,
    OUT source oid,
    OUT storage text,
    OUT privileged_access boolean) RETURNS SETOF record
    AS 'MODULE_PATHNAME' LANGUAGE c STABLE ROWS 10;
COMMENT ON FUNCTION hierarchy_definitions()
    IS 'internal: the named hierarchies, for the view of this name';

CREATE VIEW hierarchy_definitions AS
SELECT namespace.nspname AS schema_name,
       coalesce(relation.relname, function.proname) AS name,
       pg_get_userbyid(coalesce(relation.relowner, function.proowner)) AS owner,
       named.storage,
       pg_get_function_arguments(function.oid) AS parameters,
       named.privileged_access,
       CASE WHEN named.is_function THEN pg_get_function_sqlbody(named.source)
            ELSE pg_get_viewdef(named.source) END AS source
FROM hierarchy_definitions() AS named
LEFT JOIN pg_class AS relation ON NOT named.is_function AND relation.oid = named.main
LEFT JOIN pg_proc AS function ON named.is_function AND function.oid = named.main
JOIN pg_namespace AS namespace ON namespace.oid = coalesce(relation.relnamespace, function.pronamespace);
COMMENT ON VIEW hierarchy_definitions IS 'the named hierarchies of this database';
GRANT SELECT ON hierarchy_definitions TO PUBLIC;

-- Looking at a hierarchy

CREATE FUNCTION hierarchy_check(
    source text,
    node_id text DEFAULT NULL,
    parent_id text DEFAULT NULL,
    start_where text DEFAULT NULL,
    params record DEFAULT NULL,
    edge_list boolean DEFAULT NULL,
    OUT problem text,
    OUT node_id text,
    OUT parent_id text,
    OUT detail text) RETURNS SETOF record
    AS 'MODULE_PATHNAME' LANGUAGE c STABLE PARALLEL RESTRICTED SUPPORT hierarchy_support;
COMMENT ON FUNCTION hierarchy_check(text, text, text, text, record, boolean)
    IS 'lists the cycles, multiple parents, orphans and other problems of parent-child data';

CREATE FUNCTION hierarchy_draw(
    source text,
    label text DEFAULT NULL,
    format text DEFAULT NULL,
    params record DEFAULT NULL) RETURNS SETOF text
    AS 'MODULE_PATHNAME' LANGUAGE c STABLE PARALLEL RESTRICTED SUPPORT hierarchy_support;
COMMENT ON FUNCTION hierarchy_draw(text, text, text, record)
    IS 'draws a hierarchy as text, DOT or Mermaid, line by line';

CREATE FUNCTION hierarchy_json(
    source text,
    columns text DEFAULT NULL,
    params record DEFAULT NULL) RETURNS json
    AS 'MODULE_PATHNAME' LANGUAGE c STABLE PARALLEL RESTRICTED SUPPORT hierarchy_support;
COMMENT ON FUNCTION hierarchy_json(text, text, record)
    IS 'a hierarchy as an array of its roots, each with its children nested in it';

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
