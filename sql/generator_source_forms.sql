-- Every form of source means the same directly, through hierarchy_query and through
-- hierarchy_create.
\i test/include/generator_setup.sql

CREATE TABLE e (id, parent) AS VALUES (1, NULL), (2, 1), (3, 2), (4, 1);
CREATE TABLE n (id, name) AS VALUES (1, 'a'), (2, 'b'), (3, 'c'), (4, 'd');
CREATE VIEW en AS SELECT * FROM e JOIN n USING (id);
CREATE FUNCTION rows_of() RETURNS SETOF en LANGUAGE sql STABLE AS 'TABLE en';

CREATE FUNCTION three_ways(source text) RETURNS text LANGUAGE plpgsql AS $$
DECLARE
    direct CONSTANT text := outline(format($q$%L, 'id', 'parent'$q$, source), 'name');
    named text;
BEGIN
    PERFORM hierarchy_create('named', source, 'id', 'parent');
    named := outline_of('SELECT name AS label, * FROM named');
    PERFORM hierarchy_drop('named');
    RETURN CASE named WHEN direct THEN direct ELSE concat(direct, ' BUT ', named) END;
END $$;

SELECT three_ways(source), count(*) FROM unnest(ARRAY[
    'en', 'generator.en AS v', 'ONLY en', 'TABLE en', '(TABLE en)', '((TABLE en));', '((TABLE en)) AS x',
    'e JOIN n USING (id)', '(e JOIN n USING (id))', '(e JOIN n USING (id)) AS j', 'e NATURAL JOIN n',
    'e JOIN n USING (id) AS u', 'e FULL JOIN n USING (id)', 'n RIGHT JOIN e USING (id)',
    '(SELECT * FROM e) x JOIN n USING (id)', '((SELECT * FROM e) x JOIN n USING (id))',
    '(((TABLE e)) x JOIN (TABLE n) y USING (id)) AS j', 'e JOIN (TABLE n) y USING (id)',
    '(VALUES (1, NULL), (2, 1), (3, 2), (4, 1)) v(id, parent) JOIN n USING (id)',
    '(WITH w AS (TABLE e) TABLE w) x JOIN n USING (id)', 'e JOIN n AS m(k, name) ON k = id',
    'e CROSS JOIN LATERAL (SELECT name FROM n WHERE n.id = e.id) l',
    '(TABLE en) UNION (TABLE en)', '((TABLE en) EXCEPT (TABLE en LIMIT 0))', '((TABLE en) ORDER BY 1)',
    '(TABLE en) LIMIT 9', 'WITH w AS (TABLE en) TABLE w', 'rows_of()', 'rows_of() WITH ORDINALITY',
    'ROWS FROM (rows_of()) AS r', 'e TABLESAMPLE system (100) JOIN n USING (id)',
    $$unnest('{1,2,3,4}'::int[], '{NULL,1,2,1}'::int[], '{a,b,c,d}'::text[]) AS u(id, parent, name)$$,
    '/* ( */ (TABLE e) x -- )
     JOIN n USING (id)']) AS source
GROUP BY 1;

-- A name that needs quotes
CREATE TABLE sheet ("Employee ID", "Manager ID", "Name", "order") AS VALUES (1, NULL, 'a', 1), (2, 1, 'b', 2);
SELECT outline($$'sheet', '"Employee ID"', 'Manager ID'$$);
SELECT outline($$'sheet', '"Employee ID"', '"Manager ID"', siblings_order_by => 'order, Name'$$);
SELECT outline($$'sheet', '"Employee ID"', '"Manager ID"', siblings_order_by => '"order", "Name"'$$);

-- A restore, and from PostgreSQL 17 on a materialized view, has no schema of ours on the path.
SET search_path = '';
SELECT generator.failure($$SELECT FROM public.hierarchy('e', 'id', 'parent') AS (id integer)$$);
CREATE MATERIALIZED VIEW generator.copy AS
SELECT * FROM public.hierarchy('generator.e', 'id', 'parent') AS (id integer);
SELECT string_agg(id::text, ' ') FROM generator.copy;

\i test/include/generator_teardown.sql
