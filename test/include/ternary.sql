\set ternary_echo :ECHO \set ECHO none
-- ternary(n) is the hierarchy of the ids 1 to n in which the children of i are 3i - 1, 3i and 3i + 1.

CREATE FUNCTION pg_temp.ternary(n integer)
RETURNS TABLE (node_id integer, parent_id integer, hierarchy_rank bigint, hierarchy_tree_size bigint,
               hierarchy_parent_rank bigint, hierarchy_level integer)
LANGUAGE sql AS $$
    SELECT *
    FROM hierarchy('generate_series(1, $1) i', 'i', 'nullif((i + 1) / 3, 0)', params => ROW(n))
        AS h(node_id integer, parent_id integer, hierarchy_rank bigint, hierarchy_tree_size bigint,
             hierarchy_parent_rank bigint, hierarchy_level integer)
$$;

\set ECHO :ternary_echo
