-- Users' own aggregates on random hierarchies, against GROUP BY over a recursive CTE.
\i test/include/aggregate_oracle.sql

-- In SQL and PL/pgSQL; strict or not; with and without a combine function and an initial value
CREATE FUNCTION add(numeric, numeric) RETURNS numeric LANGUAGE sql STRICT AS 'SELECT $1 + $2';
CREATE AGGREGATE total(numeric) (sfunc = add, stype = numeric, combinefunc = add);
CREATE AGGREGATE total_from_0(numeric) (sfunc = add, stype = numeric, combinefunc = add, initcond = 0);
CREATE AGGREGATE total_from_100(numeric) (sfunc = add, stype = numeric, initcond = 100);

CREATE FUNCTION glue(a text, b text) RETURNS text LANGUAGE plpgsql AS $$
BEGIN
    RETURN concat(a, coalesce(b, '-'));
END $$;
CREATE AGGREGATE glued(text) (sfunc = glue, stype = text);
CREATE AGGREGATE glued_in_parts(text) (sfunc = glue, stype = text, combinefunc = textcat, initcond = '');

-- Both functions take the collation of the call
CREATE FUNCTION larger(text, text) RETURNS text LANGUAGE sql STRICT AS 'SELECT greatest($1, $2)';
CREATE AGGREGATE largest(text) (sfunc = larger, stype = text, combinefunc = larger);

-- The state is a row, and the final function strict
CREATE FUNCTION note(s pair, word text) RETURNS pair LANGUAGE plpgsql STRICT AS $$
BEGIN
    s.number := s.number + 1;
    s.word := greatest(s.word, word);
    RETURN s;
END $$;
CREATE FUNCTION unite(a pair, b pair) RETURNS pair LANGUAGE sql STRICT
    AS 'SELECT a.number + b.number, greatest(a.word, b.word)';
CREATE FUNCTION tell(s pair) RETURNS text LANGUAGE sql STRICT AS 'SELECT s.word || s.number';
CREATE AGGREGATE noted(text) (
    sfunc = note, stype = pair, combinefunc = unite, finalfunc = tell, initcond = '(0,)');

-- Once a strict function has given NULL, the state stays NULL
CREATE FUNCTION add_unless_7(int, int) RETURNS int LANGUAGE sql STRICT
    AS 'SELECT $1 + nullif($2, 7)';
CREATE AGGREGATE spoilt(int) (sfunc = add_unless_7, stype = int, combinefunc = int4pl, initcond = 0);
CREATE AGGREGATE spoilt_in_turn(int) (sfunc = add_unless_7, stype = int);

-- Polymorphic, with functions that return one of their arguments or an expanded array
CREATE FUNCTION former(anyelement, anyelement) RETURNS anyelement LANGUAGE sql STRICT AS 'SELECT $1';
CREATE FUNCTION latter(anyelement, anyelement) RETURNS anyelement LANGUAGE plpgsql STRICT
    AS 'BEGIN RETURN $2; END';
CREATE AGGREGATE first(anyelement) (sfunc = former, stype = anyelement, combinefunc = former);
CREATE AGGREGATE last(anyelement) (sfunc = latter, stype = anyelement, combinefunc = latter);
CREATE AGGREGATE appended(anycompatible) (
    sfunc = array_append, stype = anycompatiblearray, combinefunc = array_cat, initcond = '{}');
CREATE FUNCTION push(list anyarray, item anyelement) RETURNS anyarray LANGUAGE plpgsql AS $$
BEGIN
    list[coalesce(cardinality(list), 0) + 1] := item;
    RETURN list;
END $$;
CREATE FUNCTION blot(list anyarray) RETURNS anyarray LANGUAGE plpgsql STRICT AS $$
BEGIN
    list[1] := NULL;
    RETURN list;
END $$;
CREATE AGGREGATE pushed(anyelement) (sfunc = push, stype = anyarray, finalfunc = blot);
CREATE AGGREGATE blotted(int) (sfunc = array_append, stype = int[], combinefunc = array_cat, finalfunc = blot);

-- Variadic, and with no arguments
CREATE FUNCTION add_all(s bigint, VARIADIC items int[]) RETURNS bigint LANGUAGE sql
    AS 'SELECT s + coalesce(sum(i), 0) FROM unnest(items) i';
CREATE AGGREGATE total_of(VARIADIC int[]) (sfunc = add_all, stype = bigint, combinefunc = int8pl, initcond = 0);
CREATE AGGREGATE tally(*) (sfunc = int8inc, stype = bigint, initcond = 0);

-- Over the server's functions for states of type internal
CREATE AGGREGATE mean(numeric) (
    sfunc = numeric_avg_accum, stype = internal, finalfunc = numeric_avg,
    combinefunc = numeric_avg_combine, serialfunc = numeric_avg_serialize,
    deserialfunc = numeric_avg_deserialize);
CREATE AGGREGATE mean_once(numeric) (
    sfunc = numeric_avg_accum, stype = internal, finalfunc = numeric_avg,
    finalfunc_modify = read_write, combinefunc = numeric_avg_combine,
    serialfunc = numeric_avg_serialize, deserialfunc = numeric_avg_deserialize);
CREATE AGGREGATE mean_unserialized(numeric) (
    sfunc = numeric_avg_accum, stype = internal, finalfunc = numeric_avg,
    combinefunc = numeric_avg_combine);
CREATE AGGREGATE gathered(anynonarray) (
    sfunc = array_agg_transfn, stype = internal, finalfunc = array_agg_finalfn, finalfunc_extra);
CREATE AGGREGATE quantile(float8 ORDER BY anyelement) (
    sfunc = ordered_set_transition, stype = internal, finalfunc = percentile_disc_final,
    finalfunc_extra);

-- This final function does write on its state: it counts one more row, in place
CREATE FUNCTION count_one_more(bigint[], int) RETURNS bigint[] LANGUAGE internal AS 'int4_avg_accum';
CREATE AGGREGATE one_more(int) (
    sfunc = int4_avg_accum, stype = bigint[], combinefunc = int4_avg_combine, initcond = '{0,0}',
    finalfunc = count_one_more, finalfunc_extra, finalfunc_modify = read_write);

INSERT INTO measures (call) VALUES
    ('total(v.n)'), ('total_from_0(v.n)'), ('total_from_100(v.n)'), ('total(DISTINCT v.amount)'),
    ('glued(node.word@)'), ('glued_in_parts(node.word@)'), ('noted(v.word)'),
    ('largest(v.word COLLATE "und-x-icu")'), ('spoilt(v.i2)'), ('spoilt_in_turn(node.i2@)'),
    ('first(node.word@)'), ('first(node.i2@)'), ('last(node.span@)'), ('last(ARRAY[node.n]@)'),
    ('last(v.id ORDER BY v.word, v.id)'),
    ('appended(node.word@)'), ('pushed(node.n@)'), ('blotted(node.i4@)'),
    ('total_of(v.i2, node.lot, 1)'), ('total_of(VARIADIC ARRAY[v.i4])'), ('tally(*)'),
    ('mean(v.n)'), ('mean(v.n) FILTER (WHERE node.lot < 10)'), ('mean_once(v.n)'),
    ('mean_unserialized(v.n)'), ('gathered(node.word@)'),
    ('quantile(0.3) WITHIN GROUP (ORDER BY v.word)'), ('one_more(v.i4)');
TABLE verdicts;

-- Enough nodes for the live states to be moved several times
DELETE FROM measures WHERE call !~ '^(total\(v|noted|last\(A|appended|blotted|mean\(|mean_once|one_more)';
CALL fill(2, 2000, 2000, 0);
SELECT up(), up('hierarchy_level < 4', 'fact.owner = node.id'), down(node_where => 'lot < 50');

-- Toasted values, compressed and out of line
ALTER TABLE tree ADD packed text, ADD apart text, ALTER apart SET STORAGE external;
CALL fill(3, 30, 5, 0);
UPDATE tree SET packed = repeat(word, 3000), apart = repeat(word, 1500);
TRUNCATE measures;
INSERT INTO measures (call)
SELECT format(f, c)
FROM unnest(ARRAY['min(%s)', 'max(%s COLLATE "und-x-icu")', 'count(DISTINCT %s)', 'first(%s@)',
                  'array_agg(node.id ORDER BY %s#)', 'mode() WITHIN GROUP (ORDER BY %s)']) f,
     unnest('{node.packed, node.apart}'::text[]) c;
SELECT up(), up('lot < 50', 'fact.owner = node.id'), down();

-- Without a schema, product() is always the extension's
CREATE AGGREGATE product(numeric) (sfunc = add, stype = numeric);
SELECT * FROM hierarchy_ancestors_aggregate('tree',
    'product(3) AS ours, (PRODUCT (3)) AS bracketed, "product"(3) AS quoted,
     aggregates.product(3) AS theirs', node_where => 'hierarchy_level = 3')
    AS t(ours numeric, bracketed numeric, quoted numeric, theirs numeric) LIMIT 1;
\i test/include/aggregate_teardown.sql
