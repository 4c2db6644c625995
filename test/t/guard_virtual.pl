# A row holds NULL for a virtual generated column, so the guard has to compute such a key.
# Needs: postgresql-18
use strict;
use warnings;

use PostgreSQL::Test::Utils;
use Servers qw(start_server);
use Test::More;

my $node = start_server('virtual', <<~'SQL');
    CREATE EXTENSION hierarchy;
    CREATE TABLE plain (id integer PRIMARY KEY, up integer, parent_id integer GENERATED ALWAYS AS (nullif(up, id)) VIRTUAL);
    INSERT INTO plain VALUES (1, 1), (2, 1), (3, 2);

    CREATE TABLE parted (id integer, up integer, node_id integer GENERATED ALWAYS AS (id + 0 * tableoid::integer) VIRTUAL,
                         parent_id integer GENERATED ALWAYS AS (up) VIRTUAL) PARTITION BY RANGE (id);
    CREATE TABLE low PARTITION OF parted FOR VALUES FROM (0) TO (10);
    CREATE TABLE high PARTITION OF parted (parent_id GENERATED ALWAYS AS (-up) VIRTUAL) DEFAULT;
    INSERT INTO parted VALUES (1, NULL), (11, -1);

    CREATE ROLE writer;
    GRANT INSERT ON plain TO writer;
    SQL

sub error_of {
    my ($sql) = @_;
    return ($node->psql('postgres', $sql))[2];
}

for my $guard ('hierarchy_no_cycles()', 'hierarchy_max_depth(5)') {
    $node->safe_psql('postgres', "CREATE OR REPLACE TRIGGER guard AFTER INSERT OR UPDATE ON $_ FOR EACH ROW EXECUTE FUNCTION $guard")
        for qw(plain parted);
    like(error_of('UPDATE plain SET up = 3 WHERE id = 1'), qr/path is 1 -> 2 -> 3 -> 1/, 'a virtual parent key');
    is(error_of('UPDATE plain SET up = 1 WHERE id = 3'), '', 'a legal move');
    like(error_of('UPDATE parted SET up = 11 WHERE id = 1'), qr/path is 1 -> 11 -> 1/, 'each partition has its own expression');
    like(
        error_of('SET ROLE writer; INSERT INTO plain VALUES (4, 5), (5, 4)'),
        qr/its own ancestor/,
        'it counts as a column for a writer who may not read'
    );
    $node->safe_psql('postgres', 'UPDATE plain SET up = 2 WHERE id = 3');
}

done_testing();
