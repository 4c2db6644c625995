# The programs in docs/clients.md are those in this directory, and print what the page shows.
# `make test-clients` runs this, at the top of the checkout and against a throwaway cluster.
use strict;
use warnings;

use IPC::Run qw(run);
use Manual qw(blocks run_examples);
use Test::More;

sub output_of {
    my @command = @_;
    run(\@command, '>', \my $output) or fail("@command");
    return $output;
}

my $page = output_of('cat', 'docs/clients.md');
run_examples($page, $ENV{PGDATABASE});

# Debian's psycopg is for Debian's Python, which need not be the first on PATH.
my $python = $ENV{CLIENT_PYTHON} // '/usr/bin/python3';

is_deeply(
    [ blocks($page, 'python'), blocks($page, 'js') ],
    [ map { output_of('cat', "test/clients/$_") } 'team.py', 'team.mjs' ],
    'the page shows the programs as they are');
is_deeply(
    [ output_of($python, 'test/clients/team.py'), output_of('node', 'build/clients/team.mjs') ],
    [ blocks($page, 'text') ],
    'they print what the page shows');

done_testing();
