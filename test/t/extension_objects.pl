# Every object of the extension has our prefix and a comment, and DROP EXTENSION leaves nothing.
use strict;
use warnings;

use Extension qw(members_query new_database write_extension);
use PostgreSQL::Test::Cluster;
use Test::More;

my $node = PostgreSQL::Test::Cluster->new('objects');
$node->init;
# An ANALYZE would add rows to the catalogs that are counted below.
$node->append_conf('postgresql.conf', 'autovacuum = off');
$node->start;

sub catalog_sizes {
    my ($database) = @_;
    my $counts = $node->safe_psql($database, <<~'SQL');
        SELECT format('SELECT %L, count(*) FROM %I;', relname, relname)
        FROM pg_class
        WHERE relnamespace = 'pg_catalog'::regnamespace AND relkind = 'r'
        SQL
    return { split /[|\n]/, $node->safe_psql($database, $counts) };
}

sub faults_of {
    my ($extension) = @_;
    my $database = new_database($node, 'CREATE SCHEMA anywhere');
    my $before = catalog_sizes($database);
    $node->safe_psql($database, "CREATE EXTENSION $extension SCHEMA anywhere");

    my $members = 'SELECT identity FROM (' . members_query($extension) . ') member';
    my $misnamed = $node->safe_psql($database, "$members WHERE identity !~ '^(anywhere[.])?hierarchy'");
    my $uncommented = $node->safe_psql($database,
        "$members WHERE (classid, objid) NOT IN (SELECT classoid, objoid FROM pg_description WHERE objsubid = 0)");

    $node->safe_psql($database, "DROP EXTENSION $extension");
    my $after = catalog_sizes($database);
    my $changed = join ' ', grep { $before->{$_} != $after->{$_} } sort keys %{$before};
    return { misnamed => $misnamed, uncommented => $uncommented, left_in => $changed };
}

my $faults = faults_of('hierarchy');
is($faults->{misnamed}, '', 'every name starts with "hierarchy"');
is($faults->{uncommented}, '', 'every object has a comment');
is($faults->{left_in}, '', 'DROP EXTENSION leaves nothing in any catalog');

# A namesake of each function, with other arguments, and no PL/pgSQL
my $names = $node->safe_psql(new_database($node, 'CREATE EXTENSION hierarchy'),
    q{SELECT DISTINCT proname FROM pg_proc WHERE probin = '$libdir/hierarchy'});
my $namesakes = join '', map { "CREATE FUNCTION $_(point) RETURNS integer RETURN 7;" } split /\n/, $names;
for my $install ('CREATE EXTENSION hierarchy; ', "CREATE EXTENSION hierarchy VERSION '0.2.0'; ") {
    my $others = "DROP EXTENSION plpgsql; $namesakes";
    my $database = new_database($node,
        $install =~ /VERSION/ ? "$install $others ALTER EXTENSION hierarchy UPDATE" : "$others $install");
    is($node->safe_psql($database, <<~'SQL'), '7|[{"node_id":1,"children":[]}]', "beside namesakes: $install");
        SELECT hierarchy_json(point(0, 0)),
               hierarchy_json(hierarchy_query('SELECT 1 AS node_id, 0 AS parent_id', start_where => 'true'), 'node_id')
        SQL
}

write_extension('untidy', '1', 1 => <<~'SQL');
    CREATE FUNCTION helper() RETURNS integer RETURN 1;
    COMMENT ON FUNCTION helper IS 'has no prefix';
    CREATE VIEW hierarchy_silent AS SELECT 1 AS one;
    CREATE ROLE hierarchy_left_behind;
    SQL
is_deeply(
    faults_of('untidy'),
    { misnamed => 'anywhere.helper()', uncommented => 'anywhere.hierarchy_silent', left_in => 'pg_authid' },
    'each kind of fault is found in an extension that has it');

done_testing();
