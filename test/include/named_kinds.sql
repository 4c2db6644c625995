-- A hierarchy of each kind, with grants, made by a role that is no superuser. It needs the roles
-- maker and reader.
CREATE SCHEMA tools;
CREATE EXTENSION hierarchy SCHEMA tools;
CREATE EXTENSION citext SCHEMA tools;
GRANT USAGE ON SCHEMA tools TO maker, reader;
CREATE SCHEMA "Firm" AUTHORIZATION maker;
GRANT USAGE ON SCHEMA "Firm" TO reader;
SET ROLE maker;
SET search_path = "Firm", tools;

CREATE TABLE people (gone integer, id citext PRIMARY KEY, boss citext, name text COLLATE "C", since date, until date);
ALTER TABLE people DROP gone;
INSERT INTO people VALUES
    ('a', NULL, 'Ann', '2000-01-01', NULL), ('b', 'A', 'Bob', '2000-01-01', '2009-12-31'),
    ('c', 'a', E'O''C\\at', '2010-01-01', NULL), ('d', 'B', 'Dan', NULL, NULL);
CREATE MATERIALIZED VIEW copied AS SELECT * FROM people WHERE name <> 'Eve';

SELECT FROM hierarchy_create('live', 'people', 'id', 'boss', 'name < ''B''', 'name DESC');
SELECT FROM hierarchy_create('stored', 'people', 'id', 'boss', storage => 'materialized');
SELECT FROM hierarchy_create('open', 'people', 'id', 'boss', period => 'since, until',
                             valid_at => '2015-02-01', privileged_access => true);
SELECT FROM hierarchy_create('"It''s $1"', 'people', 'id', 'boss', 'id = $1', period => 'since, until',
                             parameters => 'id citext, day date DEFAULT ''2005-02-01''', bind => 'valid_at = $2');
SELECT FROM hierarchy_create('team', 'people', 'id', 'boss', parameters => 'edges integer',
                             bind => 'depth = $1', privileged_access => true);
SELECT FROM hierarchy_create('levelled', 'people', levels => 'until, name', siblings_order_by => 'lower(name)');
SELECT FROM hierarchy_create('on_copy', 'copied', 'id', 'boss');
SELECT FROM hierarchy_create('kept_on_copy', 'copied', 'id', 'boss', storage => 'materialized');
SELECT FROM hierarchy_create('branch', 'stored', start_where => 'hierarchy_level = 2');
SELECT FROM hierarchy_create('a_kept_branch', 'branch', start_where => 'hierarchy_level = 1', depth => 0,
                             storage => 'materialized');
CREATE MATERIALIZED VIEW a_report AS
SELECT name, hierarchy_tree_size FROM on_copy UNION ALL SELECT name, hierarchy_level FROM open;

GRANT SELECT ON live, stored, open TO reader;
GRANT EXECUTE ON FUNCTION team TO reader;
ALTER TABLE people RENAME TO staff;
ALTER TABLE staff RENAME boss TO manager;

-- The stored hierarchies do not have this row until they are refreshed.
INSERT INTO staff VALUES ('e', 'c', 'Eve', NULL, NULL);
