-- Random writes go to a guarded table and to a twin without a guard. The guard must refuse exactly
-- those after which a recursive query finds a forbidden path in the twin, and must show such a path.
\i test/include/generator_setup.sql
SET jit = off;
CREATE TABLE twin (id integer, a integer, b integer, c integer, note integer);

-- With `parents` of 1, 2 or 3, the parent keys are a, a and b, or all three.
CREATE FUNCTION links(parents integer, OUT node integer, OUT parent integer) RETURNS SETOF record LANGUAGE sql STABLE
AS 'SELECT id, parent FROM twin, unnest((ARRAY[a, b, c])[:parents]) AS parent WHERE parent IS NOT NULL';

-- There are 12 keys, so a path of 13 links has a cycle, even if its last row has no key.
CREATE FUNCTION has_path(parents integer, length integer) RETURNS boolean LANGUAGE plpgsql AS $$ BEGIN
    RETURN EXISTS (WITH RECURSIVE link AS MATERIALIZED (SELECT * FROM links(parents)), path(key, links) AS (
        SELECT node, 1 FROM link
        UNION SELECT node, links + 1 FROM path JOIN link ON parent = key WHERE links < length)
    SELECT FROM path WHERE links = length);
END $$;

CREATE FUNCTION random_write(VARIADIC seed integer[]) RETURNS text LANGUAGE plpgsql AS $$
DECLARE
    keys CONSTANT text[] := ARRAY(SELECT draw(12, VARIADIC seed || i) FROM generate_series(1, 9) AS i);
    rare CONSTANT text[] := ARRAY(SELECT CASE WHEN key < 12 THEN key::text ELSE 'NULL' END
                                  FROM generate_series(10, 15) AS i, draw(36, VARIADIC seed || i) AS key);
BEGIN
    RETURN format((ARRAY[
        'INSERT INTO @ VALUES (%1$s, %2$s, %10$s, %11$s)',
        'INSERT INTO @ VALUES (%1$s, %2$s, %10$s, NULL), (%3$s, %1$s, NULL, %11$s), (%4$s, %12$s, %13$s, %14$s)',
        'UPDATE @ SET a = %2$s WHERE id = %1$s',
        'UPDATE @ SET b = %2$s, c = %10$s WHERE id = %1$s',
        'UPDATE @ SET a = (a + %4$s) %% 12 WHERE id IN (%1$s, %2$s, %3$s)',
        'UPDATE @ SET id = %2$s WHERE id = %1$s',
        'WITH new AS (INSERT INTO @ VALUES (%1$s, %2$s)) UPDATE @ SET a = %1$s WHERE id = %3$s',
        'INSERT INTO @ VALUES (NULL, %1$s, %10$s), (%11$s, %2$s, NULL)',
        'UPDATE @ SET id = %10$s, a = %2$s WHERE id IS NULL AND a <= %1$s',
        'UPDATE @ SET note = %1$s',
        'DELETE FROM @ WHERE id IN (%1$s, %2$s, %3$s)'])[1 + draw(11, VARIADIC seed)], VARIADIC keys || rare);
END $$;

-- The seed picks the indexes, partitions and deferral. A null limit stands for hierarchy_no_cycles.
CREATE FUNCTION trial(seed integer, parents integer, most integer) RETURNS SETOF text LANGUAGE plpgsql AS $$
DECLARE
    is_deferred CONSTANT boolean := draw(2, seed, 1) = 0;
    keys CONSTANT text[] := (ARRAY['id', 'a', 'b', 'c'])[:parents + 1];
    key text;
    writes text;
    outcome text;
    path integer[];
BEGIN
    TRUNCATE twin;
    IF draw(3, seed, 2) = 0 THEN
        CREATE TABLE guarded (LIKE twin) PARTITION BY RANGE (id);
        CREATE TABLE low PARTITION OF guarded FOR VALUES FROM (0) TO (6);
        CREATE TABLE high PARTITION OF guarded DEFAULT;
    ELSE
        CREATE TABLE guarded (LIKE twin);
    END IF;
    FOREACH key IN ARRAY keys LOOP
        CONTINUE WHEN draw(5, seed, ascii(key)) = 0;
        EXECUTE format('CREATE INDEX ON guarded (%s)', key);
    END LOOP;
    EXECUTE format('CREATE CONSTRAINT TRIGGER g AFTER INSERT OR UPDATE ON guarded DEFERRABLE FOR EACH ROW EXECUTE FUNCTION %s%s)',
                   coalesce('hierarchy_max_depth(' || most || ', ', 'hierarchy_no_cycles('), array_to_string(keys, ', '));
    FOR step IN 1..60 LOOP
        writes := random_write(seed, step);
        IF is_deferred THEN
            writes := concat_ws('; ', 'SET CONSTRAINTS g DEFERRED', writes, random_write(seed, -step),
                                'SET CONSTRAINTS g IMMEDIATE');
        END IF;
        outcome := failure(replace(writes, '@', 'guarded'));
        path := string_to_array(substring(outcome FROM '^23514.*The path is (.*)\.'), ' -> ', 'NULL');
        BEGIN
            EXECUTE replace(writes, '@', 'twin');
            IF has_path(parents, coalesce(most + 1, 13)) THEN
                ASSERT path IS NOT NULL AND (cardinality(path) > most + 1
                                             OR cardinality(path) > (SELECT count(*) FROM (SELECT DISTINCT unnest(path)) AS k))
                   AND NOT EXISTS (SELECT path[i], path[i - 1] FROM generate_series(2, cardinality(path)) AS i
                                   EXCEPT SELECT * FROM links(parents)), format('%s: %s gave %s', seed, writes, outcome);
                RAISE check_violation;
            END IF;
            ASSERT outcome = 'no error', format('%s: %s gave %s', seed, writes, outcome);
            RETURN NEXT 'accepted';
        EXCEPTION WHEN check_violation THEN
            RETURN NEXT CASE WHEN outcome ~ 'own ancestor' THEN 'cycle' ELSE 'too deep' END;
        END;
    END LOOP;
    DROP TABLE guarded;
END $$;

\set scale `echo "${TEST_SCALE:-1}"`
SELECT parents, most IS NOT NULL AS has_limit, string_agg(DISTINCT outcome, ', ')
FROM generate_series(1, 3) AS parents, unnest('{NULL, 2, 3, 5}'::integer[]) AS most,
     generate_series(1, ceil(2 * :scale)::integer) AS round,
     trial(100 * round + 10 * parents + coalesce(most, 0), parents, most) AS outcome
GROUP BY 1, 2 ORDER BY 1, 2;

\i test/include/generator_teardown.sql
