\set ECHO none
RESET ALL;
SET client_min_messages = warning;
DROP SCHEMA safety CASCADE;
