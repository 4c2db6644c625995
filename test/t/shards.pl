# A table sharded with postgres_fdw gives the answers of a local one, and conditions and incremental
# loads run on the shards, which do not have the extension.
use strict;
use warnings;

use PostgreSQL::Test::Utils;
use Servers qw(start_server);
use Test::More;

# The children of i are 3i - 1, 3i and 3i + 1. `sent` counts the rows that leave a shard: the view's
# select list is computed only for the rows that meet the conditions pushed down to it.
my @shards = map { start_server("shard$_", <<~'SQL') } 0, 1;
    CREATE SEQUENCE sent;
    SELECT nextval('sent');
    CREATE FUNCTION counted(name text) RETURNS text LANGUAGE plpgsql STABLE AS
    $$BEGIN PERFORM nextval('public.sent'); RETURN name; END$$;
    CREATE TABLE edges (node_id integer PRIMARY KEY, parent_id integer, name text);
    CREATE INDEX ON edges (parent_id);
    CREATE TABLE tree (node_id integer PRIMARY KEY, name text, hierarchy_rank bigint UNIQUE,
                       hierarchy_tree_size bigint, hierarchy_parent_rank bigint, hierarchy_level integer);
    CREATE VIEW counted_edges AS SELECT node_id, parent_id, counted(name) AS name FROM edges;
    CREATE VIEW counted_tree AS
    SELECT node_id, counted(name) AS name, hierarchy_rank, hierarchy_tree_size, hierarchy_parent_rank, hierarchy_level
    FROM tree;
    SQL

my $rows = 9841;    # nine full levels
my $node = start_server('coordinator', <<~"SQL");
    CREATE EXTENSION hierarchy;
    CREATE EXTENSION postgres_fdw;
    \\i test/include/safety_setup.sql
    ALTER DATABASE postgres SET search_path = safety, public;
    CREATE TABLE local_edges AS
    SELECT i AS node_id, nullif((i + 1) / 3, 0) AS parent_id, 'n' || i AS name FROM generate_series(1, $rows) AS i;
    CREATE TABLE local_tree AS SELECT * FROM hierarchy('local_edges')
        AS (node_id integer, name text, hierarchy_rank bigint, hierarchy_tree_size bigint,
            hierarchy_parent_rank bigint, hierarchy_level integer);
    CREATE TABLE sharded_edges (LIKE local_edges) PARTITION BY HASH (node_id);
    CREATE TABLE sharded_tree (LIKE local_tree) PARTITION BY HASH (node_id);
    SQL

for my $i (0, 1) {
    my ($host, $port) = ($shards[$i]->host, $shards[$i]->port);
    $node->safe_psql('postgres', <<~"SQL" . join '', map { <<~"TABLE" } qw(edges tree));
        CREATE SERVER shard$i FOREIGN DATA WRAPPER postgres_fdw
            OPTIONS (host '$host', port '$port', dbname 'postgres', batch_size '1000');
        CREATE USER MAPPING FOR CURRENT_USER SERVER shard$i;
        SQL
        CREATE FOREIGN TABLE $_$i PARTITION OF sharded_$_ FOR VALUES WITH (MODULUS 2, REMAINDER $i)
            SERVER shard$i OPTIONS (schema_name 'public', table_name '$_');
        INSERT INTO $_$i SELECT * FROM local_$_ WHERE satisfies_hash_partition('sharded_$_'::regclass, 2, $i, node_id);
        ANALYZE $_$i;
        ALTER FOREIGN TABLE $_$i OPTIONS (SET table_name 'counted_$_');
        TABLE
    $shards[$i]->safe_psql('postgres', 'ANALYZE');
}

my $local = $node->safe_psql('postgres', q{SELECT outcomes('local_%s')});
like($local, qr/^bulk: $rows, incremental: $rows, .* json: $rows$/, 'the local calls work');
is($node->safe_psql('postgres', q{SELECT outcomes('sharded_%s')}), $local, 'every function agrees');

sub sent {
    my $sum = 0;
    $sum += $_->safe_psql('postgres', 'SELECT last_value FROM sent') for @shards;
    return $sum;
}

# Checks the names that a call returns, and returns the number of rows that the shards sent for it.
sub rows_sent {
    my ($call) = @_;
    my $query = "SELECT string_agg(name, ' ') FROM $call AS (name text)";
    my $before = sent();
    is($node->safe_psql('postgres', $query =~ s/TABLE_/sharded_/r),
        $node->safe_psql('postgres', $query =~ s/TABLE_/local_/r), $call);
    return sent() - $before;
}

# Node 122 is on level 6, so its subtree has 1 + 3 + 9 + 27 nodes.
my $subtree = q{'TABLE_edges', start_where => 'node_id = $1', params => ROW(122)};
is(rows_sent("hierarchy($subtree, load => 'bulk')"), $rows, 'a bulk load fetches every row');
is(rows_sent("hierarchy($subtree, load => '$_')"), 40, "load => '$_' fetches only the subtree")
    for qw(incremental auto);
is(rows_sent(q{hierarchy('SELECT * FROM TABLE_edges WHERE node_id <= 100')}), 100,
    "the source's condition is pushed down");
is(rows_sent(q{hierarchy_descendants('TABLE_tree', 'node_id = 122')}), 40, 'descendants are fetched by rank');
is(rows_sent(q{hierarchy_ancestors('TABLE_tree', 'node_id = 122')}), 6, 'and so are ancestors');
for my $walk (['descendants', 40], ['ancestors', 6]) {
    my ($function, $count) = @$walk;
    my $query = "SELECT (node).name, hierarchy_distance FROM hierarchy_$function(NULL::TABLE_edges, 122)";
    my $before = sent();
    is($node->safe_psql('postgres', $query =~ s/TABLE_/sharded_/r),
        $node->safe_psql('postgres', $query =~ s/TABLE_/local_/r), "the row form of $function agrees");
    is(sent() - $before, $count, 'and fetches only its rows');
}
like(slurp_file($_->logfile), qr/FROM public\.counted_edges WHERE \(\(parent_id = ANY \(\$1/,
    $_->name . ' was asked for children by key')
    for @shards;

$shards[1]->stop;
is($node->safe_psql('postgres', q{SELECT outcome($$SELECT * FROM hierarchy('sharded_edges') AS (name text)$$)}),
    '08001', 'a shard that is down is an error, not a smaller tree');

done_testing();
