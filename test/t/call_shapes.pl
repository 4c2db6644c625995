# Each way to write a call that a release accepts gives the same result after an update and in a
# fresh database, where its function has further arguments and overloads.
use strict;
use warnings;

use Extension qw(new_database);
use Servers qw(start_server);
use Test::More;

my $node = start_server('shapes');

my $SETUP = <<~'SQL';
    CREATE TABLE t (id integer PRIMARY KEY, parent_id integer);
    INSERT INTO t VALUES (1, NULL), (2, 1), (3, 2), (4, 1);
    CREATE TABLE h AS SELECT * FROM hierarchy('t') AS (id integer, node_id integer,
        hierarchy_rank bigint, hierarchy_tree_size bigint, hierarchy_parent_rank bigint, hierarchy_level integer);
    CREATE FUNCTION answer(query text) RETURNS text LANGUAGE plpgsql AS $$
    DECLARE
        result text;
    BEGIN
        EXECUTE format('SELECT array_agg(q::text) FROM (%s) AS q', query) INTO result;
        RETURN coalesce(result, 'no rows');
    EXCEPTION WHEN OTHERS THEN
        RETURN 'ERROR ' || SQLSTATE;
    END $$;
    SQL

# An argument is its name and the ways to write its value.
sub text_argument {
    my ($name, $value) = @_;
    return [$name, "'$value'", "'$value'::text", "'$value'::varchar", 'NULL'];
}

sub typed_argument {
    my ($name, $value) = @_;
    return [$name, $value, "'$value'", 'NULL'];
}

my $SOURCE = ['source', q{'h'}, q{'h'::text}, q{'h'::varchar}];
my $TABLE = ['source', 'NULL::t'];
my $PARAMS = ['params', 'ROW(2)', 'NULL'];
my @DISTANCES = (typed_argument('distance_from', 0), typed_argument('distance_to', 0));
my @KEYS = (text_argument('node_id', 'id'), text_argument('parent_id', 'parent_id'));
my @NAVIGATOR =
  ($SOURCE, text_argument('start_where', 'id = 2'), @DISTANCES, typed_argument('distinct_nodes', 'true'), $PARAMS);

my @CALLS = (
    ['hierarchy_descendants(%s) AS (id integer)', @NAVIGATOR],
    ['hierarchy_ancestors(%s) AS (id integer)', @NAVIGATOR],
    [
        'hierarchy_descendants(%s)', $TABLE, typed_argument('key', 2), @DISTANCES, @KEYS,
        text_argument('siblings_order_by', 'id DESC')
    ],
    ['hierarchy_ancestors(%s)', $TABLE, typed_argument('key', 2), @DISTANCES, @KEYS],
    ['hierarchy_contains(%s)', $TABLE, typed_argument('ancestor', 1), typed_argument('key', 3), @KEYS],
    ['hierarchy_json(%s)', $SOURCE, text_argument('columns', 'id'), $PARAMS],
    ['hierarchy_draw(%s)', $SOURCE, text_argument('label', 'id'), text_argument('format', 'dot'), $PARAMS],
    [
        'hierarchy_compute(%s) AS (x integer)', $SOURCE, text_argument('formulas', 'id AS x'),
        text_argument('node_where', 'id = 2'), $PARAMS
    ],
);

# Some arguments are positional, the next few are named, and the last may be named too. Each of
# those lists comes in every combination of spellings, or in 60 that are spread over them.
sub shapes {
    my ($call, @arguments) = @_;
    my %shapes;
    for my $positional (0 .. @arguments) {
        for my $given ($positional .. @arguments) {
            for my $with_last (0, 1) {
                my @places = (0 .. $given - 1, $with_last && $given < @arguments ? $#arguments : ());
                my $combinations = 1;
                $combinations *= $#{ $arguments[$_] } for @places;
                for my $turn (0 .. ($combinations < 60 ? $combinations : 60) - 1) {
                    my $number = $turn * 7919 % $combinations;
                    my @written;
                    for my $place (@places) {
                        my ($name, @spellings) = @{ $arguments[$place] };
                        push @written, ($place < $positional ? q{} : "$name => ") . $spellings[$number % @spellings];
                        $number = int($number / @spellings);
                    }
                    $shapes{ sprintf "SELECT * FROM $call", join ', ', @written } = 1;
                }
            }
        }
    }
    my @sorted = sort keys %shapes;
    return @sorted;
}

sub answers {
    my ($database, @queries) = @_;
    my $list = join "\n", @queries;
    my @answers = split /\n/, $node->safe_psql($database,
        "SET jit = off; SELECT answer(query) FROM string_to_table(\$list\$$list\$list\$, E'\\n') AS query");
    return map { $queries[$_] => $answers[$_] } 0 .. $#queries;
}

my $fresh = new_database($node, "CREATE EXTENSION hierarchy; $SETUP");
for my $version (map { m{kinds-(.*)\.sql} } glob 'test/dumps/kinds-*.sql') {
    my $database = new_database($node, "CREATE EXTENSION hierarchy VERSION '$version'; $SETUP");
    my %released = answers($database, map { shapes(@$_) } @CALLS);
    delete @released{ grep { $released{$_} =~ /^ERROR/ } keys %released };
    cmp_ok(scalar keys %released, '>', 1000, "$version accepts many shapes");

    $node->safe_psql($database, 'ALTER EXTENSION hierarchy UPDATE');
    for my $case ([updated => $database], [fresh => $fresh]) {
        my %now = answers($case->[1], sort keys %released);
        my @changed = map { "$_: $now{$_}" } grep { $now{$_} ne $released{$_} } sort keys %released;
        is(join("\n", splice @changed, 0, 20), q{}, "the shapes of $version, $case->[0]");
    }
}

done_testing();
