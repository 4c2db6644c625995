# Starts the servers of the TAP tests.
package Servers;

use strict;
use warnings;

use Exporter qw(import);
use PostgreSQL::Test::Cluster;

our @EXPORT_OK = qw(start_server start_standby);

# Returns a running server in which $sql has run. The options are those of init().
sub start_server {
    my ($name, $sql, %options) = @_;
    my $node = PostgreSQL::Test::Cluster->new($name);
    $node->init(extra => [ '--encoding=UTF8', '--no-locale' ], %options);
    $node->start;
    $node->safe_psql('postgres', $sql);
    return $node;
}

# Returns a running standby of a server that allows streaming.
sub start_standby {
    my ($primary) = @_;
    $primary->backup('base');
    my $standby = PostgreSQL::Test::Cluster->new('standby');
    $standby->init_from_backup($primary, 'base', has_streaming => 1);
    $standby->start;
    return $standby;
}

1;
