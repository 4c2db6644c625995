-- hierarchy_create with replace, and hierarchy_describe.
\i test/include/named_setup.sql
\pset format unaligned
\pset tuples_only on
CREATE ROLE regress_maker;
CREATE ROLE regress_reader;
ALTER TABLE staff OWNER TO regress_maker;
GRANT SELECT ON staff TO regress_reader;

SET ROLE regress_maker;
SELECT hierarchy_create('org', 'staff', 'id', 'boss', replace => true);
GRANT SELECT (id, name) ON org TO PUBLIC;
GRANT SELECT ON org TO regress_reader WITH GRANT OPTION;
REVOKE EXECUTE ON FUNCTION org_siblings FROM PUBLIC;
COMMENT ON VIEW org IS 'who reports to whom';
SELECT hierarchy_create('branch', 'org', start_where => 'id = $1', parameters => 'top integer');

-- Dependents of every kind, and of another owner
SET ROLE regress_reader;
CREATE VIEW names WITH (security_barrier) AS SELECT string_agg(o.c, ' ') AS names FROM org AS o(a, b, c);
CREATE MATERIALIZED VIEW team AS
SELECT string_agg(name || hierarchy_distance || ordinality, ' ') AS team FROM org_descendants(5) WITH ORDINALITY;
CREATE FUNCTION depth_of(key integer) RETURNS integer RETURN (SELECT max(hierarchy_level) FROM org_ancestors(key));
CREATE TABLE notes AS SELECT id FROM staff;
ALTER TABLE notes ENABLE ROW LEVEL SECURITY, FORCE ROW LEVEL SECURITY;
CREATE POLICY mine ON notes USING (id IN (SELECT node_id FROM org_descendants(4)));
RESET ROLE;

CREATE FUNCTION state() RETURNS text LANGUAGE plpgsql AS $$
BEGIN
    SET LOCAL ROLE regress_reader;
    REFRESH MATERIALIZED VIEW team;
    RETURN concat_ws(' | ', (TABLE names), (TABLE team), depth_of(9), (SELECT sum(id) FROM notes),
        has_table_privilege('org', 'SELECT WITH GRANT OPTION'), has_column_privilege('public', 'org', 'name', 'SELECT'),
        has_table_privilege('public', 'org', 'SELECT'), has_function_privilege('org_siblings'::regproc, 'EXECUTE'),
        obj_description('org'::regclass), (SELECT owner FROM hierarchy_definitions WHERE name = 'org'));
END $$;
SELECT state();

-- Other options, then storage, then columns that come and go.
SELECT hierarchy_create('org', 'staff', 'id', 'boss', siblings_order_by => 'name DESC', replace => true), state();
SELECT hierarchy_create('org', 'staff', 'id', 'boss', storage => 'materialized', replace => true), state();
CREATE INDEX by_name ON org__rows (name);
ALTER TABLE staff ADD phone text;
SELECT hierarchy_create('org', 'staff', 'id', 'boss', storage => 'materialized', replace => true), state();
SELECT string_agg(indexname, ' ' ORDER BY indexname) FROM pg_indexes WHERE tablename = 'org__rows';
SELECT hierarchy_create('org', 'SELECT id, boss, name, phone FROM staff', 'id', 'boss', storage => 'materialized', replace => true);
SELECT hierarchy_drop('branch');
SELECT hierarchy_create('org', 'SELECT phone, name, boss, id FROM staff', 'id', 'boss', storage => 'materialized', replace => true), state();
SELECT hierarchy_create('org', 'staff', 'id', 'boss', replace => true);
DROP INDEX by_name;
SELECT hierarchy_create('org', 'SELECT id, boss, name::varchar(9), pay FROM staff', 'id', 'boss', replace => true), state();
SELECT pg_temp.objects('org'), pg_temp.objects('hierarchy_replaced');

-- What cannot be kept is named, and nothing changes. Only PostgreSQL 15 qualifies the lost columns.
DO $$
DECLARE
    detail text;
BEGIN
    PERFORM hierarchy_create('org', 'SELECT id, boss FROM staff', 'id', 'boss', replace => true);
EXCEPTION WHEN dependent_objects_still_exist THEN
    GET STACKED DIAGNOSTICS detail = pg_exception_detail;
    RAISE WARNING '%', regexp_replace(detail, 'column (\w+\.|")(\w+)"?', 'column \2', 'g');
END $$;
CREATE VIEW pay AS SELECT pay FROM org;
SELECT hierarchy_create('org', 'SELECT id, boss, name, pay::bigint FROM staff', 'id', 'boss', replace => true);
DROP VIEW pay;
CREATE VIEW joined AS SELECT j.c FROM (org JOIN notes ON true) AS j(a, b, c);
SELECT hierarchy_create('org', 'staff', 'id', 'boss', replace => true);
DROP VIEW joined;
CREATE FUNCTION all_rows() RETURNS SETOF org LANGUAGE sql AS 'TABLE org';
SELECT pg_temp.try($$SELECT hierarchy_create('org', 'staff', 'id', 'boss', replace => true)$$);
SELECT hierarchy_create('org', 'SELECT id, boss, name::varchar(9), pay FROM staff', 'id', 'boss', depth => 9, replace => true);
SELECT hierarchy_create('org', 'org', replace => true);
SELECT pg_temp.try($$SELECT hierarchy_create('staff', 'notes', 'id', 'id', replace => true)$$);
SET ROLE regress_reader;
SELECT hierarchy_create('org', 'staff', 'id', 'boss', replace => true);
RESET ROLE;
SELECT state();
SELECT hierarchy_drop('org', cascade => true);

-- A grant follows a view that becomes a function, and back.
SELECT hierarchy_create('h', 'staff', 'id', 'boss');
GRANT SELECT ON h TO regress_reader;
SELECT hierarchy_create('h', 'staff', 'id', 'boss', parameters => 'n integer', bind => 'depth = $1', replace => true);
SELECT has_function_privilege(role, 'h(integer)', 'EXECUTE') FROM unnest('{regress_reader, regress_maker}'::name[]) AS role;
SELECT hierarchy_create('h', 'staff', 'id', 'boss', replace => true);
SELECT has_table_privilege(role, 'h', 'SELECT') FROM unnest('{regress_reader, regress_maker}'::name[]) AS role;
SELECT hierarchy_drop('h');

-- What describe gives makes the same rows: at once, and after the table has changed.
CREATE FUNCTION round_trip(arguments text, call text, change text) RETURNS text LANGUAGE plpgsql AS $$
DECLARE
    rows CONSTANT text := format('SELECT json_agg(h) FROM h%s AS h', call);
    description text;
    before text;
    after text;
BEGIN
    EXECUTE format('SELECT hierarchy_create(''h'', %s); %s', arguments, change);
    description := hierarchy_describe('h');
    EXECUTE rows INTO STRICT before;
    PERFORM hierarchy_drop('h');
    SET LOCAL search_path = '';
    EXECUTE description;
    SET LOCAL search_path = named, public;
    EXECUTE rows INTO STRICT after;
    RAISE '%', CASE WHEN before = after THEN 'same, ' || CASE WHEN description ~ '^[^,]*, ''SELECT' THEN 'listed' ELSE 'plain' END
                    ELSE concat(before, ' BUT ', after, ' FROM ', description) END;
EXCEPTION WHEN raise_exception THEN
    RETURN SQLERRM;
END $$;
CREATE TABLE cases (arguments text, call text);
INSERT INTO cases VALUES
    ($$'staff', 'id', 'boss'$$, ''),
    ($$'staff s', 'id', 'nullif(boss, 5)', 's.pay > 40 AND boss IS NULL', 'lower(name) DESC NULLS LAST, 1 + 1',
       depth => 2, cycles => 'breakup', storage => 'materialized', privileged_access => true$$, ''),
    ($$'staff', 'id', 'boss', 'id = $1', period => 'pay, NULL::integer', valid_to => 60, parameters => 'top integer, n integer = 1',
       bind => 'depth = $2 + 1'$$, '(5)'),
    ($$'SELECT id AS node_id, boss, name FROM staff', 'name, node_id', 'name, boss', orphans => 'root'$$, ''),
    ($$'staff', levels => 'boss, name', siblings_order_by => 'length(name)'$$, ''),
    ($$'staff', path => 'ARRAY[boss, id]'$$, ''),
    ($$'SELECT * FROM staff WHERE id > 1', 'id', 'boss', edge_list => true$$, '');
SELECT round_trip(arguments, call, '') FROM cases;
SELECT round_trip(arguments, call, 'ALTER TABLE staff ADD extra integer; ALTER TABLE staff RENAME boss TO "order"') FROM cases;
SELECT hierarchy_create('"It''s"', 'staff', 'id', 'boss', siblings_order_by => 'name DESC', depth => 2, storage => 'materialized');
SELECT hierarchy_describe('"It''s"');
SELECT hierarchy_describe('staff');

-- What a DBA has added to the hierarchy's own objects stays as it was, though the columns change.
CREATE TABLE parts (id, up, title) AS VALUES (1, NULL, 'top'), (2, 1, 'below');
SELECT hierarchy_create('tuned', 'parts', 'id', 'up', storage => 'materialized');
SET client_min_messages = error;
CREATE PUBLICATION regress_tuned FOR TABLE tuned__rows (id, hierarchy_rank) WHERE (hierarchy_rank < 3);
CREATE UNIQUE INDEX once ON tuned__rows (node_id);
ALTER TABLE tuned__rows ADD CONSTRAINT shallow CHECK (hierarchy_level < 3), ADD CONSTRAINT titled UNIQUE (title);
CREATE STATISTICS together ON id, up FROM tuned__rows;
CREATE TRIGGER idle BEFORE UPDATE ON tuned__rows FOR EACH ROW EXECUTE FUNCTION suppress_redundant_updates_trigger();
ALTER TABLE tuned__rows DISABLE TRIGGER idle;
CREATE RULE fixed AS ON DELETE TO tuned DO INSTEAD NOTHING;
CREATE RULE silent AS ON DELETE TO tuned__rows DO ALSO NOTIFY tuned;
ALTER TABLE tuned__rows DISABLE RULE silent, REPLICA IDENTITY FULL,
    ADD CONSTRAINT above FOREIGN KEY (up) REFERENCES tuned__rows (node_id);
COMMENT ON COLUMN tuned.title IS 'as printed';
CREATE TABLE asked (id integer);
CREATE RULE first AS ON INSERT TO asked DO ALSO SELECT title FROM tuned_descendants(1);
CREATE RULE second AS ON DELETE TO asked DO ALSO SELECT title FROM tuned_ancestors(1);
ALTER TABLE parts ADD note text;
SELECT hierarchy_create('tuned', 'SELECT note, title, up, id FROM parts', 'id', 'up', storage => 'materialized', replace => true);
SELECT attnames, rowfilter FROM pg_publication_tables WHERE pubname = 'regress_tuned';
SELECT string_agg(indexname, ' ' ORDER BY indexname) FROM pg_indexes WHERE tablename = 'tuned__rows';
SELECT string_agg(conname, ' ' ORDER BY conname) FROM pg_constraint WHERE conrelid = 'tuned__rows'::regclass AND contype IN ('c', 'f', 'u');
SELECT stxname FROM pg_statistic_ext WHERE stxrelid = 'tuned__rows'::regclass;
SELECT tgname, tgenabled FROM pg_trigger WHERE tgrelid = 'tuned__rows'::regclass AND NOT tgisinternal;
SELECT string_agg(rulename, ' ' ORDER BY rulename) FROM pg_rules WHERE schemaname = 'named';
SELECT relreplident, ev_enabled FROM pg_class c JOIN pg_rewrite ON ev_class = c.oid WHERE relname = 'tuned__rows';
SELECT col_description('tuned'::regclass, 2);
SELECT pg_temp.try($$SELECT hierarchy_create('tuned', 'SELECT up, id FROM parts', 'id', 'up', storage => 'materialized', replace => true)$$);
DROP PUBLICATION regress_tuned;

DROP SCHEMA named CASCADE;
DROP ROLE regress_maker, regress_reader;
