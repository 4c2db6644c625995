# A materialized hierarchy under logical replication, published by its table and by its root.
use strict;
use warnings;

use PostgreSQL::Test::Utils;
use Servers qw(start_server);
use Test::More;

my $TABLE = 'CREATE EXTENSION hierarchy; CREATE TABLE staff (id integer PRIMARY KEY, boss integer REFERENCES staff)';
my $CREATE = q{SELECT hierarchy_create('org', 'staff', storage => 'materialized')};
my $ROWS = q{SELECT string_agg(id || ':' || hierarchy_level, ' ' ORDER BY hierarchy_rank) FROM org};

my $publisher = start_server('publisher', 'SELECT', allows_streaming => 'logical');
my $subscriber = start_server('subscriber', 'SELECT');
$subscriber->append_conf('postgresql.conf', q{wal_retrieve_retry_interval = '50ms'});
$subscriber->reload;

for my $via_root (qw(false true)) {
    my $name = "via_root_$via_root";
    $_->safe_psql('postgres', "CREATE DATABASE $name") for $publisher, $subscriber;
    $_->safe_psql($name, $TABLE) for $publisher, $subscriber;
    $publisher->safe_psql($name, <<~"SQL");
        INSERT INTO staff VALUES (1, NULL), (2, 1), (3, 1);
        CREATE PUBLICATION everything FOR ALL TABLES WITH (publish_via_partition_root = $via_root);
        SQL
    my $connection = $publisher->connstr($name) =~ s/'/''/gr;
    $subscriber->safe_psql($name, "CREATE SUBSCRIPTION $name CONNECTION '$connection' PUBLICATION everything");
    my $arrives = sub {
        my ($query, $expected, $label) = @_;
        ok($subscriber->poll_query_until($name, $query, $expected), "$name: $label");
    };
    $arrives->('SELECT count(*) FROM staff', 3, 'the table is copied');

    # Doing as the hint says
    like(($publisher->psql($name, $CREATE))[2],
        qr/WARNING:  publication "everything" takes the stored rows of hierarchy org/, "$name: creation warns");
    $subscriber->safe_psql($name, "$CREATE; TRUNCATE org__rows; ALTER SUBSCRIPTION $name REFRESH PUBLICATION");
    $arrives->($ROWS, '1:1 2:2 3:2', 'the rows are copied');
    $arrives->(q{SELECT bool_and(srsubstate = 'r') FROM pg_subscription_rel}, 't', 'and kept in step');

    # The anchor as 0.1.0 made it
    $_->safe_psql($name, 'ALTER TABLE org__anchor REPLICA IDENTITY DEFAULT') for $publisher, $subscriber;
    $publisher->safe_psql($name, q{UPDATE staff SET boss = 3 WHERE id = 2; SELECT hierarchy_refresh('org')});
    $arrives->($ROWS, '1:1 3:2 2:3', 'a refresh arrives');

    like(($subscriber->psql($name, q{SELECT hierarchy_refresh('org')}))[2],
        qr/cannot refresh hierarchy org, whose rows come from subscription "$name"/, "$name: not on the subscriber");
    $publisher->safe_psql($name, q{INSERT INTO staff VALUES (4, 1); SELECT hierarchy_refresh('org')});
    $arrives->($ROWS, '1:1 3:2 2:3 4:2', 'and the next one');

    is($subscriber->safe_psql($name, ($CREATE =~ s/org/own/r) . q{; SELECT hierarchy_refresh('own'); SELECT count(*) FROM own}),
        "\n\n4", "$name: the subscriber can keep one of its own");
    $subscriber->safe_psql($name, "DROP SUBSCRIPTION $name");
}

done_testing();
