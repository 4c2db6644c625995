# The programs in docs/applications.md are those in this directory, and print what the page shows.
# `make test-clients` runs this, at the top of the checkout and against a throwaway cluster.
use strict;
use warnings;

use IPC::Run qw(run);
use Manual qw(blocks run_examples);
use Test::More;

sub output_of {
    my @command = @_;
    my $output;
    run(\@command, '>&', \$output) or fail("@command: $output");
    return $output;
}

my $page = output_of('cat', 'docs/applications.md');
run_examples($page, $ENV{PGDATABASE}, '\i docs/sample.sql');

# Debian's libraries are for Debian's Python, which need not be the first on PATH.
my @python = ($ENV{CLIENT_PYTHON} // '/usr/bin/python3', '-B');

is_deeply(
    [ blocks($page, 'python'), blocks($page, 'js') ],
    [
        map { output_of('cat', "test/clients/$_") }
          qw(shop/migrations/0002_no_cycles.py shop/models.py categories.py search.py categories.mjs)
    ],
    'the page shows the programs as they are');

{
    local $ENV{PGOPTIONS} = '-c search_path=hierarchy_sample,public';
    my ($categories, $search) = blocks($page, 'text');
    is(output_of(@python, 'test/clients/categories.py'), $categories, 'SQLAlchemy');
    output_of('psql', '--no-psqlrc', '--command=UPDATE categories SET position = NULL');
    is(output_of('node', 'build/clients/categories.mjs'), $categories, 'knex');
    is(output_of(@python, 'test/clients/search.py'), $search, 'psycopg');
}

output_of('psql', '--no-psqlrc', '--command=CREATE ROLE developer LOGIN CREATEDB');
local @ENV{qw(PGUSER PYTHONPATH)} = qw(developer test/clients);
like(output_of(@python, qw(-m django test --settings=settings --noinput shop)), qr/^Ran 7 tests .*^OK$/ms, 'Django');

done_testing();
