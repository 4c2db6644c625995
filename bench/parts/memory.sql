-- The most memory that a fresh backend's process holds for the main case, as Linux reports it.
CREATE FUNCTION status_bytes(field text) RETURNS bigint
RETURN 1024 * substring(pg_read_file('/proc/self/status') FROM field || ':\s*(\d+)')::bigint;

SELECT sum(pg_column_size(id) + coalesce(pg_column_size(parent_id), 0) + pg_column_size(name)
           + pg_column_size(amount) + pg_column_size(qty)) AS own_bytes
FROM tree \gset
\connect
SELECT status_bytes('RssAnon') AS before \gset
SELECT 'EXPLAIN (ANALYZE, TIMING OFF) ' || generated('tree') AS query \gset
:query \g /dev/null
SELECT status_bytes('VmHWM') - status_bytes('RssShmem') - status_bytes('RssFile') - :before AS peak \gset
SELECT :peak / :rows AS "peak bytes a node", :own_bytes / :rows AS "the columns' own",
       (:peak - :own_bytes) / :rows AS "beyond those";
