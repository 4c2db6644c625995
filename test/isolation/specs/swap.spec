# A row form that waits for its table answers as plain SQL would after the wait. The table has the
# chain 1, 2, 3 at first, and each swap adds a row at its end.

setup
{
    CREATE TABLE chain AS SELECT i AS node_id, nullif(i - 1, 0) AS parent_id, 'n' || i AS name
    FROM generate_series(1, 3) AS i;
    CREATE FUNCTION swap() RETURNS void LANGUAGE plpgsql AS $$
    BEGIN
        DROP TABLE IF EXISTS chain_old;
        ALTER TABLE chain RENAME TO chain_old;
        CREATE TABLE chain AS TABLE chain_old;
        INSERT INTO chain SELECT max(node_id) + 1, max(node_id), 'new' FROM chain;
    END $$;
}

teardown
{
    DROP TABLE chain, chain_old;
    DROP FUNCTION swap;
}

session writer
setup { SET client_min_messages = warning; }
step swap { BEGIN; SELECT FROM swap(); }
step retype { BEGIN; ALTER TABLE chain ALTER name TYPE varchar; }
step commit { COMMIT; }

session reader
step walk { SELECT count(*), max((node).name) FROM hierarchy_descendants(NULL::chain, 1); }
step prepare
{
    CREATE FUNCTION pg_temp.kept(key int) RETURNS bigint LANGUAGE plpgsql AS $$
    BEGIN
        IF key IS NULL THEN
            RETURN (SELECT count(*) FROM hierarchy(NULL::chain));
        END IF;
        RETURN (SELECT count(*) FROM hierarchy_descendants(NULL::chain, key));
    END $$;
}
step generic { SELECT pg_temp.kept(NULL); }
step custom { SELECT pg_temp.kept(1); }

# The parser waits, as it has not seen the table's columns yet.
session stranger
setup { LOAD 'hierarchy'; }
step fields { SELECT count((node).name) FROM hierarchy_descendants(NULL::chain, 1); }

session late_newcomer
step first_fields { SELECT count((node).name) FROM hierarchy_descendants(NULL::chain, 1); }

# The call that loads the library
session newcomer
step contains { SELECT hierarchy_contains(NULL::chain, 1, 4); }

# A kept statement that is planned for each run, and a walk that loads the library, can only ask to
# be run again.
permutation swap contains commit walk swap walk commit retype walk commit
    prepare generic swap generic commit custom swap custom commit custom
    swap fields first_fields commit first_fields
