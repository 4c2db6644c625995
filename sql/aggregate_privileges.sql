-- The aggregate navigators need the privileges that GROUP BY would need, and no more.
\i test/include/staff.sql
\set SHOW_CONTEXT never
CREATE ROLE regress_aggregate_reader;
CREATE ROLE regress_aggregate_owner;
CREATE FUNCTION pg_temp.add(int, int) RETURNS int LANGUAGE sql STRICT RETURN $1 + $2;
CREATE FUNCTION pg_temp.unite(int, int) RETURNS int LANGUAGE sql STRICT RETURN $1 + $2;
CREATE FUNCTION pg_temp.negate(int) RETURNS int LANGUAGE sql STRICT RETURN -$1;
CREATE AGGREGATE pg_temp.debit(int) (
    sfunc = pg_temp.add, stype = int, combinefunc = pg_temp.unite, finalfunc = pg_temp.negate);
ALTER AGGREGATE pg_temp.debit(int) OWNER TO regress_aggregate_owner;
REVOKE EXECUTE ON FUNCTION pg_temp.add, pg_temp.unite, pg_temp.negate, pg_temp.debit FROM PUBLIC;
GRANT SELECT (id, hierarchy_rank, hierarchy_tree_size, hierarchy_parent_rank, hierarchy_level)
    ON chart TO regress_aggregate_reader;
GRANT SELECT (boss) ON staff TO regress_aggregate_reader;

-- Up from Cat 3, up with Cat's reports as facts, and down to Cat
CREATE FUNCTION pg_temp.try(measure text) RETURNS SETOF text LANGUAGE plpgsql
SET role = regress_aggregate_reader AS $$
DECLARE
    call text;
BEGIN
    FOREACH call IN ARRAY ARRAY[
        $c$descendants_aggregate('chart', $1, 'id = 3')$c$,
        $c$descendants_aggregate('chart', $1, 'id = 3', 'staff', 'boss = node.id')$c$,
        $c$ancestors_aggregate('chart', $1, NULL, 'id = 3')$c$]
    LOOP
        BEGIN
            RETURN QUERY EXECUTE format('SELECT m FROM hierarchy_%s AS t(m text, name text)', call)
                USING measure || ' AS m';
        EXCEPTION WHEN insufficient_privilege THEN
            RETURN NEXT SQLERRM;
        END;
    END LOOP;
END $$;

-- Only the columns that are read
SELECT pg_temp.try('sum(node.id)');
SELECT pg_temp.try('max(node.name)');
SELECT pg_temp.try('count(node.*)');
SET ROLE regress_aggregate_reader;
SELECT * FROM hierarchy_descendants_aggregate('chart', 'count(boss) AS m, max(fact.name) AS unlisted',
    'false', 'staff', 'boss < node.id', with_not_matched => true) AS t(m bigint);
SELECT * FROM hierarchy_descendants_aggregate('chart', 'max(fact.name) AS m',
    'false', 'staff', 'boss = node.id') AS t(m text);
RESET ROLE;

-- The caller must be able to execute the aggregate, and its owner the functions
SELECT pg_temp.try('pg_temp.debit(node.id)');
SELECT pg_temp.try('pg_temp.debit(DISTINCT node.id)');
GRANT EXECUTE ON FUNCTION pg_temp.debit TO regress_aggregate_reader;
SELECT pg_temp.try('pg_temp.debit(node.id)');
GRANT EXECUTE ON FUNCTION pg_temp.add, pg_temp.unite TO regress_aggregate_owner;
SELECT pg_temp.try('pg_temp.debit(node.id)');
GRANT EXECUTE ON FUNCTION pg_temp.negate TO regress_aggregate_owner;
SELECT pg_temp.try('pg_temp.debit(node.id)');
REVOKE EXECUTE ON FUNCTION pg_temp.debit FROM regress_aggregate_reader;
SELECT pg_temp.try('pg_temp.debit(node.id)');

-- So too for count(DISTINCT), which never calls count()'s functions
BEGIN;
REVOKE EXECUTE ON FUNCTION count("any") FROM PUBLIC;
SELECT pg_temp.try('count(DISTINCT node.id)');
ROLLBACK;

-- Row security hides facts, and nodes: Dan 9 leaves a gap between Cat 3 and Eve 2
ALTER TABLE chart ENABLE ROW LEVEL SECURITY;
ALTER TABLE staff ENABLE ROW LEVEL SECURITY;
CREATE POLICY not_dan ON chart USING (id <> 9);
CREATE POLICY not_ann ON staff USING (boss <> 1);
SELECT pg_temp.try('array_agg(node.id)');
SET ROLE regress_aggregate_reader;
SELECT * FROM hierarchy_descendants_aggregate('chart', 'count(boss) AS m', 'id = 1', 'staff',
    'boss = node.id', with_not_matched => true) AS t(m bigint);
RESET ROLE;

DROP TABLE staff, chart;
DROP OWNED BY regress_aggregate_reader, regress_aggregate_owner;
DROP ROLE regress_aggregate_reader, regress_aggregate_owner;
