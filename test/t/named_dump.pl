# Named hierarchies come back from every kind of dump and from pg_upgrade, with no further step.
use strict;
use warnings;

use NamedKinds qw(check_kinds definitions);
use PostgreSQL::Test::Cluster;
use PostgreSQL::Test::Utils;
use Test::More;

my $node = PostgreSQL::Test::Cluster->new('old');
$node->init;
$node->start;
$node->safe_psql('postgres', 'CREATE ROLE maker; CREATE ROLE reader; CREATE DATABASE original');
$node->safe_psql('original', slurp_file('test/include/named_kinds.sql'));

my $definitions = definitions($node, 'original');

sub check {
    my ($server, $database, $label) = @_;
    return check_kinds($server, $database, $definitions, $label);
}

sub check_shapes {
    my ($server, $database, $label) = @_;
    is($server->safe_psql($database, <<~'SQL'), "{1,2}|{1,2}|{bike,wheel,spoke}|{assets,bank,giro}|5\n{1,2,3}", $label);
        SELECT ARRAY(SELECT id FROM live_descendants(ROW('south', 1))), ARRAY(SELECT id FROM kept_ancestors('(south, 2)')),
               ARRAY(SELECT node_id FROM parts_descendants('bike')), ARRAY(SELECT node_id FROM accounts_ancestors('giro')),
               (SELECT count(hierarchy_describe(name)) FROM hierarchy_definitions);
        INSERT INTO units VALUES ('south', 3, 2);
        SELECT FROM hierarchy_refresh('kept');
        SELECT array_agg(id) FROM kept_descendants(ROW('south', 1));
        SQL
    like(($server->psql($database, 'UPDATE units SET up = 3 WHERE id = 1'))[2], qr/own ancestor/, "$label: the guard");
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

# The kinds that 0.2.0 added
$node->safe_psql('postgres', 'CREATE DATABASE shapes');
$node->safe_psql('shapes', slurp_file('test/include/named_shapes.sql'));
command_ok([ 'pg_dump', '--file', "$directory/shapes.sql", $node->connstr('shapes') ], 'pg_dump of the shapes');
for my $file ("$directory/shapes.sql", glob 'test/dumps/shapes-*.sql') {
    $node->safe_psql('postgres', 'DROP DATABASE released; CREATE DATABASE released');
    $node->safe_psql('released', slurp_file($file));
    check_shapes($node, 'released', $file);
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
check_shapes($new, 'shapes', 'the shapes, upgraded');

done_testing();
