-- Random graphs under every mix of options, in every load mode, against a naive generator.
\i test/include/generator_setup.sql

\i test/include/generator_naive.sql

-- Trees of nine rows, with more faults as g % 4 grows. Keys are unique across graphs.
CREATE TABLE plain AS
SELECT g, row_number() OVER (PARTITION BY g ORDER BY draw(999, g, i, 0), i)::integer AS n,
       g * 10 + CASE WHEN draw(16, g, i, 1) >= g % 4 * 2 THEN i ELSE nullif(draw(9, g, i, 2), 0) END AS id,
       g * 10 + CASE WHEN draw(10, g, i, 3) < g % 4 THEN draw(10, g, i, 4) WHEN i > 0 THEN draw(i, g, i, 5) END AS up,
       i = 0 OR draw(12, g, i, 6) = 0 AS is_start,
       nullif(draw(6, g, i, 7), 0) AS since, nullif(3 + draw(7, g, i, 8), 9) AS until
FROM generate_series(1, 96) AS g, generate_series(0, 8) AS i;
CREATE TABLE indexed AS TABLE plain;
CREATE INDEX ON indexed (up);
CREATE INDEX ON indexed ((up / 3), ((up % 3)::text));
ANALYZE plain, indexed;

CREATE TABLE mixes AS
SELECT row_number() OVER () AS mix, *
FROM unnest(ARRAY['not allowed', 'leaves only', 'allowed']) AS multiple_parents,
     unnest(ARRAY['ignore', 'error', 'root', 'adopt']) AS orphans,
     unnest(ARRAY['error', 'breakup']) AS cycles,
     unnest(ARRAY[false, true]) AS spantree,
     unnest(ARRAY[false, true]) AS has_depth,
     unnest(ARRAY[false, true]) AS has_period
WHERE (cycles = 'error' OR multiple_parents = 'allowed') AND (orphans = 'ignore' OR NOT has_depth)
  AND (NOT spantree OR cycles = 'breakup' AND orphans = 'ignore' AND NOT has_period);

CREATE TABLE cases AS
SELECT g, mixes.*, depth, asked, naive(rows, depth, multiple_parents, orphans, cycles, spantree, asked) AS expected
FROM (SELECT g, array_agg((n, id, up, is_start,
                           CASE WHEN since > until THEN 'empty' ELSE int4range(since, until, '[]') END)::naive_row) AS rows
      FROM plain GROUP BY g) AS graphs,
     mixes,
     LATERAL (SELECT CASE WHEN has_depth THEN draw(5, g, mix::integer) - 1 END,
                     CASE WHEN has_period THEN int4range(nullif(draw(5, g, mix::integer, 1), 0),
                                                         nullif(4 + draw(5, g, mix::integer, 2), 8), '[]') END) AS t(depth, asked);

CREATE FUNCTION actual(c cases, source text, node_id text, parent_id text, load text) RETURNS text
LANGUAGE plpgsql SET enable_seqscan = off SET jit = off AS $$
DECLARE
    answer text;
BEGIN
    EXECUTE format($q$
        SELECT coalesce(string_agg(ROW(h.*%s)::text, E'\n'), '')
        FROM hierarchy($2, $3, $4, 'is_start AND g = $1', 'n', $1.depth, $1.multiple_parents, $1.orphans, $1.cycles,
                       $1.spantree, CASE WHEN $1.has_period THEN 'since, until' END,
                       lower($1.asked), upper($1.asked) - 1, load => $5, params => ROW($1.g))
            AS h(n integer, hierarchy_rank bigint, hierarchy_tree_size bigint, hierarchy_parent_rank bigint,
                 hierarchy_level integer, hierarchy_is_cycle boolean, hierarchy_is_orphan boolean%s)$q$,
        CASE WHEN NOT c.has_period THEN ', NULL, NULL' END,
        CASE WHEN c.has_period THEN ', valid_from integer, valid_until integer' END)
    INTO answer USING c, source, node_id, parent_id, load;
    RETURN answer;
EXCEPTION WHEN invalid_recursion OR cardinality_violation OR foreign_key_violation THEN
    RETURN SQLSTATE;
END $$;

-- Every outcome is common.
SELECT count(DISTINCT mix) FROM cases;
SELECT outcome, count(*) >= 20 FROM cases,
    LATERAL (SELECT CASE WHEN length(expected) = 5 THEN expected WHEN expected ~ '\(,' THEN 'island'
                         WHEN expected ~ ',t,[tf],' THEN 'cycle' WHEN expected ~ ',f,t,' THEN 'orphan'
                         ELSE 'plain' END) AS t(outcome)
GROUP BY 1 ORDER BY 1;

-- The cases take turns at the two tables and the two kinds of key. Where orphans are ignored, the
-- other graphs stay in the source. No row means no difference.
SELECT c, load, source, node_id, answer
FROM cases c,
     LATERAL (SELECT (ARRAY['plain', 'indexed'])[1 + g / 4 % 2], g / 8 % 2 = 0) AS t(name, is_single),
     LATERAL (SELECT CASE orphans WHEN 'ignore' THEN name ELSE format('SELECT * FROM %s WHERE g = $1', name) END,
                     CASE WHEN is_single THEN 'id' ELSE 'id / 3, (id % 3)::text' END,
                     CASE WHEN is_single THEN 'up' ELSE 'up / 3, (up % 3)::text' END) AS k(source, node_id, parent_id),
     unnest(ARRAY['bulk', 'incremental', 'auto']) AS load,
     actual(c, source, node_id, parent_id, load) AS answer
WHERE answer IS DISTINCT FROM expected
LIMIT 3;

\i test/include/generator_teardown.sql
