# pg_stat_statements counts the statements of a walk as nested, also where LIMIT stops it.
use strict;
use warnings;

use Servers qw(start_server);
use Test::More;

my $node = start_server('statistics', <<~'SQL');
    CREATE EXTENSION hierarchy;
    CREATE EXTENSION pg_stat_statements;
    CREATE TABLE staff (id integer PRIMARY KEY, boss integer REFERENCES staff);
    CREATE INDEX ON staff (boss);
    INSERT INTO staff SELECT i, nullif(i / 2, 0) FROM generate_series(1, 100) AS i;
    SQL
$node->append_conf('postgresql.conf', <<~'CONF');
    shared_preload_libraries = 'pg_stat_statements'
    pg_stat_statements.track = all
    CONF
$node->restart;

for my $query (
    'SELECT count(*) FROM hierarchy_descendants(NULL::staff, 1)',
    'SELECT * FROM hierarchy_descendants(NULL::staff, 1) LIMIT 3',
    'SELECT EXISTS (SELECT FROM hierarchy_descendants(NULL::staff, 1, 1))',
    'SELECT FROM staff, hierarchy_descendants(NULL::staff, id) LIMIT 150')
{
    $node->safe_psql('postgres', "SELECT pg_stat_statements_reset(); $query");
    my $counted = $node->safe_psql('postgres', <<~'SQL');
        SELECT count(*) FILTER (WHERE toplevel), count(*) FILTER (WHERE NOT toplevel)
        FROM pg_stat_statements WHERE query LIKE '%hierarchy lookup key%'
        SQL
    is($counted, '0|2', "the lookups of the start and of children are nested in $query");
}

done_testing();
