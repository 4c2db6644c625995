-- Keys that are left out come from the table's constraints.
\i test/include/generator_setup.sql

-- One foreign key to itself, which may refer to any unique column. Others do not count.
CREATE TABLE unit (id integer PRIMARY KEY, gone integer, "Code" text UNIQUE,
                   "Part of" text REFERENCES unit ("Code"), head integer REFERENCES staff);
ALTER TABLE unit DROP gone;
INSERT INTO unit VALUES (1, 'a', NULL, 1), (2, 'b', 'a', 1), (3, 'c', 'b', 5), (4, 'd', 'a', 5);
SELECT outline($$'unit'$$);
SELECT outline($$'ONLY generator.unit AS u(x, y, z)'$$);
SELECT outline($$'unit', parent_id => '"Part of"'$$);
SELECT outline($$'unit', parent_id => 'nullif("Part of", ''b'')'$$);
SELECT outline($$'unit', node_id => '"Code"'$$);
SELECT outline($$'unit', node_id => 'id'$$);
SELECT (node).id, hierarchy_level FROM hierarchy(NULL::unit);
SELECT count(*) FROM hierarchy_check('unit');
-- A query or a view has no constraints.
SELECT outline($$'SELECT * FROM unit'$$);
CREATE VIEW units AS TABLE unit;
SELECT outline($$'units'$$);

-- The keys are written down, so they outlast the constraint.
SELECT hierarchy_query('unit') AS query \gset
SELECT substring(:'query' FROM 'node_id =>.*?\)');
SELECT hierarchy_create('org', 'unit');
-- The same foreign key twice is one.
ALTER TABLE unit ADD CONSTRAINT again FOREIGN KEY ("Part of") REFERENCES unit ("Code");
SELECT outline($$'unit'$$);
ALTER TABLE unit ADD audited_by integer REFERENCES unit;
UPDATE unit SET audited_by = nullif(4, id);
ALTER TABLE unit DROP CONSTRAINT again;
SELECT outline($$'unit'$$);
SELECT outline($$'unit', node_id => '"Code"', parent_id => '"Part of"'$$);
SELECT outline($$'unit', parent_id => 'audited_by'$$);
ALTER TABLE unit DROP CONSTRAINT "unit_Part of_fkey";
SELECT outline($$'unit'$$);
SELECT string_agg(node_id || hierarchy_level, ' ') FROM (:query) AS h;
SELECT string_agg(node_id || hierarchy_level, ' ') FROM org;

-- The primary key, with the column parent_id or with the parent key that is given
CREATE TABLE folder (id integer PRIMARY KEY DEFERRABLE, parent_id bigint);
INSERT INTO folder VALUES (1, NULL), (2, 1), (3, 2);
SELECT outline($$'folder'$$);
SELECT outline($$'staff', parent_id => 'boss'$$);
SELECT outline($$'staff', parent_id => 'nullif(boss, 5)'$$);
SELECT outline($$'staff', parent_id => 'id'$$);
SELECT outline($$'staff', parent_id => 'boss, name'$$);
-- Columns named node_id and parent_id come before any constraint.
CREATE TABLE both_ways (id integer PRIMARY KEY, up integer REFERENCES both_ways, node_id integer, parent_id integer);
INSERT INTO both_ways VALUES (1, NULL, 2, 1), (2, 1, 1, NULL);
SELECT outline($$'both_ways'$$, 'id');
SELECT outline($$'both_ways', parent_id => 'nullif(up, 1)'$$, 'id');

-- Composite keys, in a partitioned table and in a partition whose columns are in another order
CREATE TABLE account (id integer, tenant text, up integer, PRIMARY KEY (tenant, id),
                      FOREIGN KEY (tenant, up) REFERENCES account) PARTITION BY LIST (tenant);
CREATE TABLE account_x PARTITION OF account FOR VALUES IN ('x');
CREATE TABLE account_y (up integer, tenant text NOT NULL, id integer NOT NULL);
ALTER TABLE account ATTACH PARTITION account_y FOR VALUES IN ('y');
INSERT INTO account VALUES (1, 'x', NULL), (2, 'x', 1), (2, 'y', NULL), (1, 'y', 2);
SELECT outline($$'account'$$);
SELECT outline($$'account_y'$$);
SELECT outline($$'account', parent_id => 'up, tenant'$$);
SELECT outline($$'account', parent_id => 'up'$$);
SELECT outline($$'account', parent_id => 'tenant, nullif(up, 1)'$$);
SELECT outline($$'account', parent_id => 'nullif(up, 1)'$$);

SELECT hierarchy_drop('org');
\i test/include/generator_teardown.sql
