-- A bill of materials: 50,000 parts on 12 levels, each but those of the top used in five assemblies
-- of the level above. That gives about 230,000 links, and tens of billions of paths. Only the parts of
-- the lowest level are sure to be bought, and only those of the top are in demand.
SELECT to_regclass('bom_parts') IS NULL AS needs_bom \gset
\if :needs_bom
SELECT setseed(0.5) AS seeded \gset
CREATE TEMPORARY TABLE bom_places AS
SELECT id, (place - 1) / 4167 AS level, (place - 1) % 4167 AS place
FROM (SELECT id, row_number() OVER (ORDER BY random())::integer AS place FROM generate_series(1, 50000) AS id) AS shuffled;

CREATE TABLE bom_parts (id integer PRIMARY KEY, price numeric, stock integer NOT NULL, demand integer NOT NULL);
INSERT INTO bom_parts
SELECT id, round((random() * 100)::numeric, 2), floor(random() * 20), CASE level WHEN 0 THEN floor(random() * 40) ELSE 0 END
FROM bom_places ORDER BY random();

CREATE TABLE bom_links AS
SELECT above.id AS assembly, drawn.id AS part, quantity
FROM (SELECT id, level, floor(random() * 4167)::integer AS place, 1 + floor(random() * 3)::integer AS quantity
      FROM bom_places, generate_series(1, 5) WHERE level > 0 OFFSET 0) AS drawn
JOIN bom_places AS above ON above.level = drawn.level - 1 AND above.place = drawn.place
ORDER BY random();
ALTER TABLE bom_links ADD FOREIGN KEY (assembly) REFERENCES bom_parts, ADD FOREIGN KEY (part) REFERENCES bom_parts;
CREATE INDEX ON bom_links (assembly);
CREATE INDEX ON bom_links (part);
DROP TABLE bom_places;
VACUUM ANALYZE bom_parts, bom_links;
\endif
