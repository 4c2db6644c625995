# Checks the named hierarchies of test/include/named_kinds.sql, however they got into a database.
package NamedKinds;

use strict;
use warnings;

use Exporter qw(import);
use Test::More;

our @EXPORT_OK = qw(check_kinds definitions);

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

# All that it changes is rolled back.
sub check_kinds {
    my ($server, $database, $definitions, $label) = @_;
    my $run = sub {
        my (undef, $output, $errors) = $server->psql($database,
            qq{SET client_min_messages = error; SET search_path = "Firm", tools; BEGIN; $_[0]});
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

1;
