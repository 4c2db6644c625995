-- Rows that no root reaches get one WARNING, and doing as a hint says gives the right total.
\i test/include/generator_setup.sql

CREATE FUNCTION total(arguments text) RETURNS text LANGUAGE plpgsql AS $$
DECLARE
    answer text;
BEGIN
    EXECUTE format($q$SELECT format('%%s rows, total %%s', count(*), sum(salary))
                      FROM hierarchy(%s) AS t(salary integer)$q$, arguments) INTO answer;
    RETURN answer;
END $$;

-- Takes the arguments that the hint passes, in place of those given. Under orphans => 'error' the
-- hint is the WARNING's, and the second call shows that no row is left out.
CREATE FUNCTION follow(rows text, keys text DEFAULT '') RETURNS text LANGUAGE plpgsql AS $$
DECLARE
    source CONSTANT text := quote_literal(format(
        'SELECT * FROM (VALUES %s) AS v(node_id, parent_id, salary)', rows));
    hint CONSTANT text := substring(failure(format(
        $q$SELECT total(%L)$q$, source || keys || $q$, orphans => 'error'$q$)) FROM 'HINT: (.*)');
    advice CONSTANT text := substring(hint FROM '[Pp]ass (.*)\.$');
BEGIN
    RETURN format(E'%s\n%s', hint, total(format($q$%s, %s, orphans => 'error'$q$, source,
                                                replace(advice, ' and parent_id', ', parent_id'))));
END $$;

-- 2 was moved under its own descendant. Every way of loading warns, and only once.
CREATE TABLE moved (id, parent, salary) AS VALUES (1, NULL, 1), (2, 4, 2), (3, 2, 4), (4, 3, 8), (5, 1, 16);
SELECT total($$'moved', 'id', 'parent'$$);
SELECT total($$'moved', 'id', 'parent', cycles => 'error', load => 'incremental'$$);
SELECT count(*) FROM hierarchy_draw(hierarchy_query('moved', 'id', 'parent'));
SELECT FROM hierarchy_create('kept', 'moved', 'id', 'parent', storage => 'materialized');
SELECT hierarchy_refresh('kept');
SELECT failure($q$SELECT total($$'moved', 'id', 'parent', orphans => 'error'$$)$q$);
SELECT total($$'moved', 'id', 'parent', orphans => 'root', cycles => 'breakup'$$);

-- These say that it is meant.
SELECT total($$'moved', 'id', 'parent', orphans => 'ignore'$$);
SELECT total($$'moved', 'id', 'parent', 'id = 1'$$);
SELECT total($$'moved', 'id', 'parent', depth => 9$$);

-- In each of these the right answer is 3 rows, total 160.
SELECT follow($$(1, 1, 100), (2, 1, 50), (3, 2, 10)$$);
SELECT follow($$(1, 0, 100), (2, 1, 50), (3, 2, 10)$$);
SELECT follow($$(1, -1, 100), (2, NULL, 50), (3, 0, 10)$$);
SELECT follow($$('a', '', 100), ('b', NULL, 50), ('c', 'a', 10)$$);
SELECT follow($$('a', 'NULL', 100), ('b', 'a', 50), ('c', 'b', 10)$$);
SELECT follow($$('HQ', NULL, 100), ('b', 'HQ ', 50), ('c', 'b', 10)$$);
SELECT follow($$('HQ', NULL, 100), ('b', E'HQ\r', 50), ('c', 'b', 10)$$);
SELECT follow($$(E'\ufeffHQ', NULL, 100), ('b', E'HQ\u00a0', 50), ('c', E'\u200bb ', 10)$$);
SELECT follow($$('HQ', '', 100), ('b', 'hq', 50), ('c', ' B', 10)$$);
SELECT follow($$(NULL, 1, 100), (1, 2, 50), (1, 3, 10)$$);

-- A blank line does not become the root's parent. It is a fourth row, with no salary.
SELECT follow($$('a', '', 100), ('b', 'a', 50), ('c', 'b', 10), ('', '', NULL)$$);

-- Parents that a policy hides are not taken for the tops of an edge list. The role sees 50 and 10.
CREATE TABLE hidden (id, parent, salary) AS VALUES (1, NULL, 100), (2, 1, 50), (3, 2, 10);
ALTER TABLE hidden ENABLE ROW LEVEL SECURITY;
CREATE POLICY below ON hidden USING (id > 1);
BEGIN;
CREATE ROLE regress_unreached;
GRANT pg_read_all_data TO regress_unreached;
SET LOCAL ROLE regress_unreached;
SELECT total($$'hidden', 'id', 'parent'$$);
SELECT total($$'hidden', 'id', 'parent', orphans => 'root'$$);
ROLLBACK;

-- A root that is its own parent and meets start_where is a cycle, with the same cure.
CREATE TABLE own (id, parent, salary) AS VALUES (1, 1, 100), (2, 1, 50), (3, 2, 10);
SELECT failure($q$SELECT total($$'own', 'id', 'parent', 'parent = id'$$)$q$);
SELECT total($$'own', 'id', 'nullif(parent, id)'$$);

-- A copy of a row is to be removed, not allowed. The right answer is 3 rows, total 160.
CREATE TABLE twice (id, parent, salary) AS VALUES (1, NULL, 100), (2, 1, 50), (2, 1, 50), (3, 2, 10);
SELECT failure($q$SELECT total($$'twice', 'id', 'parent'$$)$q$);
SELECT total($$'SELECT DISTINCT ON (id, parent) * FROM twice', 'id', 'parent'$$);

-- No folding is advised that would make two keys one.
SELECT total($q$$$SELECT * FROM (VALUES ('a', NULL, 1), ('A', NULL, 2), ('b', 'A ', 4), ('c', 'B', 8))
                  AS v(node_id, parent_id, salary)$$$q$);

-- The commonest missing keys come first.
SELECT total($$'SELECT i AS node_id, nullif(-10 * width_bucket(i * i, 2, 400, 7), 0) AS parent_id, 1 AS salary
                FROM generate_series(1, 19) AS i'$$);

-- A walk sees too little to advise a repair: here nullif(parent, 0) would cut tenant 1 apart.
CREATE TABLE tenants (tenant, id, parent) AS VALUES (1, 0, NULL), (1, 1, 0), (2, 1, 0), (2, 2, 1);
CREATE INDEX ON tenants (tenant, id);
CREATE INDEX ON tenants (tenant, parent);
SET enable_seqscan = off;
SELECT * FROM hierarchy_ancestors(hierarchy_query('tenants', 'tenant, id', 'tenant, parent'), 'tenant = 2 AND id = 2')
    AS (id integer);
RESET enable_seqscan;

-- The hints hold for one column as both keys, for a regclass, and for links with a cycle.
SELECT total($$'own', 'id', 'id'$$);
SELECT follow($$(1::regclass, 0::regclass, 100), (2, 1, 50), (3, 2, 10)$$);
CREATE TABLE looped (id, parent, salary) AS VALUES (5, 4, 1), (4, 5, 2), (5, 1, 4), (7, 8, 8), (8, 7, 16);
SELECT total($$'looped', 'id', 'parent'$$);
SELECT total($$'looped', 'id', 'parent', edge_list => true, cycles => 'breakup', orphans => 'ignore'$$);

\i test/include/generator_teardown.sql
