-- Writes to a table with each guard, beside the same table with only its foreign key.
CREATE PROCEDURE make_twin(name text, source text) LANGUAGE plpgsql AS $$
BEGIN
    EXECUTE format('DROP TABLE IF EXISTS %1$I; CREATE TABLE %1$I (LIKE tree)', name);
    IF source IS NOT NULL THEN
        EXECUTE format('INSERT INTO %I TABLE %I', name, source);
    END IF;
    EXECUTE format('ALTER TABLE %1$I ADD PRIMARY KEY (id), ADD FOREIGN KEY (parent_id) REFERENCES %1$I;
                    CREATE INDEX ON %1$I (parent_id)', name);
    IF name NOT LIKE 'plain%' THEN
        EXECUTE format('CREATE TRIGGER guard AFTER INSERT OR UPDATE ON %I FOR EACH ROW EXECUTE FUNCTION %s', name,
                       CASE WHEN name LIKE 'guarded%' THEN 'hierarchy_no_cycles()' ELSE 'hierarchy_max_depth(1000000000)' END);
    END IF;
END $$;
CALL make_twin('plain', 'tree');
CALL make_twin('guarded', 'tree');
CALL make_twin('limited', 'tree');
CALL make_twin('plain_empty', NULL);
CALL make_twin('guarded_empty', NULL);
CALL make_twin('limited_empty', NULL);
VACUUM ANALYZE plain, guarded, limited;

CALL need_shapes(:rows);
SELECT current_setting('data_directory') AS folder \gset
SELECT format('COPY %1$I TO %2$L', name, :'folder' || '/' || name) FROM unnest('{tree, chain}'::text[]) AS name \gexec

-- Each of 20,000 rows is written by a statement of its own. A parent has a lower key than its child,
-- so a move to half of one's own key is always legal.
CREATE FUNCTION one_by_one(statement text, rows integer) RETURNS text
RETURN format($q$DO $do$ DECLARE key integer; BEGIN
    FOR i IN 1..20000 LOOP key := 2 + floor(random() * (%s - 1)); %s; END LOOP; END $do$ $q$, rows, statement);
CREATE SEQUENCE new_ids START WITH 1000000000;

INSERT INTO contenders (work, name, query, setup)
SELECT work, name, format(query, twin), format(setup, twin)
FROM (VALUES
    (1, '20,000 inserts', one_by_one($$INSERT INTO %s (id, parent_id) VALUES (nextval('new_ids'), key)$$, :rows), 'SELECT'),
    (2, '20,000 other updates', one_by_one('UPDATE %s SET qty = qty + 1 WHERE id = key', :rows), 'SELECT'),
    (3, '20,000 moves', one_by_one('UPDATE %s SET parent_id = key / 2 WHERE id = key', :rows), 'SELECT'),
    (4, 'COPY of the tree', format('COPY %%s_empty FROM %L', :'folder' || '/tree'), 'TRUNCATE %s_empty'),
    (5, 'COPY of a chain', format('COPY %%s_empty FROM %L', :'folder' || '/chain'), 'TRUNCATE %s_empty'))
    AS w(place, work, query, setup),
    (VALUES (1, 'plain', 'foreign key only'), (2, 'guarded', 'with no_cycles'), (3, 'limited', 'with max_depth')) AS t(turn, twin, name)
ORDER BY place, turn;
CALL race(:runs);
DROP TABLE plain, guarded, limited, plain_empty, guarded_empty, limited_empty;
