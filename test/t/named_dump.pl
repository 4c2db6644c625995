# Named hierarchies come back from every kind of dump and from pg_upgrade, with no further step.
use strict;
use warnings;

use PostgreSQL::Test::Cluster;
use PostgreSQL::Test::Utils;
use Test::More;

my $node = PostgreSQL::Test::Cluster->new('old');
$node->init;
$node->start;
$node->safe_psql('postgres', 'CREATE ROLE maker; CREATE ROLE reader; CREATE DATABASE original');
$node->safe_psql('original', slurp_file('test/include/named_kinds.sql'));

# Who reads what, and the names that they must get.
my @READS = (
    [ maker => 'live', q{Ann O'C\at Eve Bob Dan} ],
    [ maker => q{live_ancestors('E')}, q{Ann O'C\at Eve} ],
    [ reader => q{stored_descendants('A')}, q{Ann Bob Dan O'C\at} ],
    [ reader => q{open_descendants('A')}, q{Ann O'C\at Eve} ],
    [ maker => q{"It's $1"('A')}, 'Ann Bob Dan' ],
    [ maker => q{"It's $1_siblings"('A', '2015-01-01', 'C')}, q{O'C\at} ],
    [ reader => q{team_descendants(1, 'A')}, q{Ann Bob O'C\at} ],
    [ maker => 'levelled WHERE hierarchy_level = 2', 'Bob' ],
    [ maker => 'on_copy', q{Ann Bob Dan O'C\at} ],
    [ maker => q{kept_on_copy_siblings('b')}, q{Bob O'C\at} ],
    [ maker => 'branch', q{Bob Dan O'C\at} ],
    [ maker => 'a_kept_branch', q{Bob O'C\at} ],
    [ maker => 'a_report WHERE hierarchy_tree_size = 4', 'Ann' ]);

sub definitions {
    my ($server, $database) = @_;
    return $server->safe_psql($database, <<~'SQL');
        SELECT schema_name, name, owner, storage, parameters, privileged_access
        FROM tools.hierarchy_definitions ORDER BY name;
        SELECT indexdef FROM pg_indexes WHERE schemaname = 'Firm' ORDER BY 1;
        SQL
}
my $definitions = definitions($node, 'original');

# All that it changes is rolled back.
sub check {
    my ($server, $database, $label) = @_;
    my $run = sub {
        my (undef, $output, $errors) = $server->psql($database,
            qq{SET client_min_messages = warning; SET search_path = "Firm", tools; BEGIN; $_[0]});
        return $output . $errors;
    };
    is($run->(join '', map { "SET ROLE $_->[0]; SELECT string_agg(name, ' ') FROM $_->[1];" } @READS),
        join("\n", map { $_->[2] } @READS), "$label: the rows");
    is(definitions($server, $database), $definitions, "$label: the definitions and indexes");
    like($run->('SET ROLE reader; TABLE live'), qr/permission denied for table staff/,
        "$label: a view needs rights on its source");
    like($run->('REVOKE ALL ON FUNCTION team FROM reader; SET ROLE reader; SELECT FROM team(1)'),
        qr/permission denied for function team/, "$label: a privileged function needs a grant");
    is($run->(<<~'SQL'), '5', "$label: a refresh, after a rename");
        SET ROLE maker;
        ALTER TABLE staff RENAME TO crew;
        SELECT FROM hierarchy_refresh('stored');
        SELECT count(*) FROM stored;
        SQL
    is($run->(<<~'SQL'), '0', "$label: CASCADE leaves nothing");
        DROP TABLE staff CASCADE;
        SELECT count(*) FROM pg_depend
        WHERE refclassid = 'pg_namespace'::regclass AND refobjid = '"Firm"'::regnamespace;
        SQL
    return;
}
check($node, 'original', 'before');

my $directory = PostgreSQL::Test::Utils::tempdir;
my $original = $node->connstr('original');
$node->safe_psql('postgres', "CREATE DATABASE $_") for qw(plain parallel released);

command_ok([ 'pg_dump', '--file', "$directory/plain.sql", $original ], 'pg_dump as text');
$node->safe_psql('plain', slurp_file("$directory/plain.sql"));
check($node, 'plain', 'plain');

command_ok([ 'pg_dump', '--format=directory', '--jobs=2', '--file', "$directory/archive", $original ],
    'pg_dump in parallel');
my @restore = ('pg_restore', '--exit-on-error', '--dbname', $node->connstr('parallel'));
command_ok([ @restore, '--jobs=4', "$directory/archive" ], 'pg_restore in parallel');
check($node, 'parallel', 'parallel');

$node->safe_psql('parallel', q{SELECT tools.hierarchy_refresh('"Firm".stored')});
command_ok([ @restore, '--clean', '--single-transaction', "$directory/archive" ], 'pg_restore --clean');
check($node, 'parallel', 'clean');

# What a release has stored must work in every later one. Add files there, and change none.
my @released = glob 'test/dumps/named-*.sql';
ok(@released, 'there are dumps of releases');
for my $file (@released) {
    is($node->safe_psql('released', 'BEGIN;' . slurp_file($file) . <<~'SQL'), <<~'ROWS' =~ s/\n\z//r, $file);
        SET search_path = public;
        SELECT name, storage, privileged_access FROM hierarchy_definitions ORDER BY name;
        SELECT array_agg(id) FROM stored_descendants(1);
        SELECT FROM hierarchy_refresh('stored');
        SELECT array_agg(id) FROM stored_descendants(1);
        SELECT array_agg(id) FROM live_siblings(2);
        SET ROLE reader;
        SELECT array_agg(id) FROM open_ancestors(3);
        SELECT array_agg(id) FROM cut_descendants(0, 1);
        RESET ROLE;
        SELECT count(hierarchy_drop(name)) FROM hierarchy_definitions;
        DROP TABLE tree;
        SQL
        cut|view|t
        live|view|f
        open|view|t
        stored|materialized|f
        {1,2}
        {1,2,3}
        {3,2}
        {1,3}
        {1}
        4
        ROWS
}

$node->safe_psql('postgres', "DROP DATABASE $_") for qw(plain parallel released);
$node->stop;
my $new = PostgreSQL::Test::Cluster->new('new');
$new->init;
my $programs = $node->config_data('--bindir');
chdir $directory or BAIL_OUT("cannot enter $directory: $!");
command_ok(
    [
        'pg_upgrade', '--no-sync', '--socketdir', $new->host,
        '--old-bindir', $programs, '--old-datadir', $node->data_dir, '--old-port', $node->port,
        '--new-bindir', $programs, '--new-datadir', $new->data_dir, '--new-port', $new->port
    ],
    'pg_upgrade');
chdir '/' or BAIL_OUT("cannot leave $directory: $!");
$new->start;
check($new, 'original', 'upgraded');

done_testing();
