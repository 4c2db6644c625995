-- The main table, and the queries that more than one part uses.
CREATE EXTENSION ltree;
CREATE EXTENSION tablefunc;

-- Rows are shuffled, and both keys are indexed. `parent` is an expression of id.
CREATE PROCEDURE make_table(name text, size integer, parent text, key text DEFAULT '%s')
LANGUAGE plpgsql AS $$
BEGIN
    PERFORM setseed(0.5);
    EXECUTE format($q$
        CREATE TABLE %1$I AS
        SELECT %2$s AS id, %3$s AS parent_id, left(md5(id::text), 12) AS name,
               round((random() * 1000)::numeric, 2) AS amount, floor(random() * 100)::integer AS qty
        FROM (SELECT id, CASE WHEN id > 1 THEN %4$s END AS parent_id
              FROM generate_series(1, %5$s) AS id OFFSET 0) AS links
        ORDER BY random();
        ALTER TABLE %1$I ADD PRIMARY KEY (id);
        CREATE INDEX ON %1$I (parent_id)
        $q$, name, format(key, 'id'), format(key, 'parent_id'), parent, size);
END $$;

CREATE FUNCTION random_parent() RETURNS text RETURN '1 + floor(random() * (id - 1))::integer';

CREATE FUNCTION generated(source text, key_type text DEFAULT 'integer', more text DEFAULT '') RETURNS text
RETURN format($q$
    SELECT * FROM hierarchy(%L, 'id', 'parent_id'%s)
        AS t(id %3$s, parent_id %3$s, name text, amount numeric, qty integer, hierarchy_rank bigint,
             hierarchy_tree_size bigint, hierarchy_parent_rank bigint, hierarchy_level integer)
    $q$, source, more, key_type);

-- Rank and level alone, which is all that a path gives without more work.
CREATE FUNCTION preorder_cte(source text) RETURNS text
RETURN format($q$
    WITH RECURSIVE walk AS (
        SELECT t.*, ARRAY[id] AS path FROM %1$I t WHERE parent_id IS NULL
        UNION ALL
        SELECT t.*, path || t.id FROM walk JOIN %1$I t ON t.parent_id = walk.id)
    SELECT *, row_number() OVER (ORDER BY path) AS hierarchy_rank, cardinality(path) AS hierarchy_level
    FROM walk
    $q$, source);

CREATE FUNCTION preorder_connectby(source text, root integer DEFAULT 1) RETURNS text
RETURN format($q$
    SELECT id, position AS hierarchy_rank, level + 1 AS hierarchy_level
    FROM connectby(%L, 'id', 'parent_id', 'id', '%s', 0)
        AS t(id integer, parent_id integer, level integer, position integer)
    $q$, source, root);

-- The labels are the keys as text. Padded to sort as numbers, they would be slower to index.
CREATE FUNCTION ltree_build() RETURNS text
RETURN $q$
    CREATE TABLE paths AS
    WITH RECURSIVE walk AS (
        SELECT t.*, text2ltree(id::text) AS path FROM tree t WHERE parent_id IS NULL
        UNION ALL
        SELECT t.*, path || t.id::text FROM walk JOIN tree t ON t.parent_id = walk.id)
    SELECT * FROM walk ORDER BY path;
    ALTER TABLE paths ADD PRIMARY KEY (id);
    CREATE INDEX ON paths USING gist (path);
    ANALYZE paths
    $q$;

CREATE PROCEDURE need_paths() LANGUAGE plpgsql AS $$
BEGIN
    IF to_regclass('paths') IS NULL THEN
        EXECUTE ltree_build();
    END IF;
END $$;

CREATE PROCEDURE need_shapes(rows integer) LANGUAGE plpgsql AS $$
BEGIN
    IF to_regclass('chain') IS NULL THEN
        CALL make_table('chain', rows, 'id - 1');
        CALL make_table('star', rows, '1');
    END IF;
END $$;

CREATE PROCEDURE need_large(rows integer) LANGUAGE plpgsql AS $$
BEGIN
    IF to_regclass('large') IS NULL THEN
        CALL make_table('large', 10 * rows, random_parent());
    END IF;
END $$;

CALL make_table('tree', :rows, random_parent());
VACUUM ANALYZE tree;
