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

# The table in src/pg/signatures.h declares each function's arguments as pg_proc does. The kinds are in
# the order of Argument::Kind. The overloads that only keep calls resolving have no names.
my $declared = new_database($node, <<~'SQL');
    CREATE EXTENSION hierarchy;
    CREATE FUNCTION declared(oid) RETURNS text AS 'hierarchy', 'hierarchy_declared_arguments' LANGUAGE c;
    CREATE TABLE kinds (kind, types) AS VALUES
        ('0', '{text, anyelement}'::regtype[]), ('1', '{text}'), ('2', '{text}'), ('3', '{boolean}'),
        ('4', '{integer}'), ('5', '{"\"any\"", anycompatible, jsonb, text}'), ('6', '{regclass, regprocedure}'),
        ('7', '{record}');
    CREATE VIEW mismatches AS
    SELECT proname, n
    FROM pg_proc, ROWS FROM (unnest(proargtypes::oid[]), unnest(proargnames[:pronargs]),
                             string_to_table(rtrim(declared(oid), ','), ',')) WITH ORDINALITY AS a(type, name, entry, n)
    LEFT JOIN kinds ON kind = split_part(entry, ' ', 2)
    WHERE probin = '$libdir/hierarchy' AND proname NOT IN ('hierarchy_support', 'hierarchy_definition')
      AND (type = ANY (types) AND coalesce(nullif(name, ''), split_part(entry, ' ', 1)) = split_part(entry, ' ', 1))
          IS NOT TRUE;
    SQL
is($node->safe_psql($declared, 'TABLE mismatches'), '', 'the table of arguments agrees with pg_proc');
is($node->safe_psql($declared, <<~'SQL'), "wrong|2\nwrong|3\nwrong|4", 'a wrong name, type or number is found');
    CREATE FUNCTION wrong(source text, fields text, params integer, more text) RETURNS json
        AS '$libdir/hierarchy', 'hierarchy_json' LANGUAGE c;
    TABLE mismatches ORDER BY n;
    SQL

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
