# A truncated or rewritten table looks empty to an earlier snapshot. So a statement must wait for
# the tables of its calls before it takes its own. Every read here must count the chain 1, 2, 3.

setup
{
    CREATE TABLE chain (id int PRIMARY KEY, parent_id int) PARTITION BY RANGE (id);
    CREATE TABLE chain_all PARTITION OF chain DEFAULT;
    CREATE INDEX ON chain (parent_id);
    INSERT INTO chain VALUES (1, NULL), (2, 1), (3, 2);
    CREATE VIEW chain_view AS SELECT id AS node_id, parent_id FROM chain;
    SELECT FROM hierarchy_create('chain_live', 'chain');
    SELECT FROM hierarchy_create('chain_pair', 'SELECT 0 AS tenant, * FROM chain', 'tenant, id', 'tenant, parent_id');
    SELECT FROM hierarchy_create('chain_open', 'chain', privileged_access => true);
    SELECT FROM hierarchy_create('chain_stored', 'chain', storage => 'materialized');
    CREATE FUNCTION chain_test() RETURNS int LANGUAGE plpgsql AS $$
    BEGIN
        RETURN CASE WHEN hierarchy_contains(NULL::chain, 1, 3) THEN 3 ELSE 0 END;
    END $$;
}

teardown
{
    SET client_min_messages = warning;
    DROP TABLE chain CASCADE;
    DROP FUNCTION chain_test;
}

session writer
step reload { BEGIN; TRUNCATE chain_all; INSERT INTO chain_all VALUES (1, NULL), (2, 1), (3, 2); }
step rewrite { BEGIN; ALTER TABLE chain ADD noise float8 DEFAULT random(); }
step replace { BEGIN; SELECT FROM hierarchy_create('chain_stored', 'chain', storage => 'materialized', replace => true); }
step commit { COMMIT; }

session reader
step contains { SELECT count(*) FROM generate_series(1, 3) AS i WHERE hierarchy_contains(NULL::chain, 1, i); }
step walk { SELECT count(*) FROM hierarchy_descendants(NULL::chain, 1); }
step walk_view { SELECT count(*) FROM hierarchy_ancestors(NULL::chain_view, 3); }
step json { SELECT regexp_count(hierarchy_json(hierarchy_query('chain'), 'id')::text, 'id') AS count; }
step fragment
{
    SELECT regexp_count(hierarchy_json(hierarchy_query('VALUES (1, 0), (2, 1), (3, 2)', 'column1', 'column2',
                                       'column1 = (SELECT min(id) FROM chain)'), 'node_id')::text, 'id') AS count;
}
step function { SELECT chain_test() AS count; }
step prepare
{
    SET plan_cache_mode = force_generic_plan;
    CREATE FUNCTION pg_temp.kept(form int) RETURNS bigint LANGUAGE plpgsql AS $$
    BEGIN
        CASE form WHEN 1 THEN RETURN (SELECT count(*) FROM hierarchy_descendants(NULL::chain, form));
                  WHEN 2 THEN RETURN (SELECT count(id) FROM chain_live_descendants(form - 1));
                  WHEN 3 THEN RETURN (SELECT count(*) FROM chain_open);
                  WHEN 4 THEN RETURN (SELECT count(id) FROM chain_pair_descendants(ROW(0, form - 3)));
        END CASE;
    END $$;
}
step kept_walk { SELECT pg_temp.kept(1) AS count; }
step kept_typed { SELECT pg_temp.kept(2) AS count; }
step kept_privileged { SELECT pg_temp.kept(3) AS count; }
step kept_pair { SELECT pg_temp.kept(4) AS count; }
step snapshot { BEGIN ISOLATION LEVEL REPEATABLE READ; SELECT count(*) FROM chain; }
step stored { SELECT count(*) FROM chain_stored; }
step describe { SELECT hierarchy_describe('chain_stored') ~ 'materialized' AS is_described; }
step release { COMMIT; }

permutation rewrite contains commit reload contains commit reload walk commit reload walk_view commit reload json commit
permutation function reload function commit reload fragment commit
permutation prepare kept_walk kept_typed kept_privileged kept_pair
    reload kept_walk commit reload kept_typed commit reload kept_privileged commit reload kept_pair commit

# A replacement makes a new table of rows.
permutation snapshot replace commit stored release
permutation replace describe commit
