-- test/include/named_shapes.sql as release 0.3.0 stored it: pg_dump's output without its comments
-- and the superuser's name.
SET statement_timeout = 0;
SET lock_timeout = 0;
SET idle_in_transaction_session_timeout = 0;
SET client_encoding = 'UTF8';
SET standard_conforming_strings = on;
SELECT pg_catalog.set_config('search_path', '', false);
SET check_function_bodies = false;
SET xmloption = content;
SET client_min_messages = warning;
SET row_security = off;
CREATE EXTENSION IF NOT EXISTS hierarchy WITH SCHEMA public;
COMMENT ON EXTENSION hierarchy IS 'generate, navigate and aggregate parent-child hierarchies';
SET default_tablespace = '';
SET default_table_access_method = heap;
CREATE TABLE public.balances (
    name text
);
CREATE VIEW public.accounts__source WITH (security_invoker='true') AS
 SELECT balances.name,
    string_to_array(balances.name, '/'::text) AS hierarchy_expression_1
   FROM public.balances;
COMMENT ON VIEW public.accounts__source IS 'part of the hierarchy accounts; hierarchy_drop() removes it';
CREATE VIEW public.accounts__live WITH (security_invoker='true') AS
 SELECT hierarchy.name,
    hierarchy.hierarchy_rank,
    hierarchy.hierarchy_tree_size,
    hierarchy.hierarchy_parent_rank,
    hierarchy.hierarchy_root_rank,
    hierarchy.hierarchy_level,
    hierarchy.hierarchy_is_cycle,
    hierarchy.hierarchy_is_orphan,
    hierarchy.hierarchy_is_leaf,
    hierarchy.node_id,
    hierarchy.parent_id
   FROM public.hierarchy(concat('public.accounts__source'::regclass), path => 'hierarchy_expression_1'::text) hierarchy(name text, hierarchy_rank bigint, hierarchy_tree_size bigint, hierarchy_parent_rank bigint, hierarchy_root_rank bigint, hierarchy_level integer, hierarchy_is_cycle boolean, hierarchy_is_orphan boolean, hierarchy_is_leaf boolean, node_id text, parent_id text);
COMMENT ON VIEW public.accounts__live IS 'part of the hierarchy accounts; hierarchy_drop() removes it';
CREATE TABLE public.accounts__anchor (
    name text,
    hierarchy_rank bigint,
    hierarchy_tree_size bigint,
    hierarchy_parent_rank bigint,
    hierarchy_root_rank bigint,
    hierarchy_level integer,
    hierarchy_is_cycle boolean,
    hierarchy_is_orphan boolean,
    hierarchy_is_leaf boolean,
    node_id text,
    parent_id text
)
PARTITION BY LIST ((((hierarchy_rank IS NULL) AND ('public.accounts__live'::regclass IS NOT NULL))));
ALTER TABLE ONLY public.accounts__anchor REPLICA IDENTITY FULL;
COMMENT ON TABLE public.accounts__anchor IS 'part of the hierarchy accounts; hierarchy_drop() removes it';
CREATE TABLE public.accounts__rows (
    name text,
    hierarchy_rank bigint NOT NULL,
    hierarchy_tree_size bigint,
    hierarchy_parent_rank bigint,
    hierarchy_root_rank bigint,
    hierarchy_level integer,
    hierarchy_is_cycle boolean,
    hierarchy_is_orphan boolean,
    hierarchy_is_leaf boolean,
    node_id text,
    parent_id text
);
COMMENT ON TABLE public.accounts__rows IS 'part of the hierarchy accounts; hierarchy_drop() removes it';
CREATE VIEW public.accounts AS
 SELECT hierarchy.name,
    hierarchy.hierarchy_rank,
    hierarchy.hierarchy_tree_size,
    hierarchy.hierarchy_parent_rank,
    hierarchy.hierarchy_root_rank,
    hierarchy.hierarchy_level,
    hierarchy.hierarchy_is_cycle,
    hierarchy.hierarchy_is_orphan,
    hierarchy.hierarchy_is_leaf,
    hierarchy.node_id,
    hierarchy.parent_id
   FROM ( SELECT accounts__rows.name,
            accounts__rows.hierarchy_rank,
            accounts__rows.hierarchy_tree_size,
            accounts__rows.hierarchy_parent_rank,
            accounts__rows.hierarchy_root_rank,
            accounts__rows.hierarchy_level,
            accounts__rows.hierarchy_is_cycle,
            accounts__rows.hierarchy_is_orphan,
            accounts__rows.hierarchy_is_leaf,
            accounts__rows.node_id,
            accounts__rows.parent_id
           FROM public.accounts__rows) hierarchy;
CREATE FUNCTION public.accounts_ancestors(key text, distance_from integer DEFAULT NULL::integer, distance_to integer DEFAULT NULL::integer) RETURNS TABLE(name text, hierarchy_rank bigint, hierarchy_tree_size bigint, hierarchy_parent_rank bigint, hierarchy_root_rank bigint, hierarchy_level integer, hierarchy_is_cycle boolean, hierarchy_is_orphan boolean, hierarchy_is_leaf boolean, node_id text, parent_id text, hierarchy_distance integer, start_rank bigint, start_id text)
    LANGUAGE sql STABLE
    BEGIN ATOMIC
 SELECT hierarchy.name,
     hierarchy.hierarchy_rank,
     hierarchy.hierarchy_tree_size,
     hierarchy.hierarchy_parent_rank,
     hierarchy.hierarchy_root_rank,
     hierarchy.hierarchy_level,
     hierarchy.hierarchy_is_cycle,
     hierarchy.hierarchy_is_orphan,
     hierarchy.hierarchy_is_leaf,
     hierarchy.node_id,
     hierarchy.parent_id,
     hierarchy.hierarchy_distance,
     hierarchy.start_rank,
     hierarchy.start_id
    FROM public.hierarchy_ancestors(concat('public.accounts'::regclass), 'node_id OPERATOR(pg_catalog.=) $1'::text, accounts_ancestors.distance_from, accounts_ancestors.distance_to, params => ROW(accounts_ancestors.key)) hierarchy(name text, hierarchy_rank bigint, hierarchy_tree_size bigint, hierarchy_parent_rank bigint, hierarchy_root_rank bigint, hierarchy_level integer, hierarchy_is_cycle boolean, hierarchy_is_orphan boolean, hierarchy_is_leaf boolean, node_id text, parent_id text, hierarchy_distance integer, start_rank bigint, start_id text);
END;
COMMENT ON FUNCTION public.accounts_ancestors(key text, distance_from integer, distance_to integer) IS 'part of the hierarchy accounts; hierarchy_drop() removes it';
CREATE FUNCTION public.accounts_descendants(key text, distance_from integer DEFAULT NULL::integer, distance_to integer DEFAULT NULL::integer) RETURNS TABLE(name text, hierarchy_rank bigint, hierarchy_tree_size bigint, hierarchy_parent_rank bigint, hierarchy_root_rank bigint, hierarchy_level integer, hierarchy_is_cycle boolean, hierarchy_is_orphan boolean, hierarchy_is_leaf boolean, node_id text, parent_id text, hierarchy_distance integer, start_rank bigint, start_id text)
    LANGUAGE sql STABLE
    BEGIN ATOMIC
 SELECT hierarchy.name,
     hierarchy.hierarchy_rank,
     hierarchy.hierarchy_tree_size,
     hierarchy.hierarchy_parent_rank,
     hierarchy.hierarchy_root_rank,
     hierarchy.hierarchy_level,
     hierarchy.hierarchy_is_cycle,
     hierarchy.hierarchy_is_orphan,
     hierarchy.hierarchy_is_leaf,
     hierarchy.node_id,
     hierarchy.parent_id,
     hierarchy.hierarchy_distance,
     hierarchy.start_rank,
     hierarchy.start_id
    FROM public.hierarchy_descendants(concat('public.accounts'::regclass), 'node_id OPERATOR(pg_catalog.=) $1'::text, accounts_descendants.distance_from, accounts_descendants.distance_to, params => ROW(accounts_descendants.key)) hierarchy(name text, hierarchy_rank bigint, hierarchy_tree_size bigint, hierarchy_parent_rank bigint, hierarchy_root_rank bigint, hierarchy_level integer, hierarchy_is_cycle boolean, hierarchy_is_orphan boolean, hierarchy_is_leaf boolean, node_id text, parent_id text, hierarchy_distance integer, start_rank bigint, start_id text);
END;
COMMENT ON FUNCTION public.accounts_descendants(key text, distance_from integer, distance_to integer) IS 'part of the hierarchy accounts; hierarchy_drop() removes it';
CREATE FUNCTION public.accounts_siblings(key text) RETURNS TABLE(name text, hierarchy_rank bigint, hierarchy_tree_size bigint, hierarchy_parent_rank bigint, hierarchy_root_rank bigint, hierarchy_level integer, hierarchy_is_cycle boolean, hierarchy_is_orphan boolean, hierarchy_is_leaf boolean, node_id text, parent_id text, hierarchy_sibling_distance integer, start_rank bigint, start_id text)
    LANGUAGE sql STABLE
    BEGIN ATOMIC
 SELECT hierarchy.name,
     hierarchy.hierarchy_rank,
     hierarchy.hierarchy_tree_size,
     hierarchy.hierarchy_parent_rank,
     hierarchy.hierarchy_root_rank,
     hierarchy.hierarchy_level,
     hierarchy.hierarchy_is_cycle,
     hierarchy.hierarchy_is_orphan,
     hierarchy.hierarchy_is_leaf,
     hierarchy.node_id,
     hierarchy.parent_id,
     hierarchy.hierarchy_sibling_distance,
     hierarchy.start_rank,
     hierarchy.start_id
    FROM public.hierarchy_siblings(concat('public.accounts'::regclass), 'node_id OPERATOR(pg_catalog.=) $1'::text, params => ROW(accounts_siblings.key)) hierarchy(name text, hierarchy_rank bigint, hierarchy_tree_size bigint, hierarchy_parent_rank bigint, hierarchy_root_rank bigint, hierarchy_level integer, hierarchy_is_cycle boolean, hierarchy_is_orphan boolean, hierarchy_is_leaf boolean, node_id text, parent_id text, hierarchy_sibling_distance integer, start_rank bigint, start_id text);
END;
COMMENT ON FUNCTION public.accounts_siblings(key text) IS 'part of the hierarchy accounts; hierarchy_drop() removes it';
CREATE FUNCTION public.accounts__definition() RETURNS boolean
    LANGUAGE sql STABLE
    RETURN public.hierarchy_definition(false, 'source'::text, 'public.accounts__source'::regclass, 'live'::text, 'public.accounts__live'::regclass, 'anchor'::text, 'public.accounts__anchor'::regclass, 'rows'::text, 'public.accounts__rows'::regclass, 'main'::text, 'public.accounts'::regclass, 'navigator'::text, 'public.accounts_descendants(text,integer,integer)'::regprocedure, 'navigator'::text, 'public.accounts_ancestors(text,integer,integer)'::regprocedure, 'navigator'::text, 'public.accounts_siblings(text)'::regprocedure);
COMMENT ON FUNCTION public.accounts__definition() IS 'part of the hierarchy accounts; hierarchy_drop() removes it';
CREATE TABLE public.units (
    tenant text NOT NULL,
    id integer NOT NULL,
    up integer
);
CREATE FUNCTION public.cut__source(edges integer) RETURNS TABLE(tenant text, id integer, up integer)
    LANGUAGE sql STABLE
    BEGIN ATOMIC
 SELECT units.tenant,
     units.id,
     units.up
    FROM public.units;
END;
COMMENT ON FUNCTION public.cut__source(edges integer) IS 'part of the hierarchy cut; hierarchy_drop() removes it';
CREATE FUNCTION public.cut(edges integer) RETURNS TABLE(tenant text, id integer, up integer, hierarchy_rank bigint, hierarchy_tree_size bigint, hierarchy_parent_rank bigint, hierarchy_root_rank bigint, hierarchy_level integer, hierarchy_is_cycle boolean, hierarchy_is_orphan boolean, hierarchy_is_leaf boolean, node_id text, parent_id text)
    LANGUAGE sql STABLE
    BEGIN ATOMIC
 SELECT hierarchy.tenant,
     hierarchy.id,
     hierarchy.up,
     hierarchy.hierarchy_rank,
     hierarchy.hierarchy_tree_size,
     hierarchy.hierarchy_parent_rank,
     hierarchy.hierarchy_root_rank,
     hierarchy.hierarchy_level,
     hierarchy.hierarchy_is_cycle,
     hierarchy.hierarchy_is_orphan,
     hierarchy.hierarchy_is_leaf,
     hierarchy.node_id,
     hierarchy.parent_id
    FROM public.hierarchy(concat(('public.cut__source(integer)'::regprocedure)::regproc, '($1)'::text), node_id => 'tenant, id'::text, parent_id => 'tenant, up'::text, depth => cut.edges, params => ROW(cut.edges)) hierarchy(tenant text, id integer, up integer, hierarchy_rank bigint, hierarchy_tree_size bigint, hierarchy_parent_rank bigint, hierarchy_root_rank bigint, hierarchy_level integer, hierarchy_is_cycle boolean, hierarchy_is_orphan boolean, hierarchy_is_leaf boolean, node_id text, parent_id text);
END;
CREATE VIEW public.cut__key AS
 SELECT NULL::text AS part_1,
    NULL::bigint AS part_2
  WHERE ('public.cut__source(integer)'::regprocedure IS NULL);
COMMENT ON VIEW public.cut__key IS 'part of the hierarchy cut; hierarchy_drop() removes it';
CREATE FUNCTION public.cut_ancestors(edges integer, key public.cut__key, distance_from integer DEFAULT NULL::integer, distance_to integer DEFAULT NULL::integer) RETURNS TABLE(tenant text, id integer, up integer, hierarchy_rank bigint, hierarchy_tree_size bigint, hierarchy_parent_rank bigint, hierarchy_root_rank bigint, hierarchy_level integer, hierarchy_is_cycle boolean, hierarchy_is_orphan boolean, hierarchy_is_leaf boolean, node_id text, parent_id text, hierarchy_distance integer, start_rank bigint, start_id text)
    LANGUAGE sql STABLE
    BEGIN ATOMIC
 SELECT hierarchy.tenant,
     hierarchy.id,
     hierarchy.up,
     hierarchy.hierarchy_rank,
     hierarchy.hierarchy_tree_size,
     hierarchy.hierarchy_parent_rank,
     hierarchy.hierarchy_root_rank,
     hierarchy.hierarchy_level,
     hierarchy.hierarchy_is_cycle,
     hierarchy.hierarchy_is_orphan,
     hierarchy.hierarchy_is_leaf,
     hierarchy.node_id,
     hierarchy.parent_id,
     hierarchy.hierarchy_distance,
     hierarchy.start_rank,
     hierarchy.start_id
    FROM public.hierarchy_ancestors(concat(('public.cut(integer)'::regprocedure)::regproc, '($1)'::text),
         CASE
             WHEN (cut_ancestors.key IS NOT NULL) THEN 'tenant OPERATOR(pg_catalog.=) $3 AND id OPERATOR(pg_catalog.=) $4'::text
             ELSE 'node_id OPERATOR(pg_catalog.=) $2'::text
         END, cut_ancestors.distance_from, cut_ancestors.distance_to, params => ROW(cut_ancestors.edges, (cut_ancestors.key)::text, (cut_ancestors.key).part_1, (cut_ancestors.key).part_2)) hierarchy(tenant text, id integer, up integer, hierarchy_rank bigint, hierarchy_tree_size bigint, hierarchy_parent_rank bigint, hierarchy_root_rank bigint, hierarchy_level integer, hierarchy_is_cycle boolean, hierarchy_is_orphan boolean, hierarchy_is_leaf boolean, node_id text, parent_id text, hierarchy_distance integer, start_rank bigint, start_id text);
END;
COMMENT ON FUNCTION public.cut_ancestors(edges integer, key public.cut__key, distance_from integer, distance_to integer) IS 'part of the hierarchy cut; hierarchy_drop() removes it';
CREATE FUNCTION public.cut_ancestors(edges integer, key text, distance_from integer DEFAULT NULL::integer, distance_to integer DEFAULT NULL::integer) RETURNS TABLE(tenant text, id integer, up integer, hierarchy_rank bigint, hierarchy_tree_size bigint, hierarchy_parent_rank bigint, hierarchy_root_rank bigint, hierarchy_level integer, hierarchy_is_cycle boolean, hierarchy_is_orphan boolean, hierarchy_is_leaf boolean, node_id text, parent_id text, hierarchy_distance integer, start_rank bigint, start_id text)
    LANGUAGE sql STABLE
    BEGIN ATOMIC
 SELECT cut_ancestors.tenant,
     cut_ancestors.id,
     cut_ancestors.up,
     cut_ancestors.hierarchy_rank,
     cut_ancestors.hierarchy_tree_size,
     cut_ancestors.hierarchy_parent_rank,
     cut_ancestors.hierarchy_root_rank,
     cut_ancestors.hierarchy_level,
     cut_ancestors.hierarchy_is_cycle,
     cut_ancestors.hierarchy_is_orphan,
     cut_ancestors.hierarchy_is_leaf,
     cut_ancestors.node_id,
     cut_ancestors.parent_id,
     cut_ancestors.hierarchy_distance,
     cut_ancestors.start_rank,
     cut_ancestors.start_id
    FROM public.cut_ancestors(cut_ancestors.edges, (cut_ancestors.key)::public.cut__key, cut_ancestors.distance_from, cut_ancestors.distance_to) cut_ancestors(tenant, id, up, hierarchy_rank, hierarchy_tree_size, hierarchy_parent_rank, hierarchy_root_rank, hierarchy_level, hierarchy_is_cycle, hierarchy_is_orphan, hierarchy_is_leaf, node_id, parent_id, hierarchy_distance, start_rank, start_id);
END;
COMMENT ON FUNCTION public.cut_ancestors(edges integer, key text, distance_from integer, distance_to integer) IS 'part of the hierarchy cut; hierarchy_drop() removes it';
CREATE FUNCTION public.cut_descendants(edges integer, key public.cut__key, distance_from integer DEFAULT NULL::integer, distance_to integer DEFAULT NULL::integer) RETURNS TABLE(tenant text, id integer, up integer, hierarchy_rank bigint, hierarchy_tree_size bigint, hierarchy_parent_rank bigint, hierarchy_root_rank bigint, hierarchy_level integer, hierarchy_is_cycle boolean, hierarchy_is_orphan boolean, hierarchy_is_leaf boolean, node_id text, parent_id text, hierarchy_distance integer, start_rank bigint, start_id text)
    LANGUAGE sql STABLE
    BEGIN ATOMIC
 SELECT hierarchy.tenant,
     hierarchy.id,
     hierarchy.up,
     hierarchy.hierarchy_rank,
     hierarchy.hierarchy_tree_size,
     hierarchy.hierarchy_parent_rank,
     hierarchy.hierarchy_root_rank,
     hierarchy.hierarchy_level,
     hierarchy.hierarchy_is_cycle,
     hierarchy.hierarchy_is_orphan,
     hierarchy.hierarchy_is_leaf,
     hierarchy.node_id,
     hierarchy.parent_id,
     hierarchy.hierarchy_distance,
     hierarchy.start_rank,
     hierarchy.start_id
    FROM public.hierarchy_descendants(concat(('public.cut(integer)'::regprocedure)::regproc, '($1)'::text),
         CASE
             WHEN (cut_descendants.key IS NOT NULL) THEN 'tenant OPERATOR(pg_catalog.=) $3 AND id OPERATOR(pg_catalog.=) $4'::text
             ELSE 'node_id OPERATOR(pg_catalog.=) $2'::text
         END, cut_descendants.distance_from, cut_descendants.distance_to, params => ROW(cut_descendants.edges, (cut_descendants.key)::text, (cut_descendants.key).part_1, (cut_descendants.key).part_2)) hierarchy(tenant text, id integer, up integer, hierarchy_rank bigint, hierarchy_tree_size bigint, hierarchy_parent_rank bigint, hierarchy_root_rank bigint, hierarchy_level integer, hierarchy_is_cycle boolean, hierarchy_is_orphan boolean, hierarchy_is_leaf boolean, node_id text, parent_id text, hierarchy_distance integer, start_rank bigint, start_id text);
END;
COMMENT ON FUNCTION public.cut_descendants(edges integer, key public.cut__key, distance_from integer, distance_to integer) IS 'part of the hierarchy cut; hierarchy_drop() removes it';
CREATE FUNCTION public.cut_descendants(edges integer, key text, distance_from integer DEFAULT NULL::integer, distance_to integer DEFAULT NULL::integer) RETURNS TABLE(tenant text, id integer, up integer, hierarchy_rank bigint, hierarchy_tree_size bigint, hierarchy_parent_rank bigint, hierarchy_root_rank bigint, hierarchy_level integer, hierarchy_is_cycle boolean, hierarchy_is_orphan boolean, hierarchy_is_leaf boolean, node_id text, parent_id text, hierarchy_distance integer, start_rank bigint, start_id text)
    LANGUAGE sql STABLE
    BEGIN ATOMIC
 SELECT cut_descendants.tenant,
     cut_descendants.id,
     cut_descendants.up,
     cut_descendants.hierarchy_rank,
     cut_descendants.hierarchy_tree_size,
     cut_descendants.hierarchy_parent_rank,
     cut_descendants.hierarchy_root_rank,
     cut_descendants.hierarchy_level,
     cut_descendants.hierarchy_is_cycle,
     cut_descendants.hierarchy_is_orphan,
     cut_descendants.hierarchy_is_leaf,
     cut_descendants.node_id,
     cut_descendants.parent_id,
     cut_descendants.hierarchy_distance,
     cut_descendants.start_rank,
     cut_descendants.start_id
    FROM public.cut_descendants(cut_descendants.edges, (cut_descendants.key)::public.cut__key, cut_descendants.distance_from, cut_descendants.distance_to) cut_descendants(tenant, id, up, hierarchy_rank, hierarchy_tree_size, hierarchy_parent_rank, hierarchy_root_rank, hierarchy_level, hierarchy_is_cycle, hierarchy_is_orphan, hierarchy_is_leaf, node_id, parent_id, hierarchy_distance, start_rank, start_id);
END;
COMMENT ON FUNCTION public.cut_descendants(edges integer, key text, distance_from integer, distance_to integer) IS 'part of the hierarchy cut; hierarchy_drop() removes it';
CREATE FUNCTION public.cut_siblings(edges integer, key public.cut__key) RETURNS TABLE(tenant text, id integer, up integer, hierarchy_rank bigint, hierarchy_tree_size bigint, hierarchy_parent_rank bigint, hierarchy_root_rank bigint, hierarchy_level integer, hierarchy_is_cycle boolean, hierarchy_is_orphan boolean, hierarchy_is_leaf boolean, node_id text, parent_id text, hierarchy_sibling_distance integer, start_rank bigint, start_id text)
    LANGUAGE sql STABLE
    BEGIN ATOMIC
 SELECT hierarchy.tenant,
     hierarchy.id,
     hierarchy.up,
     hierarchy.hierarchy_rank,
     hierarchy.hierarchy_tree_size,
     hierarchy.hierarchy_parent_rank,
     hierarchy.hierarchy_root_rank,
     hierarchy.hierarchy_level,
     hierarchy.hierarchy_is_cycle,
     hierarchy.hierarchy_is_orphan,
     hierarchy.hierarchy_is_leaf,
     hierarchy.node_id,
     hierarchy.parent_id,
     hierarchy.hierarchy_sibling_distance,
     hierarchy.start_rank,
     hierarchy.start_id
    FROM public.hierarchy_siblings(concat(('public.cut(integer)'::regprocedure)::regproc, '($1)'::text),
         CASE
             WHEN (cut_siblings.key IS NOT NULL) THEN 'tenant OPERATOR(pg_catalog.=) $3 AND id OPERATOR(pg_catalog.=) $4'::text
             ELSE 'node_id OPERATOR(pg_catalog.=) $2'::text
         END, params => ROW(cut_siblings.edges, (cut_siblings.key)::text, (cut_siblings.key).part_1, (cut_siblings.key).part_2)) hierarchy(tenant text, id integer, up integer, hierarchy_rank bigint, hierarchy_tree_size bigint, hierarchy_parent_rank bigint, hierarchy_root_rank bigint, hierarchy_level integer, hierarchy_is_cycle boolean, hierarchy_is_orphan boolean, hierarchy_is_leaf boolean, node_id text, parent_id text, hierarchy_sibling_distance integer, start_rank bigint, start_id text);
END;
COMMENT ON FUNCTION public.cut_siblings(edges integer, key public.cut__key) IS 'part of the hierarchy cut; hierarchy_drop() removes it';
CREATE FUNCTION public.cut_siblings(edges integer, key text) RETURNS TABLE(tenant text, id integer, up integer, hierarchy_rank bigint, hierarchy_tree_size bigint, hierarchy_parent_rank bigint, hierarchy_root_rank bigint, hierarchy_level integer, hierarchy_is_cycle boolean, hierarchy_is_orphan boolean, hierarchy_is_leaf boolean, node_id text, parent_id text, hierarchy_sibling_distance integer, start_rank bigint, start_id text)
    LANGUAGE sql STABLE
    BEGIN ATOMIC
 SELECT cut_siblings.tenant,
     cut_siblings.id,
     cut_siblings.up,
     cut_siblings.hierarchy_rank,
     cut_siblings.hierarchy_tree_size,
     cut_siblings.hierarchy_parent_rank,
     cut_siblings.hierarchy_root_rank,
     cut_siblings.hierarchy_level,
     cut_siblings.hierarchy_is_cycle,
     cut_siblings.hierarchy_is_orphan,
     cut_siblings.hierarchy_is_leaf,
     cut_siblings.node_id,
     cut_siblings.parent_id,
     cut_siblings.hierarchy_sibling_distance,
     cut_siblings.start_rank,
     cut_siblings.start_id
    FROM public.cut_siblings(cut_siblings.edges, (cut_siblings.key)::public.cut__key) cut_siblings(tenant, id, up, hierarchy_rank, hierarchy_tree_size, hierarchy_parent_rank, hierarchy_root_rank, hierarchy_level, hierarchy_is_cycle, hierarchy_is_orphan, hierarchy_is_leaf, node_id, parent_id, hierarchy_sibling_distance, start_rank, start_id);
END;
COMMENT ON FUNCTION public.cut_siblings(edges integer, key text) IS 'part of the hierarchy cut; hierarchy_drop() removes it';
CREATE FUNCTION public.cut__definition() RETURNS boolean
    LANGUAGE sql STABLE
    RETURN public.hierarchy_definition(false, 'source'::text, 'public.cut__source(integer)'::regprocedure, 'main'::text, 'public.cut(integer)'::regprocedure, 'key'::text, 'public.cut__key'::regclass, 'navigator'::text, 'public.cut_descendants(integer,public.cut__key,integer,integer)'::regprocedure, 'navigator'::text, 'public.cut_descendants(integer,text,integer,integer)'::regprocedure, 'navigator'::text, 'public.cut_ancestors(integer,public.cut__key,integer,integer)'::regprocedure, 'navigator'::text, 'public.cut_ancestors(integer,text,integer,integer)'::regprocedure, 'navigator'::text, 'public.cut_siblings(integer,public.cut__key)'::regprocedure, 'navigator'::text, 'public.cut_siblings(integer,text)'::regprocedure);
COMMENT ON FUNCTION public.cut__definition() IS 'part of the hierarchy cut; hierarchy_drop() removes it';
CREATE VIEW public.kept__source WITH (security_invoker='true') AS
 SELECT units.tenant,
    units.id,
    units.up
   FROM public.units;
COMMENT ON VIEW public.kept__source IS 'part of the hierarchy kept; hierarchy_drop() removes it';
CREATE VIEW public.kept__live WITH (security_invoker='true') AS
 SELECT hierarchy.tenant,
    hierarchy.id,
    hierarchy.up,
    hierarchy.hierarchy_rank,
    hierarchy.hierarchy_tree_size,
    hierarchy.hierarchy_parent_rank,
    hierarchy.hierarchy_root_rank,
    hierarchy.hierarchy_level,
    hierarchy.hierarchy_is_cycle,
    hierarchy.hierarchy_is_orphan,
    hierarchy.hierarchy_is_leaf,
    hierarchy.node_id,
    hierarchy.parent_id
   FROM public.hierarchy(concat('public.kept__source'::regclass), node_id => 'tenant, id'::text, parent_id => 'tenant, up'::text) hierarchy(tenant text, id integer, up integer, hierarchy_rank bigint, hierarchy_tree_size bigint, hierarchy_parent_rank bigint, hierarchy_root_rank bigint, hierarchy_level integer, hierarchy_is_cycle boolean, hierarchy_is_orphan boolean, hierarchy_is_leaf boolean, node_id text, parent_id text);
COMMENT ON VIEW public.kept__live IS 'part of the hierarchy kept; hierarchy_drop() removes it';
CREATE TABLE public.kept__anchor (
    tenant text,
    id integer,
    up integer,
    hierarchy_rank bigint,
    hierarchy_tree_size bigint,
    hierarchy_parent_rank bigint,
    hierarchy_root_rank bigint,
    hierarchy_level integer,
    hierarchy_is_cycle boolean,
    hierarchy_is_orphan boolean,
    hierarchy_is_leaf boolean,
    node_id text,
    parent_id text
)
PARTITION BY LIST ((((hierarchy_rank IS NULL) AND ('public.kept__live'::regclass IS NOT NULL))));
ALTER TABLE ONLY public.kept__anchor REPLICA IDENTITY FULL;
COMMENT ON TABLE public.kept__anchor IS 'part of the hierarchy kept; hierarchy_drop() removes it';
CREATE TABLE public.kept__rows (
    tenant text,
    id integer,
    up integer,
    hierarchy_rank bigint NOT NULL,
    hierarchy_tree_size bigint,
    hierarchy_parent_rank bigint,
    hierarchy_root_rank bigint,
    hierarchy_level integer,
    hierarchy_is_cycle boolean,
    hierarchy_is_orphan boolean,
    hierarchy_is_leaf boolean,
    node_id text,
    parent_id text
);
COMMENT ON TABLE public.kept__rows IS 'part of the hierarchy kept; hierarchy_drop() removes it';
CREATE VIEW public.kept AS
 SELECT hierarchy.tenant,
    hierarchy.id,
    hierarchy.up,
    hierarchy.hierarchy_rank,
    hierarchy.hierarchy_tree_size,
    hierarchy.hierarchy_parent_rank,
    hierarchy.hierarchy_root_rank,
    hierarchy.hierarchy_level,
    hierarchy.hierarchy_is_cycle,
    hierarchy.hierarchy_is_orphan,
    hierarchy.hierarchy_is_leaf,
    hierarchy.node_id,
    hierarchy.parent_id
   FROM ( SELECT kept__rows.tenant,
            kept__rows.id,
            kept__rows.up,
            kept__rows.hierarchy_rank,
            kept__rows.hierarchy_tree_size,
            kept__rows.hierarchy_parent_rank,
            kept__rows.hierarchy_root_rank,
            kept__rows.hierarchy_level,
            kept__rows.hierarchy_is_cycle,
            kept__rows.hierarchy_is_orphan,
            kept__rows.hierarchy_is_leaf,
            kept__rows.node_id,
            kept__rows.parent_id
           FROM public.kept__rows) hierarchy;
CREATE VIEW public.kept__key AS
 SELECT NULL::text AS part_1,
    NULL::bigint AS part_2
  WHERE ('public.kept__source'::regclass IS NULL);
COMMENT ON VIEW public.kept__key IS 'part of the hierarchy kept; hierarchy_drop() removes it';
CREATE FUNCTION public.kept_ancestors(key public.kept__key, distance_from integer DEFAULT NULL::integer, distance_to integer DEFAULT NULL::integer) RETURNS TABLE(tenant text, id integer, up integer, hierarchy_rank bigint, hierarchy_tree_size bigint, hierarchy_parent_rank bigint, hierarchy_root_rank bigint, hierarchy_level integer, hierarchy_is_cycle boolean, hierarchy_is_orphan boolean, hierarchy_is_leaf boolean, node_id text, parent_id text, hierarchy_distance integer, start_rank bigint, start_id text)
    LANGUAGE sql STABLE
    BEGIN ATOMIC
 SELECT hierarchy.tenant,
     hierarchy.id,
     hierarchy.up,
     hierarchy.hierarchy_rank,
     hierarchy.hierarchy_tree_size,
     hierarchy.hierarchy_parent_rank,
     hierarchy.hierarchy_root_rank,
     hierarchy.hierarchy_level,
     hierarchy.hierarchy_is_cycle,
     hierarchy.hierarchy_is_orphan,
     hierarchy.hierarchy_is_leaf,
     hierarchy.node_id,
     hierarchy.parent_id,
     hierarchy.hierarchy_distance,
     hierarchy.start_rank,
     hierarchy.start_id
    FROM public.hierarchy_ancestors(concat('public.kept'::regclass),
         CASE
             WHEN (kept_ancestors.key IS NOT NULL) THEN 'tenant OPERATOR(pg_catalog.=) $2 AND id OPERATOR(pg_catalog.=) $3'::text
             ELSE 'node_id OPERATOR(pg_catalog.=) $1'::text
         END, kept_ancestors.distance_from, kept_ancestors.distance_to, params => ROW((kept_ancestors.key)::text, (kept_ancestors.key).part_1, (kept_ancestors.key).part_2)) hierarchy(tenant text, id integer, up integer, hierarchy_rank bigint, hierarchy_tree_size bigint, hierarchy_parent_rank bigint, hierarchy_root_rank bigint, hierarchy_level integer, hierarchy_is_cycle boolean, hierarchy_is_orphan boolean, hierarchy_is_leaf boolean, node_id text, parent_id text, hierarchy_distance integer, start_rank bigint, start_id text);
END;
COMMENT ON FUNCTION public.kept_ancestors(key public.kept__key, distance_from integer, distance_to integer) IS 'part of the hierarchy kept; hierarchy_drop() removes it';
CREATE FUNCTION public.kept_ancestors(key text, distance_from integer DEFAULT NULL::integer, distance_to integer DEFAULT NULL::integer) RETURNS TABLE(tenant text, id integer, up integer, hierarchy_rank bigint, hierarchy_tree_size bigint, hierarchy_parent_rank bigint, hierarchy_root_rank bigint, hierarchy_level integer, hierarchy_is_cycle boolean, hierarchy_is_orphan boolean, hierarchy_is_leaf boolean, node_id text, parent_id text, hierarchy_distance integer, start_rank bigint, start_id text)
    LANGUAGE sql STABLE
    BEGIN ATOMIC
 SELECT kept_ancestors.tenant,
     kept_ancestors.id,
     kept_ancestors.up,
     kept_ancestors.hierarchy_rank,
     kept_ancestors.hierarchy_tree_size,
     kept_ancestors.hierarchy_parent_rank,
     kept_ancestors.hierarchy_root_rank,
     kept_ancestors.hierarchy_level,
     kept_ancestors.hierarchy_is_cycle,
     kept_ancestors.hierarchy_is_orphan,
     kept_ancestors.hierarchy_is_leaf,
     kept_ancestors.node_id,
     kept_ancestors.parent_id,
     kept_ancestors.hierarchy_distance,
     kept_ancestors.start_rank,
     kept_ancestors.start_id
    FROM public.kept_ancestors((kept_ancestors.key)::public.kept__key, kept_ancestors.distance_from, kept_ancestors.distance_to) kept_ancestors(tenant, id, up, hierarchy_rank, hierarchy_tree_size, hierarchy_parent_rank, hierarchy_root_rank, hierarchy_level, hierarchy_is_cycle, hierarchy_is_orphan, hierarchy_is_leaf, node_id, parent_id, hierarchy_distance, start_rank, start_id);
END;
COMMENT ON FUNCTION public.kept_ancestors(key text, distance_from integer, distance_to integer) IS 'part of the hierarchy kept; hierarchy_drop() removes it';
CREATE FUNCTION public.kept_descendants(key public.kept__key, distance_from integer DEFAULT NULL::integer, distance_to integer DEFAULT NULL::integer) RETURNS TABLE(tenant text, id integer, up integer, hierarchy_rank bigint, hierarchy_tree_size bigint, hierarchy_parent_rank bigint, hierarchy_root_rank bigint, hierarchy_level integer, hierarchy_is_cycle boolean, hierarchy_is_orphan boolean, hierarchy_is_leaf boolean, node_id text, parent_id text, hierarchy_distance integer, start_rank bigint, start_id text)
    LANGUAGE sql STABLE
    BEGIN ATOMIC
 SELECT hierarchy.tenant,
     hierarchy.id,
     hierarchy.up,
     hierarchy.hierarchy_rank,
     hierarchy.hierarchy_tree_size,
     hierarchy.hierarchy_parent_rank,
     hierarchy.hierarchy_root_rank,
     hierarchy.hierarchy_level,
     hierarchy.hierarchy_is_cycle,
     hierarchy.hierarchy_is_orphan,
     hierarchy.hierarchy_is_leaf,
     hierarchy.node_id,
     hierarchy.parent_id,
     hierarchy.hierarchy_distance,
     hierarchy.start_rank,
     hierarchy.start_id
    FROM public.hierarchy_descendants(concat('public.kept'::regclass),
         CASE
             WHEN (kept_descendants.key IS NOT NULL) THEN 'tenant OPERATOR(pg_catalog.=) $2 AND id OPERATOR(pg_catalog.=) $3'::text
             ELSE 'node_id OPERATOR(pg_catalog.=) $1'::text
         END, kept_descendants.distance_from, kept_descendants.distance_to, params => ROW((kept_descendants.key)::text, (kept_descendants.key).part_1, (kept_descendants.key).part_2)) hierarchy(tenant text, id integer, up integer, hierarchy_rank bigint, hierarchy_tree_size bigint, hierarchy_parent_rank bigint, hierarchy_root_rank bigint, hierarchy_level integer, hierarchy_is_cycle boolean, hierarchy_is_orphan boolean, hierarchy_is_leaf boolean, node_id text, parent_id text, hierarchy_distance integer, start_rank bigint, start_id text);
END;
COMMENT ON FUNCTION public.kept_descendants(key public.kept__key, distance_from integer, distance_to integer) IS 'part of the hierarchy kept; hierarchy_drop() removes it';
CREATE FUNCTION public.kept_descendants(key text, distance_from integer DEFAULT NULL::integer, distance_to integer DEFAULT NULL::integer) RETURNS TABLE(tenant text, id integer, up integer, hierarchy_rank bigint, hierarchy_tree_size bigint, hierarchy_parent_rank bigint, hierarchy_root_rank bigint, hierarchy_level integer, hierarchy_is_cycle boolean, hierarchy_is_orphan boolean, hierarchy_is_leaf boolean, node_id text, parent_id text, hierarchy_distance integer, start_rank bigint, start_id text)
    LANGUAGE sql STABLE
    BEGIN ATOMIC
 SELECT kept_descendants.tenant,
     kept_descendants.id,
     kept_descendants.up,
     kept_descendants.hierarchy_rank,
     kept_descendants.hierarchy_tree_size,
     kept_descendants.hierarchy_parent_rank,
     kept_descendants.hierarchy_root_rank,
     kept_descendants.hierarchy_level,
     kept_descendants.hierarchy_is_cycle,
     kept_descendants.hierarchy_is_orphan,
     kept_descendants.hierarchy_is_leaf,
     kept_descendants.node_id,
     kept_descendants.parent_id,
     kept_descendants.hierarchy_distance,
     kept_descendants.start_rank,
     kept_descendants.start_id
    FROM public.kept_descendants((kept_descendants.key)::public.kept__key, kept_descendants.distance_from, kept_descendants.distance_to) kept_descendants(tenant, id, up, hierarchy_rank, hierarchy_tree_size, hierarchy_parent_rank, hierarchy_root_rank, hierarchy_level, hierarchy_is_cycle, hierarchy_is_orphan, hierarchy_is_leaf, node_id, parent_id, hierarchy_distance, start_rank, start_id);
END;
COMMENT ON FUNCTION public.kept_descendants(key text, distance_from integer, distance_to integer) IS 'part of the hierarchy kept; hierarchy_drop() removes it';
CREATE FUNCTION public.kept_siblings(key public.kept__key) RETURNS TABLE(tenant text, id integer, up integer, hierarchy_rank bigint, hierarchy_tree_size bigint, hierarchy_parent_rank bigint, hierarchy_root_rank bigint, hierarchy_level integer, hierarchy_is_cycle boolean, hierarchy_is_orphan boolean, hierarchy_is_leaf boolean, node_id text, parent_id text, hierarchy_sibling_distance integer, start_rank bigint, start_id text)
    LANGUAGE sql STABLE
    BEGIN ATOMIC
 SELECT hierarchy.tenant,
     hierarchy.id,
     hierarchy.up,
     hierarchy.hierarchy_rank,
     hierarchy.hierarchy_tree_size,
     hierarchy.hierarchy_parent_rank,
     hierarchy.hierarchy_root_rank,
     hierarchy.hierarchy_level,
     hierarchy.hierarchy_is_cycle,
     hierarchy.hierarchy_is_orphan,
     hierarchy.hierarchy_is_leaf,
     hierarchy.node_id,
     hierarchy.parent_id,
     hierarchy.hierarchy_sibling_distance,
     hierarchy.start_rank,
     hierarchy.start_id
    FROM public.hierarchy_siblings(concat('public.kept'::regclass),
         CASE
             WHEN (kept_siblings.key IS NOT NULL) THEN 'tenant OPERATOR(pg_catalog.=) $2 AND id OPERATOR(pg_catalog.=) $3'::text
             ELSE 'node_id OPERATOR(pg_catalog.=) $1'::text
         END, params => ROW((kept_siblings.key)::text, (kept_siblings.key).part_1, (kept_siblings.key).part_2)) hierarchy(tenant text, id integer, up integer, hierarchy_rank bigint, hierarchy_tree_size bigint, hierarchy_parent_rank bigint, hierarchy_root_rank bigint, hierarchy_level integer, hierarchy_is_cycle boolean, hierarchy_is_orphan boolean, hierarchy_is_leaf boolean, node_id text, parent_id text, hierarchy_sibling_distance integer, start_rank bigint, start_id text);
END;
COMMENT ON FUNCTION public.kept_siblings(key public.kept__key) IS 'part of the hierarchy kept; hierarchy_drop() removes it';
CREATE FUNCTION public.kept_siblings(key text) RETURNS TABLE(tenant text, id integer, up integer, hierarchy_rank bigint, hierarchy_tree_size bigint, hierarchy_parent_rank bigint, hierarchy_root_rank bigint, hierarchy_level integer, hierarchy_is_cycle boolean, hierarchy_is_orphan boolean, hierarchy_is_leaf boolean, node_id text, parent_id text, hierarchy_sibling_distance integer, start_rank bigint, start_id text)
    LANGUAGE sql STABLE
    BEGIN ATOMIC
 SELECT kept_siblings.tenant,
     kept_siblings.id,
     kept_siblings.up,
     kept_siblings.hierarchy_rank,
     kept_siblings.hierarchy_tree_size,
     kept_siblings.hierarchy_parent_rank,
     kept_siblings.hierarchy_root_rank,
     kept_siblings.hierarchy_level,
     kept_siblings.hierarchy_is_cycle,
     kept_siblings.hierarchy_is_orphan,
     kept_siblings.hierarchy_is_leaf,
     kept_siblings.node_id,
     kept_siblings.parent_id,
     kept_siblings.hierarchy_sibling_distance,
     kept_siblings.start_rank,
     kept_siblings.start_id
    FROM public.kept_siblings((kept_siblings.key)::public.kept__key) kept_siblings(tenant, id, up, hierarchy_rank, hierarchy_tree_size, hierarchy_parent_rank, hierarchy_root_rank, hierarchy_level, hierarchy_is_cycle, hierarchy_is_orphan, hierarchy_is_leaf, node_id, parent_id, hierarchy_sibling_distance, start_rank, start_id);
END;
COMMENT ON FUNCTION public.kept_siblings(key text) IS 'part of the hierarchy kept; hierarchy_drop() removes it';
CREATE FUNCTION public.kept__definition() RETURNS boolean
    LANGUAGE sql STABLE
    RETURN public.hierarchy_definition(false, 'source'::text, 'public.kept__source'::regclass, 'live'::text, 'public.kept__live'::regclass, 'anchor'::text, 'public.kept__anchor'::regclass, 'rows'::text, 'public.kept__rows'::regclass, 'main'::text, 'public.kept'::regclass, 'key'::text, 'public.kept__key'::regclass, 'navigator'::text, 'public.kept_descendants(public.kept__key,integer,integer)'::regprocedure, 'navigator'::text, 'public.kept_descendants(text,integer,integer)'::regprocedure, 'navigator'::text, 'public.kept_ancestors(public.kept__key,integer,integer)'::regprocedure, 'navigator'::text, 'public.kept_ancestors(text,integer,integer)'::regprocedure, 'navigator'::text, 'public.kept_siblings(public.kept__key)'::regprocedure, 'navigator'::text, 'public.kept_siblings(text)'::regprocedure);
COMMENT ON FUNCTION public.kept__definition() IS 'part of the hierarchy kept; hierarchy_drop() removes it';
CREATE VIEW public.live__source WITH (security_invoker='true') AS
 SELECT units.tenant,
    units.id,
    units.up
   FROM public.units;
COMMENT ON VIEW public.live__source IS 'part of the hierarchy live; hierarchy_drop() removes it';
CREATE VIEW public.live WITH (security_invoker='true') AS
 SELECT hierarchy.tenant,
    hierarchy.id,
    hierarchy.up,
    hierarchy.hierarchy_rank,
    hierarchy.hierarchy_tree_size,
    hierarchy.hierarchy_parent_rank,
    hierarchy.hierarchy_root_rank,
    hierarchy.hierarchy_level,
    hierarchy.hierarchy_is_cycle,
    hierarchy.hierarchy_is_orphan,
    hierarchy.hierarchy_is_leaf,
    hierarchy.node_id,
    hierarchy.parent_id
   FROM public.hierarchy(concat('public.live__source'::regclass), node_id => 'tenant, id'::text, parent_id => 'tenant, up'::text) hierarchy(tenant text, id integer, up integer, hierarchy_rank bigint, hierarchy_tree_size bigint, hierarchy_parent_rank bigint, hierarchy_root_rank bigint, hierarchy_level integer, hierarchy_is_cycle boolean, hierarchy_is_orphan boolean, hierarchy_is_leaf boolean, node_id text, parent_id text);
CREATE VIEW public.live__key AS
 SELECT NULL::text AS part_1,
    NULL::bigint AS part_2
  WHERE ('public.live__source'::regclass IS NULL);
COMMENT ON VIEW public.live__key IS 'part of the hierarchy live; hierarchy_drop() removes it';
CREATE FUNCTION public.live_ancestors(key public.live__key, distance_from integer DEFAULT NULL::integer, distance_to integer DEFAULT NULL::integer) RETURNS TABLE(tenant text, id integer, up integer, hierarchy_rank bigint, hierarchy_tree_size bigint, hierarchy_parent_rank bigint, hierarchy_root_rank bigint, hierarchy_level integer, hierarchy_is_cycle boolean, hierarchy_is_orphan boolean, hierarchy_is_leaf boolean, node_id text, parent_id text, hierarchy_distance integer, start_rank bigint, start_id text)
    LANGUAGE sql STABLE
    BEGIN ATOMIC
 SELECT hierarchy.tenant,
     hierarchy.id,
     hierarchy.up,
     hierarchy.hierarchy_rank,
     hierarchy.hierarchy_tree_size,
     hierarchy.hierarchy_parent_rank,
     hierarchy.hierarchy_root_rank,
     hierarchy.hierarchy_level,
     hierarchy.hierarchy_is_cycle,
     hierarchy.hierarchy_is_orphan,
     hierarchy.hierarchy_is_leaf,
     hierarchy.node_id,
     hierarchy.parent_id,
     hierarchy.hierarchy_distance,
     hierarchy.start_rank,
     hierarchy.start_id
    FROM public.hierarchy_ancestors(concat('public.live'::regclass),
         CASE
             WHEN (live_ancestors.key IS NOT NULL) THEN 'tenant OPERATOR(pg_catalog.=) $2 AND id OPERATOR(pg_catalog.=) $3'::text
             ELSE 'node_id OPERATOR(pg_catalog.=) $1'::text
         END, live_ancestors.distance_from, live_ancestors.distance_to, params => ROW((live_ancestors.key)::text, (live_ancestors.key).part_1, (live_ancestors.key).part_2)) hierarchy(tenant text, id integer, up integer, hierarchy_rank bigint, hierarchy_tree_size bigint, hierarchy_parent_rank bigint, hierarchy_root_rank bigint, hierarchy_level integer, hierarchy_is_cycle boolean, hierarchy_is_orphan boolean, hierarchy_is_leaf boolean, node_id text, parent_id text, hierarchy_distance integer, start_rank bigint, start_id text);
END;
COMMENT ON FUNCTION public.live_ancestors(key public.live__key, distance_from integer, distance_to integer) IS 'part of the hierarchy live; hierarchy_drop() removes it';
CREATE FUNCTION public.live_ancestors(key text, distance_from integer DEFAULT NULL::integer, distance_to integer DEFAULT NULL::integer) RETURNS TABLE(tenant text, id integer, up integer, hierarchy_rank bigint, hierarchy_tree_size bigint, hierarchy_parent_rank bigint, hierarchy_root_rank bigint, hierarchy_level integer, hierarchy_is_cycle boolean, hierarchy_is_orphan boolean, hierarchy_is_leaf boolean, node_id text, parent_id text, hierarchy_distance integer, start_rank bigint, start_id text)
    LANGUAGE sql STABLE
    BEGIN ATOMIC
 SELECT live_ancestors.tenant,
     live_ancestors.id,
     live_ancestors.up,
     live_ancestors.hierarchy_rank,
     live_ancestors.hierarchy_tree_size,
     live_ancestors.hierarchy_parent_rank,
     live_ancestors.hierarchy_root_rank,
     live_ancestors.hierarchy_level,
     live_ancestors.hierarchy_is_cycle,
     live_ancestors.hierarchy_is_orphan,
     live_ancestors.hierarchy_is_leaf,
     live_ancestors.node_id,
     live_ancestors.parent_id,
     live_ancestors.hierarchy_distance,
     live_ancestors.start_rank,
     live_ancestors.start_id
    FROM public.live_ancestors((live_ancestors.key)::public.live__key, live_ancestors.distance_from, live_ancestors.distance_to) live_ancestors(tenant, id, up, hierarchy_rank, hierarchy_tree_size, hierarchy_parent_rank, hierarchy_root_rank, hierarchy_level, hierarchy_is_cycle, hierarchy_is_orphan, hierarchy_is_leaf, node_id, parent_id, hierarchy_distance, start_rank, start_id);
END;
COMMENT ON FUNCTION public.live_ancestors(key text, distance_from integer, distance_to integer) IS 'part of the hierarchy live; hierarchy_drop() removes it';
CREATE FUNCTION public.live_descendants(key public.live__key, distance_from integer DEFAULT NULL::integer, distance_to integer DEFAULT NULL::integer) RETURNS TABLE(tenant text, id integer, up integer, hierarchy_rank bigint, hierarchy_tree_size bigint, hierarchy_parent_rank bigint, hierarchy_root_rank bigint, hierarchy_level integer, hierarchy_is_cycle boolean, hierarchy_is_orphan boolean, hierarchy_is_leaf boolean, node_id text, parent_id text, hierarchy_distance integer, start_rank bigint, start_id text)
    LANGUAGE sql STABLE
    BEGIN ATOMIC
 SELECT hierarchy.tenant,
     hierarchy.id,
     hierarchy.up,
     hierarchy.hierarchy_rank,
     hierarchy.hierarchy_tree_size,
     hierarchy.hierarchy_parent_rank,
     hierarchy.hierarchy_root_rank,
     hierarchy.hierarchy_level,
     hierarchy.hierarchy_is_cycle,
     hierarchy.hierarchy_is_orphan,
     hierarchy.hierarchy_is_leaf,
     hierarchy.node_id,
     hierarchy.parent_id,
     hierarchy.hierarchy_distance,
     hierarchy.start_rank,
     hierarchy.start_id
    FROM public.hierarchy_descendants(concat('public.live'::regclass),
         CASE
             WHEN (live_descendants.key IS NOT NULL) THEN 'tenant OPERATOR(pg_catalog.=) $2 AND id OPERATOR(pg_catalog.=) $3'::text
             ELSE 'node_id OPERATOR(pg_catalog.=) $1'::text
         END, live_descendants.distance_from, live_descendants.distance_to, params => ROW((live_descendants.key)::text, (live_descendants.key).part_1, (live_descendants.key).part_2)) hierarchy(tenant text, id integer, up integer, hierarchy_rank bigint, hierarchy_tree_size bigint, hierarchy_parent_rank bigint, hierarchy_root_rank bigint, hierarchy_level integer, hierarchy_is_cycle boolean, hierarchy_is_orphan boolean, hierarchy_is_leaf boolean, node_id text, parent_id text, hierarchy_distance integer, start_rank bigint, start_id text);
END;
COMMENT ON FUNCTION public.live_descendants(key public.live__key, distance_from integer, distance_to integer) IS 'part of the hierarchy live; hierarchy_drop() removes it';
CREATE FUNCTION public.live_descendants(key text, distance_from integer DEFAULT NULL::integer, distance_to integer DEFAULT NULL::integer) RETURNS TABLE(tenant text, id integer, up integer, hierarchy_rank bigint, hierarchy_tree_size bigint, hierarchy_parent_rank bigint, hierarchy_root_rank bigint, hierarchy_level integer, hierarchy_is_cycle boolean, hierarchy_is_orphan boolean, hierarchy_is_leaf boolean, node_id text, parent_id text, hierarchy_distance integer, start_rank bigint, start_id text)
    LANGUAGE sql STABLE
    BEGIN ATOMIC
 SELECT live_descendants.tenant,
     live_descendants.id,
     live_descendants.up,
     live_descendants.hierarchy_rank,
     live_descendants.hierarchy_tree_size,
     live_descendants.hierarchy_parent_rank,
     live_descendants.hierarchy_root_rank,
     live_descendants.hierarchy_level,
     live_descendants.hierarchy_is_cycle,
     live_descendants.hierarchy_is_orphan,
     live_descendants.hierarchy_is_leaf,
     live_descendants.node_id,
     live_descendants.parent_id,
     live_descendants.hierarchy_distance,
     live_descendants.start_rank,
     live_descendants.start_id
    FROM public.live_descendants((live_descendants.key)::public.live__key, live_descendants.distance_from, live_descendants.distance_to) live_descendants(tenant, id, up, hierarchy_rank, hierarchy_tree_size, hierarchy_parent_rank, hierarchy_root_rank, hierarchy_level, hierarchy_is_cycle, hierarchy_is_orphan, hierarchy_is_leaf, node_id, parent_id, hierarchy_distance, start_rank, start_id);
END;
COMMENT ON FUNCTION public.live_descendants(key text, distance_from integer, distance_to integer) IS 'part of the hierarchy live; hierarchy_drop() removes it';
CREATE FUNCTION public.live_siblings(key public.live__key) RETURNS TABLE(tenant text, id integer, up integer, hierarchy_rank bigint, hierarchy_tree_size bigint, hierarchy_parent_rank bigint, hierarchy_root_rank bigint, hierarchy_level integer, hierarchy_is_cycle boolean, hierarchy_is_orphan boolean, hierarchy_is_leaf boolean, node_id text, parent_id text, hierarchy_sibling_distance integer, start_rank bigint, start_id text)
    LANGUAGE sql STABLE
    BEGIN ATOMIC
 SELECT hierarchy.tenant,
     hierarchy.id,
     hierarchy.up,
     hierarchy.hierarchy_rank,
     hierarchy.hierarchy_tree_size,
     hierarchy.hierarchy_parent_rank,
     hierarchy.hierarchy_root_rank,
     hierarchy.hierarchy_level,
     hierarchy.hierarchy_is_cycle,
     hierarchy.hierarchy_is_orphan,
     hierarchy.hierarchy_is_leaf,
     hierarchy.node_id,
     hierarchy.parent_id,
     hierarchy.hierarchy_sibling_distance,
     hierarchy.start_rank,
     hierarchy.start_id
    FROM public.hierarchy_siblings(concat('public.live'::regclass),
         CASE
             WHEN (live_siblings.key IS NOT NULL) THEN 'tenant OPERATOR(pg_catalog.=) $2 AND id OPERATOR(pg_catalog.=) $3'::text
             ELSE 'node_id OPERATOR(pg_catalog.=) $1'::text
         END, params => ROW((live_siblings.key)::text, (live_siblings.key).part_1, (live_siblings.key).part_2)) hierarchy(tenant text, id integer, up integer, hierarchy_rank bigint, hierarchy_tree_size bigint, hierarchy_parent_rank bigint, hierarchy_root_rank bigint, hierarchy_level integer, hierarchy_is_cycle boolean, hierarchy_is_orphan boolean, hierarchy_is_leaf boolean, node_id text, parent_id text, hierarchy_sibling_distance integer, start_rank bigint, start_id text);
END;
COMMENT ON FUNCTION public.live_siblings(key public.live__key) IS 'part of the hierarchy live; hierarchy_drop() removes it';
CREATE FUNCTION public.live_siblings(key text) RETURNS TABLE(tenant text, id integer, up integer, hierarchy_rank bigint, hierarchy_tree_size bigint, hierarchy_parent_rank bigint, hierarchy_root_rank bigint, hierarchy_level integer, hierarchy_is_cycle boolean, hierarchy_is_orphan boolean, hierarchy_is_leaf boolean, node_id text, parent_id text, hierarchy_sibling_distance integer, start_rank bigint, start_id text)
    LANGUAGE sql STABLE
    BEGIN ATOMIC
 SELECT live_siblings.tenant,
     live_siblings.id,
     live_siblings.up,
     live_siblings.hierarchy_rank,
     live_siblings.hierarchy_tree_size,
     live_siblings.hierarchy_parent_rank,
     live_siblings.hierarchy_root_rank,
     live_siblings.hierarchy_level,
     live_siblings.hierarchy_is_cycle,
     live_siblings.hierarchy_is_orphan,
     live_siblings.hierarchy_is_leaf,
     live_siblings.node_id,
     live_siblings.parent_id,
     live_siblings.hierarchy_sibling_distance,
     live_siblings.start_rank,
     live_siblings.start_id
    FROM public.live_siblings((live_siblings.key)::public.live__key) live_siblings(tenant, id, up, hierarchy_rank, hierarchy_tree_size, hierarchy_parent_rank, hierarchy_root_rank, hierarchy_level, hierarchy_is_cycle, hierarchy_is_orphan, hierarchy_is_leaf, node_id, parent_id, hierarchy_sibling_distance, start_rank, start_id);
END;
COMMENT ON FUNCTION public.live_siblings(key text) IS 'part of the hierarchy live; hierarchy_drop() removes it';
CREATE FUNCTION public.live__definition() RETURNS boolean
    LANGUAGE sql STABLE
    RETURN public.hierarchy_definition(false, 'source'::text, 'public.live__source'::regclass, 'main'::text, 'public.live'::regclass, 'key'::text, 'public.live__key'::regclass, 'navigator'::text, 'public.live_descendants(public.live__key,integer,integer)'::regprocedure, 'navigator'::text, 'public.live_descendants(text,integer,integer)'::regprocedure, 'navigator'::text, 'public.live_ancestors(public.live__key,integer,integer)'::regprocedure, 'navigator'::text, 'public.live_ancestors(text,integer,integer)'::regprocedure, 'navigator'::text, 'public.live_siblings(public.live__key)'::regprocedure, 'navigator'::text, 'public.live_siblings(text)'::regprocedure);
COMMENT ON FUNCTION public.live__definition() IS 'part of the hierarchy live; hierarchy_drop() removes it';
CREATE TABLE public.uses (
    assembly text,
    part text
);
CREATE VIEW public.parts__source WITH (security_invoker='true') AS
 SELECT uses.assembly,
    uses.part
   FROM public.uses;
COMMENT ON VIEW public.parts__source IS 'part of the hierarchy parts; hierarchy_drop() removes it';
CREATE VIEW public.parts WITH (security_invoker='true') AS
 SELECT hierarchy.assembly,
    hierarchy.part,
    hierarchy.hierarchy_rank,
    hierarchy.hierarchy_tree_size,
    hierarchy.hierarchy_parent_rank,
    hierarchy.hierarchy_root_rank,
    hierarchy.hierarchy_level,
    hierarchy.hierarchy_is_cycle,
    hierarchy.hierarchy_is_orphan,
    hierarchy.hierarchy_is_leaf,
    hierarchy.node_id,
    hierarchy.parent_id
   FROM public.hierarchy(concat('public.parts__source'::regclass), node_id => 'part'::text, parent_id => 'assembly'::text, edge_list => true) hierarchy(assembly text, part text, hierarchy_rank bigint, hierarchy_tree_size bigint, hierarchy_parent_rank bigint, hierarchy_root_rank bigint, hierarchy_level integer, hierarchy_is_cycle boolean, hierarchy_is_orphan boolean, hierarchy_is_leaf boolean, node_id text, parent_id text);
CREATE FUNCTION public.parts_ancestors(key text, distance_from integer DEFAULT NULL::integer, distance_to integer DEFAULT NULL::integer) RETURNS TABLE(assembly text, part text, hierarchy_rank bigint, hierarchy_tree_size bigint, hierarchy_parent_rank bigint, hierarchy_root_rank bigint, hierarchy_level integer, hierarchy_is_cycle boolean, hierarchy_is_orphan boolean, hierarchy_is_leaf boolean, node_id text, parent_id text, hierarchy_distance integer, start_rank bigint, start_id text)
    LANGUAGE sql STABLE
    BEGIN ATOMIC
 SELECT hierarchy.assembly,
     hierarchy.part,
     hierarchy.hierarchy_rank,
     hierarchy.hierarchy_tree_size,
     hierarchy.hierarchy_parent_rank,
     hierarchy.hierarchy_root_rank,
     hierarchy.hierarchy_level,
     hierarchy.hierarchy_is_cycle,
     hierarchy.hierarchy_is_orphan,
     hierarchy.hierarchy_is_leaf,
     hierarchy.node_id,
     hierarchy.parent_id,
     hierarchy.hierarchy_distance,
     hierarchy.start_rank,
     hierarchy.start_id
    FROM public.hierarchy_ancestors(concat('public.parts'::regclass), 'node_id OPERATOR(pg_catalog.=) $1'::text, parts_ancestors.distance_from, parts_ancestors.distance_to, params => ROW(parts_ancestors.key)) hierarchy(assembly text, part text, hierarchy_rank bigint, hierarchy_tree_size bigint, hierarchy_parent_rank bigint, hierarchy_root_rank bigint, hierarchy_level integer, hierarchy_is_cycle boolean, hierarchy_is_orphan boolean, hierarchy_is_leaf boolean, node_id text, parent_id text, hierarchy_distance integer, start_rank bigint, start_id text);
END;
COMMENT ON FUNCTION public.parts_ancestors(key text, distance_from integer, distance_to integer) IS 'part of the hierarchy parts; hierarchy_drop() removes it';
CREATE FUNCTION public.parts_descendants(key text, distance_from integer DEFAULT NULL::integer, distance_to integer DEFAULT NULL::integer) RETURNS TABLE(assembly text, part text, hierarchy_rank bigint, hierarchy_tree_size bigint, hierarchy_parent_rank bigint, hierarchy_root_rank bigint, hierarchy_level integer, hierarchy_is_cycle boolean, hierarchy_is_orphan boolean, hierarchy_is_leaf boolean, node_id text, parent_id text, hierarchy_distance integer, start_rank bigint, start_id text)
    LANGUAGE sql STABLE
    BEGIN ATOMIC
 SELECT hierarchy.assembly,
     hierarchy.part,
     hierarchy.hierarchy_rank,
     hierarchy.hierarchy_tree_size,
     hierarchy.hierarchy_parent_rank,
     hierarchy.hierarchy_root_rank,
     hierarchy.hierarchy_level,
     hierarchy.hierarchy_is_cycle,
     hierarchy.hierarchy_is_orphan,
     hierarchy.hierarchy_is_leaf,
     hierarchy.node_id,
     hierarchy.parent_id,
     hierarchy.hierarchy_distance,
     hierarchy.start_rank,
     hierarchy.start_id
    FROM public.hierarchy_descendants(concat('public.parts'::regclass), 'node_id OPERATOR(pg_catalog.=) $1'::text, parts_descendants.distance_from, parts_descendants.distance_to, params => ROW(parts_descendants.key)) hierarchy(assembly text, part text, hierarchy_rank bigint, hierarchy_tree_size bigint, hierarchy_parent_rank bigint, hierarchy_root_rank bigint, hierarchy_level integer, hierarchy_is_cycle boolean, hierarchy_is_orphan boolean, hierarchy_is_leaf boolean, node_id text, parent_id text, hierarchy_distance integer, start_rank bigint, start_id text);
END;
COMMENT ON FUNCTION public.parts_descendants(key text, distance_from integer, distance_to integer) IS 'part of the hierarchy parts; hierarchy_drop() removes it';
CREATE FUNCTION public.parts_siblings(key text) RETURNS TABLE(assembly text, part text, hierarchy_rank bigint, hierarchy_tree_size bigint, hierarchy_parent_rank bigint, hierarchy_root_rank bigint, hierarchy_level integer, hierarchy_is_cycle boolean, hierarchy_is_orphan boolean, hierarchy_is_leaf boolean, node_id text, parent_id text, hierarchy_sibling_distance integer, start_rank bigint, start_id text)
    LANGUAGE sql STABLE
    BEGIN ATOMIC
 SELECT hierarchy.assembly,
     hierarchy.part,
     hierarchy.hierarchy_rank,
     hierarchy.hierarchy_tree_size,
     hierarchy.hierarchy_parent_rank,
     hierarchy.hierarchy_root_rank,
     hierarchy.hierarchy_level,
     hierarchy.hierarchy_is_cycle,
     hierarchy.hierarchy_is_orphan,
     hierarchy.hierarchy_is_leaf,
     hierarchy.node_id,
     hierarchy.parent_id,
     hierarchy.hierarchy_sibling_distance,
     hierarchy.start_rank,
     hierarchy.start_id
    FROM public.hierarchy_siblings(concat('public.parts'::regclass), 'node_id OPERATOR(pg_catalog.=) $1'::text, params => ROW(parts_siblings.key)) hierarchy(assembly text, part text, hierarchy_rank bigint, hierarchy_tree_size bigint, hierarchy_parent_rank bigint, hierarchy_root_rank bigint, hierarchy_level integer, hierarchy_is_cycle boolean, hierarchy_is_orphan boolean, hierarchy_is_leaf boolean, node_id text, parent_id text, hierarchy_sibling_distance integer, start_rank bigint, start_id text);
END;
COMMENT ON FUNCTION public.parts_siblings(key text) IS 'part of the hierarchy parts; hierarchy_drop() removes it';
CREATE FUNCTION public.parts__definition() RETURNS boolean
    LANGUAGE sql STABLE
    RETURN public.hierarchy_definition(false, 'source'::text, 'public.parts__source'::regclass, 'main'::text, 'public.parts'::regclass, 'navigator'::text, 'public.parts_descendants(text,integer,integer)'::regprocedure, 'navigator'::text, 'public.parts_ancestors(text,integer,integer)'::regprocedure, 'navigator'::text, 'public.parts_siblings(text)'::regprocedure);
COMMENT ON FUNCTION public.parts__definition() IS 'part of the hierarchy parts; hierarchy_drop() removes it';
ALTER TABLE ONLY public.accounts__anchor ATTACH PARTITION public.accounts__rows DEFAULT;
ALTER TABLE ONLY public.kept__anchor ATTACH PARTITION public.kept__rows DEFAULT;
COPY public.accounts__rows (name, hierarchy_rank, hierarchy_tree_size, hierarchy_parent_rank, hierarchy_root_rank, hierarchy_level, hierarchy_is_cycle, hierarchy_is_orphan, hierarchy_is_leaf, node_id, parent_id) FROM stdin;
\N	1	3	0	1	1	f	f	f	assets	\N
\N	2	2	1	1	2	f	f	f	bank	assets
assets/bank/giro	3	1	2	1	3	f	f	t	giro	bank
\.
COPY public.balances (name) FROM stdin;
assets/bank/giro
\.
COPY public.kept__rows (tenant, id, up, hierarchy_rank, hierarchy_tree_size, hierarchy_parent_rank, hierarchy_root_rank, hierarchy_level, hierarchy_is_cycle, hierarchy_is_orphan, hierarchy_is_leaf, node_id, parent_id) FROM stdin;
south	1	\N	1	2	0	1	1	f	f	f	(south,1)	(south,)
south	2	1	2	1	1	1	2	f	f	t	(south,2)	(south,1)
\.
COPY public.units (tenant, id, up) FROM stdin;
south	1	\N
south	2	1
\.
COPY public.uses (assembly, part) FROM stdin;
bike	wheel
wheel	spoke
\.
ALTER TABLE ONLY public.accounts__rows
    ADD CONSTRAINT accounts__rows_pkey PRIMARY KEY (hierarchy_rank);
ALTER TABLE ONLY public.kept__rows
    ADD CONSTRAINT kept__rows_pkey PRIMARY KEY (hierarchy_rank);
ALTER TABLE ONLY public.units
    ADD CONSTRAINT units_pkey PRIMARY KEY (tenant, id);
CREATE INDEX accounts__rows_node_id_idx ON public.accounts__rows USING btree (node_id);
CREATE INDEX kept__rows_node_id_idx ON public.kept__rows USING btree (node_id);
CREATE INDEX kept__rows_parts ON public.kept__rows USING btree (tenant, id);
CREATE TRIGGER no_cycles AFTER INSERT OR UPDATE ON public.units FOR EACH ROW EXECUTE FUNCTION public.hierarchy_no_cycles();
ALTER TABLE ONLY public.units
    ADD CONSTRAINT units_tenant_up_fkey FOREIGN KEY (tenant, up) REFERENCES public.units(tenant, id);
REVOKE ALL ON FUNCTION public.cut(edges integer) FROM PUBLIC;
GRANT SELECT ON TABLE public.live__source TO PUBLIC;
GRANT SELECT ON TABLE public.parts__source TO PUBLIC;
