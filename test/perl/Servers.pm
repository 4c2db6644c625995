# Servers for the tests that need more than one session or more than one server.
package Servers;

use strict;
use warnings;

use Exporter qw(import);
use PostgreSQL::Test::Cluster;

our @EXPORT_OK = qw(start_server);

# Returns a running server in which $sql has run. The options are those of init().
sub start_server {
    my ($name, $sql, %options) = @_;
    my $node = PostgreSQL::Test::Cluster->new($name);
    $node->init(extra => [ '--encoding=UTF8', '--no-locale' ], %options);
    $node->start;
    $node->safe_psql('postgres', $sql);
    return $node;
}

1;
