\set rows_read_echo :ECHO \set ECHO none
-- The rows that the server has fetched from this transaction's tables, by any kind of scan.
CREATE FUNCTION pg_temp.fetched() RETURNS numeric LANGUAGE sql AS $$
    SELECT (SELECT sum(seq_tup_read) FROM pg_stat_xact_user_tables)
           + (SELECT sum(pg_stat_get_xact_tuples_returned(indexrelid)) FROM pg_stat_user_indexes)
$$;

-- How many rows a query fetches, once it has been planned, and how many it gives.
CREATE FUNCTION pg_temp.rows_read(query text) RETURNS text LANGUAGE plpgsql AS $$
DECLARE
    before numeric;
    given bigint;
BEGIN
    FOR run IN 1..2 LOOP
        before := pg_temp.fetched();
        EXECUTE query;
        GET DIAGNOSTICS given = ROW_COUNT;
    END LOOP;
    RETURN format('%s for %s', pg_temp.fetched() - before, given);
END $$;

\set ECHO :rows_read_echo
