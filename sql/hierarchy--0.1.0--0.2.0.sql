\echo Use "ALTER EXTENSION hierarchy UPDATE TO '0.2.0'" to load this file. \quit

-- These functions gain trailing arguments. Users' views and named hierarchies depend on them, so
-- they cannot be dropped: each takes its new argument list from a template, and keeps its OID.
-- A stored call needs no change, since the server adds the defaults only when it plans the call.
-- Nor does pg_depend, since the new arguments have built-in types and constant defaults.
--
-- The extension is trusted, so this script may run as a superuser for a role that has put functions
-- and operators of its own in the extension's schema. The block keeps that schema off its path.

DO $do$
DECLARE
    arguments CONSTANT text := $$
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
        load text DEFAULT NULL$$;
    shapes CONSTANT text := 'edge_list boolean DEFAULT NULL, path text DEFAULT NULL';
    script_path CONSTANT text := pg_catalog.current_setting('search_path');
    home regnamespace;
    generator text;
    extended record;
    template regprocedure;
BEGIN
    PERFORM pg_catalog.set_config('search_path', 'pg_catalog, pg_temp', true);
    home := extnamespace FROM pg_extension WHERE extname = 'hierarchy';
    generator := arguments || ', params record DEFAULT NULL, ' || shapes;
    FOR extended IN VALUES
        ('hierarchy', 'source text, ' || generator, 'SETOF record'),
        ('hierarchy', 'source anyelement, ' || generator, $$TABLE (
            node anyelement,
            hierarchy_rank bigint,
            hierarchy_tree_size bigint,
            hierarchy_parent_rank bigint,
            hierarchy_root_rank bigint,
            hierarchy_level integer,
            hierarchy_is_cycle boolean,
            hierarchy_is_orphan boolean,
            hierarchy_is_leaf boolean)$$),
        ('hierarchy_query', 'source text, ' || generator, 'text'),
        ('hierarchy_create', 'name text, source text, ' || arguments || $$,
            storage text DEFAULT NULL,
            parameters text DEFAULT NULL,
            bind text DEFAULT NULL,
            privileged_access boolean DEFAULT NULL, $$ || shapes || ', replace boolean DEFAULT NULL',
            'void'),
        ('hierarchy_drop',
            'name text, if_exists boolean DEFAULT NULL, cascade boolean DEFAULT NULL', 'void'),
        ('hierarchy_descendants_aggregate', $$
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
            group_by text DEFAULT NULL$$, 'SETOF record'),
        ('hierarchy_check', $$
            source text,
            node_id text DEFAULT NULL,
            parent_id text DEFAULT NULL,
            start_where text DEFAULT NULL,
            params record DEFAULT NULL,
            edge_list boolean DEFAULT NULL,
            OUT problem text,
            OUT node_id text,
            OUT parent_id text,
            OUT detail text$$, 'SETOF record')
    LOOP
        EXECUTE format($$CREATE FUNCTION %s.hierarchy_template(%s) RETURNS %s
                         AS 'MODULE_PATHNAME', 'hierarchy_definition' LANGUAGE c$$,
                       home, extended.column2, extended.column3);
        -- Only a superuser can make a function of our library, so no namesake is taken for ours.
        UPDATE pg_proc AS old
        SET (pronargs, pronargdefaults, proargtypes, proallargtypes, proargmodes, proargnames,
             proargdefaults) =
            (new.pronargs, new.pronargdefaults, new.proargtypes, new.proallargtypes,
             new.proargmodes, new.proargnames, new.proargdefaults)
        FROM pg_proc AS new
        WHERE new.proname = 'hierarchy_template' AND old.proname = extended.column1
          AND new.pronamespace = home AND old.pronamespace = home
          AND new.probin = 'MODULE_PATHNAME' AND old.probin = 'MODULE_PATHNAME'
          AND old.proargtypes[0] = new.proargtypes[0]
        RETURNING new.oid INTO STRICT template;
        EXECUTE format('DROP FUNCTION %s', template);
    END LOOP;
    PERFORM set_config('search_path', script_path, true);
END
$do$;

-- Walking a table. These are PARALLEL RESTRICTED: the calling query may use workers, and the call
-- itself runs in the leader.

CREATE FUNCTION hierarchy_descendants(
    source anyelement,
    key anycompatible,
    distance_from integer DEFAULT NULL,
    distance_to integer DEFAULT NULL,
    node_id text DEFAULT NULL,
    parent_id text DEFAULT NULL,
    siblings_order_by text DEFAULT NULL) RETURNS TABLE (node anyelement, hierarchy_distance integer)
    AS 'MODULE_PATHNAME', 'hierarchy_walk_down' LANGUAGE c STABLE PARALLEL RESTRICTED ROWS 100
    SUPPORT hierarchy_support;
COMMENT ON FUNCTION hierarchy_descendants(anyelement, anycompatible, integer, integer, text, text, text)
    IS 'the rows with a key and those below them, in the table given as NULL::some_table';

CREATE FUNCTION hierarchy_ancestors(
    source anyelement,
    key anycompatible,
    distance_from integer DEFAULT NULL,
    distance_to integer DEFAULT NULL,
    node_id text DEFAULT NULL,
    parent_id text DEFAULT NULL) RETURNS TABLE (node anyelement, hierarchy_distance integer)
    AS 'MODULE_PATHNAME', 'hierarchy_walk_up' LANGUAGE c STABLE PARALLEL RESTRICTED ROWS 10
    SUPPORT hierarchy_support;
COMMENT ON FUNCTION hierarchy_ancestors(anyelement, anycompatible, integer, integer, text, text)
    IS 'the rows with a key and those above them, in the table given as NULL::some_table';

-- With the row forms beside them, the text forms would be ambiguous in a call whose fifth argument
-- is positional and untyped. The server prefers text for such an argument, so it picks these.

CREATE FUNCTION hierarchy_descendants(text, text, integer, integer, text, text DEFAULT NULL)
    RETURNS SETOF record
    AS 'MODULE_PATHNAME', 'hierarchy_descendants_untyped' LANGUAGE c STABLE SUPPORT hierarchy_support;
COMMENT ON FUNCTION hierarchy_descendants(text, text, integer, integer, text, text)
    IS 'the text form, for a call whose distinct_nodes is positional and untyped';

CREATE FUNCTION hierarchy_ancestors(text, text, integer, integer, text, text DEFAULT NULL)
    RETURNS SETOF record
    AS 'MODULE_PATHNAME', 'hierarchy_ancestors_untyped' LANGUAGE c STABLE SUPPORT hierarchy_support;
COMMENT ON FUNCTION hierarchy_ancestors(text, text, integer, integer, text, text)
    IS 'the text form, for a call whose distinct_nodes is positional and untyped';

CREATE FUNCTION hierarchy_contains(
    source anyelement,
    ancestor anycompatible,
    key anycompatible,
    node_id text DEFAULT NULL,
    parent_id text DEFAULT NULL) RETURNS boolean
    AS 'MODULE_PATHNAME' LANGUAGE c STABLE PARALLEL RESTRICTED COST 2000 SUPPORT hierarchy_support;
COMMENT ON FUNCTION hierarchy_contains(anyelement, anycompatible, anycompatible, text, text)
    IS 'whether a row with the key lies at or below the ancestor';

-- Guarding a table

CREATE FUNCTION hierarchy_no_cycles() RETURNS trigger
    AS 'MODULE_PATHNAME' LANGUAGE c VOLATILE;
COMMENT ON FUNCTION hierarchy_no_cycles()
    IS 'for an AFTER trigger: refuses a write that would make a row its own ancestor';

-- Formulas and tree views

CREATE FUNCTION hierarchy_compute(
    source text,
    formulas text,
    node_where text DEFAULT NULL,
    params record DEFAULT NULL) RETURNS SETOF record
    AS 'MODULE_PATHNAME' LANGUAGE c STABLE SUPPORT hierarchy_support;
COMMENT ON FUNCTION hierarchy_compute(text, text, text, record)
    IS 'values that follow from those of each node''s children or parent';

CREATE FUNCTION hierarchy_visible(
    source text,
    levels integer DEFAULT NULL,
    expanded jsonb DEFAULT NULL,
    show_where text DEFAULT NULL,
    match_where text DEFAULT NULL,
    params record DEFAULT NULL) RETURNS SETOF record
    AS 'MODULE_PATHNAME' LANGUAGE c STABLE SUPPORT hierarchy_support;
COMMENT ON FUNCTION hierarchy_visible(text, integer, jsonb, text, text, record)
    IS 'the nodes of a hierarchy that a collapsible tree shows';

-- Named hierarchies

CREATE FUNCTION hierarchy_describe(name text) RETURNS text
    AS 'MODULE_PATHNAME' LANGUAGE c STABLE;
COMMENT ON FUNCTION hierarchy_describe(text)
    IS 'the call of hierarchy_create that would make a named hierarchy again';
