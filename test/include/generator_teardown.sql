\set ECHO none
SET client_min_messages = warning;
DROP SCHEMA generator CASCADE;
\set ECHO all
