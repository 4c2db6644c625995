# Graphviz shows each label of hierarchy_draw as it went in, and other encodings get a picture too.
# Needs: dot
use strict;
use warnings;
use utf8;

use Encode qw(decode encode);
use IPC::Run qw(run);
use JSON::PP qw(decode_json);
use PostgreSQL::Test::Utils;
use Servers qw(start_server);
use Test::More;

my $node = start_server('draw', 'CREATE EXTENSION hierarchy');

# Returns the bytes that a client in that encoding receives.
sub query {
    my ($database, $encoding, $sql) = @_;
    local $ENV{PGCLIENTENCODING} = $encoding;
    return $node->safe_psql($database, encode($encoding, $sql));
}

sub query_labels {
    my ($sql) = @_;
    return query('postgres', 'UTF-8', "\\i test/include/labels.sql\n$sql");
}

# The lines of text that Graphviz draws in each node, and the edges.
sub render {
    my ($dot) = @_;
    run([ 'dot', '-Tjson' ], \$dot, \my $json, \my $errors) or BAIL_OUT("dot failed on:\n$dot");
    my $graph = decode_json($json);
    my @texts = map {
        join "\n", map { $_->{text} // () } @{ $_->{_ldraw_} // [] }
    } @{ $graph->{objects} };
    return \@texts, [ map { "$_->{tail} $_->{head}" } @{ $graph->{edges} } ];
}

my $shown = decode_json(query_labels('SELECT json_agg(shown ORDER BY id) FROM labels'));
my ($texts, $edges) = render(query_labels(q{SELECT hierarchy_draw('labelled', 'label', 'dot')}));
is_deeply($texts, $shown, 'Graphviz draws each label as it is');
is_deeply($edges, [ map { "0 $_" } 1 .. $#$shown ], 'no label adds or hides an edge');

my $long = q{SELECT hierarchy_draw('TABLE labelled LIMIT 1', $$repeat('é', 9000)$$, 'dot')};
is_deeply((render(query_labels($long)))[0], [ 'é' x 9000 ], 'a label may be longer than 16 kB');

for my $encoding ('LATIN1', 'EUC_JP', 'SQL_ASCII') {
    $node->safe_psql('postgres',
        qq{CREATE DATABASE "$encoding" ENCODING '$encoding' TEMPLATE template0});
    $node->safe_psql($encoding, 'CREATE EXTENSION hierarchy');
}

for my $case (
    [ 'LATIN1', 'UTF-8', 'Größe' ],
    [ 'LATIN1', 'LATIN1', 'Größe' ],
    [ 'EUC_JP', 'UTF-8', '表示' ],
    [ 'SQL_ASCII', 'UTF-8', 'Größe' ],
    [ 'postgres', 'LATIN1', 'Größe' ])
{
    my ($database, $client, $word) = @$case;
    my $source = qq{hierarchy_query(
        \$\$VALUES (1, NULL, '$word'), (2, 1, 'b'), (3, 2, 'c'), (4, 1, 'd')\$\$,
        'column1', 'column2')};
    my $select = sub { decode($client, query($database, $client, "SELECT $_[0]")) };
    my $name = "database $database, client in $client";

    is($select->("hierarchy_draw($source, 'column3')"),
        "$word\n|-- b\n|   `-- c\n`-- d", "$name: ASCII branches");
    like($select->("hierarchy_draw($source, 'column3', 'mermaid')"),
        qr/^  n1\["$word"\]$/m, "$name: Mermaid");
    my $dot = encode('UTF-8', $select->("hierarchy_draw($source, 'column3', 'dot')"));
    is_deeply((render($dot))[0], [ $word, 'b', 'c', 'd' ], "$name: DOT");
    is($select->("hierarchy_json($source, 'column3') -> 0 ->> 'column3'"), $word, "$name: JSON");
}

done_testing();
