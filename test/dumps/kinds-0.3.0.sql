-- test/include/named_kinds.sql as release 0.3.0 stored it: pg_dump's output without its comments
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
CREATE SCHEMA "Firm";
ALTER SCHEMA "Firm" OWNER TO maker;
CREATE SCHEMA tools;
CREATE EXTENSION IF NOT EXISTS citext WITH SCHEMA tools;
COMMENT ON EXTENSION citext IS 'data type for case-insensitive character strings';
CREATE EXTENSION IF NOT EXISTS hierarchy WITH SCHEMA tools;
COMMENT ON EXTENSION hierarchy IS 'generate, navigate and aggregate parent-child hierarchies';
SET default_tablespace = '';
SET default_table_access_method = heap;
CREATE TABLE "Firm".staff (
    id tools.citext NOT NULL,
    manager tools.citext,
    name text COLLATE pg_catalog."C",
    since date,
    until date
);
ALTER TABLE "Firm".staff OWNER TO maker;
CREATE FUNCTION "Firm"."It's $1__source"(id tools.citext, day date) RETURNS TABLE(id tools.citext, boss tools.citext, name text, since date, until date, hierarchy_expression_1 boolean)
    LANGUAGE sql STABLE
    BEGIN ATOMIC
 SELECT staff.id,
     staff.manager AS boss,
     staff.name,
     staff.since,
     staff.until,
     (staff.id OPERATOR(tools.=) "It's $1__source".id) AS hierarchy_expression_1
    FROM "Firm".staff;
END;
ALTER FUNCTION "Firm"."It's $1__source"(id tools.citext, day date) OWNER TO maker;
COMMENT ON FUNCTION "Firm"."It's $1__source"(id tools.citext, day date) IS 'part of the hierarchy "It''s $1"; hierarchy_drop() removes it';
CREATE FUNCTION "Firm"."It's $1"(id tools.citext, day date DEFAULT '2005-02-01'::date) RETURNS TABLE(id tools.citext, boss tools.citext, name text, since date, until date, hierarchy_rank bigint, hierarchy_tree_size bigint, hierarchy_parent_rank bigint, hierarchy_root_rank bigint, hierarchy_level integer, hierarchy_is_cycle boolean, hierarchy_is_orphan boolean, hierarchy_is_leaf boolean, node_id tools.citext, parent_id tools.citext, valid_from date, valid_until date)
    LANGUAGE sql STABLE
    BEGIN ATOMIC
 SELECT hierarchy.id,
     hierarchy.boss,
     hierarchy.name,
     hierarchy.since,
     hierarchy.until,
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
     hierarchy.valid_from,
     hierarchy.valid_until
    FROM tools.hierarchy(concat('SELECT id, boss, name COLLATE '::text, '"C"'::regcollation, ' AS name, since, until, hierarchy_expression_1 FROM '::text, ('"Firm"."It''s $1__source"(tools.citext,date)'::regprocedure)::regproc, '($1, $2)'::text), node_id => 'id'::text, parent_id => 'boss'::text, start_where => 'hierarchy_expression_1'::text, period => 'since, until'::text, valid_at => "It's $1".day, params => ROW("It's $1".id, "It's $1".day)) hierarchy(id tools.citext, boss tools.citext, name text COLLATE "C", since date, until date, hierarchy_rank bigint, hierarchy_tree_size bigint, hierarchy_parent_rank bigint, hierarchy_root_rank bigint, hierarchy_level integer, hierarchy_is_cycle boolean, hierarchy_is_orphan boolean, hierarchy_is_leaf boolean, node_id tools.citext, parent_id tools.citext, valid_from date, valid_until date);
END;
ALTER FUNCTION "Firm"."It's $1"(id tools.citext, day date) OWNER TO maker;
CREATE FUNCTION "Firm"."It's $1_ancestors"(id tools.citext, day date, key tools.citext, distance_from integer DEFAULT NULL::integer, distance_to integer DEFAULT NULL::integer) RETURNS TABLE(id tools.citext, boss tools.citext, name text, since date, until date, hierarchy_rank bigint, hierarchy_tree_size bigint, hierarchy_parent_rank bigint, hierarchy_root_rank bigint, hierarchy_level integer, hierarchy_is_cycle boolean, hierarchy_is_orphan boolean, hierarchy_is_leaf boolean, node_id tools.citext, parent_id tools.citext, valid_from date, valid_until date, hierarchy_distance integer, start_rank bigint, start_id tools.citext)
    LANGUAGE sql STABLE
    BEGIN ATOMIC
 SELECT hierarchy.id,
     hierarchy.boss,
     hierarchy.name,
     hierarchy.since,
     hierarchy.until,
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
     hierarchy.valid_from,
     hierarchy.valid_until,
     hierarchy.hierarchy_distance,
     hierarchy.start_rank,
     hierarchy.start_id
    FROM tools.hierarchy_ancestors(concat(('"Firm"."It''s $1"(tools.citext,date)'::regprocedure)::regproc, '($1, $2)'::text), concat('node_id OPERATOR('::text, ('tools.=(tools.citext,tools.citext)'::regoperator)::regoper, ') $3'::text), "It's $1_ancestors".distance_from, "It's $1_ancestors".distance_to, params => ROW("It's $1_ancestors".id, "It's $1_ancestors".day, "It's $1_ancestors".key)) hierarchy(id tools.citext, boss tools.citext, name text, since date, until date, hierarchy_rank bigint, hierarchy_tree_size bigint, hierarchy_parent_rank bigint, hierarchy_root_rank bigint, hierarchy_level integer, hierarchy_is_cycle boolean, hierarchy_is_orphan boolean, hierarchy_is_leaf boolean, node_id tools.citext, parent_id tools.citext, valid_from date, valid_until date, hierarchy_distance integer, start_rank bigint, start_id tools.citext);
END;
ALTER FUNCTION "Firm"."It's $1_ancestors"(id tools.citext, day date, key tools.citext, distance_from integer, distance_to integer) OWNER TO maker;
COMMENT ON FUNCTION "Firm"."It's $1_ancestors"(id tools.citext, day date, key tools.citext, distance_from integer, distance_to integer) IS 'part of the hierarchy "It''s $1"; hierarchy_drop() removes it';
CREATE FUNCTION "Firm"."It's $1_descendants"(id tools.citext, day date, key tools.citext, distance_from integer DEFAULT NULL::integer, distance_to integer DEFAULT NULL::integer) RETURNS TABLE(id tools.citext, boss tools.citext, name text, since date, until date, hierarchy_rank bigint, hierarchy_tree_size bigint, hierarchy_parent_rank bigint, hierarchy_root_rank bigint, hierarchy_level integer, hierarchy_is_cycle boolean, hierarchy_is_orphan boolean, hierarchy_is_leaf boolean, node_id tools.citext, parent_id tools.citext, valid_from date, valid_until date, hierarchy_distance integer, start_rank bigint, start_id tools.citext)
    LANGUAGE sql STABLE
    BEGIN ATOMIC
 SELECT hierarchy.id,
     hierarchy.boss,
     hierarchy.name,
     hierarchy.since,
     hierarchy.until,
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
     hierarchy.valid_from,
     hierarchy.valid_until,
     hierarchy.hierarchy_distance,
     hierarchy.start_rank,
     hierarchy.start_id
    FROM tools.hierarchy_descendants(concat(('"Firm"."It''s $1"(tools.citext,date)'::regprocedure)::regproc, '($1, $2)'::text), concat('node_id OPERATOR('::text, ('tools.=(tools.citext,tools.citext)'::regoperator)::regoper, ') $3'::text), "It's $1_descendants".distance_from, "It's $1_descendants".distance_to, params => ROW("It's $1_descendants".id, "It's $1_descendants".day, "It's $1_descendants".key)) hierarchy(id tools.citext, boss tools.citext, name text, since date, until date, hierarchy_rank bigint, hierarchy_tree_size bigint, hierarchy_parent_rank bigint, hierarchy_root_rank bigint, hierarchy_level integer, hierarchy_is_cycle boolean, hierarchy_is_orphan boolean, hierarchy_is_leaf boolean, node_id tools.citext, parent_id tools.citext, valid_from date, valid_until date, hierarchy_distance integer, start_rank bigint, start_id tools.citext);
END;
ALTER FUNCTION "Firm"."It's $1_descendants"(id tools.citext, day date, key tools.citext, distance_from integer, distance_to integer) OWNER TO maker;
COMMENT ON FUNCTION "Firm"."It's $1_descendants"(id tools.citext, day date, key tools.citext, distance_from integer, distance_to integer) IS 'part of the hierarchy "It''s $1"; hierarchy_drop() removes it';
CREATE FUNCTION "Firm"."It's $1_siblings"(id tools.citext, day date, key tools.citext) RETURNS TABLE(id tools.citext, boss tools.citext, name text, since date, until date, hierarchy_rank bigint, hierarchy_tree_size bigint, hierarchy_parent_rank bigint, hierarchy_root_rank bigint, hierarchy_level integer, hierarchy_is_cycle boolean, hierarchy_is_orphan boolean, hierarchy_is_leaf boolean, node_id tools.citext, parent_id tools.citext, valid_from date, valid_until date, hierarchy_sibling_distance integer, start_rank bigint, start_id tools.citext)
    LANGUAGE sql STABLE
    BEGIN ATOMIC
 SELECT hierarchy.id,
     hierarchy.boss,
     hierarchy.name,
     hierarchy.since,
     hierarchy.until,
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
     hierarchy.valid_from,
     hierarchy.valid_until,
     hierarchy.hierarchy_sibling_distance,
     hierarchy.start_rank,
     hierarchy.start_id
    FROM tools.hierarchy_siblings(concat(('"Firm"."It''s $1"(tools.citext,date)'::regprocedure)::regproc, '($1, $2)'::text), concat('node_id OPERATOR('::text, ('tools.=(tools.citext,tools.citext)'::regoperator)::regoper, ') $3'::text), params => ROW("It's $1_siblings".id, "It's $1_siblings".day, "It's $1_siblings".key)) hierarchy(id tools.citext, boss tools.citext, name text, since date, until date, hierarchy_rank bigint, hierarchy_tree_size bigint, hierarchy_parent_rank bigint, hierarchy_root_rank bigint, hierarchy_level integer, hierarchy_is_cycle boolean, hierarchy_is_orphan boolean, hierarchy_is_leaf boolean, node_id tools.citext, parent_id tools.citext, valid_from date, valid_until date, hierarchy_sibling_distance integer, start_rank bigint, start_id tools.citext);
END;
ALTER FUNCTION "Firm"."It's $1_siblings"(id tools.citext, day date, key tools.citext) OWNER TO maker;
COMMENT ON FUNCTION "Firm"."It's $1_siblings"(id tools.citext, day date, key tools.citext) IS 'part of the hierarchy "It''s $1"; hierarchy_drop() removes it';
CREATE FUNCTION "Firm"."It's $1__definition"() RETURNS boolean
    LANGUAGE sql STABLE
    RETURN tools.hierarchy_definition(false, 'source'::text, '"Firm"."It''s $1__source"(tools.citext,date)'::regprocedure, 'main'::text, '"Firm"."It''s $1"(tools.citext,date)'::regprocedure, 'navigator'::text, '"Firm"."It''s $1_descendants"(tools.citext,date,tools.citext,integer,integer)'::regprocedure, 'navigator'::text, '"Firm"."It''s $1_ancestors"(tools.citext,date,tools.citext,integer,integer)'::regprocedure, 'navigator'::text, '"Firm"."It''s $1_siblings"(tools.citext,date,tools.citext)'::regprocedure);
ALTER FUNCTION "Firm"."It's $1__definition"() OWNER TO maker;
COMMENT ON FUNCTION "Firm"."It's $1__definition"() IS 'part of the hierarchy "It''s $1"; hierarchy_drop() removes it';
CREATE VIEW "Firm".stored__source WITH (security_invoker='true') AS
 SELECT staff.id,
    staff.manager AS boss,
    staff.name,
    staff.since,
    staff.until
   FROM "Firm".staff;
ALTER TABLE "Firm".stored__source OWNER TO maker;
COMMENT ON VIEW "Firm".stored__source IS 'part of the hierarchy stored; hierarchy_drop() removes it';
CREATE VIEW "Firm".stored__live WITH (security_invoker='true') AS
 SELECT hierarchy.id,
    hierarchy.boss,
    hierarchy.name,
    hierarchy.since,
    hierarchy.until,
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
   FROM tools.hierarchy(concat('"Firm".stored__source'::regclass), node_id => 'id'::text, parent_id => 'boss'::text) hierarchy(id tools.citext, boss tools.citext, name text COLLATE "C", since date, until date, hierarchy_rank bigint, hierarchy_tree_size bigint, hierarchy_parent_rank bigint, hierarchy_root_rank bigint, hierarchy_level integer, hierarchy_is_cycle boolean, hierarchy_is_orphan boolean, hierarchy_is_leaf boolean, node_id tools.citext, parent_id tools.citext);
ALTER TABLE "Firm".stored__live OWNER TO maker;
COMMENT ON VIEW "Firm".stored__live IS 'part of the hierarchy stored; hierarchy_drop() removes it';
CREATE TABLE "Firm".stored__anchor (
    id tools.citext,
    boss tools.citext,
    name text COLLATE pg_catalog."C",
    since date,
    until date,
    hierarchy_rank bigint,
    hierarchy_tree_size bigint,
    hierarchy_parent_rank bigint,
    hierarchy_root_rank bigint,
    hierarchy_level integer,
    hierarchy_is_cycle boolean,
    hierarchy_is_orphan boolean,
    hierarchy_is_leaf boolean,
    node_id tools.citext,
    parent_id tools.citext
)
PARTITION BY LIST ((((hierarchy_rank IS NULL) AND ('"Firm".stored__live'::regclass IS NOT NULL))));
ALTER TABLE ONLY "Firm".stored__anchor REPLICA IDENTITY FULL;
ALTER TABLE "Firm".stored__anchor OWNER TO maker;
COMMENT ON TABLE "Firm".stored__anchor IS 'part of the hierarchy stored; hierarchy_drop() removes it';
CREATE TABLE "Firm".stored__rows (
    id tools.citext,
    boss tools.citext,
    name text COLLATE pg_catalog."C",
    since date,
    until date,
    hierarchy_rank bigint NOT NULL,
    hierarchy_tree_size bigint,
    hierarchy_parent_rank bigint,
    hierarchy_root_rank bigint,
    hierarchy_level integer,
    hierarchy_is_cycle boolean,
    hierarchy_is_orphan boolean,
    hierarchy_is_leaf boolean,
    node_id tools.citext,
    parent_id tools.citext
);
ALTER TABLE "Firm".stored__rows OWNER TO maker;
COMMENT ON TABLE "Firm".stored__rows IS 'part of the hierarchy stored; hierarchy_drop() removes it';
CREATE VIEW "Firm".stored AS
 SELECT hierarchy.id,
    hierarchy.boss,
    hierarchy.name,
    hierarchy.since,
    hierarchy.until,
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
   FROM ( SELECT stored__rows.id,
            stored__rows.boss,
            stored__rows.name,
            stored__rows.since,
            stored__rows.until,
            stored__rows.hierarchy_rank,
            stored__rows.hierarchy_tree_size,
            stored__rows.hierarchy_parent_rank,
            stored__rows.hierarchy_root_rank,
            stored__rows.hierarchy_level,
            stored__rows.hierarchy_is_cycle,
            stored__rows.hierarchy_is_orphan,
            stored__rows.hierarchy_is_leaf,
            stored__rows.node_id,
            stored__rows.parent_id
           FROM "Firm".stored__rows) hierarchy;
ALTER TABLE "Firm".stored OWNER TO maker;
CREATE VIEW "Firm".branch__source WITH (security_invoker='true') AS
 SELECT stored.id,
    stored.boss,
    stored.name,
    stored.since,
    stored.until,
    stored.node_id,
    stored.parent_id,
    (stored.hierarchy_level = 2) AS hierarchy_expression_1
   FROM "Firm".stored;
ALTER TABLE "Firm".branch__source OWNER TO maker;
COMMENT ON VIEW "Firm".branch__source IS 'part of the hierarchy branch; hierarchy_drop() removes it';
CREATE VIEW "Firm".branch WITH (security_invoker='true') AS
 SELECT hierarchy.id,
    hierarchy.boss,
    hierarchy.name,
    hierarchy.since,
    hierarchy.until,
    hierarchy.node_id,
    hierarchy.parent_id,
    hierarchy.hierarchy_rank,
    hierarchy.hierarchy_tree_size,
    hierarchy.hierarchy_parent_rank,
    hierarchy.hierarchy_root_rank,
    hierarchy.hierarchy_level,
    hierarchy.hierarchy_is_cycle,
    hierarchy.hierarchy_is_orphan,
    hierarchy.hierarchy_is_leaf
   FROM tools.hierarchy(concat('"Firm".branch__source'::regclass), node_id => 'node_id'::text, parent_id => 'parent_id'::text, start_where => 'hierarchy_expression_1'::text) hierarchy(id tools.citext, boss tools.citext, name text COLLATE "C", since date, until date, node_id tools.citext, parent_id tools.citext, hierarchy_rank bigint, hierarchy_tree_size bigint, hierarchy_parent_rank bigint, hierarchy_root_rank bigint, hierarchy_level integer, hierarchy_is_cycle boolean, hierarchy_is_orphan boolean, hierarchy_is_leaf boolean);
ALTER TABLE "Firm".branch OWNER TO maker;
CREATE VIEW "Firm".a_kept_branch__source WITH (security_invoker='true') AS
 SELECT branch.id,
    branch.boss,
    branch.name,
    branch.since,
    branch.until,
    branch.node_id,
    branch.parent_id,
    (branch.hierarchy_level = 1) AS hierarchy_expression_1
   FROM "Firm".branch;
ALTER TABLE "Firm".a_kept_branch__source OWNER TO maker;
COMMENT ON VIEW "Firm".a_kept_branch__source IS 'part of the hierarchy a_kept_branch; hierarchy_drop() removes it';
CREATE VIEW "Firm".a_kept_branch__live WITH (security_invoker='true') AS
 SELECT hierarchy.id,
    hierarchy.boss,
    hierarchy.name,
    hierarchy.since,
    hierarchy.until,
    hierarchy.node_id,
    hierarchy.parent_id,
    hierarchy.hierarchy_rank,
    hierarchy.hierarchy_tree_size,
    hierarchy.hierarchy_parent_rank,
    hierarchy.hierarchy_root_rank,
    hierarchy.hierarchy_level,
    hierarchy.hierarchy_is_cycle,
    hierarchy.hierarchy_is_orphan,
    hierarchy.hierarchy_is_leaf
   FROM tools.hierarchy(concat('"Firm".a_kept_branch__source'::regclass), node_id => 'node_id'::text, parent_id => 'parent_id'::text, start_where => 'hierarchy_expression_1'::text, depth => 0) hierarchy(id tools.citext, boss tools.citext, name text COLLATE "C", since date, until date, node_id tools.citext, parent_id tools.citext, hierarchy_rank bigint, hierarchy_tree_size bigint, hierarchy_parent_rank bigint, hierarchy_root_rank bigint, hierarchy_level integer, hierarchy_is_cycle boolean, hierarchy_is_orphan boolean, hierarchy_is_leaf boolean);
ALTER TABLE "Firm".a_kept_branch__live OWNER TO maker;
COMMENT ON VIEW "Firm".a_kept_branch__live IS 'part of the hierarchy a_kept_branch; hierarchy_drop() removes it';
CREATE TABLE "Firm".a_kept_branch__anchor (
    id tools.citext,
    boss tools.citext,
    name text COLLATE pg_catalog."C",
    since date,
    until date,
    node_id tools.citext,
    parent_id tools.citext,
    hierarchy_rank bigint,
    hierarchy_tree_size bigint,
    hierarchy_parent_rank bigint,
    hierarchy_root_rank bigint,
    hierarchy_level integer,
    hierarchy_is_cycle boolean,
    hierarchy_is_orphan boolean,
    hierarchy_is_leaf boolean
)
PARTITION BY LIST ((((hierarchy_rank IS NULL) AND ('"Firm".a_kept_branch__live'::regclass IS NOT NULL))));
ALTER TABLE ONLY "Firm".a_kept_branch__anchor REPLICA IDENTITY FULL;
ALTER TABLE "Firm".a_kept_branch__anchor OWNER TO maker;
COMMENT ON TABLE "Firm".a_kept_branch__anchor IS 'part of the hierarchy a_kept_branch; hierarchy_drop() removes it';
CREATE TABLE "Firm".a_kept_branch__rows (
    id tools.citext,
    boss tools.citext,
    name text COLLATE pg_catalog."C",
    since date,
    until date,
    node_id tools.citext,
    parent_id tools.citext,
    hierarchy_rank bigint NOT NULL,
    hierarchy_tree_size bigint,
    hierarchy_parent_rank bigint,
    hierarchy_root_rank bigint,
    hierarchy_level integer,
    hierarchy_is_cycle boolean,
    hierarchy_is_orphan boolean,
    hierarchy_is_leaf boolean
);
ALTER TABLE "Firm".a_kept_branch__rows OWNER TO maker;
COMMENT ON TABLE "Firm".a_kept_branch__rows IS 'part of the hierarchy a_kept_branch; hierarchy_drop() removes it';
CREATE VIEW "Firm".a_kept_branch AS
 SELECT hierarchy.id,
    hierarchy.boss,
    hierarchy.name,
    hierarchy.since,
    hierarchy.until,
    hierarchy.node_id,
    hierarchy.parent_id,
    hierarchy.hierarchy_rank,
    hierarchy.hierarchy_tree_size,
    hierarchy.hierarchy_parent_rank,
    hierarchy.hierarchy_root_rank,
    hierarchy.hierarchy_level,
    hierarchy.hierarchy_is_cycle,
    hierarchy.hierarchy_is_orphan,
    hierarchy.hierarchy_is_leaf
   FROM ( SELECT a_kept_branch__rows.id,
            a_kept_branch__rows.boss,
            a_kept_branch__rows.name,
            a_kept_branch__rows.since,
            a_kept_branch__rows.until,
            a_kept_branch__rows.node_id,
            a_kept_branch__rows.parent_id,
            a_kept_branch__rows.hierarchy_rank,
            a_kept_branch__rows.hierarchy_tree_size,
            a_kept_branch__rows.hierarchy_parent_rank,
            a_kept_branch__rows.hierarchy_root_rank,
            a_kept_branch__rows.hierarchy_level,
            a_kept_branch__rows.hierarchy_is_cycle,
            a_kept_branch__rows.hierarchy_is_orphan,
            a_kept_branch__rows.hierarchy_is_leaf
           FROM "Firm".a_kept_branch__rows) hierarchy;
ALTER TABLE "Firm".a_kept_branch OWNER TO maker;
CREATE FUNCTION "Firm".a_kept_branch_ancestors(key tools.citext, distance_from integer DEFAULT NULL::integer, distance_to integer DEFAULT NULL::integer) RETURNS TABLE(id tools.citext, boss tools.citext, name text, since date, until date, node_id tools.citext, parent_id tools.citext, hierarchy_rank bigint, hierarchy_tree_size bigint, hierarchy_parent_rank bigint, hierarchy_root_rank bigint, hierarchy_level integer, hierarchy_is_cycle boolean, hierarchy_is_orphan boolean, hierarchy_is_leaf boolean, hierarchy_distance integer, start_rank bigint, start_id tools.citext)
    LANGUAGE sql STABLE
    BEGIN ATOMIC
 SELECT hierarchy.id,
     hierarchy.boss,
     hierarchy.name,
     hierarchy.since,
     hierarchy.until,
     hierarchy.node_id,
     hierarchy.parent_id,
     hierarchy.hierarchy_rank,
     hierarchy.hierarchy_tree_size,
     hierarchy.hierarchy_parent_rank,
     hierarchy.hierarchy_root_rank,
     hierarchy.hierarchy_level,
     hierarchy.hierarchy_is_cycle,
     hierarchy.hierarchy_is_orphan,
     hierarchy.hierarchy_is_leaf,
     hierarchy.hierarchy_distance,
     hierarchy.start_rank,
     hierarchy.start_id
    FROM tools.hierarchy_ancestors(concat('"Firm".a_kept_branch'::regclass), concat('node_id OPERATOR('::text, ('tools.=(tools.citext,tools.citext)'::regoperator)::regoper, ') $1'::text), a_kept_branch_ancestors.distance_from, a_kept_branch_ancestors.distance_to, params => ROW(a_kept_branch_ancestors.key)) hierarchy(id tools.citext, boss tools.citext, name text COLLATE "C", since date, until date, node_id tools.citext, parent_id tools.citext, hierarchy_rank bigint, hierarchy_tree_size bigint, hierarchy_parent_rank bigint, hierarchy_root_rank bigint, hierarchy_level integer, hierarchy_is_cycle boolean, hierarchy_is_orphan boolean, hierarchy_is_leaf boolean, hierarchy_distance integer, start_rank bigint, start_id tools.citext);
END;
ALTER FUNCTION "Firm".a_kept_branch_ancestors(key tools.citext, distance_from integer, distance_to integer) OWNER TO maker;
COMMENT ON FUNCTION "Firm".a_kept_branch_ancestors(key tools.citext, distance_from integer, distance_to integer) IS 'part of the hierarchy a_kept_branch; hierarchy_drop() removes it';
CREATE FUNCTION "Firm".a_kept_branch_descendants(key tools.citext, distance_from integer DEFAULT NULL::integer, distance_to integer DEFAULT NULL::integer) RETURNS TABLE(id tools.citext, boss tools.citext, name text, since date, until date, node_id tools.citext, parent_id tools.citext, hierarchy_rank bigint, hierarchy_tree_size bigint, hierarchy_parent_rank bigint, hierarchy_root_rank bigint, hierarchy_level integer, hierarchy_is_cycle boolean, hierarchy_is_orphan boolean, hierarchy_is_leaf boolean, hierarchy_distance integer, start_rank bigint, start_id tools.citext)
    LANGUAGE sql STABLE
    BEGIN ATOMIC
 SELECT hierarchy.id,
     hierarchy.boss,
     hierarchy.name,
     hierarchy.since,
     hierarchy.until,
     hierarchy.node_id,
     hierarchy.parent_id,
     hierarchy.hierarchy_rank,
     hierarchy.hierarchy_tree_size,
     hierarchy.hierarchy_parent_rank,
     hierarchy.hierarchy_root_rank,
     hierarchy.hierarchy_level,
     hierarchy.hierarchy_is_cycle,
     hierarchy.hierarchy_is_orphan,
     hierarchy.hierarchy_is_leaf,
     hierarchy.hierarchy_distance,
     hierarchy.start_rank,
     hierarchy.start_id
    FROM tools.hierarchy_descendants(concat('"Firm".a_kept_branch'::regclass), concat('node_id OPERATOR('::text, ('tools.=(tools.citext,tools.citext)'::regoperator)::regoper, ') $1'::text), a_kept_branch_descendants.distance_from, a_kept_branch_descendants.distance_to, params => ROW(a_kept_branch_descendants.key)) hierarchy(id tools.citext, boss tools.citext, name text COLLATE "C", since date, until date, node_id tools.citext, parent_id tools.citext, hierarchy_rank bigint, hierarchy_tree_size bigint, hierarchy_parent_rank bigint, hierarchy_root_rank bigint, hierarchy_level integer, hierarchy_is_cycle boolean, hierarchy_is_orphan boolean, hierarchy_is_leaf boolean, hierarchy_distance integer, start_rank bigint, start_id tools.citext);
END;
ALTER FUNCTION "Firm".a_kept_branch_descendants(key tools.citext, distance_from integer, distance_to integer) OWNER TO maker;
COMMENT ON FUNCTION "Firm".a_kept_branch_descendants(key tools.citext, distance_from integer, distance_to integer) IS 'part of the hierarchy a_kept_branch; hierarchy_drop() removes it';
CREATE FUNCTION "Firm".a_kept_branch_siblings(key tools.citext) RETURNS TABLE(id tools.citext, boss tools.citext, name text, since date, until date, node_id tools.citext, parent_id tools.citext, hierarchy_rank bigint, hierarchy_tree_size bigint, hierarchy_parent_rank bigint, hierarchy_root_rank bigint, hierarchy_level integer, hierarchy_is_cycle boolean, hierarchy_is_orphan boolean, hierarchy_is_leaf boolean, hierarchy_sibling_distance integer, start_rank bigint, start_id tools.citext)
    LANGUAGE sql STABLE
    BEGIN ATOMIC
 SELECT hierarchy.id,
     hierarchy.boss,
     hierarchy.name,
     hierarchy.since,
     hierarchy.until,
     hierarchy.node_id,
     hierarchy.parent_id,
     hierarchy.hierarchy_rank,
     hierarchy.hierarchy_tree_size,
     hierarchy.hierarchy_parent_rank,
     hierarchy.hierarchy_root_rank,
     hierarchy.hierarchy_level,
     hierarchy.hierarchy_is_cycle,
     hierarchy.hierarchy_is_orphan,
     hierarchy.hierarchy_is_leaf,
     hierarchy.hierarchy_sibling_distance,
     hierarchy.start_rank,
     hierarchy.start_id
    FROM tools.hierarchy_siblings(concat('"Firm".a_kept_branch'::regclass), concat('node_id OPERATOR('::text, ('tools.=(tools.citext,tools.citext)'::regoperator)::regoper, ') $1'::text), params => ROW(a_kept_branch_siblings.key)) hierarchy(id tools.citext, boss tools.citext, name text COLLATE "C", since date, until date, node_id tools.citext, parent_id tools.citext, hierarchy_rank bigint, hierarchy_tree_size bigint, hierarchy_parent_rank bigint, hierarchy_root_rank bigint, hierarchy_level integer, hierarchy_is_cycle boolean, hierarchy_is_orphan boolean, hierarchy_is_leaf boolean, hierarchy_sibling_distance integer, start_rank bigint, start_id tools.citext);
END;
ALTER FUNCTION "Firm".a_kept_branch_siblings(key tools.citext) OWNER TO maker;
COMMENT ON FUNCTION "Firm".a_kept_branch_siblings(key tools.citext) IS 'part of the hierarchy a_kept_branch; hierarchy_drop() removes it';
CREATE FUNCTION "Firm".a_kept_branch__definition() RETURNS boolean
    LANGUAGE sql STABLE
    RETURN tools.hierarchy_definition(false, 'source'::text, '"Firm".a_kept_branch__source'::regclass, 'live'::text, '"Firm".a_kept_branch__live'::regclass, 'anchor'::text, '"Firm".a_kept_branch__anchor'::regclass, 'rows'::text, '"Firm".a_kept_branch__rows'::regclass, 'main'::text, '"Firm".a_kept_branch'::regclass, 'navigator'::text, '"Firm".a_kept_branch_descendants(tools.citext,integer,integer)'::regprocedure, 'navigator'::text, '"Firm".a_kept_branch_ancestors(tools.citext,integer,integer)'::regprocedure, 'navigator'::text, '"Firm".a_kept_branch_siblings(tools.citext)'::regprocedure);
ALTER FUNCTION "Firm".a_kept_branch__definition() OWNER TO maker;
COMMENT ON FUNCTION "Firm".a_kept_branch__definition() IS 'part of the hierarchy a_kept_branch; hierarchy_drop() removes it';
CREATE FUNCTION "Firm".branch_ancestors(key tools.citext, distance_from integer DEFAULT NULL::integer, distance_to integer DEFAULT NULL::integer) RETURNS TABLE(id tools.citext, boss tools.citext, name text, since date, until date, node_id tools.citext, parent_id tools.citext, hierarchy_rank bigint, hierarchy_tree_size bigint, hierarchy_parent_rank bigint, hierarchy_root_rank bigint, hierarchy_level integer, hierarchy_is_cycle boolean, hierarchy_is_orphan boolean, hierarchy_is_leaf boolean, hierarchy_distance integer, start_rank bigint, start_id tools.citext)
    LANGUAGE sql STABLE
    BEGIN ATOMIC
 SELECT hierarchy.id,
     hierarchy.boss,
     hierarchy.name,
     hierarchy.since,
     hierarchy.until,
     hierarchy.node_id,
     hierarchy.parent_id,
     hierarchy.hierarchy_rank,
     hierarchy.hierarchy_tree_size,
     hierarchy.hierarchy_parent_rank,
     hierarchy.hierarchy_root_rank,
     hierarchy.hierarchy_level,
     hierarchy.hierarchy_is_cycle,
     hierarchy.hierarchy_is_orphan,
     hierarchy.hierarchy_is_leaf,
     hierarchy.hierarchy_distance,
     hierarchy.start_rank,
     hierarchy.start_id
    FROM tools.hierarchy_ancestors(concat('"Firm".branch'::regclass), concat('node_id OPERATOR('::text, ('tools.=(tools.citext,tools.citext)'::regoperator)::regoper, ') $1'::text), branch_ancestors.distance_from, branch_ancestors.distance_to, params => ROW(branch_ancestors.key)) hierarchy(id tools.citext, boss tools.citext, name text COLLATE "C", since date, until date, node_id tools.citext, parent_id tools.citext, hierarchy_rank bigint, hierarchy_tree_size bigint, hierarchy_parent_rank bigint, hierarchy_root_rank bigint, hierarchy_level integer, hierarchy_is_cycle boolean, hierarchy_is_orphan boolean, hierarchy_is_leaf boolean, hierarchy_distance integer, start_rank bigint, start_id tools.citext);
END;
ALTER FUNCTION "Firm".branch_ancestors(key tools.citext, distance_from integer, distance_to integer) OWNER TO maker;
COMMENT ON FUNCTION "Firm".branch_ancestors(key tools.citext, distance_from integer, distance_to integer) IS 'part of the hierarchy branch; hierarchy_drop() removes it';
CREATE FUNCTION "Firm".branch_descendants(key tools.citext, distance_from integer DEFAULT NULL::integer, distance_to integer DEFAULT NULL::integer) RETURNS TABLE(id tools.citext, boss tools.citext, name text, since date, until date, node_id tools.citext, parent_id tools.citext, hierarchy_rank bigint, hierarchy_tree_size bigint, hierarchy_parent_rank bigint, hierarchy_root_rank bigint, hierarchy_level integer, hierarchy_is_cycle boolean, hierarchy_is_orphan boolean, hierarchy_is_leaf boolean, hierarchy_distance integer, start_rank bigint, start_id tools.citext)
    LANGUAGE sql STABLE
    BEGIN ATOMIC
 SELECT hierarchy.id,
     hierarchy.boss,
     hierarchy.name,
     hierarchy.since,
     hierarchy.until,
     hierarchy.node_id,
     hierarchy.parent_id,
     hierarchy.hierarchy_rank,
     hierarchy.hierarchy_tree_size,
     hierarchy.hierarchy_parent_rank,
     hierarchy.hierarchy_root_rank,
     hierarchy.hierarchy_level,
     hierarchy.hierarchy_is_cycle,
     hierarchy.hierarchy_is_orphan,
     hierarchy.hierarchy_is_leaf,
     hierarchy.hierarchy_distance,
     hierarchy.start_rank,
     hierarchy.start_id
    FROM tools.hierarchy_descendants(concat('"Firm".branch'::regclass), concat('node_id OPERATOR('::text, ('tools.=(tools.citext,tools.citext)'::regoperator)::regoper, ') $1'::text), branch_descendants.distance_from, branch_descendants.distance_to, params => ROW(branch_descendants.key)) hierarchy(id tools.citext, boss tools.citext, name text COLLATE "C", since date, until date, node_id tools.citext, parent_id tools.citext, hierarchy_rank bigint, hierarchy_tree_size bigint, hierarchy_parent_rank bigint, hierarchy_root_rank bigint, hierarchy_level integer, hierarchy_is_cycle boolean, hierarchy_is_orphan boolean, hierarchy_is_leaf boolean, hierarchy_distance integer, start_rank bigint, start_id tools.citext);
END;
ALTER FUNCTION "Firm".branch_descendants(key tools.citext, distance_from integer, distance_to integer) OWNER TO maker;
COMMENT ON FUNCTION "Firm".branch_descendants(key tools.citext, distance_from integer, distance_to integer) IS 'part of the hierarchy branch; hierarchy_drop() removes it';
CREATE FUNCTION "Firm".branch_siblings(key tools.citext) RETURNS TABLE(id tools.citext, boss tools.citext, name text, since date, until date, node_id tools.citext, parent_id tools.citext, hierarchy_rank bigint, hierarchy_tree_size bigint, hierarchy_parent_rank bigint, hierarchy_root_rank bigint, hierarchy_level integer, hierarchy_is_cycle boolean, hierarchy_is_orphan boolean, hierarchy_is_leaf boolean, hierarchy_sibling_distance integer, start_rank bigint, start_id tools.citext)
    LANGUAGE sql STABLE
    BEGIN ATOMIC
 SELECT hierarchy.id,
     hierarchy.boss,
     hierarchy.name,
     hierarchy.since,
     hierarchy.until,
     hierarchy.node_id,
     hierarchy.parent_id,
     hierarchy.hierarchy_rank,
     hierarchy.hierarchy_tree_size,
     hierarchy.hierarchy_parent_rank,
     hierarchy.hierarchy_root_rank,
     hierarchy.hierarchy_level,
     hierarchy.hierarchy_is_cycle,
     hierarchy.hierarchy_is_orphan,
     hierarchy.hierarchy_is_leaf,
     hierarchy.hierarchy_sibling_distance,
     hierarchy.start_rank,
     hierarchy.start_id
    FROM tools.hierarchy_siblings(concat('"Firm".branch'::regclass), concat('node_id OPERATOR('::text, ('tools.=(tools.citext,tools.citext)'::regoperator)::regoper, ') $1'::text), params => ROW(branch_siblings.key)) hierarchy(id tools.citext, boss tools.citext, name text COLLATE "C", since date, until date, node_id tools.citext, parent_id tools.citext, hierarchy_rank bigint, hierarchy_tree_size bigint, hierarchy_parent_rank bigint, hierarchy_root_rank bigint, hierarchy_level integer, hierarchy_is_cycle boolean, hierarchy_is_orphan boolean, hierarchy_is_leaf boolean, hierarchy_sibling_distance integer, start_rank bigint, start_id tools.citext);
END;
ALTER FUNCTION "Firm".branch_siblings(key tools.citext) OWNER TO maker;
COMMENT ON FUNCTION "Firm".branch_siblings(key tools.citext) IS 'part of the hierarchy branch; hierarchy_drop() removes it';
CREATE FUNCTION "Firm".branch__definition() RETURNS boolean
    LANGUAGE sql STABLE
    RETURN tools.hierarchy_definition(false, 'source'::text, '"Firm".branch__source'::regclass, 'main'::text, '"Firm".branch'::regclass, 'navigator'::text, '"Firm".branch_descendants(tools.citext,integer,integer)'::regprocedure, 'navigator'::text, '"Firm".branch_ancestors(tools.citext,integer,integer)'::regprocedure, 'navigator'::text, '"Firm".branch_siblings(tools.citext)'::regprocedure);
ALTER FUNCTION "Firm".branch__definition() OWNER TO maker;
COMMENT ON FUNCTION "Firm".branch__definition() IS 'part of the hierarchy branch; hierarchy_drop() removes it';
CREATE MATERIALIZED VIEW "Firm".copied AS
 SELECT staff.id,
    staff.manager AS boss,
    staff.name,
    staff.since,
    staff.until
   FROM "Firm".staff
  WHERE (staff.name <> 'Eve'::text)
  WITH NO DATA;
ALTER TABLE "Firm".copied OWNER TO maker;
CREATE VIEW "Firm".kept_on_copy__source WITH (security_invoker='true') AS
 SELECT copied.id,
    copied.boss,
    copied.name,
    copied.since,
    copied.until
   FROM "Firm".copied;
ALTER TABLE "Firm".kept_on_copy__source OWNER TO maker;
COMMENT ON VIEW "Firm".kept_on_copy__source IS 'part of the hierarchy kept_on_copy; hierarchy_drop() removes it';
CREATE VIEW "Firm".kept_on_copy__live WITH (security_invoker='true') AS
 SELECT hierarchy.id,
    hierarchy.boss,
    hierarchy.name,
    hierarchy.since,
    hierarchy.until,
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
   FROM tools.hierarchy(concat('"Firm".kept_on_copy__source'::regclass), node_id => 'id'::text, parent_id => 'boss'::text) hierarchy(id tools.citext, boss tools.citext, name text COLLATE "C", since date, until date, hierarchy_rank bigint, hierarchy_tree_size bigint, hierarchy_parent_rank bigint, hierarchy_root_rank bigint, hierarchy_level integer, hierarchy_is_cycle boolean, hierarchy_is_orphan boolean, hierarchy_is_leaf boolean, node_id tools.citext, parent_id tools.citext);
ALTER TABLE "Firm".kept_on_copy__live OWNER TO maker;
COMMENT ON VIEW "Firm".kept_on_copy__live IS 'part of the hierarchy kept_on_copy; hierarchy_drop() removes it';
CREATE TABLE "Firm".kept_on_copy__anchor (
    id tools.citext,
    boss tools.citext,
    name text COLLATE pg_catalog."C",
    since date,
    until date,
    hierarchy_rank bigint,
    hierarchy_tree_size bigint,
    hierarchy_parent_rank bigint,
    hierarchy_root_rank bigint,
    hierarchy_level integer,
    hierarchy_is_cycle boolean,
    hierarchy_is_orphan boolean,
    hierarchy_is_leaf boolean,
    node_id tools.citext,
    parent_id tools.citext
)
PARTITION BY LIST ((((hierarchy_rank IS NULL) AND ('"Firm".kept_on_copy__live'::regclass IS NOT NULL))));
ALTER TABLE ONLY "Firm".kept_on_copy__anchor REPLICA IDENTITY FULL;
ALTER TABLE "Firm".kept_on_copy__anchor OWNER TO maker;
COMMENT ON TABLE "Firm".kept_on_copy__anchor IS 'part of the hierarchy kept_on_copy; hierarchy_drop() removes it';
CREATE TABLE "Firm".kept_on_copy__rows (
    id tools.citext,
    boss tools.citext,
    name text COLLATE pg_catalog."C",
    since date,
    until date,
    hierarchy_rank bigint NOT NULL,
    hierarchy_tree_size bigint,
    hierarchy_parent_rank bigint,
    hierarchy_root_rank bigint,
    hierarchy_level integer,
    hierarchy_is_cycle boolean,
    hierarchy_is_orphan boolean,
    hierarchy_is_leaf boolean,
    node_id tools.citext,
    parent_id tools.citext
);
ALTER TABLE "Firm".kept_on_copy__rows OWNER TO maker;
COMMENT ON TABLE "Firm".kept_on_copy__rows IS 'part of the hierarchy kept_on_copy; hierarchy_drop() removes it';
CREATE VIEW "Firm".kept_on_copy AS
 SELECT hierarchy.id,
    hierarchy.boss,
    hierarchy.name,
    hierarchy.since,
    hierarchy.until,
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
   FROM ( SELECT kept_on_copy__rows.id,
            kept_on_copy__rows.boss,
            kept_on_copy__rows.name,
            kept_on_copy__rows.since,
            kept_on_copy__rows.until,
            kept_on_copy__rows.hierarchy_rank,
            kept_on_copy__rows.hierarchy_tree_size,
            kept_on_copy__rows.hierarchy_parent_rank,
            kept_on_copy__rows.hierarchy_root_rank,
            kept_on_copy__rows.hierarchy_level,
            kept_on_copy__rows.hierarchy_is_cycle,
            kept_on_copy__rows.hierarchy_is_orphan,
            kept_on_copy__rows.hierarchy_is_leaf,
            kept_on_copy__rows.node_id,
            kept_on_copy__rows.parent_id
           FROM "Firm".kept_on_copy__rows) hierarchy;
ALTER TABLE "Firm".kept_on_copy OWNER TO maker;
CREATE FUNCTION "Firm".kept_on_copy_ancestors(key tools.citext, distance_from integer DEFAULT NULL::integer, distance_to integer DEFAULT NULL::integer) RETURNS TABLE(id tools.citext, boss tools.citext, name text, since date, until date, hierarchy_rank bigint, hierarchy_tree_size bigint, hierarchy_parent_rank bigint, hierarchy_root_rank bigint, hierarchy_level integer, hierarchy_is_cycle boolean, hierarchy_is_orphan boolean, hierarchy_is_leaf boolean, node_id tools.citext, parent_id tools.citext, hierarchy_distance integer, start_rank bigint, start_id tools.citext)
    LANGUAGE sql STABLE
    BEGIN ATOMIC
 SELECT hierarchy.id,
     hierarchy.boss,
     hierarchy.name,
     hierarchy.since,
     hierarchy.until,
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
    FROM tools.hierarchy_ancestors(concat('"Firm".kept_on_copy'::regclass), concat('node_id OPERATOR('::text, ('tools.=(tools.citext,tools.citext)'::regoperator)::regoper, ') $1'::text), kept_on_copy_ancestors.distance_from, kept_on_copy_ancestors.distance_to, params => ROW(kept_on_copy_ancestors.key)) hierarchy(id tools.citext, boss tools.citext, name text COLLATE "C", since date, until date, hierarchy_rank bigint, hierarchy_tree_size bigint, hierarchy_parent_rank bigint, hierarchy_root_rank bigint, hierarchy_level integer, hierarchy_is_cycle boolean, hierarchy_is_orphan boolean, hierarchy_is_leaf boolean, node_id tools.citext, parent_id tools.citext, hierarchy_distance integer, start_rank bigint, start_id tools.citext);
END;
ALTER FUNCTION "Firm".kept_on_copy_ancestors(key tools.citext, distance_from integer, distance_to integer) OWNER TO maker;
COMMENT ON FUNCTION "Firm".kept_on_copy_ancestors(key tools.citext, distance_from integer, distance_to integer) IS 'part of the hierarchy kept_on_copy; hierarchy_drop() removes it';
CREATE FUNCTION "Firm".kept_on_copy_descendants(key tools.citext, distance_from integer DEFAULT NULL::integer, distance_to integer DEFAULT NULL::integer) RETURNS TABLE(id tools.citext, boss tools.citext, name text, since date, until date, hierarchy_rank bigint, hierarchy_tree_size bigint, hierarchy_parent_rank bigint, hierarchy_root_rank bigint, hierarchy_level integer, hierarchy_is_cycle boolean, hierarchy_is_orphan boolean, hierarchy_is_leaf boolean, node_id tools.citext, parent_id tools.citext, hierarchy_distance integer, start_rank bigint, start_id tools.citext)
    LANGUAGE sql STABLE
    BEGIN ATOMIC
 SELECT hierarchy.id,
     hierarchy.boss,
     hierarchy.name,
     hierarchy.since,
     hierarchy.until,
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
    FROM tools.hierarchy_descendants(concat('"Firm".kept_on_copy'::regclass), concat('node_id OPERATOR('::text, ('tools.=(tools.citext,tools.citext)'::regoperator)::regoper, ') $1'::text), kept_on_copy_descendants.distance_from, kept_on_copy_descendants.distance_to, params => ROW(kept_on_copy_descendants.key)) hierarchy(id tools.citext, boss tools.citext, name text COLLATE "C", since date, until date, hierarchy_rank bigint, hierarchy_tree_size bigint, hierarchy_parent_rank bigint, hierarchy_root_rank bigint, hierarchy_level integer, hierarchy_is_cycle boolean, hierarchy_is_orphan boolean, hierarchy_is_leaf boolean, node_id tools.citext, parent_id tools.citext, hierarchy_distance integer, start_rank bigint, start_id tools.citext);
END;
ALTER FUNCTION "Firm".kept_on_copy_descendants(key tools.citext, distance_from integer, distance_to integer) OWNER TO maker;
COMMENT ON FUNCTION "Firm".kept_on_copy_descendants(key tools.citext, distance_from integer, distance_to integer) IS 'part of the hierarchy kept_on_copy; hierarchy_drop() removes it';
CREATE FUNCTION "Firm".kept_on_copy_siblings(key tools.citext) RETURNS TABLE(id tools.citext, boss tools.citext, name text, since date, until date, hierarchy_rank bigint, hierarchy_tree_size bigint, hierarchy_parent_rank bigint, hierarchy_root_rank bigint, hierarchy_level integer, hierarchy_is_cycle boolean, hierarchy_is_orphan boolean, hierarchy_is_leaf boolean, node_id tools.citext, parent_id tools.citext, hierarchy_sibling_distance integer, start_rank bigint, start_id tools.citext)
    LANGUAGE sql STABLE
    BEGIN ATOMIC
 SELECT hierarchy.id,
     hierarchy.boss,
     hierarchy.name,
     hierarchy.since,
     hierarchy.until,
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
    FROM tools.hierarchy_siblings(concat('"Firm".kept_on_copy'::regclass), concat('node_id OPERATOR('::text, ('tools.=(tools.citext,tools.citext)'::regoperator)::regoper, ') $1'::text), params => ROW(kept_on_copy_siblings.key)) hierarchy(id tools.citext, boss tools.citext, name text COLLATE "C", since date, until date, hierarchy_rank bigint, hierarchy_tree_size bigint, hierarchy_parent_rank bigint, hierarchy_root_rank bigint, hierarchy_level integer, hierarchy_is_cycle boolean, hierarchy_is_orphan boolean, hierarchy_is_leaf boolean, node_id tools.citext, parent_id tools.citext, hierarchy_sibling_distance integer, start_rank bigint, start_id tools.citext);
END;
ALTER FUNCTION "Firm".kept_on_copy_siblings(key tools.citext) OWNER TO maker;
COMMENT ON FUNCTION "Firm".kept_on_copy_siblings(key tools.citext) IS 'part of the hierarchy kept_on_copy; hierarchy_drop() removes it';
CREATE FUNCTION "Firm".kept_on_copy__definition() RETURNS boolean
    LANGUAGE sql STABLE
    RETURN tools.hierarchy_definition(false, 'source'::text, '"Firm".kept_on_copy__source'::regclass, 'live'::text, '"Firm".kept_on_copy__live'::regclass, 'anchor'::text, '"Firm".kept_on_copy__anchor'::regclass, 'rows'::text, '"Firm".kept_on_copy__rows'::regclass, 'main'::text, '"Firm".kept_on_copy'::regclass, 'navigator'::text, '"Firm".kept_on_copy_descendants(tools.citext,integer,integer)'::regprocedure, 'navigator'::text, '"Firm".kept_on_copy_ancestors(tools.citext,integer,integer)'::regprocedure, 'navigator'::text, '"Firm".kept_on_copy_siblings(tools.citext)'::regprocedure);
ALTER FUNCTION "Firm".kept_on_copy__definition() OWNER TO maker;
COMMENT ON FUNCTION "Firm".kept_on_copy__definition() IS 'part of the hierarchy kept_on_copy; hierarchy_drop() removes it';
CREATE VIEW "Firm".levelled__source WITH (security_invoker='true') AS
 SELECT people.id,
    people.boss,
    people.name,
    people.since,
    people.until,
    lower(people.name) AS hierarchy_expression_1
   FROM ( WITH hierarchy_rows AS MATERIALIZED (
                 SELECT staff.until,
                    staff.name,
                    staff.id,
                    staff.manager AS boss,
                    staff.since
                   FROM "Firm".staff
                ), hierarchy_upper AS MATERIALIZED (
                 SELECT DISTINCT hierarchy_rows.until
                   FROM hierarchy_rows
                )
         SELECT hierarchy_rows.until,
            hierarchy_rows.name,
            hierarchy_rows.id,
            hierarchy_rows.boss,
            hierarchy_rows.since
           FROM hierarchy_rows
        UNION ALL
         SELECT prefix.until,
            NULL::text,
            NULL::tools.citext,
            NULL::tools.citext,
            NULL::date
           FROM ( SELECT hierarchy_upper.until
                   FROM hierarchy_upper
                  WHERE (hierarchy_upper.until IS NOT NULL)
                EXCEPT
                 SELECT hierarchy_rows.until
                   FROM hierarchy_rows
                  WHERE (hierarchy_rows.name IS NULL)) prefix) people;
ALTER TABLE "Firm".levelled__source OWNER TO maker;
COMMENT ON VIEW "Firm".levelled__source IS 'part of the hierarchy levelled; hierarchy_drop() removes it';
CREATE VIEW "Firm".levelled WITH (security_invoker='true') AS
 SELECT hierarchy.id,
    hierarchy.boss,
    hierarchy.name,
    hierarchy.since,
    hierarchy.until,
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
    hierarchy.hierarchy_level_name
   FROM tools.hierarchy(concat('"Firm".levelled__source'::regclass), levels => 'until, name'::text, siblings_order_by => 'hierarchy_expression_1'::text) hierarchy(id tools.citext, boss tools.citext, name text COLLATE "C", since date, until date, hierarchy_rank bigint, hierarchy_tree_size bigint, hierarchy_parent_rank bigint, hierarchy_root_rank bigint, hierarchy_level integer, hierarchy_is_cycle boolean, hierarchy_is_orphan boolean, hierarchy_is_leaf boolean, node_id text, parent_id text, hierarchy_level_name text);
ALTER TABLE "Firm".levelled OWNER TO maker;
CREATE FUNCTION "Firm".levelled_ancestors(key text, distance_from integer DEFAULT NULL::integer, distance_to integer DEFAULT NULL::integer) RETURNS TABLE(id tools.citext, boss tools.citext, name text, since date, until date, hierarchy_rank bigint, hierarchy_tree_size bigint, hierarchy_parent_rank bigint, hierarchy_root_rank bigint, hierarchy_level integer, hierarchy_is_cycle boolean, hierarchy_is_orphan boolean, hierarchy_is_leaf boolean, node_id text, parent_id text, hierarchy_level_name text, hierarchy_distance integer, start_rank bigint, start_id text)
    LANGUAGE sql STABLE
    BEGIN ATOMIC
 SELECT hierarchy.id,
     hierarchy.boss,
     hierarchy.name,
     hierarchy.since,
     hierarchy.until,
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
     hierarchy.hierarchy_level_name,
     hierarchy.hierarchy_distance,
     hierarchy.start_rank,
     hierarchy.start_id
    FROM tools.hierarchy_ancestors(concat('"Firm".levelled'::regclass), 'node_id OPERATOR(pg_catalog.=) $1'::text, levelled_ancestors.distance_from, levelled_ancestors.distance_to, params => ROW(levelled_ancestors.key)) hierarchy(id tools.citext, boss tools.citext, name text COLLATE "C", since date, until date, hierarchy_rank bigint, hierarchy_tree_size bigint, hierarchy_parent_rank bigint, hierarchy_root_rank bigint, hierarchy_level integer, hierarchy_is_cycle boolean, hierarchy_is_orphan boolean, hierarchy_is_leaf boolean, node_id text, parent_id text, hierarchy_level_name text, hierarchy_distance integer, start_rank bigint, start_id text);
END;
ALTER FUNCTION "Firm".levelled_ancestors(key text, distance_from integer, distance_to integer) OWNER TO maker;
COMMENT ON FUNCTION "Firm".levelled_ancestors(key text, distance_from integer, distance_to integer) IS 'part of the hierarchy levelled; hierarchy_drop() removes it';
CREATE FUNCTION "Firm".levelled_descendants(key text, distance_from integer DEFAULT NULL::integer, distance_to integer DEFAULT NULL::integer) RETURNS TABLE(id tools.citext, boss tools.citext, name text, since date, until date, hierarchy_rank bigint, hierarchy_tree_size bigint, hierarchy_parent_rank bigint, hierarchy_root_rank bigint, hierarchy_level integer, hierarchy_is_cycle boolean, hierarchy_is_orphan boolean, hierarchy_is_leaf boolean, node_id text, parent_id text, hierarchy_level_name text, hierarchy_distance integer, start_rank bigint, start_id text)
    LANGUAGE sql STABLE
    BEGIN ATOMIC
 SELECT hierarchy.id,
     hierarchy.boss,
     hierarchy.name,
     hierarchy.since,
     hierarchy.until,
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
     hierarchy.hierarchy_level_name,
     hierarchy.hierarchy_distance,
     hierarchy.start_rank,
     hierarchy.start_id
    FROM tools.hierarchy_descendants(concat('"Firm".levelled'::regclass), 'node_id OPERATOR(pg_catalog.=) $1'::text, levelled_descendants.distance_from, levelled_descendants.distance_to, params => ROW(levelled_descendants.key)) hierarchy(id tools.citext, boss tools.citext, name text COLLATE "C", since date, until date, hierarchy_rank bigint, hierarchy_tree_size bigint, hierarchy_parent_rank bigint, hierarchy_root_rank bigint, hierarchy_level integer, hierarchy_is_cycle boolean, hierarchy_is_orphan boolean, hierarchy_is_leaf boolean, node_id text, parent_id text, hierarchy_level_name text, hierarchy_distance integer, start_rank bigint, start_id text);
END;
ALTER FUNCTION "Firm".levelled_descendants(key text, distance_from integer, distance_to integer) OWNER TO maker;
COMMENT ON FUNCTION "Firm".levelled_descendants(key text, distance_from integer, distance_to integer) IS 'part of the hierarchy levelled; hierarchy_drop() removes it';
CREATE FUNCTION "Firm".levelled_siblings(key text) RETURNS TABLE(id tools.citext, boss tools.citext, name text, since date, until date, hierarchy_rank bigint, hierarchy_tree_size bigint, hierarchy_parent_rank bigint, hierarchy_root_rank bigint, hierarchy_level integer, hierarchy_is_cycle boolean, hierarchy_is_orphan boolean, hierarchy_is_leaf boolean, node_id text, parent_id text, hierarchy_level_name text, hierarchy_sibling_distance integer, start_rank bigint, start_id text)
    LANGUAGE sql STABLE
    BEGIN ATOMIC
 SELECT hierarchy.id,
     hierarchy.boss,
     hierarchy.name,
     hierarchy.since,
     hierarchy.until,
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
     hierarchy.hierarchy_level_name,
     hierarchy.hierarchy_sibling_distance,
     hierarchy.start_rank,
     hierarchy.start_id
    FROM tools.hierarchy_siblings(concat('"Firm".levelled'::regclass), 'node_id OPERATOR(pg_catalog.=) $1'::text, params => ROW(levelled_siblings.key)) hierarchy(id tools.citext, boss tools.citext, name text COLLATE "C", since date, until date, hierarchy_rank bigint, hierarchy_tree_size bigint, hierarchy_parent_rank bigint, hierarchy_root_rank bigint, hierarchy_level integer, hierarchy_is_cycle boolean, hierarchy_is_orphan boolean, hierarchy_is_leaf boolean, node_id text, parent_id text, hierarchy_level_name text, hierarchy_sibling_distance integer, start_rank bigint, start_id text);
END;
ALTER FUNCTION "Firm".levelled_siblings(key text) OWNER TO maker;
COMMENT ON FUNCTION "Firm".levelled_siblings(key text) IS 'part of the hierarchy levelled; hierarchy_drop() removes it';
CREATE FUNCTION "Firm".levelled__definition() RETURNS boolean
    LANGUAGE sql STABLE
    RETURN tools.hierarchy_definition(false, 'source'::text, '"Firm".levelled__source'::regclass, 'main'::text, '"Firm".levelled'::regclass, 'navigator'::text, '"Firm".levelled_descendants(text,integer,integer)'::regprocedure, 'navigator'::text, '"Firm".levelled_ancestors(text,integer,integer)'::regprocedure, 'navigator'::text, '"Firm".levelled_siblings(text)'::regprocedure);
ALTER FUNCTION "Firm".levelled__definition() OWNER TO maker;
COMMENT ON FUNCTION "Firm".levelled__definition() IS 'part of the hierarchy levelled; hierarchy_drop() removes it';
CREATE VIEW "Firm".live__source WITH (security_invoker='true') AS
 SELECT staff.id,
    staff.manager AS boss,
    staff.name,
    staff.since,
    staff.until,
    (staff.name < 'B'::text) AS hierarchy_expression_1
   FROM "Firm".staff;
ALTER TABLE "Firm".live__source OWNER TO maker;
COMMENT ON VIEW "Firm".live__source IS 'part of the hierarchy live; hierarchy_drop() removes it';
CREATE VIEW "Firm".live WITH (security_invoker='true') AS
 SELECT hierarchy.id,
    hierarchy.boss,
    hierarchy.name,
    hierarchy.since,
    hierarchy.until,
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
   FROM tools.hierarchy(concat('"Firm".live__source'::regclass), node_id => 'id'::text, parent_id => 'boss'::text, start_where => 'hierarchy_expression_1'::text, siblings_order_by => 'name DESC'::text) hierarchy(id tools.citext, boss tools.citext, name text COLLATE "C", since date, until date, hierarchy_rank bigint, hierarchy_tree_size bigint, hierarchy_parent_rank bigint, hierarchy_root_rank bigint, hierarchy_level integer, hierarchy_is_cycle boolean, hierarchy_is_orphan boolean, hierarchy_is_leaf boolean, node_id tools.citext, parent_id tools.citext);
ALTER TABLE "Firm".live OWNER TO maker;
CREATE FUNCTION "Firm".live_ancestors(key tools.citext, distance_from integer DEFAULT NULL::integer, distance_to integer DEFAULT NULL::integer) RETURNS TABLE(id tools.citext, boss tools.citext, name text, since date, until date, hierarchy_rank bigint, hierarchy_tree_size bigint, hierarchy_parent_rank bigint, hierarchy_root_rank bigint, hierarchy_level integer, hierarchy_is_cycle boolean, hierarchy_is_orphan boolean, hierarchy_is_leaf boolean, node_id tools.citext, parent_id tools.citext, hierarchy_distance integer, start_rank bigint, start_id tools.citext)
    LANGUAGE sql STABLE
    BEGIN ATOMIC
 SELECT hierarchy.id,
     hierarchy.boss,
     hierarchy.name,
     hierarchy.since,
     hierarchy.until,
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
    FROM tools.hierarchy_ancestors(concat('"Firm".live'::regclass), concat('node_id OPERATOR('::text, ('tools.=(tools.citext,tools.citext)'::regoperator)::regoper, ') $1'::text), live_ancestors.distance_from, live_ancestors.distance_to, params => ROW(live_ancestors.key)) hierarchy(id tools.citext, boss tools.citext, name text COLLATE "C", since date, until date, hierarchy_rank bigint, hierarchy_tree_size bigint, hierarchy_parent_rank bigint, hierarchy_root_rank bigint, hierarchy_level integer, hierarchy_is_cycle boolean, hierarchy_is_orphan boolean, hierarchy_is_leaf boolean, node_id tools.citext, parent_id tools.citext, hierarchy_distance integer, start_rank bigint, start_id tools.citext);
END;
ALTER FUNCTION "Firm".live_ancestors(key tools.citext, distance_from integer, distance_to integer) OWNER TO maker;
COMMENT ON FUNCTION "Firm".live_ancestors(key tools.citext, distance_from integer, distance_to integer) IS 'part of the hierarchy live; hierarchy_drop() removes it';
CREATE FUNCTION "Firm".live_descendants(key tools.citext, distance_from integer DEFAULT NULL::integer, distance_to integer DEFAULT NULL::integer) RETURNS TABLE(id tools.citext, boss tools.citext, name text, since date, until date, hierarchy_rank bigint, hierarchy_tree_size bigint, hierarchy_parent_rank bigint, hierarchy_root_rank bigint, hierarchy_level integer, hierarchy_is_cycle boolean, hierarchy_is_orphan boolean, hierarchy_is_leaf boolean, node_id tools.citext, parent_id tools.citext, hierarchy_distance integer, start_rank bigint, start_id tools.citext)
    LANGUAGE sql STABLE
    BEGIN ATOMIC
 SELECT hierarchy.id,
     hierarchy.boss,
     hierarchy.name,
     hierarchy.since,
     hierarchy.until,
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
    FROM tools.hierarchy_descendants(concat('"Firm".live'::regclass), concat('node_id OPERATOR('::text, ('tools.=(tools.citext,tools.citext)'::regoperator)::regoper, ') $1'::text), live_descendants.distance_from, live_descendants.distance_to, params => ROW(live_descendants.key)) hierarchy(id tools.citext, boss tools.citext, name text COLLATE "C", since date, until date, hierarchy_rank bigint, hierarchy_tree_size bigint, hierarchy_parent_rank bigint, hierarchy_root_rank bigint, hierarchy_level integer, hierarchy_is_cycle boolean, hierarchy_is_orphan boolean, hierarchy_is_leaf boolean, node_id tools.citext, parent_id tools.citext, hierarchy_distance integer, start_rank bigint, start_id tools.citext);
END;
ALTER FUNCTION "Firm".live_descendants(key tools.citext, distance_from integer, distance_to integer) OWNER TO maker;
COMMENT ON FUNCTION "Firm".live_descendants(key tools.citext, distance_from integer, distance_to integer) IS 'part of the hierarchy live; hierarchy_drop() removes it';
CREATE FUNCTION "Firm".live_siblings(key tools.citext) RETURNS TABLE(id tools.citext, boss tools.citext, name text, since date, until date, hierarchy_rank bigint, hierarchy_tree_size bigint, hierarchy_parent_rank bigint, hierarchy_root_rank bigint, hierarchy_level integer, hierarchy_is_cycle boolean, hierarchy_is_orphan boolean, hierarchy_is_leaf boolean, node_id tools.citext, parent_id tools.citext, hierarchy_sibling_distance integer, start_rank bigint, start_id tools.citext)
    LANGUAGE sql STABLE
    BEGIN ATOMIC
 SELECT hierarchy.id,
     hierarchy.boss,
     hierarchy.name,
     hierarchy.since,
     hierarchy.until,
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
    FROM tools.hierarchy_siblings(concat('"Firm".live'::regclass), concat('node_id OPERATOR('::text, ('tools.=(tools.citext,tools.citext)'::regoperator)::regoper, ') $1'::text), params => ROW(live_siblings.key)) hierarchy(id tools.citext, boss tools.citext, name text COLLATE "C", since date, until date, hierarchy_rank bigint, hierarchy_tree_size bigint, hierarchy_parent_rank bigint, hierarchy_root_rank bigint, hierarchy_level integer, hierarchy_is_cycle boolean, hierarchy_is_orphan boolean, hierarchy_is_leaf boolean, node_id tools.citext, parent_id tools.citext, hierarchy_sibling_distance integer, start_rank bigint, start_id tools.citext);
END;
ALTER FUNCTION "Firm".live_siblings(key tools.citext) OWNER TO maker;
COMMENT ON FUNCTION "Firm".live_siblings(key tools.citext) IS 'part of the hierarchy live; hierarchy_drop() removes it';
CREATE FUNCTION "Firm".live__definition() RETURNS boolean
    LANGUAGE sql STABLE
    RETURN tools.hierarchy_definition(false, 'source'::text, '"Firm".live__source'::regclass, 'main'::text, '"Firm".live'::regclass, 'navigator'::text, '"Firm".live_descendants(tools.citext,integer,integer)'::regprocedure, 'navigator'::text, '"Firm".live_ancestors(tools.citext,integer,integer)'::regprocedure, 'navigator'::text, '"Firm".live_siblings(tools.citext)'::regprocedure);
ALTER FUNCTION "Firm".live__definition() OWNER TO maker;
COMMENT ON FUNCTION "Firm".live__definition() IS 'part of the hierarchy live; hierarchy_drop() removes it';
CREATE VIEW "Firm".on_copy__source WITH (security_invoker='true') AS
 SELECT copied.id,
    copied.boss,
    copied.name,
    copied.since,
    copied.until
   FROM "Firm".copied;
ALTER TABLE "Firm".on_copy__source OWNER TO maker;
COMMENT ON VIEW "Firm".on_copy__source IS 'part of the hierarchy on_copy; hierarchy_drop() removes it';
CREATE VIEW "Firm".on_copy WITH (security_invoker='true') AS
 SELECT hierarchy.id,
    hierarchy.boss,
    hierarchy.name,
    hierarchy.since,
    hierarchy.until,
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
   FROM tools.hierarchy(concat('"Firm".on_copy__source'::regclass), node_id => 'id'::text, parent_id => 'boss'::text) hierarchy(id tools.citext, boss tools.citext, name text COLLATE "C", since date, until date, hierarchy_rank bigint, hierarchy_tree_size bigint, hierarchy_parent_rank bigint, hierarchy_root_rank bigint, hierarchy_level integer, hierarchy_is_cycle boolean, hierarchy_is_orphan boolean, hierarchy_is_leaf boolean, node_id tools.citext, parent_id tools.citext);
ALTER TABLE "Firm".on_copy OWNER TO maker;
CREATE FUNCTION "Firm".on_copy_ancestors(key tools.citext, distance_from integer DEFAULT NULL::integer, distance_to integer DEFAULT NULL::integer) RETURNS TABLE(id tools.citext, boss tools.citext, name text, since date, until date, hierarchy_rank bigint, hierarchy_tree_size bigint, hierarchy_parent_rank bigint, hierarchy_root_rank bigint, hierarchy_level integer, hierarchy_is_cycle boolean, hierarchy_is_orphan boolean, hierarchy_is_leaf boolean, node_id tools.citext, parent_id tools.citext, hierarchy_distance integer, start_rank bigint, start_id tools.citext)
    LANGUAGE sql STABLE
    BEGIN ATOMIC
 SELECT hierarchy.id,
     hierarchy.boss,
     hierarchy.name,
     hierarchy.since,
     hierarchy.until,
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
    FROM tools.hierarchy_ancestors(concat('"Firm".on_copy'::regclass), concat('node_id OPERATOR('::text, ('tools.=(tools.citext,tools.citext)'::regoperator)::regoper, ') $1'::text), on_copy_ancestors.distance_from, on_copy_ancestors.distance_to, params => ROW(on_copy_ancestors.key)) hierarchy(id tools.citext, boss tools.citext, name text COLLATE "C", since date, until date, hierarchy_rank bigint, hierarchy_tree_size bigint, hierarchy_parent_rank bigint, hierarchy_root_rank bigint, hierarchy_level integer, hierarchy_is_cycle boolean, hierarchy_is_orphan boolean, hierarchy_is_leaf boolean, node_id tools.citext, parent_id tools.citext, hierarchy_distance integer, start_rank bigint, start_id tools.citext);
END;
ALTER FUNCTION "Firm".on_copy_ancestors(key tools.citext, distance_from integer, distance_to integer) OWNER TO maker;
COMMENT ON FUNCTION "Firm".on_copy_ancestors(key tools.citext, distance_from integer, distance_to integer) IS 'part of the hierarchy on_copy; hierarchy_drop() removes it';
CREATE FUNCTION "Firm".on_copy_descendants(key tools.citext, distance_from integer DEFAULT NULL::integer, distance_to integer DEFAULT NULL::integer) RETURNS TABLE(id tools.citext, boss tools.citext, name text, since date, until date, hierarchy_rank bigint, hierarchy_tree_size bigint, hierarchy_parent_rank bigint, hierarchy_root_rank bigint, hierarchy_level integer, hierarchy_is_cycle boolean, hierarchy_is_orphan boolean, hierarchy_is_leaf boolean, node_id tools.citext, parent_id tools.citext, hierarchy_distance integer, start_rank bigint, start_id tools.citext)
    LANGUAGE sql STABLE
    BEGIN ATOMIC
 SELECT hierarchy.id,
     hierarchy.boss,
     hierarchy.name,
     hierarchy.since,
     hierarchy.until,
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
    FROM tools.hierarchy_descendants(concat('"Firm".on_copy'::regclass), concat('node_id OPERATOR('::text, ('tools.=(tools.citext,tools.citext)'::regoperator)::regoper, ') $1'::text), on_copy_descendants.distance_from, on_copy_descendants.distance_to, params => ROW(on_copy_descendants.key)) hierarchy(id tools.citext, boss tools.citext, name text COLLATE "C", since date, until date, hierarchy_rank bigint, hierarchy_tree_size bigint, hierarchy_parent_rank bigint, hierarchy_root_rank bigint, hierarchy_level integer, hierarchy_is_cycle boolean, hierarchy_is_orphan boolean, hierarchy_is_leaf boolean, node_id tools.citext, parent_id tools.citext, hierarchy_distance integer, start_rank bigint, start_id tools.citext);
END;
ALTER FUNCTION "Firm".on_copy_descendants(key tools.citext, distance_from integer, distance_to integer) OWNER TO maker;
COMMENT ON FUNCTION "Firm".on_copy_descendants(key tools.citext, distance_from integer, distance_to integer) IS 'part of the hierarchy on_copy; hierarchy_drop() removes it';
CREATE FUNCTION "Firm".on_copy_siblings(key tools.citext) RETURNS TABLE(id tools.citext, boss tools.citext, name text, since date, until date, hierarchy_rank bigint, hierarchy_tree_size bigint, hierarchy_parent_rank bigint, hierarchy_root_rank bigint, hierarchy_level integer, hierarchy_is_cycle boolean, hierarchy_is_orphan boolean, hierarchy_is_leaf boolean, node_id tools.citext, parent_id tools.citext, hierarchy_sibling_distance integer, start_rank bigint, start_id tools.citext)
    LANGUAGE sql STABLE
    BEGIN ATOMIC
 SELECT hierarchy.id,
     hierarchy.boss,
     hierarchy.name,
     hierarchy.since,
     hierarchy.until,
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
    FROM tools.hierarchy_siblings(concat('"Firm".on_copy'::regclass), concat('node_id OPERATOR('::text, ('tools.=(tools.citext,tools.citext)'::regoperator)::regoper, ') $1'::text), params => ROW(on_copy_siblings.key)) hierarchy(id tools.citext, boss tools.citext, name text COLLATE "C", since date, until date, hierarchy_rank bigint, hierarchy_tree_size bigint, hierarchy_parent_rank bigint, hierarchy_root_rank bigint, hierarchy_level integer, hierarchy_is_cycle boolean, hierarchy_is_orphan boolean, hierarchy_is_leaf boolean, node_id tools.citext, parent_id tools.citext, hierarchy_sibling_distance integer, start_rank bigint, start_id tools.citext);
END;
ALTER FUNCTION "Firm".on_copy_siblings(key tools.citext) OWNER TO maker;
COMMENT ON FUNCTION "Firm".on_copy_siblings(key tools.citext) IS 'part of the hierarchy on_copy; hierarchy_drop() removes it';
CREATE FUNCTION "Firm".on_copy__definition() RETURNS boolean
    LANGUAGE sql STABLE
    RETURN tools.hierarchy_definition(false, 'source'::text, '"Firm".on_copy__source'::regclass, 'main'::text, '"Firm".on_copy'::regclass, 'navigator'::text, '"Firm".on_copy_descendants(tools.citext,integer,integer)'::regprocedure, 'navigator'::text, '"Firm".on_copy_ancestors(tools.citext,integer,integer)'::regprocedure, 'navigator'::text, '"Firm".on_copy_siblings(tools.citext)'::regprocedure);
ALTER FUNCTION "Firm".on_copy__definition() OWNER TO maker;
COMMENT ON FUNCTION "Firm".on_copy__definition() IS 'part of the hierarchy on_copy; hierarchy_drop() removes it';
CREATE VIEW "Firm".open__source WITH (security_invoker='true') AS
 SELECT staff.id,
    staff.manager AS boss,
    staff.name,
    staff.since,
    staff.until
   FROM "Firm".staff;
ALTER TABLE "Firm".open__source OWNER TO maker;
COMMENT ON VIEW "Firm".open__source IS 'part of the hierarchy open; hierarchy_drop() removes it';
CREATE VIEW "Firm".open__live WITH (security_invoker='true') AS
 SELECT hierarchy.id,
    hierarchy.boss,
    hierarchy.name,
    hierarchy.since,
    hierarchy.until,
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
    hierarchy.valid_from,
    hierarchy.valid_until
   FROM tools.hierarchy(concat('"Firm".open__source'::regclass), node_id => 'id'::text, parent_id => 'boss'::text, period => 'since, until'::text, valid_at => '2015-02-01'::date) hierarchy(id tools.citext, boss tools.citext, name text COLLATE "C", since date, until date, hierarchy_rank bigint, hierarchy_tree_size bigint, hierarchy_parent_rank bigint, hierarchy_root_rank bigint, hierarchy_level integer, hierarchy_is_cycle boolean, hierarchy_is_orphan boolean, hierarchy_is_leaf boolean, node_id tools.citext, parent_id tools.citext, valid_from date, valid_until date);
ALTER TABLE "Firm".open__live OWNER TO maker;
COMMENT ON VIEW "Firm".open__live IS 'part of the hierarchy open; hierarchy_drop() removes it';
CREATE VIEW "Firm".open WITH (security_invoker='true') AS
 SELECT hierarchy.id,
    hierarchy.boss,
    hierarchy.name,
    hierarchy.since,
    hierarchy.until,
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
    hierarchy.valid_from,
    hierarchy.valid_until
   FROM tools.hierarchy_privileged('"Firm".open__live'::regclass) hierarchy(id tools.citext, boss tools.citext, name text COLLATE "C", since date, until date, hierarchy_rank bigint, hierarchy_tree_size bigint, hierarchy_parent_rank bigint, hierarchy_root_rank bigint, hierarchy_level integer, hierarchy_is_cycle boolean, hierarchy_is_orphan boolean, hierarchy_is_leaf boolean, node_id tools.citext, parent_id tools.citext, valid_from date, valid_until date);
ALTER TABLE "Firm".open OWNER TO maker;
CREATE FUNCTION "Firm".open_ancestors(key tools.citext, distance_from integer DEFAULT NULL::integer, distance_to integer DEFAULT NULL::integer) RETURNS TABLE(id tools.citext, boss tools.citext, name text, since date, until date, hierarchy_rank bigint, hierarchy_tree_size bigint, hierarchy_parent_rank bigint, hierarchy_root_rank bigint, hierarchy_level integer, hierarchy_is_cycle boolean, hierarchy_is_orphan boolean, hierarchy_is_leaf boolean, node_id tools.citext, parent_id tools.citext, valid_from date, valid_until date, hierarchy_distance integer, start_rank bigint, start_id tools.citext)
    LANGUAGE sql STABLE
    BEGIN ATOMIC
 SELECT hierarchy.id,
     hierarchy.boss,
     hierarchy.name,
     hierarchy.since,
     hierarchy.until,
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
     hierarchy.valid_from,
     hierarchy.valid_until,
     hierarchy.hierarchy_distance,
     hierarchy.start_rank,
     hierarchy.start_id
    FROM tools.hierarchy_ancestors(concat('"Firm".open'::regclass), concat('node_id OPERATOR('::text, ('tools.=(tools.citext,tools.citext)'::regoperator)::regoper, ') $1'::text), open_ancestors.distance_from, open_ancestors.distance_to, params => ROW(open_ancestors.key)) hierarchy(id tools.citext, boss tools.citext, name text COLLATE "C", since date, until date, hierarchy_rank bigint, hierarchy_tree_size bigint, hierarchy_parent_rank bigint, hierarchy_root_rank bigint, hierarchy_level integer, hierarchy_is_cycle boolean, hierarchy_is_orphan boolean, hierarchy_is_leaf boolean, node_id tools.citext, parent_id tools.citext, valid_from date, valid_until date, hierarchy_distance integer, start_rank bigint, start_id tools.citext);
END;
ALTER FUNCTION "Firm".open_ancestors(key tools.citext, distance_from integer, distance_to integer) OWNER TO maker;
COMMENT ON FUNCTION "Firm".open_ancestors(key tools.citext, distance_from integer, distance_to integer) IS 'part of the hierarchy open; hierarchy_drop() removes it';
CREATE FUNCTION "Firm".open_descendants(key tools.citext, distance_from integer DEFAULT NULL::integer, distance_to integer DEFAULT NULL::integer) RETURNS TABLE(id tools.citext, boss tools.citext, name text, since date, until date, hierarchy_rank bigint, hierarchy_tree_size bigint, hierarchy_parent_rank bigint, hierarchy_root_rank bigint, hierarchy_level integer, hierarchy_is_cycle boolean, hierarchy_is_orphan boolean, hierarchy_is_leaf boolean, node_id tools.citext, parent_id tools.citext, valid_from date, valid_until date, hierarchy_distance integer, start_rank bigint, start_id tools.citext)
    LANGUAGE sql STABLE
    BEGIN ATOMIC
 SELECT hierarchy.id,
     hierarchy.boss,
     hierarchy.name,
     hierarchy.since,
     hierarchy.until,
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
     hierarchy.valid_from,
     hierarchy.valid_until,
     hierarchy.hierarchy_distance,
     hierarchy.start_rank,
     hierarchy.start_id
    FROM tools.hierarchy_descendants(concat('"Firm".open'::regclass), concat('node_id OPERATOR('::text, ('tools.=(tools.citext,tools.citext)'::regoperator)::regoper, ') $1'::text), open_descendants.distance_from, open_descendants.distance_to, params => ROW(open_descendants.key)) hierarchy(id tools.citext, boss tools.citext, name text COLLATE "C", since date, until date, hierarchy_rank bigint, hierarchy_tree_size bigint, hierarchy_parent_rank bigint, hierarchy_root_rank bigint, hierarchy_level integer, hierarchy_is_cycle boolean, hierarchy_is_orphan boolean, hierarchy_is_leaf boolean, node_id tools.citext, parent_id tools.citext, valid_from date, valid_until date, hierarchy_distance integer, start_rank bigint, start_id tools.citext);
END;
ALTER FUNCTION "Firm".open_descendants(key tools.citext, distance_from integer, distance_to integer) OWNER TO maker;
COMMENT ON FUNCTION "Firm".open_descendants(key tools.citext, distance_from integer, distance_to integer) IS 'part of the hierarchy open; hierarchy_drop() removes it';
CREATE FUNCTION "Firm".open_siblings(key tools.citext) RETURNS TABLE(id tools.citext, boss tools.citext, name text, since date, until date, hierarchy_rank bigint, hierarchy_tree_size bigint, hierarchy_parent_rank bigint, hierarchy_root_rank bigint, hierarchy_level integer, hierarchy_is_cycle boolean, hierarchy_is_orphan boolean, hierarchy_is_leaf boolean, node_id tools.citext, parent_id tools.citext, valid_from date, valid_until date, hierarchy_sibling_distance integer, start_rank bigint, start_id tools.citext)
    LANGUAGE sql STABLE
    BEGIN ATOMIC
 SELECT hierarchy.id,
     hierarchy.boss,
     hierarchy.name,
     hierarchy.since,
     hierarchy.until,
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
     hierarchy.valid_from,
     hierarchy.valid_until,
     hierarchy.hierarchy_sibling_distance,
     hierarchy.start_rank,
     hierarchy.start_id
    FROM tools.hierarchy_siblings(concat('"Firm".open'::regclass), concat('node_id OPERATOR('::text, ('tools.=(tools.citext,tools.citext)'::regoperator)::regoper, ') $1'::text), params => ROW(open_siblings.key)) hierarchy(id tools.citext, boss tools.citext, name text COLLATE "C", since date, until date, hierarchy_rank bigint, hierarchy_tree_size bigint, hierarchy_parent_rank bigint, hierarchy_root_rank bigint, hierarchy_level integer, hierarchy_is_cycle boolean, hierarchy_is_orphan boolean, hierarchy_is_leaf boolean, node_id tools.citext, parent_id tools.citext, valid_from date, valid_until date, hierarchy_sibling_distance integer, start_rank bigint, start_id tools.citext);
END;
ALTER FUNCTION "Firm".open_siblings(key tools.citext) OWNER TO maker;
COMMENT ON FUNCTION "Firm".open_siblings(key tools.citext) IS 'part of the hierarchy open; hierarchy_drop() removes it';
CREATE FUNCTION "Firm".open__definition() RETURNS boolean
    LANGUAGE sql STABLE
    RETURN tools.hierarchy_definition(true, 'source'::text, '"Firm".open__source'::regclass, 'live'::text, '"Firm".open__live'::regclass, 'main'::text, '"Firm".open'::regclass, 'navigator'::text, '"Firm".open_descendants(tools.citext,integer,integer)'::regprocedure, 'navigator'::text, '"Firm".open_ancestors(tools.citext,integer,integer)'::regprocedure, 'navigator'::text, '"Firm".open_siblings(tools.citext)'::regprocedure);
ALTER FUNCTION "Firm".open__definition() OWNER TO maker;
COMMENT ON FUNCTION "Firm".open__definition() IS 'part of the hierarchy open; hierarchy_drop() removes it';
CREATE FUNCTION "Firm".stored_ancestors(key tools.citext, distance_from integer DEFAULT NULL::integer, distance_to integer DEFAULT NULL::integer) RETURNS TABLE(id tools.citext, boss tools.citext, name text, since date, until date, hierarchy_rank bigint, hierarchy_tree_size bigint, hierarchy_parent_rank bigint, hierarchy_root_rank bigint, hierarchy_level integer, hierarchy_is_cycle boolean, hierarchy_is_orphan boolean, hierarchy_is_leaf boolean, node_id tools.citext, parent_id tools.citext, hierarchy_distance integer, start_rank bigint, start_id tools.citext)
    LANGUAGE sql STABLE
    BEGIN ATOMIC
 SELECT hierarchy.id,
     hierarchy.boss,
     hierarchy.name,
     hierarchy.since,
     hierarchy.until,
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
    FROM tools.hierarchy_ancestors(concat('"Firm".stored'::regclass), concat('node_id OPERATOR('::text, ('tools.=(tools.citext,tools.citext)'::regoperator)::regoper, ') $1'::text), stored_ancestors.distance_from, stored_ancestors.distance_to, params => ROW(stored_ancestors.key)) hierarchy(id tools.citext, boss tools.citext, name text COLLATE "C", since date, until date, hierarchy_rank bigint, hierarchy_tree_size bigint, hierarchy_parent_rank bigint, hierarchy_root_rank bigint, hierarchy_level integer, hierarchy_is_cycle boolean, hierarchy_is_orphan boolean, hierarchy_is_leaf boolean, node_id tools.citext, parent_id tools.citext, hierarchy_distance integer, start_rank bigint, start_id tools.citext);
END;
ALTER FUNCTION "Firm".stored_ancestors(key tools.citext, distance_from integer, distance_to integer) OWNER TO maker;
COMMENT ON FUNCTION "Firm".stored_ancestors(key tools.citext, distance_from integer, distance_to integer) IS 'part of the hierarchy stored; hierarchy_drop() removes it';
CREATE FUNCTION "Firm".stored_descendants(key tools.citext, distance_from integer DEFAULT NULL::integer, distance_to integer DEFAULT NULL::integer) RETURNS TABLE(id tools.citext, boss tools.citext, name text, since date, until date, hierarchy_rank bigint, hierarchy_tree_size bigint, hierarchy_parent_rank bigint, hierarchy_root_rank bigint, hierarchy_level integer, hierarchy_is_cycle boolean, hierarchy_is_orphan boolean, hierarchy_is_leaf boolean, node_id tools.citext, parent_id tools.citext, hierarchy_distance integer, start_rank bigint, start_id tools.citext)
    LANGUAGE sql STABLE
    BEGIN ATOMIC
 SELECT hierarchy.id,
     hierarchy.boss,
     hierarchy.name,
     hierarchy.since,
     hierarchy.until,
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
    FROM tools.hierarchy_descendants(concat('"Firm".stored'::regclass), concat('node_id OPERATOR('::text, ('tools.=(tools.citext,tools.citext)'::regoperator)::regoper, ') $1'::text), stored_descendants.distance_from, stored_descendants.distance_to, params => ROW(stored_descendants.key)) hierarchy(id tools.citext, boss tools.citext, name text COLLATE "C", since date, until date, hierarchy_rank bigint, hierarchy_tree_size bigint, hierarchy_parent_rank bigint, hierarchy_root_rank bigint, hierarchy_level integer, hierarchy_is_cycle boolean, hierarchy_is_orphan boolean, hierarchy_is_leaf boolean, node_id tools.citext, parent_id tools.citext, hierarchy_distance integer, start_rank bigint, start_id tools.citext);
END;
ALTER FUNCTION "Firm".stored_descendants(key tools.citext, distance_from integer, distance_to integer) OWNER TO maker;
COMMENT ON FUNCTION "Firm".stored_descendants(key tools.citext, distance_from integer, distance_to integer) IS 'part of the hierarchy stored; hierarchy_drop() removes it';
CREATE FUNCTION "Firm".stored_siblings(key tools.citext) RETURNS TABLE(id tools.citext, boss tools.citext, name text, since date, until date, hierarchy_rank bigint, hierarchy_tree_size bigint, hierarchy_parent_rank bigint, hierarchy_root_rank bigint, hierarchy_level integer, hierarchy_is_cycle boolean, hierarchy_is_orphan boolean, hierarchy_is_leaf boolean, node_id tools.citext, parent_id tools.citext, hierarchy_sibling_distance integer, start_rank bigint, start_id tools.citext)
    LANGUAGE sql STABLE
    BEGIN ATOMIC
 SELECT hierarchy.id,
     hierarchy.boss,
     hierarchy.name,
     hierarchy.since,
     hierarchy.until,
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
    FROM tools.hierarchy_siblings(concat('"Firm".stored'::regclass), concat('node_id OPERATOR('::text, ('tools.=(tools.citext,tools.citext)'::regoperator)::regoper, ') $1'::text), params => ROW(stored_siblings.key)) hierarchy(id tools.citext, boss tools.citext, name text COLLATE "C", since date, until date, hierarchy_rank bigint, hierarchy_tree_size bigint, hierarchy_parent_rank bigint, hierarchy_root_rank bigint, hierarchy_level integer, hierarchy_is_cycle boolean, hierarchy_is_orphan boolean, hierarchy_is_leaf boolean, node_id tools.citext, parent_id tools.citext, hierarchy_sibling_distance integer, start_rank bigint, start_id tools.citext);
END;
ALTER FUNCTION "Firm".stored_siblings(key tools.citext) OWNER TO maker;
COMMENT ON FUNCTION "Firm".stored_siblings(key tools.citext) IS 'part of the hierarchy stored; hierarchy_drop() removes it';
CREATE FUNCTION "Firm".stored__definition() RETURNS boolean
    LANGUAGE sql STABLE
    RETURN tools.hierarchy_definition(false, 'source'::text, '"Firm".stored__source'::regclass, 'live'::text, '"Firm".stored__live'::regclass, 'anchor'::text, '"Firm".stored__anchor'::regclass, 'rows'::text, '"Firm".stored__rows'::regclass, 'main'::text, '"Firm".stored'::regclass, 'navigator'::text, '"Firm".stored_descendants(tools.citext,integer,integer)'::regprocedure, 'navigator'::text, '"Firm".stored_ancestors(tools.citext,integer,integer)'::regprocedure, 'navigator'::text, '"Firm".stored_siblings(tools.citext)'::regprocedure);
ALTER FUNCTION "Firm".stored__definition() OWNER TO maker;
COMMENT ON FUNCTION "Firm".stored__definition() IS 'part of the hierarchy stored; hierarchy_drop() removes it';
CREATE FUNCTION "Firm".team__source(edges integer) RETURNS TABLE(id tools.citext, boss tools.citext, name text, since date, until date)
    LANGUAGE sql STABLE
    BEGIN ATOMIC
 SELECT staff.id,
     staff.manager AS boss,
     staff.name,
     staff.since,
     staff.until
    FROM "Firm".staff;
END;
ALTER FUNCTION "Firm".team__source(edges integer) OWNER TO maker;
COMMENT ON FUNCTION "Firm".team__source(edges integer) IS 'part of the hierarchy team; hierarchy_drop() removes it';
CREATE FUNCTION "Firm".team__live(edges integer) RETURNS TABLE(id tools.citext, boss tools.citext, name text, since date, until date, hierarchy_rank bigint, hierarchy_tree_size bigint, hierarchy_parent_rank bigint, hierarchy_root_rank bigint, hierarchy_level integer, hierarchy_is_cycle boolean, hierarchy_is_orphan boolean, hierarchy_is_leaf boolean, node_id tools.citext, parent_id tools.citext)
    LANGUAGE sql STABLE
    BEGIN ATOMIC
 SELECT hierarchy.id,
     hierarchy.boss,
     hierarchy.name,
     hierarchy.since,
     hierarchy.until,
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
    FROM tools.hierarchy(concat('SELECT id, boss, name COLLATE '::text, '"C"'::regcollation, ' AS name, since, until FROM '::text, ('"Firm".team__source(integer)'::regprocedure)::regproc, '($1)'::text), node_id => 'id'::text, parent_id => 'boss'::text, depth => team__live.edges, params => ROW(team__live.edges)) hierarchy(id tools.citext, boss tools.citext, name text COLLATE "C", since date, until date, hierarchy_rank bigint, hierarchy_tree_size bigint, hierarchy_parent_rank bigint, hierarchy_root_rank bigint, hierarchy_level integer, hierarchy_is_cycle boolean, hierarchy_is_orphan boolean, hierarchy_is_leaf boolean, node_id tools.citext, parent_id tools.citext);
END;
ALTER FUNCTION "Firm".team__live(edges integer) OWNER TO maker;
COMMENT ON FUNCTION "Firm".team__live(edges integer) IS 'part of the hierarchy team; hierarchy_drop() removes it';
CREATE FUNCTION "Firm".team(edges integer) RETURNS TABLE(id tools.citext, boss tools.citext, name text, since date, until date, hierarchy_rank bigint, hierarchy_tree_size bigint, hierarchy_parent_rank bigint, hierarchy_root_rank bigint, hierarchy_level integer, hierarchy_is_cycle boolean, hierarchy_is_orphan boolean, hierarchy_is_leaf boolean, node_id tools.citext, parent_id tools.citext)
    LANGUAGE sql STABLE
    BEGIN ATOMIC
 SELECT hierarchy.id,
     hierarchy.boss,
     hierarchy.name,
     hierarchy.since,
     hierarchy.until,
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
    FROM tools.hierarchy_privileged('"Firm".team__live(integer)'::regprocedure, ROW(team.edges)) hierarchy(id tools.citext, boss tools.citext, name text COLLATE "C", since date, until date, hierarchy_rank bigint, hierarchy_tree_size bigint, hierarchy_parent_rank bigint, hierarchy_root_rank bigint, hierarchy_level integer, hierarchy_is_cycle boolean, hierarchy_is_orphan boolean, hierarchy_is_leaf boolean, node_id tools.citext, parent_id tools.citext);
END;
ALTER FUNCTION "Firm".team(edges integer) OWNER TO maker;
CREATE FUNCTION "Firm".team_ancestors(edges integer, key tools.citext, distance_from integer DEFAULT NULL::integer, distance_to integer DEFAULT NULL::integer) RETURNS TABLE(id tools.citext, boss tools.citext, name text, since date, until date, hierarchy_rank bigint, hierarchy_tree_size bigint, hierarchy_parent_rank bigint, hierarchy_root_rank bigint, hierarchy_level integer, hierarchy_is_cycle boolean, hierarchy_is_orphan boolean, hierarchy_is_leaf boolean, node_id tools.citext, parent_id tools.citext, hierarchy_distance integer, start_rank bigint, start_id tools.citext)
    LANGUAGE sql STABLE
    BEGIN ATOMIC
 SELECT hierarchy.id,
     hierarchy.boss,
     hierarchy.name,
     hierarchy.since,
     hierarchy.until,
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
    FROM tools.hierarchy_ancestors(concat(('"Firm".team(integer)'::regprocedure)::regproc, '($1)'::text), concat('node_id OPERATOR('::text, ('tools.=(tools.citext,tools.citext)'::regoperator)::regoper, ') $2'::text), team_ancestors.distance_from, team_ancestors.distance_to, params => ROW(team_ancestors.edges, team_ancestors.key)) hierarchy(id tools.citext, boss tools.citext, name text, since date, until date, hierarchy_rank bigint, hierarchy_tree_size bigint, hierarchy_parent_rank bigint, hierarchy_root_rank bigint, hierarchy_level integer, hierarchy_is_cycle boolean, hierarchy_is_orphan boolean, hierarchy_is_leaf boolean, node_id tools.citext, parent_id tools.citext, hierarchy_distance integer, start_rank bigint, start_id tools.citext);
END;
ALTER FUNCTION "Firm".team_ancestors(edges integer, key tools.citext, distance_from integer, distance_to integer) OWNER TO maker;
COMMENT ON FUNCTION "Firm".team_ancestors(edges integer, key tools.citext, distance_from integer, distance_to integer) IS 'part of the hierarchy team; hierarchy_drop() removes it';
CREATE FUNCTION "Firm".team_descendants(edges integer, key tools.citext, distance_from integer DEFAULT NULL::integer, distance_to integer DEFAULT NULL::integer) RETURNS TABLE(id tools.citext, boss tools.citext, name text, since date, until date, hierarchy_rank bigint, hierarchy_tree_size bigint, hierarchy_parent_rank bigint, hierarchy_root_rank bigint, hierarchy_level integer, hierarchy_is_cycle boolean, hierarchy_is_orphan boolean, hierarchy_is_leaf boolean, node_id tools.citext, parent_id tools.citext, hierarchy_distance integer, start_rank bigint, start_id tools.citext)
    LANGUAGE sql STABLE
    BEGIN ATOMIC
 SELECT hierarchy.id,
     hierarchy.boss,
     hierarchy.name,
     hierarchy.since,
     hierarchy.until,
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
    FROM tools.hierarchy_descendants(concat(('"Firm".team(integer)'::regprocedure)::regproc, '($1)'::text), concat('node_id OPERATOR('::text, ('tools.=(tools.citext,tools.citext)'::regoperator)::regoper, ') $2'::text), team_descendants.distance_from, team_descendants.distance_to, params => ROW(team_descendants.edges, team_descendants.key)) hierarchy(id tools.citext, boss tools.citext, name text, since date, until date, hierarchy_rank bigint, hierarchy_tree_size bigint, hierarchy_parent_rank bigint, hierarchy_root_rank bigint, hierarchy_level integer, hierarchy_is_cycle boolean, hierarchy_is_orphan boolean, hierarchy_is_leaf boolean, node_id tools.citext, parent_id tools.citext, hierarchy_distance integer, start_rank bigint, start_id tools.citext);
END;
ALTER FUNCTION "Firm".team_descendants(edges integer, key tools.citext, distance_from integer, distance_to integer) OWNER TO maker;
COMMENT ON FUNCTION "Firm".team_descendants(edges integer, key tools.citext, distance_from integer, distance_to integer) IS 'part of the hierarchy team; hierarchy_drop() removes it';
CREATE FUNCTION "Firm".team_siblings(edges integer, key tools.citext) RETURNS TABLE(id tools.citext, boss tools.citext, name text, since date, until date, hierarchy_rank bigint, hierarchy_tree_size bigint, hierarchy_parent_rank bigint, hierarchy_root_rank bigint, hierarchy_level integer, hierarchy_is_cycle boolean, hierarchy_is_orphan boolean, hierarchy_is_leaf boolean, node_id tools.citext, parent_id tools.citext, hierarchy_sibling_distance integer, start_rank bigint, start_id tools.citext)
    LANGUAGE sql STABLE
    BEGIN ATOMIC
 SELECT hierarchy.id,
     hierarchy.boss,
     hierarchy.name,
     hierarchy.since,
     hierarchy.until,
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
    FROM tools.hierarchy_siblings(concat(('"Firm".team(integer)'::regprocedure)::regproc, '($1)'::text), concat('node_id OPERATOR('::text, ('tools.=(tools.citext,tools.citext)'::regoperator)::regoper, ') $2'::text), params => ROW(team_siblings.edges, team_siblings.key)) hierarchy(id tools.citext, boss tools.citext, name text, since date, until date, hierarchy_rank bigint, hierarchy_tree_size bigint, hierarchy_parent_rank bigint, hierarchy_root_rank bigint, hierarchy_level integer, hierarchy_is_cycle boolean, hierarchy_is_orphan boolean, hierarchy_is_leaf boolean, node_id tools.citext, parent_id tools.citext, hierarchy_sibling_distance integer, start_rank bigint, start_id tools.citext);
END;
ALTER FUNCTION "Firm".team_siblings(edges integer, key tools.citext) OWNER TO maker;
COMMENT ON FUNCTION "Firm".team_siblings(edges integer, key tools.citext) IS 'part of the hierarchy team; hierarchy_drop() removes it';
CREATE FUNCTION "Firm".team__definition() RETURNS boolean
    LANGUAGE sql STABLE
    RETURN tools.hierarchy_definition(true, 'source'::text, '"Firm".team__source(integer)'::regprocedure, 'live'::text, '"Firm".team__live(integer)'::regprocedure, 'main'::text, '"Firm".team(integer)'::regprocedure, 'navigator'::text, '"Firm".team_descendants(integer,tools.citext,integer,integer)'::regprocedure, 'navigator'::text, '"Firm".team_ancestors(integer,tools.citext,integer,integer)'::regprocedure, 'navigator'::text, '"Firm".team_siblings(integer,tools.citext)'::regprocedure);
ALTER FUNCTION "Firm".team__definition() OWNER TO maker;
COMMENT ON FUNCTION "Firm".team__definition() IS 'part of the hierarchy team; hierarchy_drop() removes it';
CREATE MATERIALIZED VIEW "Firm".a_report AS
 SELECT on_copy.name,
    on_copy.hierarchy_tree_size
   FROM "Firm".on_copy
UNION ALL
 SELECT open.name,
    open.hierarchy_level AS hierarchy_tree_size
   FROM "Firm".open
  WITH NO DATA;
ALTER TABLE "Firm".a_report OWNER TO maker;
ALTER TABLE ONLY "Firm".a_kept_branch__anchor ATTACH PARTITION "Firm".a_kept_branch__rows DEFAULT;
ALTER TABLE ONLY "Firm".kept_on_copy__anchor ATTACH PARTITION "Firm".kept_on_copy__rows DEFAULT;
ALTER TABLE ONLY "Firm".stored__anchor ATTACH PARTITION "Firm".stored__rows DEFAULT;
COPY "Firm".a_kept_branch__rows (id, boss, name, since, until, node_id, parent_id, hierarchy_rank, hierarchy_tree_size, hierarchy_parent_rank, hierarchy_root_rank, hierarchy_level, hierarchy_is_cycle, hierarchy_is_orphan, hierarchy_is_leaf) FROM stdin;
b	A	Bob	2000-01-01	2009-12-31	b	A	1	1	0	1	1	f	f	t
c	a	O'C\\at	2010-01-01	\N	c	a	2	1	0	2	1	f	f	t
\.
COPY "Firm".kept_on_copy__rows (id, boss, name, since, until, hierarchy_rank, hierarchy_tree_size, hierarchy_parent_rank, hierarchy_root_rank, hierarchy_level, hierarchy_is_cycle, hierarchy_is_orphan, hierarchy_is_leaf, node_id, parent_id) FROM stdin;
a	\N	Ann	2000-01-01	\N	1	4	0	1	1	f	f	f	a	\N
b	A	Bob	2000-01-01	2009-12-31	2	2	1	1	2	f	f	f	b	A
d	B	Dan	\N	\N	3	1	2	1	3	f	f	t	d	B
c	a	O'C\\at	2010-01-01	\N	4	1	1	1	2	f	f	t	c	a
\.
COPY "Firm".staff (id, manager, name, since, until) FROM stdin;
a	\N	Ann	2000-01-01	\N
b	A	Bob	2000-01-01	2009-12-31
c	a	O'C\\at	2010-01-01	\N
d	B	Dan	\N	\N
e	c	Eve	\N	\N
\.
COPY "Firm".stored__rows (id, boss, name, since, until, hierarchy_rank, hierarchy_tree_size, hierarchy_parent_rank, hierarchy_root_rank, hierarchy_level, hierarchy_is_cycle, hierarchy_is_orphan, hierarchy_is_leaf, node_id, parent_id) FROM stdin;
a	\N	Ann	2000-01-01	\N	1	4	0	1	1	f	f	f	a	\N
b	A	Bob	2000-01-01	2009-12-31	2	2	1	1	2	f	f	f	b	A
d	B	Dan	\N	\N	3	1	2	1	3	f	f	t	d	B
c	a	O'C\\at	2010-01-01	\N	4	1	1	1	2	f	f	t	c	a
\.
ALTER TABLE ONLY "Firm".a_kept_branch__rows
    ADD CONSTRAINT a_kept_branch__rows_pkey PRIMARY KEY (hierarchy_rank);
ALTER TABLE ONLY "Firm".kept_on_copy__rows
    ADD CONSTRAINT kept_on_copy__rows_pkey PRIMARY KEY (hierarchy_rank);
ALTER TABLE ONLY "Firm".staff
    ADD CONSTRAINT people_pkey PRIMARY KEY (id);
ALTER TABLE ONLY "Firm".stored__rows
    ADD CONSTRAINT stored__rows_pkey PRIMARY KEY (hierarchy_rank);
CREATE INDEX a_kept_branch__rows_node_id_idx ON "Firm".a_kept_branch__rows USING btree (node_id);
CREATE INDEX kept_on_copy__rows_node_id_idx ON "Firm".kept_on_copy__rows USING btree (node_id);
CREATE INDEX stored__rows_node_id_idx ON "Firm".stored__rows USING btree (node_id);
GRANT USAGE ON SCHEMA "Firm" TO reader;
GRANT USAGE ON SCHEMA tools TO maker;
GRANT USAGE ON SCHEMA tools TO reader;
REVOKE ALL ON FUNCTION "Firm"."It's $1"(id tools.citext, day date) FROM PUBLIC;
GRANT SELECT ON TABLE "Firm".stored TO reader;
GRANT SELECT ON TABLE "Firm".branch__source TO PUBLIC;
GRANT SELECT ON TABLE "Firm".levelled__source TO PUBLIC;
GRANT SELECT ON TABLE "Firm".live__source TO PUBLIC;
GRANT SELECT ON TABLE "Firm".live TO reader;
GRANT SELECT ON TABLE "Firm".on_copy__source TO PUBLIC;
GRANT SELECT ON TABLE "Firm".open TO reader;
REVOKE ALL ON FUNCTION "Firm".team(edges integer) FROM PUBLIC;
GRANT ALL ON FUNCTION "Firm".team(edges integer) TO reader;
REFRESH MATERIALIZED VIEW "Firm".copied;
REFRESH MATERIALIZED VIEW "Firm".a_report;
