\set graph_echo :ECHO \set ECHO none
-- Random graphs, and their closure by a recursive CTE. graph_teardown.sql drops it all.

-- (a, b) is a second key, whose order differs from that of id.
CREATE TABLE graph_nodes (id integer PRIMARY KEY, a integer, b text, weight integer, UNIQUE (a, b));
CREATE TABLE graph_links (
    child integer REFERENCES graph_nodes, parent integer REFERENCES graph_nodes,
    child_a integer, child_b text, parent_a integer, parent_b text, quantity integer,
    FOREIGN KEY (child_a, child_b) REFERENCES graph_nodes (a, b),
    FOREIGN KEY (parent_a, parent_b) REFERENCES graph_nodes (a, b));

-- Some links are repeated, some have NULL at one end, and some nodes have no link. With cycles, some
-- links also lead back, or from a node to itself. The order of the keys says nothing of the levels.
CREATE PROCEDURE make_random_graph(seed integer, nodes integer, links integer, with_cycles boolean)
LANGUAGE sql AS $$
    DELETE FROM graph_links;
    DELETE FROM graph_nodes;
    SELECT setseed(1.0 / (seed + 1));
    INSERT INTO graph_nodes
    SELECT i, i % 3, 'k' || i / 3, CASE WHEN random() > 0.1 THEN floor(random() * 20) END
    FROM generate_series(1, nodes) AS i ORDER BY random();
    WITH placed AS (SELECT *, row_number() OVER (ORDER BY random()) AS place FROM graph_nodes),
    drawn AS (
        SELECT 1 + floor(random() * nodes) AS x, 1 + floor(random() * nodes) AS y, random() AS kind
        FROM generate_series(1, links)),
    ends AS (
        SELECT CASE WHEN kind < 0.03 THEN NULL WHEN with_cycles AND kind > 0.8 THEN x ELSE least(x, y) END AS upper,
               CASE WHEN kind BETWEEN 0.03 AND 0.06 THEN NULL WHEN with_cycles AND kind > 0.97 THEN x
                    WHEN with_cycles AND kind > 0.8 THEN y ELSE greatest(x, y) END AS lower,
               CASE WHEN kind BETWEEN 0.1 AND 0.2 THEN 2 ELSE 1 END AS copies
        FROM drawn WHERE with_cycles OR x <> y)
    INSERT INTO graph_links
    SELECT c.id, p.id, c.a, c.b, p.a, p.b, 1 + floor(random() * 3)
    FROM ends LEFT JOIN placed c ON c.place = lower LEFT JOIN placed p ON p.place = upper,
         generate_series(1, copies)
    ORDER BY random();
$$;

-- Each pair once, at its shortest distance. A node is its own descendant at the distance 0.
CREATE VIEW graph_closure AS
WITH RECURSIVE reached(ancestor, descendant, distance) AS (
    SELECT id, id, 0 FROM graph_nodes
    UNION
    SELECT ancestor, child, distance + 1 FROM reached JOIN graph_links ON parent = descendant
    WHERE child IS NOT NULL AND distance < (SELECT count(*) FROM graph_nodes))
SELECT ancestor, descendant, min(distance) AS distance FROM reached GROUP BY 1, 2;

\set ECHO :graph_echo
