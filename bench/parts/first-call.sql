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
