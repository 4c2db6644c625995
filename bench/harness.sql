-- Times queries against each other. The first contender for a piece of work is the one that the
-- others are compared with.
CREATE TABLE contenders (
    id integer GENERATED ALWAYS AS IDENTITY,
    work text NOT NULL,
    name text NOT NULL,
    query text NOT NULL,
    compared text,  -- the columns in which it must agree with the first contender
    settings text[] NOT NULL DEFAULT '{}',
    setup text,  -- for a command that writes: what to run before each turn, untimed
    keys text,  -- for a lookup: a query for the integers that $key in it takes in turn
    is_prepared boolean NOT NULL DEFAULT true  -- for a lookup
);
CREATE TABLE timings (contender integer, milliseconds double precision);

CREATE FUNCTION first_query(of_work text) RETURNS text
RETURN (SELECT query FROM contenders WHERE work = of_work ORDER BY id LIMIT 1);

CREATE FUNCTION checksum(query text, columns text) RETURNS text LANGUAGE plpgsql AS $$
DECLARE
    result text;
BEGIN
    EXECUTE format('SELECT count(*) || '' rows, '' || sum(hashtextextended(ROW(%s)::text, 0)) FROM (%s) q',
                   columns, query) INTO STRICT result;
    RETURN result;
END $$;

CREATE PROCEDURE check_agreement(name text, query text, reference text, columns text)
LANGUAGE plpgsql AS $$
BEGIN
    IF (checksum(query, columns) = checksum(reference, columns)) IS NOT TRUE THEN
        RAISE '% gives another answer, or none', name;
    END IF;
END $$;

-- A lookup as one query, with the rows for all its keys.
CREATE FUNCTION for_all_keys(contender contenders) RETURNS text LANGUAGE plpgsql AS $$
DECLARE
    result text := contender.query;
BEGIN
    IF contender.keys IS NOT NULL THEN
        EXECUTE format($q$SELECT string_agg('(' || replace($1, '$key', key::text) || ')', ' UNION ALL ')
                          FROM (SELECT * FROM (%s) AS k LIMIT 20) AS keys(key)$q$, contender.keys)
        INTO STRICT result USING contender.query;
    END IF;
    RETURN result;
END $$;

-- A key that was asked before finds its rows in the processor's caches. So where a lookup has a thousand
-- keys or more, each turn gets some that no turn has had. A smaller set is asked whole in each turn.
CREATE TABLE turns (keys text);

CREATE FUNCTION keys_for_turn(query text) RETURNS integer[] LANGUAGE plpgsql AS $$
DECLARE
    most_turns CONSTANT integer := 64;
    turn CONSTANT integer := count(*) % most_turns FROM turns WHERE keys = query;
    pool integer[];
    share integer;
BEGIN
    EXECUTE format('SELECT ARRAY(%s)', query) INTO pool;
    IF cardinality(pool) < 1000 THEN
        RETURN pool || pool;
    END IF;
    INSERT INTO turns VALUES (query);
    share := cardinality(pool) / most_turns;
    RETURN pool[turn * share + 1 : (turn + 1) * share];
END $$;

-- A lookup runs in a loop inside the server. The first half of the keys warms it up, and the mean time
-- of the rest is returned.
CREATE FUNCTION lookup_milliseconds(contender contenders) RETURNS double precision
LANGUAGE plpgsql AS $$
DECLARE
    result double precision;
BEGIN
    EXECUTE format($q$
        CREATE OR REPLACE FUNCTION pg_temp.look_up(keys integer[]) RETURNS double precision
        LANGUAGE plpgsql SET plan_cache_mode = force_generic_plan AS $f$
        DECLARE
            half CONSTANT integer := cardinality(keys) / 2;
            started timestamptz;
            the_key integer;
        BEGIN
            FOR pass IN 0..1 LOOP
                started := clock_timestamp();
                FOREACH the_key IN ARRAY keys[pass * half + 1 : (pass + 1) * half] LOOP
                    %s;
                END LOOP;
            END LOOP;
            RETURN 1000 * extract(epoch FROM clock_timestamp() - started) / half;
        END $f$ $q$,
        CASE WHEN contender.is_prepared
             THEN format('PERFORM * FROM (%s) AS q', replace(contender.query, '$key', 'the_key'))
             ELSE format('EXECUTE replace(%L, %L, the_key::text)', contender.query, '$key') END);
    EXECUTE 'SELECT pg_temp.look_up($1)' INTO result USING keys_for_turn(contender.keys);
    RETURN result;
END $$;

-- A query is planned and run in full, with every column, but nothing is sent to a client.
CREATE FUNCTION milliseconds(contender contenders) RETURNS double precision LANGUAGE plpgsql AS $$
DECLARE
    started timestamptz;
    plan json;
BEGIN
    PERFORM set_config(split_part(setting, '=', 1), split_part(setting, '=', 2), true)
    FROM unnest(contender.settings) AS setting;
    IF contender.keys IS NOT NULL THEN
        RETURN lookup_milliseconds(contender);
    END IF;
    started := clock_timestamp();
    IF contender.setup IS NULL THEN
        EXECUTE 'EXPLAIN (ANALYZE, TIMING OFF, FORMAT JSON) ' || contender.query INTO plan;
    ELSE
        EXECUTE contender.query;
    END IF;
    RETURN 1000 * extract(epoch FROM clock_timestamp() - started);
END $$;

-- Each round gives every contender a turn. One that has used half a minute gets no more.
CREATE PROCEDURE race(runs integer) LANGUAGE plpgsql AS $$
DECLARE
    contender contenders;
    reference text;
BEGIN
    FOR contender IN SELECT * FROM contenders WHERE compared IS NOT NULL LOOP
        reference := for_all_keys(c) FROM contenders c WHERE work = contender.work ORDER BY id LIMIT 1;
        CALL check_agreement(contender.name, for_all_keys(contender), reference, contender.compared);
    END LOOP;
    FOR run IN 1..runs LOOP
        FOR contender IN SELECT * FROM contenders ORDER BY id LOOP
            CONTINUE WHEN 30000 < (
                SELECT sum(t.milliseconds) FROM timings t WHERE t.contender = contender.id);
            IF contender.setup IS NOT NULL THEN
                EXECUTE contender.setup;
                COMMIT;
            END IF;
            INSERT INTO timings VALUES (contender.id, milliseconds(contender));
            COMMIT;
        END LOOP;
    END LOOP;
END $$;

CREATE VIEW report AS
SELECT CASE WHEN id = min(id) OVER same_work THEN work END AS work,
       name AS contender,
       round(median::numeric, CASE WHEN median < 10 THEN 3 ELSE 0 END) AS "median ms",
       round((median / first_value(median) OVER same_work)::numeric, 2) AS "times the first"
FROM contenders,
LATERAL (SELECT percentile_cont(0.5) WITHIN GROUP (ORDER BY milliseconds) AS median
         FROM timings WHERE contender = id) AS timing
WINDOW same_work AS (PARTITION BY work ORDER BY id)
ORDER BY min(id) OVER same_work, id;
