# Under pgaudit, a read of a source is logged, and planning a call logs none.
# Needs: pgaudit
use strict;
use warnings;

use PostgreSQL::Test::Utils;
use Servers qw(start_server);
use Test::More;

my $node = start_server('audit', <<~'SQL');
    CREATE EXTENSION hierarchy;
    CREATE TABLE staff (id integer PRIMARY KEY, boss integer REFERENCES staff, name text);
    CREATE INDEX ON staff (boss);
    INSERT INTO staff SELECT i, nullif(i / 2, 0), 'n' || i FROM generate_series(1, 20000) AS i;
    ANALYZE staff;
    SELECT hierarchy_create('org', 'staff');
    SELECT hierarchy_create('open', 'staff', privileged_access => true, parameters => 'n integer');
    SQL
$node->append_conf('postgresql.conf', <<~'CONF');
    shared_preload_libraries = 'pgaudit'
    pgaudit.log = 'read'
    pgaudit.log_relation = on
    CONF
$node->restart;

sub is_audited {
    my ($sql) = @_;
    my $offset = -s $node->logfile;
    $node->safe_psql('postgres', $sql);
    return scalar slurp_file($node->logfile, $offset) =~ /AUDIT: .*,READ,SELECT,TABLE,public\.staff,/;
}

for my $call (
    q{hierarchy('staff', 'id', 'boss') AS t(name text)},
    q{hierarchy('staff', start_where => 'id = 9000') AS t(name text)},
    q{hierarchy_descendants_aggregate('org', 'count(*) AS n', 'id = 9000') AS t(n bigint)},
    q{hierarchy_compute('org', 'count(child.id) AS n') AS t(n bigint)},
    q{hierarchy_visible('org', 2) AS t(name text)},
    'hierarchy_descendants(NULL::staff, 9000)',
    'hierarchy_ancestors(NULL::staff, 9000)',
    'hierarchy_contains(NULL::staff, 1, 9000)',
    'org_ancestors(9000)', 'open(1)')
{
    ok(is_audited("SELECT * FROM $call"), "$call is audited");
    ok(!is_audited("EXPLAIN SELECT * FROM $call"), 'and its plan is not');
}

ok(is_audited(<<~'SQL'), 'a walk that PL/pgSQL has begun can be finished by a command');
    DO $$
    DECLARE
        walk refcursor := 'walk';
    BEGIN
        OPEN walk NO SCROLL FOR SELECT * FROM hierarchy_descendants(NULL::staff, 900);
        MOVE 2 FROM walk;
        EXECUTE 'MOVE ALL walk';
    END $$
    SQL

done_testing();
