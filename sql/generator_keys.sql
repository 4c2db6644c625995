-- Keys match as = matches them, whatever their type.
\i test/include/generator_setup.sql

CREATE EXTENSION citext SCHEMA generator;
CREATE EXTENSION seg SCHEMA generator;
CREATE COLLATION caseless (provider = icu, locale = 'und-u-ks-level2', deterministic = false);
CREATE TYPE size AS ENUM ('small', 'medium', 'large', 'huge');
CREATE TYPE pair AS (x integer, y text);
CREATE DOMAIN positive AS integer CHECK (VALUE > 0);
CREATE DOMAIN code AS varchar(3);

-- With four ascending keys, and the first two spelt again as parent keys, every line must say
-- 1(2(4) 3), without an index and with one.
CREATE FUNCTION try_keys(node_type text, parent_type text, keys text[]) RETURNS text
LANGUAGE plpgsql SET enable_seqscan = off AS $$
DECLARE
    answer text;
BEGIN
    EXECUTE format('CREATE TABLE keyed (n integer, node_id %s, parent_id %s)', node_type, parent_type);
    EXECUTE format('INSERT INTO keyed VALUES (4, %4$L, %6$L), (3, %3$L, %5$L), (2, %2$L, %5$L), (1, %1$L, NULL)',
                   VARIADIC keys || keys[1:2]);
    answer := outline($a$'keyed'$a$, 'n');
    IF failure('CREATE INDEX ON keyed (parent_id)') = 'no error' THEN
        answer := concat_ws(' BUT ', answer, nullif(outline($a$'keyed'$a$, 'n'), answer));
    END IF;
    DROP TABLE keyed;
    RETURN answer;
END $$;

SELECT node_type, parent_type, try_keys(node_type, coalesce(parent_type, node_type), keys::text[])
FROM (VALUES
    ('smallint', NULL, '{-32768,-1,0,32767}'),
    ('integer', NULL, '{0,5,12,2147483647}'),
    ('bigint', NULL, '{-9223372036854775808,1,4294967297,9223372036854775807}'),
    ('bigint', 'smallint', '{-1,1,65537,4294967297}'),
    ('integer', 'bigint', '{-2,-1,3,4}'),
    ('integer', 'numeric', '{1,2,3,4,1.0,2.00}'),
    ('numeric', NULL, '{1,2.5,10,NaN,1.000,2.50}'),
    ('float8', 'float4', '{0,1.5,Infinity,NaN,-0,1.5}'),
    ('money', NULL, '{1,2,10,20}'),
    ('oid', NULL, '{1,2,4294967294,4294967295}'),
    ('uuid', NULL, '{00000000000000000000000000000001,00000000000000000000000000000002,
                     10000000000000000000000000000002,f0000000000000000000000000000002}'),
    ('text', NULL, '{"","a","a ",é}'),
    ('varchar(5)', 'text', '{aa,ab,ac,ad}'),
    ('char(4)', NULL, '{aa,ab,ac,ad}'),
    ('char(4)', 'char(7)', '{aa,ab,ac,ad}'),
    ('char(4)', 'varchar', '{aa,ab,ac,ad,"aa ",ab}'),
    ('char(4)', 'text', '{aa,ab,ac,ad}'),
    ('name', 'text', '{aa,ab,ac,ad}'),
    ('"char"', NULL, '{a,b,c,d}'),
    ('citext', NULL, '{a,b,C,d,A,B}'),
    ('text COLLATE caseless', NULL, '{a,b,C,d,A,B}'),
    ('text COLLATE caseless', 'text', '{a,b,C,d,A,B}'),
    ('text COLLATE "und-x-icu"', 'text COLLATE "C"', '{a,b,C,d}'),
    ('bytea', NULL, '{"",a,aa,b}'),
    ('bit(3)', NULL, '{000,001,010,011}'),
    ('size', NULL, '{small,medium,large,huge}'),
    ('positive', NULL, '{1,2,3,4}'),
    ('positive', 'bigint', '{1,2,3,4}'),
    ('code', NULL, '{aa,ab,ac,ad}'),
    ('date', 'timestamp', '{2024-01-01,2024-01-02,2024-01-03,infinity}'),
    ('interval', NULL, '{1 day,1 mon,2 mon,3 mon,24 hours,30 days}'),
    ('inet', 'cidr', '{10.0.0.1,10.0.0.2,10.0.0.10,10.0.0.20}'),
    ('jsonb', NULL, '{1,2,3,4,1.0,2.0}'),
    ('integer[]', NULL, '{"{}","{1}","{1,NULL}","{2}"}'),
    ('int4range', NULL, '{"[1,2]","[2,3]","[3,4]","[4,5]","[1,3)","(1,4)"}'),
    ('pair', NULL, '{"(1,a)","(1,)","(2,a)","(,)"}'),
    ('seg', NULL, '{1,2,3,4}')
) AS t(node_type, parent_type, keys);

-- A type that can only be hashed has no sibling order of its own.
SELECT outline($$'SELECT id::text::xid AS node_id, boss::text::xid AS parent_id, name FROM staff',
                 siblings_order_by => 'name'$$);
SELECT try_keys('json', 'json', '{1,2,3,4}');
SELECT try_keys('integer', 'text', '{1,2,3,4}');

-- An untyped literal takes the type of the other key.
SELECT outline($$'staff', 'id', 'NULL'$$);
SELECT outline($$'staff', 'id, 1', 'boss, ''01''', 'id = 7'$$);
-- No column's name is reserved.
SELECT outline($$'SELECT id, boss AS hierarchy_key_0 FROM staff', 'id', 'hierarchy_key_0'$$);

-- A parent key beyond the range of the node key matches nothing.
SELECT outline($$'VALUES (1, NULL), (2, 4294967297)', 'column1', 'column2', orphans => 'root'$$);
-- Keys that are equal, though spelt differently, are one key.
SELECT outline($$'SELECT node_id::citext, parent_id::citext FROM edges(''a A>b B>A'')'$$);

-- Composite keys. A NULL in any part makes a root, or a leaf.
CREATE TABLE accounts (year integer, code text, up_year bigint, up_code varchar);
INSERT INTO accounts VALUES
    (2024, 'AB', NULL, NULL), (2025, 'AB', 2025, NULL), (2024, 'x,y', 2024, 'AB'), (2025, 'C', 2025, 'AB'),
    (999, 'Z', 2024, 'AB'), (2025, NULL, 2025, 'C'), (2025, NULL, 2025, 'C'), (2024, 'D', 2024, 'C');
SELECT outline($$'accounts', 'year, code', 'up_year, up_code'$$);
SELECT * FROM hierarchy('accounts', 'year, code', 'up_year, up_code', depth => 1)
    AS (node_id text, parent_id text, hierarchy_path text[]);
SELECT outline($$'accounts', 'year, code', 'year, up_code', orphans => 'error'$$);
SELECT outline($$'accounts', 'year, code', 'up_code'$$);
-- A list may be written as a row.
SELECT outline($$'accounts', '(year, code)', '(up_year, up_code)'$$);
SELECT outline($$'accounts', 'ROW((year), code)', '(((up_year), (up_code)))'$$);

\i test/include/generator_teardown.sql
