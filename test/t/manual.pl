# Every SQL example in the manual gives the output shown under it, on each page alone and for a reader
# who goes through all of them in one session. Every link leads somewhere, and every function has its
# signature in the reference.
# Needs: ltree, tablefunc
use strict;
use warnings;

use File::Basename qw(dirname);
use File::Path qw(make_path);
use IPC::Run qw(run);
use Manual qw(anchors run_examples stray_sql);
use PostgreSQL::Test::Cluster;
use PostgreSQL::Test::Utils;
use Test::More;

my $node = PostgreSQL::Test::Cluster->new('manual');
$node->init(extra => [ '--encoding=UTF8', '--no-locale', '--username=postgres' ]);
local $ENV{PGUSER} = 'postgres';
$node->start;

sub with_real_output {
    my ($page) = @_;
    $node->safe_psql('postgres', 'CREATE DATABASE manual');
    my $start = $page =~ /^(?:CREATE EXTENSION IF NOT EXISTS hierarchy|\\i docs\/sample)/m ? '' : '\i docs/sample.sql';
    my $real = run_examples($page, $node->connstr('manual'), $start);
    $node->safe_psql('postgres', <<~'SQL');
        DROP DATABASE manual WITH (FORCE);
        SELECT format('DROP OWNED BY %1$I; DROP ROLE %1$I', rolname)
        FROM pg_roles WHERE rolname !~ '^(pg_|postgres$)' \gexec
        SQL
    return $real;
}

# Leaves the page as it was and as it should be for test/accept, and returns their differences.
sub keep {
    my ($name, $shown, $real) = @_;
    my $path = "$ENV{TESTLOGDIR}/manual/$name";
    make_path(dirname($path));
    append_to_file("$path.shown", $shown);
    append_to_file("$path.real", $real);
    run([ 'diff', '-u', "$path.shown", "$path.real" ], '>', \my $differences);
    return $differences;
}

my $sum = "```sql\nSELECT 1 + 1 AS n;\n```\n";
my $right = "$sum\n```output\n n\n---\n 2\n```\n";
is(with_real_output($sum), $right, 'missing output is noticed');
is(with_real_output($right =~ s/ 2$/ 3/mr), $right, 'wrong output is noticed');
like(with_real_output("```sql\nSELECT 1 / 0;\n```\n"), qr/^ERROR: /m, 'an error is output');
ok(scalar(() = stray_sql($_)), 'SQL outside the convention is noticed')
    for "```\nSELECT 1;\n```\n", "```pgsql\nselect 1;\n```\n", "    SELECT 1;\n", $sum =~ s/^/  /mgr;

my %pages = map { $_ => slurp_file($_) } glob 'README.md docs/*.md docs/*/*.md';
for my $name (sort keys %pages) {
    my $shown = $pages{$name};
    is(join("\n", stray_sql($shown)), '', "$name: all SQL is in sql blocks");
    unlike($shown, qr/\\gset/, "$name: no example needs psql's variables");
    my $real = with_real_output($shown);
    ok($real eq $shown, "$name: the output is as shown") or diag(keep($name, $shown, $real));

    my @broken = grep {
        my ($file, $anchor) = split /#/;
        my $path = $file eq '' ? $name : dirname($name) . "/$file";
        !-e $path || defined $anchor && !grep { $_ eq $anchor } anchors(slurp_file($path));
    } $shown =~ /\]\(([^):]+)\)/g;
    is("@broken", '', "$name: the links lead somewhere");
}

# A form that takes the same further arguments as another may stand as `name(source, …)`.
my $reference = join(' ', @pages{ 'docs/named-hierarchies.md', glob 'docs/reference/*.md' }) =~ s/\s+/ /gr;
my @functions = split /\n/, $node->safe_psql('postgres', <<~'SQL');
    CREATE EXTENSION hierarchy;
    SELECT proname, CASE proargtypes[0] WHEN 'anyelement'::regtype THEN 'NULL::t' ELSE proargnames[1] END,
           array_to_string(proargnames[2:pronargs], ', ')
    FROM pg_proc
    WHERE probin ~ 'hierarchy$' AND proargnames[1] <> '' AND obj_description(oid, 'pg_proc') !~ '^internal'
    SQL
ok(scalar @functions, 'the functions are found');
for (@functions) {
    my ($name, $first, $rest) = split /\|/, $_, 3;
    my $tail = length $rest ? ", $rest)" : ')';
    ok($reference =~ /\Q$name($first\E(?:\Q$tail\E|, …\)) →/ && $reference =~ /\Q$tail\E →/,
        "the reference has $name($first$tail");
}

my @first = ('README.md', 'docs/recipes.md', glob 'docs/recipes/*.md');
my $all = join "\n", delete(@pages{@first}), @pages{ sort keys %pages };
my $real = with_real_output($all);
ok($real eq $all, 'all the pages in one session') or diag(keep('all', $all, $real));

done_testing();
