-- The tables that the manual's examples use. In psql:
--
--     \i docs/sample.sql
--
-- They go into the schema hierarchy_sample, which this session then searches first. Loading the
-- file again drops that schema, with all that the examples have added to it, and starts afresh.
\set sample_quiet :QUIET
\set QUIET on
SET client_min_messages = warning;
CREATE EXTENSION IF NOT EXISTS hierarchy SCHEMA public;
DROP SCHEMA IF EXISTS hierarchy_sample CASCADE;
CREATE SCHEMA hierarchy_sample;
GRANT USAGE ON SCHEMA hierarchy_sample TO PUBLIC;
SET search_path = hierarchy_sample, public;
RESET client_min_messages;

-- An org chart, and what its people have sold
CREATE TABLE staff (id int PRIMARY KEY, boss int REFERENCES staff, title text, salary int);
CREATE INDEX ON staff (boss);
INSERT INTO staff VALUES
    (1, NULL, 'CEO', 200), (2, 1, 'CTO', 150), (3, 1, 'CFO', 140), (4, 2, 'Engineer', 100),
    (5, 2, 'Designer', 90), (6, 4, 'Tester', 70), (7, 3, 'Accountant', 80);
CREATE TABLE sales (seller, currency, amount) AS VALUES
    (4, 'EUR', 10), (5, 'EUR', 5), (5, 'USD', 7), (7, 'USD', 20);

-- A shop's categories. An item can be listed in several.
CREATE TABLE categories (id serial PRIMARY KEY, parent_id int REFERENCES categories, name text);
CREATE INDEX ON categories (parent_id);
INSERT INTO categories (parent_id, name) VALUES
    (NULL, 'Shop'), (1, 'Outdoor'), (2, 'Camping'), (2, 'Hiking'), (2, 'Sailing'), (1, 'Sale');
CREATE TABLE listings (item, category) AS VALUES ('tent', 3), ('torch', 3), ('torch', 4);

-- Threads of comments
CREATE TABLE comments (id int PRIMARY KEY, parent_id int REFERENCES comments, body text);
CREATE INDEX ON comments (parent_id);
INSERT INTO comments VALUES
    (1, NULL, 'First post'), (2, NULL, 'Is it waterproof?'), (3, 2, 'Yes'), (4, NULL, 'Which size?'),
    (5, 4, 'Large'), (6, 2, 'Mine leaks'), (7, 3, 'Thanks');

-- A project. Only the tasks at the bottom record their progress, and only some name a lead.
CREATE TABLE tasks (id int PRIMARY KEY, parent_id int REFERENCES tasks, name text, done int, lead text);
INSERT INTO tasks VALUES
    (1, NULL, 'Launch', NULL, 'CEO'), (2, 1, 'Design', 100, NULL), (3, 1, 'Build', NULL, 'CTO'),
    (4, 3, 'Server', 0, NULL), (5, 3, 'App', 0, NULL), (6, 3, 'Site', 60, 'Designer');

-- A bill of materials. Each row is a link, so the cart has no row of its own.
CREATE TABLE uses (assembly, part, quantity) AS VALUES
    ('cart', 'wheel', 4), ('cart', 'kit', 2), ('kit', 'wheel', 1), ('wheel', 'bolt', 5);
CREATE TABLE prices (part, price) AS VALUES ('bolt', 2);

-- A ledger. One posting is to an account that does not exist.
CREATE TABLE accounts (code int PRIMARY KEY, parent int REFERENCES accounts, name text);
INSERT INTO accounts VALUES
    (600, NULL, 'Expenses'), (610, 600, 'Premises'), (611, 610, 'Rent'), (612, 610, 'Power'),
    (620, 600, 'Travel');
CREATE TABLE postings (account, quarter, amount) AS VALUES
    (611, 1, 900.00), (611, 2, 900.00), (612, 1, 120.50), (620, 2, 310.00), (999, 2, 45.00);

-- Units with periods. Support moved from Sales to Operations on 1 July.
CREATE TABLE units (unit text, part_of text, since date, until date);
INSERT INTO units VALUES
    ('Company', NULL, NULL, NULL), ('Sales', 'Company', NULL, NULL),
    ('Operations', 'Company', '2024-03-01', NULL),
    ('Support', 'Sales', '2020-01-01', '2024-07-01'), ('Support', 'Operations', '2024-07-01', NULL);

-- Trees given by level columns and by paths
CREATE TABLE shops (country, region, city) AS VALUES
    ('Spain', 'Galicia', 'Vigo'), ('Spain', 'Galicia', 'Lugo'), ('Malta', NULL, 'Mdina');
CREATE TABLE balances (name, amount) AS VALUES ('assets/bank/giro', 10), ('assets/bank', 1), ('assets/cash', 5);

-- Faulty data: a graph with a cycle, and two imports
CREATE TABLE links (parent_id, node_id) AS VALUES (NULL, 'a'), ('a', 'b'), ('a', 'c'), ('b', 'c'), ('c', 'a');
CREATE TABLE sheet (code, parent) AS VALUES ('HQ', ''), ('North', 'HQ '), ('Depot', 'north');
CREATE TABLE imported (id, parent) AS VALUES (1, 0), (2, 1), (2, 1), (3, 99), (4, 3), (5, 6), (6, 5);

\set QUIET :sample_quiet
