-- The same questions of a table ten times as large.
CALL need_large(:rows);
VACUUM ANALYZE large;
CALL add_lookups('large');
CALL race(:runs);
