-- The contenders for questions about one node, for any table that make_table() has made.
CREATE FUNCTION downward_cte(source text, columns text) RETURNS text
RETURN format($q$
    WITH RECURSIVE walk AS (
        SELECT id, name, amount FROM %1$I WHERE id = $key
        UNION ALL
        SELECT t.id, t.name, t.amount FROM walk JOIN %1$I t ON t.parent_id = walk.id)
    SELECT %2$s FROM walk
    $q$, source, columns);

CREATE FUNCTION upward_cte(source text, rest text) RETURNS text
RETURN format($q$
    WITH RECURSIVE walk AS (
        SELECT id, parent_id, name, 0 AS distance FROM %1$I WHERE id = $key
        UNION ALL
        SELECT t.id, t.parent_id, t.name, distance - 1 FROM walk JOIN %1$I t ON t.id = walk.parent_id)
    SELECT %2$s
    $q$, source, rest);

CREATE PROCEDURE add_lookups(source text) LANGUAGE plpgsql AS $p$
DECLARE
    named CONSTANT text := source || '_live';
    tops CONSTANT text := format('SELECT id FROM %I WHERE size > 1', source || '_starts');
    leaves CONSTANT text := format('SELECT id FROM %I WHERE size = 1', source || '_starts');
BEGIN
    PERFORM hierarchy_create(named, source, 'id', 'parent_id');
    EXECUTE format($q$
        CREATE TABLE %I AS
        (SELECT id, hierarchy_tree_size AS size FROM %2$I WHERE hierarchy_tree_size BETWEEN 80 AND 125
         ORDER BY hashint4(id) LIMIT 12800)
        UNION ALL (SELECT id, 1 FROM %2$I WHERE hierarchy_level = 14 ORDER BY hashint4(id) LIMIT 25600)
        $q$, source || '_starts', named);
    INSERT INTO contenders (work, name, query, compared, keys)
    SELECT work, name, format(query, source, named), compared, keys FROM (VALUES
        ('100 descendants', 'recursive CTE', downward_cte(source, '*'), NULL, tops),
        ('100 descendants', 'row form',
         'SELECT (node).id, (node).name, (node).amount FROM hierarchy_descendants(NULL::%1$I, $key)',
         'id, name, amount', tops),
        ('100 descendants', 'typed function', 'SELECT id, name, amount FROM %2$s_descendants($key)',
         'id, name, amount', tops),
        ('100 descendants', 'hierarchy with start_where', $$
            SELECT * FROM hierarchy(%1$L, 'id', 'parent_id', 'id = $1', params => ROW($key))
                AS t(id integer, name text, amount numeric)$$, 'id, name, amount', tops),
        ('14 ancestors', 'recursive CTE', upward_cte(source, 'id, name FROM walk ORDER BY distance'), NULL, leaves),
        ('14 ancestors', 'row form', 'SELECT (node).id, (node).name FROM hierarchy_ancestors(NULL::%1$I, $key)',
         'id, name', leaves),
        ('14 ancestors', 'typed function', 'SELECT id, name FROM %2$s_ancestors($key)', 'id, name', leaves),
        ('is it below 2', 'recursive CTE', upward_cte(source, 'EXISTS (SELECT FROM walk WHERE id = 2) AS yes'),
         NULL, leaves),
        ('is it below 2', 'hierarchy_contains', 'SELECT hierarchy_contains(NULL::%1$I, 2, $key) AS yes', 'yes', leaves),
        ('one total', 'recursive CTE', downward_cte(source, 'sum(amount) AS total'), NULL, tops),
        ('one total', 'roll-up', $$
            SELECT * FROM hierarchy_descendants_aggregate(%2$L, 'sum(amount) AS total', 'id = $1',
                                                          params => ROW($key)) AS t(total numeric)$$, 'total', tops),
        ('one path', 'recursive CTE', upward_cte(source, $$string_agg(name, '/' ORDER BY distance) AS path FROM walk$$),
         NULL, leaves),
        ('one path', 'roll-down', $$
            SELECT * FROM hierarchy_ancestors_aggregate(%2$L, 'string_agg(name, ''/'') AS path', NULL, 'id = $1',
                                                        params => ROW($key)) AS t(path text)$$, 'path', leaves))
        AS c(work, name, query, compared, keys);
    INSERT INTO contenders (work, name, query, keys, is_prepared)
    SELECT work || ', unprepared', name, query, keys, false FROM contenders
    WHERE work NOT LIKE 'one %' AND name IN ('recursive CTE', 'row form', 'hierarchy_contains')
    ORDER BY id;
END $p$;
