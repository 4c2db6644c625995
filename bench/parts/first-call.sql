-- A backend's first large call, which loads the library and gets its memory from the system, beside its second.
INSERT INTO contenders (work, name, query)
SELECT work, name, query
FROM (VALUES ('generate', generated('tree')),
             ('roll up', $$SELECT * FROM hierarchy_descendants_aggregate(hierarchy_query('tree'), 'sum(amount) AS total')
                               AS t(id integer, total numeric)$$)) AS w(work, query),
     (VALUES (1, 'second call'), (2, 'first call')) AS c(place, name)
ORDER BY work, place;

CREATE PROCEDURE call_twice(of_work text) LANGUAGE sql AS $$
    INSERT INTO timings SELECT id, milliseconds(c) FROM contenders c WHERE work = of_work AND name = 'first call';
    INSERT INTO timings SELECT id, milliseconds(c) FROM contenders c WHERE work = of_work AND name = 'second call';
$$;
\setenv RUNS :runs
\! for run in $(seq "$RUNS"); do for work in generate 'roll up'; do psql -Xqc "CALL call_twice('$work')"; done; done

-- A backend's first lookup, which also reads the catalogs. Each turn has a connection and a key of its own.
INSERT INTO contenders (work, name, query) VALUES
    ('first lookup', 'recursive CTE', upward_cte('tree', 'id, name FROM walk ORDER BY distance')),
    ('first lookup', 'row form', 'SELECT (node).id, (node).name FROM hierarchy_ancestors(NULL::tree, $key)');

CREATE PROCEDURE look_up_once(of_name text, key integer) LANGUAGE plpgsql AS $$
DECLARE
    contender CONSTANT contenders := c FROM contenders c WHERE work = 'first lookup' AND name = of_name;
    query CONSTANT text := replace(contender.query, '$key', key::text);
    started CONSTANT timestamptz := clock_timestamp();
    took interval;
BEGIN
    EXECUTE query;
    took := clock_timestamp() - started;
    INSERT INTO timings VALUES (contender.id, 1000 * extract(epoch FROM took));
END $$;
\setenv ROWS :rows
\! for run in $(seq 20); do for name in 'recursive CTE' 'row form'; do psql -Xqc "CALL look_up_once('$name', $ROWS - 100 * $run - ${#name})"; done; done
