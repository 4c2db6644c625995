# What a release stored works with this library before ALTER EXTENSION UPDATE, after it, and after
# a dump and restore.
# Needs: citext
use strict;
use warnings;

use Extension qw(new_database);
use NamedKinds qw(check_kinds definitions);
use PostgreSQL::Test::Utils;
use Servers qw(start_server);
use Test::More;

my $node = start_server('update', 'CREATE ROLE maker; CREATE ROLE reader');

# Users' objects over the functions that have gained arguments or overloads since
my $VIEWS = <<~'SQL';
    SET search_path = public, tools;
    CREATE TABLE t (node_id, parent_id, pay) AS VALUES (1, NULL, 10), (2, 1, 20), (3, 2, 40);
    CREATE VIEW listed AS SELECT max(pay) FROM hierarchy('public.t', depth => 1) AS (pay integer);
    CREATE VIEW whole AS SELECT max((node).pay) FROM hierarchy(NULL::t);
    CREATE VIEW below AS SELECT sum(pay)
    FROM hierarchy_descendants(hierarchy_query('public.t'), 'node_id = 2', 0, 9, 'true') AS (pay integer);
    CREATE MATERIALIZED VIEW totals AS SELECT max(total)
    FROM hierarchy_descendants_aggregate(hierarchy_query('public.t'), 'sum(pay) AS total',
                                         NULL, NULL, NULL, NULL, NULL, NULL, true, ROW(1)) AS (total bigint);
    CREATE VIEW problems AS SELECT count(*) FROM hierarchy_check('public.t', start_where => 'pay = 20');
    CREATE FUNCTION cycle() RETURNS void BEGIN ATOMIC
        SELECT hierarchy_create('public.brief', 'public.t');
        SELECT hierarchy_drop('public.brief');
    END;
    SQL

# The same for what 0.2.0 added: walks and formulas in views, a policy and a guard
my $LATER_OBJECTS = <<~'SQL';
    CREATE VIEW walked AS
    SELECT (SELECT sum((node).pay) FROM hierarchy_descendants(NULL::t, 2, siblings_order_by => 'pay')) AS down,
           (SELECT sum((node).pay) FROM hierarchy_ancestors(NULL::t, 2, -1, 0, 'node_id', 'parent_id')) AS up;
    CREATE VIEW computed AS SELECT max(total)
    FROM hierarchy_compute(hierarchy_query('public.t'), 'pay + coalesce(sum(child.total), $1) AS total',
                           NULL, ROW(0)) AS (total integer);
    CREATE TABLE notes AS SELECT node_id AS author FROM t;
    ALTER TABLE notes ENABLE ROW LEVEL SECURITY;
    CREATE POLICY own_team ON notes USING (hierarchy_contains(NULL::t, 2, author));
    GRANT SELECT ON t, notes TO reader;
    CREATE TRIGGER no_cycles AFTER INSERT OR UPDATE ON t FOR EACH ROW EXECUTE FUNCTION hierarchy_no_cycles();
    SQL

sub check_later_objects {
    my ($database, $label) = @_;
    is($node->safe_psql($database, 'SELECT * FROM walked, computed; SET ROLE reader; SELECT sum(author) FROM notes'),
        "60|30|70\n5", "$label: walks, a formula and a policy");
    like(($node->psql($database, 'UPDATE t SET parent_id = 3 WHERE node_id = 1'))[2], qr/its own ancestor/,
        "$label: the guard");
    return;
}

sub check_views {
    my ($database, $version, $label) = @_;
    check_later_objects($database, $label) if $version ne '0.1.0';
    is($node->safe_psql($database, <<~'SQL'), '20|40|60|70|1|', "$label: users' views");
        REFRESH MATERIALIZED VIEW totals;
        SELECT *, cycle() FROM listed, whole, below, totals, problems;
        SQL
    return;
}

# A hint that offers what the database lacks says how to get it. Following it then gives 3 nodes.
{
    my $database = new_database($node, <<~'SQL');
        DROP EXTENSION IF EXISTS hierarchy;
        CREATE EXTENSION hierarchy VERSION '0.2.0';
        CREATE TABLE links AS SELECT * FROM (VALUES (1, NULL), (2, 1), (3, 1), (3, 2)) AS l(node_id, parent_id);
        CREATE TABLE tree AS SELECT * FROM links WHERE node_id < 3;
        SQL
    my %calls = (
        'two parents' => q{hierarchy_descendants_aggregate('links', 'count(*) AS x')},
        'no keys' => q{hierarchy_descendants('SELECT 1')},
        'link' => q{hierarchy_compute('tree', 'sum(link.node_id) AS x')},
        'fact' => q{hierarchy_compute('tree', 'sum(fact.node_id) AS x')});
    my $error_of = sub { ($node->psql($database, "SELECT * FROM $calls{$_[0]} AS (x bigint)"))[2] };
    like($error_of->($_), qr/HINT: .*first run ALTER EXTENSION hierarchy UPDATE/, "$_: the hint at 0.2.0")
        for sort keys %calls;
    $node->safe_psql($database, 'ALTER EXTENSION hierarchy UPDATE');
    like($error_of->($_), qr/HINT: (?!.*ALTER EXTENSION)/, "$_: the hint after the update") for sort keys %calls;
    my ($graph) = $error_of->('two parents') =~ /pass (hierarchy_graph_query\(.*?\)) as the source/;
    is($node->safe_psql($database, "SELECT max(x) FROM hierarchy_descendants_aggregate($graph, 'count(*) AS x') AS (x bigint)"),
        3, 'the hint is followed');
}

my @dumps = glob 'test/dumps/kinds-*.sql';
ok(@dumps, 'there are dumps of releases');
for my $file (@dumps) {
    my ($version) = $file =~ /kinds-(.*)\.sql/;
    my $dump = slurp_file($file) =~ s/EXISTS hierarchy WITH SCHEMA tools\K/ VERSION '$version'/r;
    my $database = new_database($node, $dump . $VIEWS . ($version eq '0.1.0' ? '' : $LATER_OBJECTS));
    my $installed = q{SELECT extversion FROM pg_extension WHERE extname = 'hierarchy'};
    is($node->safe_psql($database, $installed), $version, "$version is installed");
    my $definitions = definitions($node, $database);
    check_kinds($node, $database, $definitions, "at $version");
    check_views($database, $version, "at $version");

    # A session that has used the old functions goes on with the new ones.
    is($node->safe_psql($database, <<~'SQL'), "20\n20\n3", "an open session, updated from $version");
        SET client_min_messages = warning;
        PREPARE kept AS TABLE listed;
        EXECUTE kept;
        ALTER EXTENSION hierarchy UPDATE;
        EXECUTE kept;
        SELECT count(*) FROM tools.hierarchy('t', edge_list => false) AS (pay integer);
        SQL
    check_kinds($node, $database, $definitions, "updated from $version");
    check_views($database, $version, "updated from $version");

    # Each is made again from its description, with the stored rows as they were.
    my $remade = new_database($node, 'SELECT', $database);
    $node->safe_psql($remade, <<~'SQL');
        SET client_min_messages = error;
        DELETE FROM "Firm".staff WHERE id = 'e';
        SELECT regexp_replace(tools.hierarchy_describe(format('%I.%I', schema_name, name)), '\)$', ', replace => true)')
        FROM tools.hierarchy_definitions ORDER BY name \gexec
        INSERT INTO "Firm".staff VALUES ('e', 'c', 'Eve');
        SQL
    check_kinds($node, $remade, $definitions, "described and replaced after $version");

    my $copy = PostgreSQL::Test::Utils::tempdir() . '/dump.sql';
    system_or_bail('pg_dump', '--file', $copy, '--dbname', $node->connstr($database));
    my $restored = new_database($node, slurp_file($copy));
    check_kinds($node, $restored, $definitions, "updated from $version and restored");
    check_views($restored, $version, "updated from $version and restored");
}

# A dump's GRANT names a function by the arguments that it had then, so it is restored at that version.
for my $version ('0.1.0', '0.2.0') {
    my $create = "CREATE EXTENSION hierarchy VERSION '$version';";
    my $database = new_database($node, $create . <<~'SQL');
        REVOKE EXECUTE ON ALL FUNCTIONS IN SCHEMA public FROM PUBLIC;
        GRANT EXECUTE ON ALL FUNCTIONS IN SCHEMA public TO reader;
        SQL
    my ($dump) = run_command(['pg_dump', '--dbname', $node->connstr($database)]);
    like(($node->psql(new_database($node, 'SELECT'), $dump))[2], qr/function public[.]hierarchy.* does not exist/,
        "grants of $version do not restore at the newest version");

    my $restored = new_database($node, $create . $dump);
    my $released = $node->safe_psql($restored, q{SELECT array_agg(oid) FROM pg_proc WHERE proname LIKE 'hierarchy%'});
    is($node->safe_psql($restored, <<~"SQL"), 't|f', "grants of $version restore at that version, and outlast the update");
        ALTER EXTENSION hierarchy UPDATE;
        SELECT bool_and(has_function_privilege('reader', f, 'EXECUTE')),
               bool_or(has_function_privilege('maker', f, 'EXECUTE'))
        FROM unnest('$released'::oid[]) AS f;
        SQL
}

done_testing();
