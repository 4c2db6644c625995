# Looks at what an extension installs, and makes small extensions with known faults, so that each
# check can be shown to find them.
package Extension;

use strict;
use warnings;

use Carp qw(croak);
use Exporter qw(import);
use PostgreSQL::Test::Utils;

our @EXPORT_OK = qw(members_query new_database write_extension);

# A query for the extension's objects, as (classid, objid, type, identity). It leaves out array and
# row types, which are parts of another object and count as members only in some server versions.
sub members_query {
    my ($extension) = @_;
    return <<~"SQL";
        SELECT d.classid, d.objid, o.type, o.identity
        FROM pg_depend d, pg_identify_object(d.classid, d.objid, 0) o
        WHERE d.deptype = 'e'
          AND d.refobjid = (SELECT oid FROM pg_extension WHERE extname = '$extension')
          AND NOT EXISTS (SELECT FROM pg_depend part
                          WHERE (part.classid, part.objid, part.deptype) = (d.classid, d.objid, 'i'))
        ORDER BY o.type, o.identity
        SQL
}

my $databases = 0;

# Returns the name of a new database in which $sql has run. It may be a copy of another.
sub new_database {
    my ($node, $sql, $template) = @_;
    my $database = 'db' . ++$databases;
    $node->safe_psql('postgres', "CREATE DATABASE $database TEMPLATE " . ($template // 'template1'));
    $node->safe_psql($database, $sql);
    return $database;
}

# Installs the files of an extension. The keys of %scripts are versions ('1') or upgrades ('1--2').
sub write_extension {
    my ($name, $default_version, %scripts) = @_;
    my $directory = $ENV{EXTENSION_DIR} or croak 'run this test through make test-tap';
    append_to_file("$directory/$name.control", "default_version = '$default_version'\n");
    append_to_file("$directory/$name--$_.sql", $scripts{$_}) for keys %scripts;
    return;
}

1;
