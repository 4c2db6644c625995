-- The warnings about paths that make a wrong tree and about rows without keys. Each cure is taken
-- from the hint as a user would copy it, and must give the right tree without a further warning.
\i test/include/generator_setup.sql

-- The outline of a source whose column p holds these texts
CREATE FUNCTION tree(texts text[], path text, more text DEFAULT '', filter text DEFAULT '') RETURNS text
LANGUAGE sql RETURN outline(format('%L, path => %L%s',
    format('SELECT * FROM unnest(%L::text[]) AS p %s', texts, filter), path, more));
\set slash '$$string_to_array(p, ''/'')$$'
\set colon '$$string_to_array(p, '':'')$$'

-- hierarchyid as text: one tree of 5, with 2 before 10
SELECT tree('{/,/1/,/1/1/,/2/,/10/}', :slash);
SELECT tree('{/,/1/,/1/1/,/2/,/10/}', $$array_prepend('0', array_remove((string_to_array(p, '/')), '')::bigint[])$$);

-- Numbers that a cast would merge stay text
SELECT tree('{1/01/,1/1/}', :slash);
SELECT tree('{1/01/,1/1/}', $$array_remove((string_to_array(p, '/')), '')$$);

-- The row for / is the top of the others
SELECT tree('{/,/usr,/usr/bin}', :slash);
SELECT tree('{/,/usr,/usr/bin}', $$array_prepend('', array_remove((string_to_array(p, '/')), ''))$$);

-- A space and a doubled separator: one root
SELECT tree('{Income:Fees,Income :Rent,Income::Tips}', :colon);
SELECT tree('{Income:Fees,Income :Rent,Income::Tips}',
            $$array_remove(ARRAY(SELECT btrim(e) FROM unnest((string_to_array(p, ':'))) AS e), '')$$);

-- A byte order mark, a carriage return and a no-break space
\set unseen 'ARRAY[U&''\\FEFFa/b'', E''a/c\\r'', U&''a\\00A0/d'']'
SELECT tree(:unseen, :slash);
SELECT tree(:unseen, $$ARRAY(SELECT btrim(e, E' \t\r\n\u00a0\u200b\ufeff') FROM unnest((string_to_array(p, '/'))) AS e)$$);

-- A leading separator in some rows only
SELECT tree('{/a/b,a/c}', :slash);
SELECT tree('{/a/b,a/c}', $$array_remove((string_to_array(p, '/')), '')$$);

-- An empty path is the top, or else a total
SELECT tree('{"",a,a/b,c}', :slash);
SELECT tree('{"",a,a/b,c}', $$array_prepend('', (string_to_array(p, '/')))$$);
SELECT tree('{"",a,a/b,c}', :slash, filter => $$WHERE cardinality(array_remove((string_to_array(p, '/')), NULL)) > 0$$);

-- The same as an ltree, as integers, as dates, and beside a shared leading separator
CREATE EXTENSION ltree SCHEMA generator;
SELECT tree('{"",a,a.b,c}', 'p::ltree');
SELECT tree('{"",a,a.b,c}', $$array_prepend('', pg_catalog.string_to_array(((p::ltree))::pg_catalog.text, '.'))$$);
SELECT tree('{"{}","{10}","{2}"}', 'p::integer[]');
SELECT tree('{"{}","{10}","{2}"}', $$array_prepend('0', (p::integer[]))$$);
SET datestyle = iso;
SELECT tree('{NULL,"{2024-01-01}"}', 'p::date[]');
SELECT tree('{NULL,"{2024-01-01}"}', $$array_prepend('', ((p::date[]))::text[])$$);
SELECT tree('{"",/a}', :slash);
SELECT tree('{"",/a}', $$array_prepend('', array_remove((string_to_array(p, '/')), ''))$$);

-- Two empty paths cannot both be the top
SELECT tree('{"",NULL,a/}', :slash);
SELECT tree('{"",NULL,a/}', $$array_remove((string_to_array(p, '/')), '')$$,
            filter => $$WHERE cardinality(array_remove((string_to_array(p, '/')), NULL)) > 0$$);

-- Trimming keeps a type that ignores case
CREATE EXTENSION citext SCHEMA generator;
SELECT tree('{a/b,A /c}', $$string_to_array(p, '/')::citext[]$$);
SELECT tree('{a/b,A /c}', $$ARRAY(SELECT btrim(e)::generator.citext FROM unnest((string_to_array(p, '/')::citext[])) AS e)$$);

-- A long path is shown by its end
SELECT tree('{a/b/c/d/e/f/g/h/}', :slash);

-- No warning: a shared leading separator, inner spaces, other scripts, padded character(n), an empty
-- path alone, and faults that are said to be meant
SELECT tree('{/usr/bin,/etc}', :slash);
SELECT tree('{my files/é,my files/à}', :slash);
SELECT tree('{a/bb}', $$string_to_array(p, '/')::character(3)[]$$);
SELECT tree('{""}', :slash);
SELECT tree('{"",a/,a /b}', :slash, $$, orphans => 'ignore'$$);

-- A spreadsheet's total doubles the sum. A row that has a parent key and no key is only a leaf.
CREATE TABLE sheet (id, parent, name, amount) AS VALUES
    (1, NULL, 'Costs', 0), (2, 1, 'Rent', 7), (NULL, 1, 'Other', 3), (NULL, NULL, 'Total', 10);
SELECT sum(amount), max(name) FROM hierarchy('sheet', 'id', 'parent') AS (name text, amount integer);
SELECT sum(amount) FROM hierarchy('SELECT * FROM sheet WHERE id IS NOT NULL OR parent IS NOT NULL', 'id', 'parent')
    AS (amount integer);

-- The same through a roll-up, an incremental load, an edge list, and a composite key
SELECT * FROM hierarchy_descendants_aggregate(hierarchy_query('sheet', 'id', 'parent'), 'sum(amount) AS total',
                                              with_total => true) AS (total bigint);
SELECT count(*) FROM hierarchy(NULL::sheet, 'id', 'parent', load => 'incremental');
SELECT outline($$'sheet', 'id', 'parent', edge_list => true$$);
SELECT outline($$'SELECT 1 AS firm, * FROM sheet', 'firm, id', 'firm, parent'$$, 'name');
SELECT outline($$'SELECT * FROM (SELECT 1 AS firm, * FROM sheet) AS s
                  WHERE firm IS NOT NULL AND id IS NOT NULL OR firm IS NOT NULL AND parent IS NOT NULL',
                 'firm, id', 'firm, parent'$$, 'name');

-- No warning where the options say what is wanted
SELECT outline($$'sheet', 'id', 'parent', $$ || more, 'name')
FROM unnest(ARRAY[$$orphans => 'ignore'$$, $$start_where => 'parent IS NULL'$$]) AS more;

-- With borrowed rights, nothing of the rows is shown
CREATE FUNCTION borrowed() RETURNS bigint LANGUAGE sql SECURITY DEFINER AS $$
    SELECT count(name) FROM hierarchy('sheet', 'id', 'parent') AS (name text);
    SELECT count(*) FROM hierarchy($q$SELECT '{secret,""}'::text[] AS p$q$, path => 'p') AS (node_id text);
$$;
CREATE ROLE regress_strays;
GRANT USAGE ON SCHEMA generator TO regress_strays;
SET ROLE regress_strays;
SELECT borrowed();
RESET ROLE;
DROP OWNED BY regress_strays;
DROP ROLE regress_strays;

-- The least memory that is enough without the warning is enough with it
CREATE FUNCTION least_memory(more text) RETURNS integer LANGUAGE plpgsql SET client_min_messages = error AS $$
BEGIN
    FOR kb IN 1024..4096 BY 16 LOOP
        PERFORM set_config('hierarchy.max_memory', kb::text, true);
        IF failure(format($q$SELECT FROM hierarchy('wide', path => 'p'%s) AS (node_id text)$q$, more)) = 'no error' THEN
            RETURN kb;
        END IF;
    END LOOP;
END $$;
CREATE TABLE wide AS SELECT ARRAY[repeat('x', 1200000) || ' '] AS p;
SELECT least_memory('') = least_memory($$, orphans => 'ignore'$$);

\i test/include/generator_teardown.sql
