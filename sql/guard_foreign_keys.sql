-- A table has several foreign keys to itself.
\i test/include/generator_setup.sql

-- The one on parent_id wins, for readers and guards, wherever it stands.
CREATE TABLE named (id integer PRIMARY KEY, copied_from integer REFERENCES named, parent_id integer REFERENCES named);
CREATE TRIGGER no_cycles AFTER INSERT OR UPDATE ON named FOR EACH ROW EXECUTE FUNCTION hierarchy_no_cycles();
INSERT INTO named VALUES (1, 2, NULL), (2, 1, 1);
UPDATE named SET parent_id = 2 WHERE id = 1;
SELECT outline($$'named'$$), outline($$'named', node_id => 'id'$$);
SELECT (node).id FROM hierarchy_descendants(NULL::named, 2);

-- Otherwise a guard takes the one whose columns come first, and says so once.
CREATE TABLE units (tenant text, id integer, up integer, PRIMARY KEY (tenant, id),
                    FOREIGN KEY (up, tenant) REFERENCES units (id, tenant));
CREATE TRIGGER no_cycles AFTER INSERT OR UPDATE ON units FOR EACH ROW EXECUTE FUNCTION hierarchy_no_cycles();
INSERT INTO units VALUES ('n', 1, NULL);
ALTER TABLE units ADD copied_from integer, ADD FOREIGN KEY (tenant, copied_from) REFERENCES units;
INSERT INTO units VALUES ('n', 2, 1, 2);
ANALYZE units;
UPDATE units SET up = 2 WHERE id = 1;
-- Readers must name it.
SELECT outline($$'units'$$);
-- The hint's trigger guards the same key, in silence.
\c
SET search_path = generator, public;
CREATE OR REPLACE TRIGGER no_cycles AFTER INSERT OR UPDATE ON units
FOR EACH ROW EXECUTE FUNCTION hierarchy_no_cycles('id, tenant', 'up, tenant');
UPDATE units SET up = 2 WHERE id = 1;

\i test/include/generator_teardown.sql
