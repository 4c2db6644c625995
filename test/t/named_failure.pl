# A refresh that is stopped halfway through its writes leaves the old rows, on a standby too.
use strict;
use warnings;

use IPC::Run qw(start);
use PostgreSQL::Test::Cluster;
use PostgreSQL::Test::Utils;
use Servers qw(start_standby);
use Test::More;

my $node = PostgreSQL::Test::Cluster->new('primary');
$node->init(allows_streaming => 1);
$node->append_conf('postgresql.conf', 'restart_after_crash = on');
$node->start;

# The stored hierarchy is a chain of 1,000 nodes. The source has since become a star.
$node->safe_psql('postgres', <<~'SQL');
    CREATE EXTENSION hierarchy;
    CREATE TABLE tree AS SELECT n AS node_id, nullif(n - 1, 0) AS parent_id FROM generate_series(1, 1000) n;
    SELECT hierarchy_create('stored', 'tree', storage => 'materialized'),
           hierarchy_create('live', 'tree'),
           hierarchy_create('open', 'tree', privileged_access => true);
    UPDATE tree SET parent_id = 1 WHERE node_id > 1;

    CREATE FUNCTION stall(rank bigint) RETURNS bigint IMMUTABLE LANGUAGE plpgsql AS $$
    BEGIN
        IF rank = 500 AND current_setting('application_name') = 'stalled' THEN
            PERFORM pg_sleep(3600);
        END IF;
        RETURN rank;
    END $$;
    CREATE INDEX ON stored__rows (stall(hierarchy_rank));
    SQL
my ($OLD, $NEW) = ('1000|1000|991', '1000|2|1');

sub shape {
    my ($server, $name) = @_;
    return $server->safe_psql('postgres',
        "SELECT count(*), max(hierarchy_level), (SELECT count(*) FROM ${name}_descendants(10)) FROM $name");
}

my $standby = start_standby($node);

# Starts a refresh, has $stop stop its backend, and returns what its client was told.
sub stop_refresh {
    my ($label, $stop) = @_;
    my $told = '';
    my $client = start(
        [
            'psql', '--no-psqlrc', '--dbname', $node->connstr('postgres'),
            '--command', q{SET application_name = stalled; SELECT hierarchy_refresh('stored')}
        ],
        '>&', \$told);
    my $stalled = q{FROM pg_stat_activity WHERE wait_event = 'PgSleep'};
    $node->poll_query_until('postgres', "SELECT count(*) = 1 $stalled") or BAIL_OUT('no refresh stalled');
    is(shape($node, 'stored'), $OLD, "$label: the old rows meanwhile");
    $stop->($node->safe_psql('postgres', "SELECT pid $stalled"));
    $client->finish;
    is(shape($node, 'stored'), $OLD, "$label: the old rows afterwards");
    return $told;
}

like(stop_refresh(cancel => sub { $node->safe_psql('postgres', "SELECT pg_cancel_backend($_[0])") }),
    qr/canceling statement/, 'it was cancelled');
like(stop_refresh(terminate => sub { $node->safe_psql('postgres', "SELECT pg_terminate_backend($_[0])") }),
    qr/terminating connection/, 'it was terminated');
$node->wait_for_catchup($standby);
is(shape($standby, 'stored'), $OLD, 'the standby has the old rows');
is(shape($standby, $_), $NEW, "the standby generates $_") for qw(live open);
like(($standby->psql('postgres', q{SELECT hierarchy_refresh('stored')}))[2],
    qr/recovery|read-only/, 'the standby cannot refresh');

my $crash = sub {
    my $offset = -s $node->logfile;
    kill 'KILL', $_[0];
    $node->wait_for_log(qr/ready to accept connections/, $offset);
};
like(stop_refresh(kill => $crash), qr/connection to server was lost/, 'it was killed');

$node->safe_psql('postgres', q{SELECT hierarchy_refresh('stored')});
is(shape($node, 'stored'), $NEW, 'the next refresh works');
$standby->restart;    # or it waits some seconds before it connects again
$node->wait_for_catchup($standby);
is(shape($standby, 'stored'), $NEW, 'and reaches the standby');

done_testing();
