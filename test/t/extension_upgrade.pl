# Upgrading from any released version yields the same objects as a fresh install.
use strict;
use warnings;

use Extension qw(members_query new_database write_extension);
use PostgreSQL::Test::Cluster;
use PostgreSQL::Test::Utils;
use Test::More;

my $node = PostgreSQL::Test::Cluster->new('upgrade');
$node->init;
$node->start;

# The extension's members with their definitions, privileges, comments and rows. pg_dump skips the
# members of an extension, so they are first released from it.
sub contents {
    my ($extension, $setup) = @_;
    my $database = new_database($node, $setup);
    my $dumped_tables = $node->safe_psql($database,
        "SELECT extconfig::regclass[], extcondition FROM pg_extension WHERE extname = '$extension'");
    my $release = $node->safe_psql($database,
        "SELECT format('ALTER EXTENSION $extension DROP %s %s;', replace(type, 'composite ', ''), identity)"
          . ' FROM (' . members_query($extension) . ') member');
    $node->safe_psql($database, $release);

    my $file = PostgreSQL::Test::Utils::tempdir() . '/dump.sql';
    system_or_bail('pg_dump', '--file', $file, '--dbname', $node->connstr($database));
    # These two lines hold a random key.
    my $dump = slurp_file($file) =~ s/^\\(un)?restrict .*\n//mgr;
    return [ split /\n/, "$dumped_tables\n$release\n$dump" ];
}

sub fresh {
    my ($extension) = @_;
    return contents($extension, "CREATE EXTENSION $extension");
}

sub upgraded {
    my ($extension, $version) = @_;
    return contents($extension,
        "CREATE EXTENSION $extension VERSION '$version'; ALTER EXTENSION $extension UPDATE");
}

# The current version is among them, which shows that two installs of one script compare equal.
my $fresh = fresh('hierarchy');
my $versions = $node->safe_psql('postgres',
    q{SELECT version FROM pg_available_extension_versions WHERE name = 'hierarchy'});
for my $version (split /\n/, $versions) {
    is_deeply(upgraded('hierarchy', $version), $fresh, "upgrade from $version");
}

# The comparison itself: a complete upgrade script passes, and none does that lacks a statement.
my $old = <<~'SQL';
    CREATE FUNCTION f() RETURNS integer RETURN 1;
    CREATE FUNCTION obsolete() RETURNS integer RETURN 1;
    CREATE TYPE pair AS (a integer, b integer);
    CREATE TABLE t (a integer);
    SQL
my @changes = (
    'CREATE OR REPLACE FUNCTION f() RETURNS integer RETURN 2',
    'DROP FUNCTION obsolete',
    q{COMMENT ON FUNCTION f IS 'two'},
    'ALTER TABLE t ADD b text',
    'CREATE INDEX ON t (a)',
    'GRANT SELECT ON t TO PUBLIC',
    q{SELECT pg_extension_config_dump('t', '')},
);
my $new = $old . join ';', @changes;

write_extension('complete', '2', 1 => $old, 2 => $new, '1--2' => join ';', @changes);
is_deeply(upgraded('complete', '1'), fresh('complete'), 'a complete upgrade script passes');

for my $index (keys @changes) {
    my $name = "incomplete$index";
    my $upgrade = join ';', grep { $_ ne $changes[$index] } @changes;
    write_extension($name, '2', 1 => $old, 2 => $new, '1--2' => $upgrade);
    ok(!eq_array(upgraded($name, '1'), fresh($name)), "a script is caught without $changes[$index]");
}

done_testing();
