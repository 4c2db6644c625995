-- Cost upwards and net requirements downwards, on a bill of materials. No recursive CTE can aggregate
-- in its recursive term. So the peer finds each part's level with one, and then loops over the levels.
\ir ../bom.sql

CREATE FUNCTION make_levels() RETURNS integer LANGUAGE plpgsql AS $$
BEGIN
    CREATE TEMPORARY TABLE levels AS
    WITH RECURSIVE walk AS (
        SELECT id, 1 AS level FROM bom_parts WHERE NOT EXISTS (SELECT FROM bom_links WHERE part = id)
        UNION
        SELECT part, level + 1 FROM walk JOIN bom_links ON assembly = id)
    SELECT id, max(level) AS level FROM walk GROUP BY id;
    CREATE TEMPORARY TABLE results (id integer, value numeric);
    ANALYZE levels;
    RETURN (SELECT max(level) FROM levels);
END $$;

CREATE FUNCTION costs_by_level() RETURNS TABLE (id integer, value numeric) LANGUAGE plpgsql AS $$
BEGIN
    FOR step IN REVERSE make_levels() .. 1 LOOP
        INSERT INTO results
        SELECT p.id, coalesce(sum(quantity * r.value), p.price)
        FROM levels JOIN bom_parts p USING (id) LEFT JOIN bom_links ON assembly = p.id LEFT JOIN results r ON r.id = part
        WHERE level = step GROUP BY p.id;
    END LOOP;
    RETURN QUERY TABLE results;
    DROP TABLE levels, results;
END $$;

CREATE FUNCTION needs_by_level() RETURNS TABLE (id integer, value numeric) LANGUAGE plpgsql AS $$
BEGIN
    FOR step IN 1 .. make_levels() LOOP
        INSERT INTO results
        SELECT p.id, greatest(p.demand + coalesce(sum(quantity * r.value), 0) - p.stock, 0)
        FROM levels JOIN bom_parts p USING (id) LEFT JOIN bom_links ON part = p.id LEFT JOIN results r ON r.id = assembly
        WHERE level = step GROUP BY p.id;
    END LOOP;
    RETURN QUERY TABLE results;
    DROP TABLE levels, results;
END $$;

CREATE FUNCTION on_the_bill(formula text) RETURNS text
RETURN format($$SELECT * FROM hierarchy_compute(hierarchy_graph_query('bom_links', 'part', 'assembly'), %L)
                AS t(id integer, value numeric)$$, formula || ' AS value');

INSERT INTO contenders (work, name, query, compared) VALUES
    ('cost upwards', 'hierarchy', on_the_bill('coalesce(sum(link.quantity * child.value), price)'), NULL),
    ('cost upwards', 'levels by a CTE, then a loop', 'SELECT * FROM costs_by_level()', 'id, value'),
    ('net requirements downwards', 'hierarchy',
     on_the_bill('greatest(demand + coalesce(sum(link.quantity * parent.value), 0) - stock, 0)'), NULL),
    ('net requirements downwards', 'levels by a CTE, then a loop', 'SELECT * FROM needs_by_level()', 'id, value');
CALL race(:runs);
