-- The cost of a navigator follows its answer. It is counted in rows read and plans made.
\i test/include/ternary.sql
CREATE TEMPORARY TABLE small AS SELECT * FROM pg_temp.ternary(9841);
CREATE TEMPORARY TABLE large AS SELECT * FROM pg_temp.ternary(88573);
CREATE TEMPORARY TABLE bare AS TABLE small;
CREATE TEMPORARY TABLE holed AS SELECT * FROM large WHERE hierarchy_level NOT IN (3, 7);
CREATE INDEX ON small (hierarchy_rank);
CREATE INDEX ON large (hierarchy_rank);
CREATE INDEX ON holed (hierarchy_rank);
CREATE INDEX ON small (node_id);
CREATE INDEX ON large (node_id);
CREATE INDEX ON holed (node_id);
CREATE TEMPORARY VIEW viewed AS TABLE large;
ANALYZE small, large, bare, holed;

CREATE FUNCTION pg_temp.rows_read() RETURNS numeric LANGUAGE sql AS $$
    SELECT sum(pg_stat_get_xact_tuples_returned(oid)) FROM pg_class
    WHERE relnamespace = pg_my_temp_schema()
$$;
-- The second run is measured, as planning may look into an index.
CREATE FUNCTION pg_temp.cost(call text, OUT returned bigint, OUT read numeric) LANGUAGE plpgsql AS $$
BEGIN
    FOR run IN 1..2 LOOP
        read := pg_temp.rows_read();
        EXECUTE format('SELECT count(*) FROM hierarchy_%s AS t(node_id int)', call) INTO returned;
        read := pg_temp.rows_read() - read;
    END LOOP;
END $$;

-- With an index, a subtree of 121 nodes costs the same in any table; the start node is read twice,
-- and a jump over a subtree costs one row
SELECT call, c.* FROM (VALUES
    ($$descendants('small', 'node_id = 50')$$),
    ($$descendants('large', 'node_id = 500')$$),
    ($$descendants('viewed', 'node_id = 500')$$),
    ($$descendants('large', 'node_id IN (500, 1000, 1500)')$$),
    ($$descendants('large', 'node_id = 1', 1, 2)$$),
    ($$ancestors('large', 'node_id = 80000')$$),
    ($$ancestors('large', 'node_id = 80000', -1)$$),
    ($$siblings('large', 'node_id = 6')$$),
    ($$siblings('large', 'node_id = 80000')$$)) v(call), pg_temp.cost(call) c;

-- Above a gap, ancestors are found by jumping over subtrees
SELECT returned, read < 1000 AS few FROM pg_temp.cost($$ancestors('holed', 'node_id = 80000')$$);

-- Any other source is read once, however many start nodes there are
SELECT call, c.* FROM (VALUES
    ($$descendants('bare', 'node_id = 50')$$),
    ($$descendants('bare', 'hierarchy_level = 5')$$),
    ($$ancestors('bare', 'hierarchy_level = 9')$$),
    ($$siblings('bare', 'node_id > 1')$$),
    ($$descendants(hierarchy_query('bare'), 'node_id = 50')$$),
    ($$descendants('small')$$)) v(call), pg_temp.cost(call) c;

-- So is a source or a condition that may differ from one reading to the next
CREATE TEMPORARY SEQUENCE calls;
SELECT count(*) FROM hierarchy_descendants('small', $$nextval('calls') > 0 AND node_id = 50$$)
    AS t(node_id int);
SELECT currval('calls');

-- A chain of 100,000 has 5,000,050,000 pairs, which none of these may visit
CREATE TEMPORARY TABLE chain AS
SELECT i AS node_id, i AS hierarchy_rank, 100001 - i AS hierarchy_tree_size,
       i - 1 AS hierarchy_parent_rank, i AS hierarchy_level
FROM generate_series(1, 100000) i;
SELECT call, (SELECT returned FROM pg_temp.cost(call)) FROM (VALUES
    ($$descendants('chain', distinct_nodes => true)$$),
    ($$ancestors('chain', distinct_nodes => true)$$),
    ($$descendants('chain', NULL, 1, 1)$$),
    ($$descendants('chain', NULL, 50000, 50000)$$),
    ($$ancestors('chain', NULL, -50000, -50000)$$)) v(call);
SET hierarchy.max_rows = 100000000;
SELECT count(*) FROM hierarchy_descendants('chain') AS t(node_id int);

-- The planner folds an immutable function each time it plans, so this one counts plans
CREATE TEMPORARY SEQUENCE plans;
CREATE FUNCTION pg_temp.planned() RETURNS boolean LANGUAGE plpgsql IMMUTABLE
    AS $$ BEGIN RETURN nextval('plans') > 0; END $$;
CREATE FUNCTION pg_temp.plans_for(query text, calls int) RETURNS bigint LANGUAGE plpgsql AS $$
DECLARE
    before bigint := nextval('plans');
BEGIN
    EXECUTE format('SELECT count(*) FROM generate_series(1000, 999 + %s) i, %s', calls, query);
    RETURN currval('plans') - before;
END $$;

-- LATERAL does not plan again for each row, in either kind of scan
SELECT source, scan, pg_temp.plans_for(
           format($$ROWS FROM (hierarchy_descendants('SELECT * FROM %s WHERE pg_temp.planned()',
                                                     'node_id = $1', params => ROW(i))
                               AS (node_id int)) %s$$, source, scan), 100) BETWEEN 1 AND 30 AS few_plans
FROM unnest('{large,bare}'::text[]) source, unnest(ARRAY['', 'WITH ORDINALITY']) scan;
