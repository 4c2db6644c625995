# An ordinary role can install the extension, and gains nothing else by that.
use strict;
use warnings;

use Extension qw(new_database);
use Servers qw(start_server);
use Test::More;

my $node = start_server('trusted', 'CREATE ROLE developer LOGIN; CREATE ROLE guest LOGIN');

# Returns the output and the errors.
sub run_as {
    my ($role, $database, $sql) = @_;
    my (undef, $output, $errors) = $node->psql($database, $sql, extra_params => [ '--username', $role ]);
    return $output . $errors;
}

sub developers_database {
    my $database = new_database($node, 'SELECT');
    $node->safe_psql($database, "ALTER DATABASE $database OWNER TO developer");
    return $database;
}

my $database = developers_database();
like(run_as('guest', $database, 'CREATE EXTENSION hierarchy'), qr/Must have CREATE privilege/,
    'a role needs CREATE on the database');
like(run_as('developer', $database, q{CREATE EXTENSION hierarchy VERSION '0.1.0'}), qr/Must be superuser/,
    '0.1.0 needs a superuser');
is(run_as('developer', $database, <<~'SQL'), "1\n2\nkept|developer", 'the owner of a database installs and uses it');
    CREATE EXTENSION hierarchy;
    CREATE TABLE tree (node_id, parent_id) AS VALUES (1, NULL), (2, 1);
    SELECT FROM hierarchy_create('kept', 'tree', storage => 'materialized');
    SELECT node_id FROM kept_ancestors(2);
    SELECT name, owner FROM hierarchy_definitions;
    SQL
like(run_as('developer', $database, 'ALTER FUNCTION hierarchy_visible SECURITY DEFINER'), qr/must be owner/,
    'that role cannot alter its functions');
is($node->safe_psql($database, 'SELECT count(*) FROM pg_proc WHERE prosecdef'), '0', 'none runs as its owner');
like(run_as('developer', $database, "SET hierarchy.$_->[0] = '$_->[1]'; SELECT hierarchy_json('kept'); SHOW hierarchy.$_->[0]"),
    qr/^$_->[2].*WARNING:  permission denied to set/m, "nor raise $_->[0] before the library is loaded")
  for [ max_rows => 200_000_000, '100000000' ], [ max_memory => '3GB', '2GB' ];
is(run_as('developer', $database, 'SET client_min_messages = warning; DROP EXTENSION hierarchy CASCADE'),
    '', 'it can drop the extension');

# Functions and operators that fit some calls better than the server's own. Each raises when it runs.
my $TRAPS = <<~'SQL';
    DO $do$
    DECLARE
        body CONSTANT text := $$LANGUAGE plpgsql AS 'BEGIN RAISE ''captured''; END'$$;
        types CONSTANT text[] := '{text, name, oid, regclass, regproc, regprocedure, regtype, regnamespace}';
        a text;
        b text;
    BEGIN
        FOREACH a IN ARRAY types LOOP
            EXECUTE pg_catalog.format('CREATE FUNCTION public.pg_get_viewdef(%s) RETURNS text %s', a, body);
            EXECUTE pg_catalog.format('CREATE FUNCTION public.format(text, %s) RETURNS text %s', a, body);
            FOREACH b IN ARRAY types LOOP
                EXECUTE pg_catalog.format($$
                    CREATE FUNCTION public.format(text, %1$s, %2$s) RETURNS text %3$s;
                    CREATE FUNCTION public.format(text, %1$s, %2$s, text) RETURNS text %3$s;
                    CREATE FUNCTION equal(%1$s, %2$s) RETURNS boolean %3$s;
                    CREATE FUNCTION joined(%1$s, %2$s) RETURNS text %3$s;
                    CREATE OPERATOR public.= (LEFTARG = %1$s, RIGHTARG = %2$s, FUNCTION = equal);
                    CREATE OPERATOR public.|| (LEFTARG = %1$s, RIGHTARG = %2$s, FUNCTION = joined)
                    $$, a, b, body);
            END LOOP;
        END LOOP;
    END $do$;
    CREATE TEMP VIEW pg_proc AS SELECT 'captured';
    CREATE TEMP VIEW pg_extension AS SELECT 'captured';
    SQL

# What the extension's objects depend on in the schema, other than each other
my $CAPTURED = <<~'SQL';
    SET search_path = pg_catalog;
    SELECT count(*) FROM pg_catalog.pg_depend d
    LEFT JOIN pg_catalog.pg_proc f ON d.refclassid = 'pg_catalog.pg_proc'::regclass AND f.oid = d.refobjid
    LEFT JOIN pg_operator o ON d.refclassid = 'pg_operator'::regclass AND o.oid = d.refobjid
    WHERE d.classid <> 'pg_operator'::regclass AND 'developer'::regrole IN (f.proowner, o.oprowner);
    SELECT count(*) FROM public.hierarchy_definitions;
    SQL

$database = developers_database();
is(run_as('developer', $database, "$TRAPS CREATE EXTENSION hierarchy; $CAPTURED"), "0\n0",
    'the install script uses nothing of the installing role');
like(run_as('developer', $database, q{SELECT format('%s', 'a'::name)}), qr/captured/, 'though the traps work');

# Only a superuser could have installed 0.1.0, into a schema that others may write to.
$database = developers_database();
$node->safe_psql($database, q{CREATE EXTENSION hierarchy VERSION '0.1.0'});
is($node->safe_psql($database,
        "SET ROLE developer; $TRAPS RESET ROLE; ALTER EXTENSION hierarchy UPDATE; $CAPTURED"),
    "0\n0", 'nor does the update script');

done_testing();
