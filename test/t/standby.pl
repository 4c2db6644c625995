# Everything that reads works on a streaming standby, and follows what the primary changes.
use strict;
use warnings;

use Servers qw(start_server start_standby);
use Test::More;

my $primary = start_server('primary', <<~'SQL', allows_streaming => 1);
    CREATE EXTENSION hierarchy;
    \i test/include/safety_setup.sql
    ALTER DATABASE postgres SET search_path = safety, public;
    SELECT hierarchy_create('live', 'edges');
    SELECT hierarchy_create('stored', 'edges', storage => 'materialized');
    SELECT hierarchy_create('privileged', 'edges', privileged_access => true);
    SELECT hierarchy_create('under', 'edges', start_where => 'node_id = $1', parameters => 'root integer');
    INSERT INTO calls (name, template)
    SELECT call, 'SELECT count(*) FROM ' || call
    FROM unnest(ARRAY['hierarchy(NULL::edges)', 'hierarchy_definitions', 'under(2)', 'under_descendants(1, 2)']
                || ARRAY(SELECT name || suffix
                         FROM unnest('{live, stored, privileged}'::text[]) AS name,
                              unnest('{"", _descendants(2), _ancestors(14), _siblings(2)}'::text[]) AS suffix)) AS call;
    SQL

my $standby = start_standby($primary);

my $every_call = q{SELECT outcomes('%s')};
my $before = $primary->safe_psql('postgres', $every_call);
unlike($before, qr/: \w{5}\b/, 'no call fails on the primary');
is($standby->safe_psql('postgres', "SELECT pg_is_in_recovery(); $every_call"),
    "t\n$before", 'the standby gives the same answers');

# One session on the standby makes its plans, has the primary change rows and a column's type, waits
# for that to be replayed, and calls again.
local $ENV{PRIMARY} = $primary->connstr('postgres');
my $answers = $standby->safe_psql('postgres', <<~'SQL');
    SELECT outcomes('%s') AS ignored \gset
    \setenv CHANGE 'DELETE FROM edges WHERE node_id = 5; ALTER TABLE tree ALTER node_id TYPE numeric; SELECT hierarchy_refresh(''stored'')'
    \set lsn `psql -XAtq "$PRIMARY" -c "$CHANGE" -c 'SELECT pg_current_wal_lsn()' | tail -n 1`
    SELECT format('DO $$BEGIN WHILE pg_last_wal_replay_lsn() < %L LOOP PERFORM pg_sleep(0.01); END LOOP; END$$', :'lsn') \gexec
    SELECT outcomes('%s');
    SQL
isnt($answers, $before, 'an open session sees the change');
is($answers, $primary->safe_psql('postgres', $every_call), 'and agrees with the primary');

for my $call (q{hierarchy_create('other', 'edges')}, q{hierarchy_refresh('stored')}, q{hierarchy_drop('live')},
    q{hierarchy_drop('under')}, q{hierarchy_move(NULL::edges, 2, 'after', 3, 'amount')})
{
    my ($function) = $call =~ /^(\w+)/;
    my $refusal = qr/25006: cannot execute $function\(\) in a read-only transaction/;
    my $verbose = '\set VERBOSITY verbose';
    like(($standby->psql('postgres', "$verbose\nSELECT $call"))[2], $refusal, "$call is refused");
    like(($primary->psql('postgres', "$verbose\nBEGIN READ ONLY; SELECT $call"))[2],
        $refusal, 'as in a read-only transaction');
}

done_testing();
