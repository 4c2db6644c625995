-- Hierarchies with a composite key, over an edge list and over paths, and a guarded table.
CREATE EXTENSION hierarchy;
CREATE TABLE units (tenant text, id integer, up integer, PRIMARY KEY (tenant, id), FOREIGN KEY (tenant, up) REFERENCES units);
CREATE TRIGGER no_cycles AFTER INSERT OR UPDATE ON units FOR EACH ROW EXECUTE FUNCTION hierarchy_no_cycles();
INSERT INTO units VALUES ('south', 1, NULL), ('south', 2, 1);
CREATE TABLE uses (assembly, part) AS VALUES ('bike', 'wheel'), ('wheel', 'spoke');
CREATE TABLE balances (name) AS VALUES ('assets/bank/giro');

SELECT FROM hierarchy_create('live', 'units');
SELECT FROM hierarchy_create('kept', 'units', storage => 'materialized');
SELECT FROM hierarchy_create('cut', 'units', parameters => 'edges integer', bind => 'depth = $1');
SELECT FROM hierarchy_create('parts', 'uses', 'part', 'assembly', edge_list => true);
SELECT FROM hierarchy_create('accounts', 'balances', path => $$string_to_array(name, '/')$$, storage => 'materialized');
