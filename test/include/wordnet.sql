\set wordnet_echo :ECHO \set ECHO none
-- Loads WordNet's nouns, from the package wordnet-base, into wordnet(id, parent_id, word): one row
-- for each meaning and each of its parents. The line above keeps this file out of tests' output.

CREATE TEMPORARY TABLE wordnet_lines (line text);

-- With a delimiter and a quote that never occur, each line is one value.
\copy wordnet_lines FROM '/usr/share/wordnet/data.noun' (FORMAT csv, DELIMITER E'\x01', QUOTE E'\x02')

-- A line is "offset file type count word ... pointers | gloss". The pointers @ (is a kind of) and
-- @i (is an instance of) lead to parents. The licence at the top of the file is indented.
CREATE TABLE wordnet AS
SELECT split_part(line, ' ', 1)::integer AS id,
       pointer[1]::integer AS parent_id,
       replace(split_part(line, ' ', 5), '_', ' ') AS word
FROM wordnet_lines
LEFT JOIN LATERAL regexp_matches(split_part(line, '|', 1), ' @i? ([0-9]{8}) n ', 'g') AS pointer
    ON true
WHERE line NOT LIKE ' %';

DROP TABLE wordnet_lines;
ANALYZE wordnet;

\set ECHO :wordnet_echo
