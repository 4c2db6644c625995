-- A hierarchy of each kind, as release 0.1.0 stores it: pg_dump's output with fewer line breaks.
CREATE EXTENSION IF NOT EXISTS hierarchy WITH SCHEMA public;
COMMENT ON EXTENSION hierarchy IS 'generate, navigate and aggregate parent-child hierarchies';
CREATE TABLE public.tree (id integer, parent integer, name text COLLATE pg_catalog."C");
CREATE FUNCTION public.cut__source(edges integer) RETURNS TABLE(id integer, parent integer, name text)
    LANGUAGE sql STABLE
    BEGIN ATOMIC
 SELECT tree.id, tree.parent, tree.name
    FROM public.tree;
END;
COMMENT ON FUNCTION public.cut__source(edges integer) IS 'part of the hierarchy cut; hierarchy_drop() removes it';
CREATE FUNCTION public.cut__live(edges integer) RETURNS TABLE(id integer, parent integer, name text, hierarchy_rank bigint, hierarchy_tree_size bigint, hierarchy_parent_rank bigint, hierarchy_root_rank bigint, hierarchy_level integer, hierarchy_is_cycle boolean, hierarchy_is_orphan boolean, hierarchy_is_leaf boolean, node_id integer, parent_id integer)
    LANGUAGE sql STABLE
    BEGIN ATOMIC
 SELECT hierarchy.id, hierarchy.parent, hierarchy.name, hierarchy.hierarchy_rank, hierarchy.hierarchy_tree_size, hierarchy.hierarchy_parent_rank, hierarchy.hierarchy_root_rank, hierarchy.hierarchy_level, hierarchy.hierarchy_is_cycle, hierarchy.hierarchy_is_orphan, hierarchy.hierarchy_is_leaf, hierarchy.node_id, hierarchy.parent_id
    FROM public.hierarchy(concat('SELECT id, parent, name COLLATE '::text, '"C"'::regcollation, ' AS name FROM '::text, ('public.cut__source(integer)'::regprocedure)::regproc, '($1)'::text), node_id => 'id'::text, parent_id => 'parent'::text, depth => cut__live.edges, params => ROW(cut__live.edges)) hierarchy(id integer, parent integer, name text COLLATE "C", hierarchy_rank bigint, hierarchy_tree_size bigint, hierarchy_parent_rank bigint, hierarchy_root_rank bigint, hierarchy_level integer, hierarchy_is_cycle boolean, hierarchy_is_orphan boolean, hierarchy_is_leaf boolean, node_id integer, parent_id integer);
END;
COMMENT ON FUNCTION public.cut__live(edges integer) IS 'part of the hierarchy cut; hierarchy_drop() removes it';
CREATE FUNCTION public.cut(edges integer) RETURNS TABLE(id integer, parent integer, name text, hierarchy_rank bigint, hierarchy_tree_size bigint, hierarchy_parent_rank bigint, hierarchy_root_rank bigint, hierarchy_level integer, hierarchy_is_cycle boolean, hierarchy_is_orphan boolean, hierarchy_is_leaf boolean, node_id integer, parent_id integer)
    LANGUAGE sql STABLE
    BEGIN ATOMIC
 SELECT hierarchy.id, hierarchy.parent, hierarchy.name, hierarchy.hierarchy_rank, hierarchy.hierarchy_tree_size, hierarchy.hierarchy_parent_rank, hierarchy.hierarchy_root_rank, hierarchy.hierarchy_level, hierarchy.hierarchy_is_cycle, hierarchy.hierarchy_is_orphan, hierarchy.hierarchy_is_leaf, hierarchy.node_id, hierarchy.parent_id
    FROM public.hierarchy_privileged('public.cut__live(integer)'::regprocedure, ROW(cut.edges)) hierarchy(id integer, parent integer, name text COLLATE "C", hierarchy_rank bigint, hierarchy_tree_size bigint, hierarchy_parent_rank bigint, hierarchy_root_rank bigint, hierarchy_level integer, hierarchy_is_cycle boolean, hierarchy_is_orphan boolean, hierarchy_is_leaf boolean, node_id integer, parent_id integer);
END;
CREATE FUNCTION public.cut_ancestors(edges integer, key integer, distance_from integer DEFAULT NULL::integer, distance_to integer DEFAULT NULL::integer) RETURNS TABLE(id integer, parent integer, name text, hierarchy_rank bigint, hierarchy_tree_size bigint, hierarchy_parent_rank bigint, hierarchy_root_rank bigint, hierarchy_level integer, hierarchy_is_cycle boolean, hierarchy_is_orphan boolean, hierarchy_is_leaf boolean, node_id integer, parent_id integer, hierarchy_distance integer, start_rank bigint, start_id integer)
    LANGUAGE sql STABLE
    BEGIN ATOMIC
 SELECT hierarchy.id, hierarchy.parent, hierarchy.name, hierarchy.hierarchy_rank, hierarchy.hierarchy_tree_size, hierarchy.hierarchy_parent_rank, hierarchy.hierarchy_root_rank, hierarchy.hierarchy_level, hierarchy.hierarchy_is_cycle, hierarchy.hierarchy_is_orphan, hierarchy.hierarchy_is_leaf, hierarchy.node_id, hierarchy.parent_id, hierarchy.hierarchy_distance, hierarchy.start_rank, hierarchy.start_id
    FROM public.hierarchy_ancestors(concat(('public.cut(integer)'::regprocedure)::regproc, '($1)'::text), 'node_id OPERATOR(pg_catalog.=) $2'::text, cut_ancestors.distance_from, cut_ancestors.distance_to, params => ROW(cut_ancestors.edges, cut_ancestors.key)) hierarchy(id integer, parent integer, name text, hierarchy_rank bigint, hierarchy_tree_size bigint, hierarchy_parent_rank bigint, hierarchy_root_rank bigint, hierarchy_level integer, hierarchy_is_cycle boolean, hierarchy_is_orphan boolean, hierarchy_is_leaf boolean, node_id integer, parent_id integer, hierarchy_distance integer, start_rank bigint, start_id integer);
END;
COMMENT ON FUNCTION public.cut_ancestors(edges integer, key integer, distance_from integer, distance_to integer) IS 'part of the hierarchy cut; hierarchy_drop() removes it';
CREATE FUNCTION public.cut_descendants(edges integer, key integer, distance_from integer DEFAULT NULL::integer, distance_to integer DEFAULT NULL::integer) RETURNS TABLE(id integer, parent integer, name text, hierarchy_rank bigint, hierarchy_tree_size bigint, hierarchy_parent_rank bigint, hierarchy_root_rank bigint, hierarchy_level integer, hierarchy_is_cycle boolean, hierarchy_is_orphan boolean, hierarchy_is_leaf boolean, node_id integer, parent_id integer, hierarchy_distance integer, start_rank bigint, start_id integer)
    LANGUAGE sql STABLE
    BEGIN ATOMIC
 SELECT hierarchy.id, hierarchy.parent, hierarchy.name, hierarchy.hierarchy_rank, hierarchy.hierarchy_tree_size, hierarchy.hierarchy_parent_rank, hierarchy.hierarchy_root_rank, hierarchy.hierarchy_level, hierarchy.hierarchy_is_cycle, hierarchy.hierarchy_is_orphan, hierarchy.hierarchy_is_leaf, hierarchy.node_id, hierarchy.parent_id, hierarchy.hierarchy_distance, hierarchy.start_rank, hierarchy.start_id
    FROM public.hierarchy_descendants(concat(('public.cut(integer)'::regprocedure)::regproc, '($1)'::text), 'node_id OPERATOR(pg_catalog.=) $2'::text, cut_descendants.distance_from, cut_descendants.distance_to, params => ROW(cut_descendants.edges, cut_descendants.key)) hierarchy(id integer, parent integer, name text, hierarchy_rank bigint, hierarchy_tree_size bigint, hierarchy_parent_rank bigint, hierarchy_root_rank bigint, hierarchy_level integer, hierarchy_is_cycle boolean, hierarchy_is_orphan boolean, hierarchy_is_leaf boolean, node_id integer, parent_id integer, hierarchy_distance integer, start_rank bigint, start_id integer);
END;
COMMENT ON FUNCTION public.cut_descendants(edges integer, key integer, distance_from integer, distance_to integer) IS 'part of the hierarchy cut; hierarchy_drop() removes it';
CREATE FUNCTION public.cut_siblings(edges integer, key integer) RETURNS TABLE(id integer, parent integer, name text, hierarchy_rank bigint, hierarchy_tree_size bigint, hierarchy_parent_rank bigint, hierarchy_root_rank bigint, hierarchy_level integer, hierarchy_is_cycle boolean, hierarchy_is_orphan boolean, hierarchy_is_leaf boolean, node_id integer, parent_id integer, hierarchy_sibling_distance integer, start_rank bigint, start_id integer)
    LANGUAGE sql STABLE
    BEGIN ATOMIC
 SELECT hierarchy.id, hierarchy.parent, hierarchy.name, hierarchy.hierarchy_rank, hierarchy.hierarchy_tree_size, hierarchy.hierarchy_parent_rank, hierarchy.hierarchy_root_rank, hierarchy.hierarchy_level, hierarchy.hierarchy_is_cycle, hierarchy.hierarchy_is_orphan, hierarchy.hierarchy_is_leaf, hierarchy.node_id, hierarchy.parent_id, hierarchy.hierarchy_sibling_distance, hierarchy.start_rank, hierarchy.start_id
    FROM public.hierarchy_siblings(concat(('public.cut(integer)'::regprocedure)::regproc, '($1)'::text), 'node_id OPERATOR(pg_catalog.=) $2'::text, params => ROW(cut_siblings.edges, cut_siblings.key)) hierarchy(id integer, parent integer, name text, hierarchy_rank bigint, hierarchy_tree_size bigint, hierarchy_parent_rank bigint, hierarchy_root_rank bigint, hierarchy_level integer, hierarchy_is_cycle boolean, hierarchy_is_orphan boolean, hierarchy_is_leaf boolean, node_id integer, parent_id integer, hierarchy_sibling_distance integer, start_rank bigint, start_id integer);
END;
COMMENT ON FUNCTION public.cut_siblings(edges integer, key integer) IS 'part of the hierarchy cut; hierarchy_drop() removes it';
CREATE FUNCTION public.cut__definition() RETURNS boolean
    LANGUAGE sql STABLE
    RETURN public.hierarchy_definition(true, 'source'::text, 'public.cut__source(integer)'::regprocedure, 'live'::text, 'public.cut__live(integer)'::regprocedure, 'main'::text, 'public.cut(integer)'::regprocedure, 'navigator'::text, 'public.cut_descendants(integer,integer,integer,integer)'::regprocedure, 'navigator'::text, 'public.cut_ancestors(integer,integer,integer,integer)'::regprocedure, 'navigator'::text, 'public.cut_siblings(integer,integer)'::regprocedure);
COMMENT ON FUNCTION public.cut__definition() IS 'part of the hierarchy cut; hierarchy_drop() removes it';
CREATE VIEW public.live__source WITH (security_invoker='true') AS
 SELECT tree.id, tree.parent, tree.name, (tree.id = 1) AS hierarchy_expression_1
   FROM public.tree;
COMMENT ON VIEW public.live__source IS 'part of the hierarchy live; hierarchy_drop() removes it';
CREATE VIEW public.live WITH (security_invoker='true') AS
 SELECT hierarchy.id, hierarchy.parent, hierarchy.name, hierarchy.hierarchy_rank, hierarchy.hierarchy_tree_size, hierarchy.hierarchy_parent_rank, hierarchy.hierarchy_root_rank, hierarchy.hierarchy_level, hierarchy.hierarchy_is_cycle, hierarchy.hierarchy_is_orphan, hierarchy.hierarchy_is_leaf, hierarchy.node_id, hierarchy.parent_id
   FROM public.hierarchy(concat('public.live__source'::regclass), node_id => 'id'::text, parent_id => 'parent'::text, start_where => 'hierarchy_expression_1'::text, siblings_order_by => 'name DESC'::text) hierarchy(id integer, parent integer, name text COLLATE "C", hierarchy_rank bigint, hierarchy_tree_size bigint, hierarchy_parent_rank bigint, hierarchy_root_rank bigint, hierarchy_level integer, hierarchy_is_cycle boolean, hierarchy_is_orphan boolean, hierarchy_is_leaf boolean, node_id integer, parent_id integer);
CREATE FUNCTION public.live_ancestors(key integer, distance_from integer DEFAULT NULL::integer, distance_to integer DEFAULT NULL::integer) RETURNS TABLE(id integer, parent integer, name text, hierarchy_rank bigint, hierarchy_tree_size bigint, hierarchy_parent_rank bigint, hierarchy_root_rank bigint, hierarchy_level integer, hierarchy_is_cycle boolean, hierarchy_is_orphan boolean, hierarchy_is_leaf boolean, node_id integer, parent_id integer, hierarchy_distance integer, start_rank bigint, start_id integer)
    LANGUAGE sql STABLE
    BEGIN ATOMIC
 SELECT hierarchy.id, hierarchy.parent, hierarchy.name, hierarchy.hierarchy_rank, hierarchy.hierarchy_tree_size, hierarchy.hierarchy_parent_rank, hierarchy.hierarchy_root_rank, hierarchy.hierarchy_level, hierarchy.hierarchy_is_cycle, hierarchy.hierarchy_is_orphan, hierarchy.hierarchy_is_leaf, hierarchy.node_id, hierarchy.parent_id, hierarchy.hierarchy_distance, hierarchy.start_rank, hierarchy.start_id
    FROM public.hierarchy_ancestors(concat('public.live'::regclass), 'node_id OPERATOR(pg_catalog.=) $1'::text, live_ancestors.distance_from, live_ancestors.distance_to, params => ROW(live_ancestors.key)) hierarchy(id integer, parent integer, name text COLLATE "C", hierarchy_rank bigint, hierarchy_tree_size bigint, hierarchy_parent_rank bigint, hierarchy_root_rank bigint, hierarchy_level integer, hierarchy_is_cycle boolean, hierarchy_is_orphan boolean, hierarchy_is_leaf boolean, node_id integer, parent_id integer, hierarchy_distance integer, start_rank bigint, start_id integer);
END;
COMMENT ON FUNCTION public.live_ancestors(key integer, distance_from integer, distance_to integer) IS 'part of the hierarchy live; hierarchy_drop() removes it';
CREATE FUNCTION public.live_descendants(key integer, distance_from integer DEFAULT NULL::integer, distance_to integer DEFAULT NULL::integer) RETURNS TABLE(id integer, parent integer, name text, hierarchy_rank bigint, hierarchy_tree_size bigint, hierarchy_parent_rank bigint, hierarchy_root_rank bigint, hierarchy_level integer, hierarchy_is_cycle boolean, hierarchy_is_orphan boolean, hierarchy_is_leaf boolean, node_id integer, parent_id integer, hierarchy_distance integer, start_rank bigint, start_id integer)
    LANGUAGE sql STABLE
    BEGIN ATOMIC
 SELECT hierarchy.id, hierarchy.parent, hierarchy.name, hierarchy.hierarchy_rank, hierarchy.hierarchy_tree_size, hierarchy.hierarchy_parent_rank, hierarchy.hierarchy_root_rank, hierarchy.hierarchy_level, hierarchy.hierarchy_is_cycle, hierarchy.hierarchy_is_orphan, hierarchy.hierarchy_is_leaf, hierarchy.node_id, hierarchy.parent_id, hierarchy.hierarchy_distance, hierarchy.start_rank, hierarchy.start_id
    FROM public.hierarchy_descendants(concat('public.live'::regclass), 'node_id OPERATOR(pg_catalog.=) $1'::text, live_descendants.distance_from, live_descendants.distance_to, params => ROW(live_descendants.key)) hierarchy(id integer, parent integer, name text COLLATE "C", hierarchy_rank bigint, hierarchy_tree_size bigint, hierarchy_parent_rank bigint, hierarchy_root_rank bigint, hierarchy_level integer, hierarchy_is_cycle boolean, hierarchy_is_orphan boolean, hierarchy_is_leaf boolean, node_id integer, parent_id integer, hierarchy_distance integer, start_rank bigint, start_id integer);
END;
COMMENT ON FUNCTION public.live_descendants(key integer, distance_from integer, distance_to integer) IS 'part of the hierarchy live; hierarchy_drop() removes it';
CREATE FUNCTION public.live_siblings(key integer) RETURNS TABLE(id integer, parent integer, name text, hierarchy_rank bigint, hierarchy_tree_size bigint, hierarchy_parent_rank bigint, hierarchy_root_rank bigint, hierarchy_level integer, hierarchy_is_cycle boolean, hierarchy_is_orphan boolean, hierarchy_is_leaf boolean, node_id integer, parent_id integer, hierarchy_sibling_distance integer, start_rank bigint, start_id integer)
    LANGUAGE sql STABLE
    BEGIN ATOMIC
 SELECT hierarchy.id, hierarchy.parent, hierarchy.name, hierarchy.hierarchy_rank, hierarchy.hierarchy_tree_size, hierarchy.hierarchy_parent_rank, hierarchy.hierarchy_root_rank, hierarchy.hierarchy_level, hierarchy.hierarchy_is_cycle, hierarchy.hierarchy_is_orphan, hierarchy.hierarchy_is_leaf, hierarchy.node_id, hierarchy.parent_id, hierarchy.hierarchy_sibling_distance, hierarchy.start_rank, hierarchy.start_id
    FROM public.hierarchy_siblings(concat('public.live'::regclass), 'node_id OPERATOR(pg_catalog.=) $1'::text, params => ROW(live_siblings.key)) hierarchy(id integer, parent integer, name text COLLATE "C", hierarchy_rank bigint, hierarchy_tree_size bigint, hierarchy_parent_rank bigint, hierarchy_root_rank bigint, hierarchy_level integer, hierarchy_is_cycle boolean, hierarchy_is_orphan boolean, hierarchy_is_leaf boolean, node_id integer, parent_id integer, hierarchy_sibling_distance integer, start_rank bigint, start_id integer);
END;
COMMENT ON FUNCTION public.live_siblings(key integer) IS 'part of the hierarchy live; hierarchy_drop() removes it';
CREATE FUNCTION public.live__definition() RETURNS boolean
    LANGUAGE sql STABLE
    RETURN public.hierarchy_definition(false, 'source'::text, 'public.live__source'::regclass, 'main'::text, 'public.live'::regclass, 'navigator'::text, 'public.live_descendants(integer,integer,integer)'::regprocedure, 'navigator'::text, 'public.live_ancestors(integer,integer,integer)'::regprocedure, 'navigator'::text, 'public.live_siblings(integer)'::regprocedure);
COMMENT ON FUNCTION public.live__definition() IS 'part of the hierarchy live; hierarchy_drop() removes it';
CREATE VIEW public.open__source WITH (security_invoker='true') AS
 SELECT tree.id, tree.parent, tree.name
   FROM public.tree;
COMMENT ON VIEW public.open__source IS 'part of the hierarchy open; hierarchy_drop() removes it';
CREATE VIEW public.open__live WITH (security_invoker='true') AS
 SELECT hierarchy.id, hierarchy.parent, hierarchy.name, hierarchy.hierarchy_rank, hierarchy.hierarchy_tree_size, hierarchy.hierarchy_parent_rank, hierarchy.hierarchy_root_rank, hierarchy.hierarchy_level, hierarchy.hierarchy_is_cycle, hierarchy.hierarchy_is_orphan, hierarchy.hierarchy_is_leaf, hierarchy.node_id, hierarchy.parent_id
   FROM public.hierarchy(concat('public.open__source'::regclass), node_id => 'id'::text, parent_id => 'parent'::text) hierarchy(id integer, parent integer, name text COLLATE "C", hierarchy_rank bigint, hierarchy_tree_size bigint, hierarchy_parent_rank bigint, hierarchy_root_rank bigint, hierarchy_level integer, hierarchy_is_cycle boolean, hierarchy_is_orphan boolean, hierarchy_is_leaf boolean, node_id integer, parent_id integer);
COMMENT ON VIEW public.open__live IS 'part of the hierarchy open; hierarchy_drop() removes it';
CREATE VIEW public.open WITH (security_invoker='true') AS
 SELECT hierarchy.id, hierarchy.parent, hierarchy.name, hierarchy.hierarchy_rank, hierarchy.hierarchy_tree_size, hierarchy.hierarchy_parent_rank, hierarchy.hierarchy_root_rank, hierarchy.hierarchy_level, hierarchy.hierarchy_is_cycle, hierarchy.hierarchy_is_orphan, hierarchy.hierarchy_is_leaf, hierarchy.node_id, hierarchy.parent_id
   FROM public.hierarchy_privileged('public.open__live'::regclass) hierarchy(id integer, parent integer, name text COLLATE "C", hierarchy_rank bigint, hierarchy_tree_size bigint, hierarchy_parent_rank bigint, hierarchy_root_rank bigint, hierarchy_level integer, hierarchy_is_cycle boolean, hierarchy_is_orphan boolean, hierarchy_is_leaf boolean, node_id integer, parent_id integer);
CREATE FUNCTION public.open_ancestors(key integer, distance_from integer DEFAULT NULL::integer, distance_to integer DEFAULT NULL::integer) RETURNS TABLE(id integer, parent integer, name text, hierarchy_rank bigint, hierarchy_tree_size bigint, hierarchy_parent_rank bigint, hierarchy_root_rank bigint, hierarchy_level integer, hierarchy_is_cycle boolean, hierarchy_is_orphan boolean, hierarchy_is_leaf boolean, node_id integer, parent_id integer, hierarchy_distance integer, start_rank bigint, start_id integer)
    LANGUAGE sql STABLE
    BEGIN ATOMIC
 SELECT hierarchy.id, hierarchy.parent, hierarchy.name, hierarchy.hierarchy_rank, hierarchy.hierarchy_tree_size, hierarchy.hierarchy_parent_rank, hierarchy.hierarchy_root_rank, hierarchy.hierarchy_level, hierarchy.hierarchy_is_cycle, hierarchy.hierarchy_is_orphan, hierarchy.hierarchy_is_leaf, hierarchy.node_id, hierarchy.parent_id, hierarchy.hierarchy_distance, hierarchy.start_rank, hierarchy.start_id
    FROM public.hierarchy_ancestors(concat('public.open'::regclass), 'node_id OPERATOR(pg_catalog.=) $1'::text, open_ancestors.distance_from, open_ancestors.distance_to, params => ROW(open_ancestors.key)) hierarchy(id integer, parent integer, name text COLLATE "C", hierarchy_rank bigint, hierarchy_tree_size bigint, hierarchy_parent_rank bigint, hierarchy_root_rank bigint, hierarchy_level integer, hierarchy_is_cycle boolean, hierarchy_is_orphan boolean, hierarchy_is_leaf boolean, node_id integer, parent_id integer, hierarchy_distance integer, start_rank bigint, start_id integer);
END;
COMMENT ON FUNCTION public.open_ancestors(key integer, distance_from integer, distance_to integer) IS 'part of the hierarchy open; hierarchy_drop() removes it';
CREATE FUNCTION public.open_descendants(key integer, distance_from integer DEFAULT NULL::integer, distance_to integer DEFAULT NULL::integer) RETURNS TABLE(id integer, parent integer, name text, hierarchy_rank bigint, hierarchy_tree_size bigint, hierarchy_parent_rank bigint, hierarchy_root_rank bigint, hierarchy_level integer, hierarchy_is_cycle boolean, hierarchy_is_orphan boolean, hierarchy_is_leaf boolean, node_id integer, parent_id integer, hierarchy_distance integer, start_rank bigint, start_id integer)
    LANGUAGE sql STABLE
    BEGIN ATOMIC
 SELECT hierarchy.id, hierarchy.parent, hierarchy.name, hierarchy.hierarchy_rank, hierarchy.hierarchy_tree_size, hierarchy.hierarchy_parent_rank, hierarchy.hierarchy_root_rank, hierarchy.hierarchy_level, hierarchy.hierarchy_is_cycle, hierarchy.hierarchy_is_orphan, hierarchy.hierarchy_is_leaf, hierarchy.node_id, hierarchy.parent_id, hierarchy.hierarchy_distance, hierarchy.start_rank, hierarchy.start_id
    FROM public.hierarchy_descendants(concat('public.open'::regclass), 'node_id OPERATOR(pg_catalog.=) $1'::text, open_descendants.distance_from, open_descendants.distance_to, params => ROW(open_descendants.key)) hierarchy(id integer, parent integer, name text COLLATE "C", hierarchy_rank bigint, hierarchy_tree_size bigint, hierarchy_parent_rank bigint, hierarchy_root_rank bigint, hierarchy_level integer, hierarchy_is_cycle boolean, hierarchy_is_orphan boolean, hierarchy_is_leaf boolean, node_id integer, parent_id integer, hierarchy_distance integer, start_rank bigint, start_id integer);
END;
COMMENT ON FUNCTION public.open_descendants(key integer, distance_from integer, distance_to integer) IS 'part of the hierarchy open; hierarchy_drop() removes it';
CREATE FUNCTION public.open_siblings(key integer) RETURNS TABLE(id integer, parent integer, name text, hierarchy_rank bigint, hierarchy_tree_size bigint, hierarchy_parent_rank bigint, hierarchy_root_rank bigint, hierarchy_level integer, hierarchy_is_cycle boolean, hierarchy_is_orphan boolean, hierarchy_is_leaf boolean, node_id integer, parent_id integer, hierarchy_sibling_distance integer, start_rank bigint, start_id integer)
    LANGUAGE sql STABLE
    BEGIN ATOMIC
 SELECT hierarchy.id, hierarchy.parent, hierarchy.name, hierarchy.hierarchy_rank, hierarchy.hierarchy_tree_size, hierarchy.hierarchy_parent_rank, hierarchy.hierarchy_root_rank, hierarchy.hierarchy_level, hierarchy.hierarchy_is_cycle, hierarchy.hierarchy_is_orphan, hierarchy.hierarchy_is_leaf, hierarchy.node_id, hierarchy.parent_id, hierarchy.hierarchy_sibling_distance, hierarchy.start_rank, hierarchy.start_id
    FROM public.hierarchy_siblings(concat('public.open'::regclass), 'node_id OPERATOR(pg_catalog.=) $1'::text, params => ROW(open_siblings.key)) hierarchy(id integer, parent integer, name text COLLATE "C", hierarchy_rank bigint, hierarchy_tree_size bigint, hierarchy_parent_rank bigint, hierarchy_root_rank bigint, hierarchy_level integer, hierarchy_is_cycle boolean, hierarchy_is_orphan boolean, hierarchy_is_leaf boolean, node_id integer, parent_id integer, hierarchy_sibling_distance integer, start_rank bigint, start_id integer);
END;
COMMENT ON FUNCTION public.open_siblings(key integer) IS 'part of the hierarchy open; hierarchy_drop() removes it';
CREATE FUNCTION public.open__definition() RETURNS boolean
    LANGUAGE sql STABLE
    RETURN public.hierarchy_definition(true, 'source'::text, 'public.open__source'::regclass, 'live'::text, 'public.open__live'::regclass, 'main'::text, 'public.open'::regclass, 'navigator'::text, 'public.open_descendants(integer,integer,integer)'::regprocedure, 'navigator'::text, 'public.open_ancestors(integer,integer,integer)'::regprocedure, 'navigator'::text, 'public.open_siblings(integer)'::regprocedure);
COMMENT ON FUNCTION public.open__definition() IS 'part of the hierarchy open; hierarchy_drop() removes it';
CREATE VIEW public.stored__source WITH (security_invoker='true') AS
 SELECT tree.id, tree.parent, tree.name
   FROM public.tree;
COMMENT ON VIEW public.stored__source IS 'part of the hierarchy stored; hierarchy_drop() removes it';
CREATE VIEW public.stored__live WITH (security_invoker='true') AS
 SELECT hierarchy.id, hierarchy.parent, hierarchy.name, hierarchy.hierarchy_rank, hierarchy.hierarchy_tree_size, hierarchy.hierarchy_parent_rank, hierarchy.hierarchy_root_rank, hierarchy.hierarchy_level, hierarchy.hierarchy_is_cycle, hierarchy.hierarchy_is_orphan, hierarchy.hierarchy_is_leaf, hierarchy.node_id, hierarchy.parent_id
   FROM public.hierarchy(concat('public.stored__source'::regclass), node_id => 'id'::text, parent_id => 'parent'::text, cycles => 'breakup'::text) hierarchy(id integer, parent integer, name text COLLATE "C", hierarchy_rank bigint, hierarchy_tree_size bigint, hierarchy_parent_rank bigint, hierarchy_root_rank bigint, hierarchy_level integer, hierarchy_is_cycle boolean, hierarchy_is_orphan boolean, hierarchy_is_leaf boolean, node_id integer, parent_id integer);
COMMENT ON VIEW public.stored__live IS 'part of the hierarchy stored; hierarchy_drop() removes it';
CREATE TABLE public.stored__anchor (id integer, parent integer, name text COLLATE pg_catalog."C", hierarchy_rank bigint, hierarchy_tree_size bigint, hierarchy_parent_rank bigint, hierarchy_root_rank bigint, hierarchy_level integer, hierarchy_is_cycle boolean, hierarchy_is_orphan boolean, hierarchy_is_leaf boolean, node_id integer, parent_id integer)
PARTITION BY LIST ((((hierarchy_rank IS NULL) AND ('public.stored__live'::regclass IS NOT NULL))));
COMMENT ON TABLE public.stored__anchor IS 'part of the hierarchy stored; hierarchy_drop() removes it';
CREATE TABLE public.stored__rows (id integer, parent integer, name text COLLATE pg_catalog."C", hierarchy_rank bigint NOT NULL, hierarchy_tree_size bigint, hierarchy_parent_rank bigint, hierarchy_root_rank bigint, hierarchy_level integer, hierarchy_is_cycle boolean, hierarchy_is_orphan boolean, hierarchy_is_leaf boolean, node_id integer, parent_id integer);
COMMENT ON TABLE public.stored__rows IS 'part of the hierarchy stored; hierarchy_drop() removes it';
CREATE VIEW public.stored AS
 SELECT hierarchy.id, hierarchy.parent, hierarchy.name, hierarchy.hierarchy_rank, hierarchy.hierarchy_tree_size, hierarchy.hierarchy_parent_rank, hierarchy.hierarchy_root_rank, hierarchy.hierarchy_level, hierarchy.hierarchy_is_cycle, hierarchy.hierarchy_is_orphan, hierarchy.hierarchy_is_leaf, hierarchy.node_id, hierarchy.parent_id
   FROM ( SELECT stored__rows.id, stored__rows.parent, stored__rows.name, stored__rows.hierarchy_rank, stored__rows.hierarchy_tree_size, stored__rows.hierarchy_parent_rank, stored__rows.hierarchy_root_rank, stored__rows.hierarchy_level, stored__rows.hierarchy_is_cycle, stored__rows.hierarchy_is_orphan, stored__rows.hierarchy_is_leaf, stored__rows.node_id, stored__rows.parent_id
           FROM public.stored__rows) hierarchy;
CREATE FUNCTION public.stored_ancestors(key integer, distance_from integer DEFAULT NULL::integer, distance_to integer DEFAULT NULL::integer) RETURNS TABLE(id integer, parent integer, name text, hierarchy_rank bigint, hierarchy_tree_size bigint, hierarchy_parent_rank bigint, hierarchy_root_rank bigint, hierarchy_level integer, hierarchy_is_cycle boolean, hierarchy_is_orphan boolean, hierarchy_is_leaf boolean, node_id integer, parent_id integer, hierarchy_distance integer, start_rank bigint, start_id integer)
    LANGUAGE sql STABLE
    BEGIN ATOMIC
 SELECT hierarchy.id, hierarchy.parent, hierarchy.name, hierarchy.hierarchy_rank, hierarchy.hierarchy_tree_size, hierarchy.hierarchy_parent_rank, hierarchy.hierarchy_root_rank, hierarchy.hierarchy_level, hierarchy.hierarchy_is_cycle, hierarchy.hierarchy_is_orphan, hierarchy.hierarchy_is_leaf, hierarchy.node_id, hierarchy.parent_id, hierarchy.hierarchy_distance, hierarchy.start_rank, hierarchy.start_id
    FROM public.hierarchy_ancestors(concat('public.stored'::regclass), 'node_id OPERATOR(pg_catalog.=) $1'::text, stored_ancestors.distance_from, stored_ancestors.distance_to, params => ROW(stored_ancestors.key)) hierarchy(id integer, parent integer, name text COLLATE "C", hierarchy_rank bigint, hierarchy_tree_size bigint, hierarchy_parent_rank bigint, hierarchy_root_rank bigint, hierarchy_level integer, hierarchy_is_cycle boolean, hierarchy_is_orphan boolean, hierarchy_is_leaf boolean, node_id integer, parent_id integer, hierarchy_distance integer, start_rank bigint, start_id integer);
END;
COMMENT ON FUNCTION public.stored_ancestors(key integer, distance_from integer, distance_to integer) IS 'part of the hierarchy stored; hierarchy_drop() removes it';
CREATE FUNCTION public.stored_descendants(key integer, distance_from integer DEFAULT NULL::integer, distance_to integer DEFAULT NULL::integer) RETURNS TABLE(id integer, parent integer, name text, hierarchy_rank bigint, hierarchy_tree_size bigint, hierarchy_parent_rank bigint, hierarchy_root_rank bigint, hierarchy_level integer, hierarchy_is_cycle boolean, hierarchy_is_orphan boolean, hierarchy_is_leaf boolean, node_id integer, parent_id integer, hierarchy_distance integer, start_rank bigint, start_id integer)
    LANGUAGE sql STABLE
    BEGIN ATOMIC
 SELECT hierarchy.id, hierarchy.parent, hierarchy.name, hierarchy.hierarchy_rank, hierarchy.hierarchy_tree_size, hierarchy.hierarchy_parent_rank, hierarchy.hierarchy_root_rank, hierarchy.hierarchy_level, hierarchy.hierarchy_is_cycle, hierarchy.hierarchy_is_orphan, hierarchy.hierarchy_is_leaf, hierarchy.node_id, hierarchy.parent_id, hierarchy.hierarchy_distance, hierarchy.start_rank, hierarchy.start_id
    FROM public.hierarchy_descendants(concat('public.stored'::regclass), 'node_id OPERATOR(pg_catalog.=) $1'::text, stored_descendants.distance_from, stored_descendants.distance_to, params => ROW(stored_descendants.key)) hierarchy(id integer, parent integer, name text COLLATE "C", hierarchy_rank bigint, hierarchy_tree_size bigint, hierarchy_parent_rank bigint, hierarchy_root_rank bigint, hierarchy_level integer, hierarchy_is_cycle boolean, hierarchy_is_orphan boolean, hierarchy_is_leaf boolean, node_id integer, parent_id integer, hierarchy_distance integer, start_rank bigint, start_id integer);
END;
COMMENT ON FUNCTION public.stored_descendants(key integer, distance_from integer, distance_to integer) IS 'part of the hierarchy stored; hierarchy_drop() removes it';
CREATE FUNCTION public.stored_siblings(key integer) RETURNS TABLE(id integer, parent integer, name text, hierarchy_rank bigint, hierarchy_tree_size bigint, hierarchy_parent_rank bigint, hierarchy_root_rank bigint, hierarchy_level integer, hierarchy_is_cycle boolean, hierarchy_is_orphan boolean, hierarchy_is_leaf boolean, node_id integer, parent_id integer, hierarchy_sibling_distance integer, start_rank bigint, start_id integer)
    LANGUAGE sql STABLE
    BEGIN ATOMIC
 SELECT hierarchy.id, hierarchy.parent, hierarchy.name, hierarchy.hierarchy_rank, hierarchy.hierarchy_tree_size, hierarchy.hierarchy_parent_rank, hierarchy.hierarchy_root_rank, hierarchy.hierarchy_level, hierarchy.hierarchy_is_cycle, hierarchy.hierarchy_is_orphan, hierarchy.hierarchy_is_leaf, hierarchy.node_id, hierarchy.parent_id, hierarchy.hierarchy_sibling_distance, hierarchy.start_rank, hierarchy.start_id
    FROM public.hierarchy_siblings(concat('public.stored'::regclass), 'node_id OPERATOR(pg_catalog.=) $1'::text, params => ROW(stored_siblings.key)) hierarchy(id integer, parent integer, name text COLLATE "C", hierarchy_rank bigint, hierarchy_tree_size bigint, hierarchy_parent_rank bigint, hierarchy_root_rank bigint, hierarchy_level integer, hierarchy_is_cycle boolean, hierarchy_is_orphan boolean, hierarchy_is_leaf boolean, node_id integer, parent_id integer, hierarchy_sibling_distance integer, start_rank bigint, start_id integer);
END;
COMMENT ON FUNCTION public.stored_siblings(key integer) IS 'part of the hierarchy stored; hierarchy_drop() removes it';
CREATE FUNCTION public.stored__definition() RETURNS boolean
    LANGUAGE sql STABLE
    RETURN public.hierarchy_definition(false, 'source'::text, 'public.stored__source'::regclass, 'live'::text, 'public.stored__live'::regclass, 'anchor'::text, 'public.stored__anchor'::regclass, 'rows'::text, 'public.stored__rows'::regclass, 'main'::text, 'public.stored'::regclass, 'navigator'::text, 'public.stored_descendants(integer,integer,integer)'::regprocedure, 'navigator'::text, 'public.stored_ancestors(integer,integer,integer)'::regprocedure, 'navigator'::text, 'public.stored_siblings(integer)'::regprocedure);
COMMENT ON FUNCTION public.stored__definition() IS 'part of the hierarchy stored; hierarchy_drop() removes it';
ALTER TABLE ONLY public.stored__anchor ATTACH PARTITION public.stored__rows DEFAULT;
INSERT INTO public.stored__rows VALUES (1, NULL, 'a', 1, 2, 0, 1, 1, false, false, false, 1, NULL);
INSERT INTO public.stored__rows VALUES (2, 1, 'b', 2, 1, 1, 1, 2, false, false, true, 2, 1);
INSERT INTO public.tree VALUES (1, NULL, 'a');
INSERT INTO public.tree VALUES (2, 1, 'b');
INSERT INTO public.tree VALUES (3, 1, 'c');
ALTER TABLE ONLY public.stored__rows
    ADD CONSTRAINT stored__rows_pkey PRIMARY KEY (hierarchy_rank);
CREATE INDEX stored__rows_node_id_idx ON public.stored__rows USING btree (node_id);
REVOKE ALL ON FUNCTION public.cut(edges integer) FROM PUBLIC;
GRANT ALL ON FUNCTION public.cut(edges integer) TO reader;
GRANT SELECT ON TABLE public.live__source TO PUBLIC;
GRANT SELECT ON TABLE public.open TO reader;
