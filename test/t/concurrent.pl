# Eight clients move subtrees and read the hierarchy at once. Each reader compares the functions
# with WITH RECURSIVE in the same statement, and so in the same snapshot.
use strict;
use warnings;

use PostgreSQL::Test::Utils;
use Servers qw(start_server);
use Test::More;

my $seconds = $ENV{CONCURRENT_SECONDS} // 3;

my $node = start_server('concurrent', <<~'SQL');
    CREATE EXTENSION hierarchy;
    ALTER DATABASE postgres SET log_statement = none;
    ALTER DATABASE postgres SET jit = off;
    CREATE TABLE edges (node_id integer PRIMARY KEY, parent_id integer, moves integer DEFAULT 0);
    INSERT INTO edges SELECT i, nullif(i / 2, 0) FROM generate_series(1, 300) AS i;
    CREATE INDEX ON edges (parent_id);
    SELECT hierarchy_create('stored', 'edges', storage => 'materialized');

    CREATE VIEW paths AS
    WITH RECURSIVE walk(node_id, path) AS (
        SELECT 1, ARRAY[1]
        UNION ALL
        SELECT edges.node_id, path || edges.node_id FROM walk JOIN edges ON parent_id = walk.node_id)
    TABLE walk;

    CREATE FUNCTION same(got anyelement, expected anyelement) RETURNS void LANGUAGE plpgsql AS $$
    BEGIN
        IF got IS DISTINCT FROM expected THEN
            RAISE 'wrong tree: % instead of %', got, expected;
        END IF;
    END $$;
    SQL

my %scripts = (

    # A parent's key is always lower than its child's, so no order of commits makes a cycle.
    'move@8' => <<~'SQL',
        \set node random(2, 300)
        \set parent random(:node / 2, :node - 1)
        UPDATE edges SET parent_id = :parent, moves = moves + 1 WHERE node_id = :node;
        SQL
    'generate@4' => <<~'SQL',
        \set load random(1, 3)
        SELECT same(
            (SELECT array_agg(hierarchy_path::text ORDER BY hierarchy_rank)
             FROM hierarchy('edges', start_where => 'node_id = 1',
                            load => ('{auto, bulk, incremental}'::text[])[:load])
                 AS (hierarchy_rank bigint, hierarchy_path integer[])),
            (SELECT array_agg(path::text ORDER BY path) FROM paths));
        SQL
    'navigate@2' => <<~'SQL',
        \set node random(1, 300)
        SELECT same(
            (SELECT n FROM hierarchy_descendants_aggregate(
                 hierarchy_query('edges', load => 'incremental'), 'sum(fact.parent_id) AS n',
                 'node_id = $1', 'edges', 'fact.node_id = node.node_id', params => ROW(:node)) AS (n bigint)),
            (SELECT sum(path[cardinality(path) - 1]) FROM paths WHERE :node = ANY (path)));
        SQL
    'read_stored@2' => <<~'SQL',
        \set node random(1, 300)
        SELECT same(
            (SELECT array_agg(node_id ORDER BY node_id) FROM stored_ancestors(:node)),
            (WITH RECURSIVE up AS (
                 SELECT node_id, parent_id FROM stored WHERE node_id = :node
                 UNION ALL
                 SELECT stored.node_id, stored.parent_id FROM up JOIN stored ON stored.node_id = up.parent_id)
             SELECT array_agg(node_id ORDER BY node_id) FROM up));
        SQL
    'refresh@1' => "SELECT hierarchy_refresh('stored');\n",

    # Makes every session drop its plans, some in the middle of a call.
    'invalidate@1' => "CREATE TEMPORARY TABLE passing () ON COMMIT DROP;\n",
);

my @files;
for my $script (sort keys %scripts) {
    my ($name, $weight) = split /@/, $script;
    append_to_file($node->basedir . "/$name", $scripts{$script});
    push @files, '--file=' . $node->basedir . "/$name\@$weight";
}

# The second run is counted, not timed, so that a slow machine runs every script too.
for my $length ("--time=$seconds", '--transactions=20') {
    $node->command_checks_all(
        [ qw(pgbench --no-vacuum --client=8 --random-seed=1), $length, @files ],
        0, [qr/^number of failed transactions: 0 /m], [qr/\A(?!.*(?:error|warning))/is], $length);
}
my $moves = $node->safe_psql('postgres', 'SELECT sum(moves) FROM edges');
cmp_ok($moves, '>', 0, 'subtrees were moved');
diag("$moves subtrees were moved") if $ENV{CONCURRENT_SECONDS};

# A session that is ended in the middle of a call exits through our frames, and must not crash.
$node->safe_psql('postgres', <<~'SQL');
    CREATE FUNCTION quit(id integer) RETURNS boolean LANGUAGE sql STABLE
    RETURN id < 9 OR (SELECT pg_terminate_backend(pg_backend_pid()) AND pg_sleep(600) IS NULL);
    SQL
my (undef, undef, $error) = $node->psql('postgres',
    q{SELECT * FROM hierarchy_draw(hierarchy_query('SELECT * FROM edges WHERE quit(node_id)'))});
like($error, qr/terminating connection due to administrator command/, 'a call can be terminated');
$node->stop;
unlike(slurp_file($node->logfile), qr/terminated by|abnormal|WARNING/, 'and the server log is clean');

done_testing();
