# Reads the manual's pages, and runs their SQL examples. CONTRIBUTING.md gives the convention.
package Manual;

use strict;
use warnings;

use Carp qw(croak);
use Exporter qw(import);
use IPC::Run qw(run);

our @EXPORT_OK = qw(anchors blocks run_examples stray_sql);

my $FENCED = qr/^```(\w*)\n(.*?)^```$/ms;
my $EXAMPLE = qr/^(```sql\n(.*?)^```\n)(?:\n*```output\n.*?^```\n)?/ms;
my $COMMANDS = join '|', qw(ALTER ANALYZE BEGIN CALL COPY CREATE DELETE DO DROP EXPLAIN GRANT INSERT
    REFRESH RESET REVOKE SELECT SET SHOW TABLE UPDATE VALUES WITH);
my %MAY_HOLD_SQL = map { $_ => 1 } qw(sql output abap hana plsql python js);

# The texts of the blocks with that tag.
sub blocks {
    my ($page, $tag) = @_;
    my @texts;
    while ($page =~ /$FENCED/g) {
        push @texts, $2 if $1 eq $tag;
    }
    return @texts;
}

# The names by which a link can lead to the page's headings.
sub anchors {
    my ($page) = @_;
    return map { lc(s/[^\w -]//gr) =~ tr/ /-/r } $page =~ s/$FENCED//gr =~ /^#+ (.*)/mg;
}

# The lines that look like an example or its output, but that run_examples would pass over.
sub stray_sql {
    my ($page) = @_;
    my @strays;
    $page =~ s/$EXAMPLE//g;
    while ($page =~ /$FENCED/g) {
        my ($tag, $text) = ($1, $2);
        push @strays, "```$tag" if $tag eq 'output' || $tag =~ /sql/i && !$MAY_HOLD_SQL{$tag};
        push @strays, $text =~ /^\s*((?:$COMMANDS) .*)/mg if !$MAY_HOLD_SQL{$tag};
    }
    $page =~ s/$FENCED//g;
    return @strays, $page =~ /^(\s*(?:```|~~~).*|(?: {4,}|\t)(?:$COMMANDS) .*)/mg;
}

# Runs the examples in one session, after the command `start`. Returns the page with the output
# that each really gave.
sub run_examples {
    my ($page, $connection, $start) = @_;
    my $end = '-- end of example --';
    my $script = join '', "$start\n", map { "$_\\echo '$end'\n" } blocks($page, 'sql');

    local @ENV{qw(PGCLIENTENCODING PGDATESTYLE PGTZ)} = ('UTF8', 'ISO, MDY', 'UTC');
    my @psql = ('psql', '--no-psqlrc', '--quiet', '--pset=footer=off', "--dbname=$connection");
    run(\@psql, '<', \$script, '>&', \my $printed) or croak 'psql lost its connection';

    my @outputs = split /^\Q$end\E\n/m, $printed, -1;
    croak 'an example ends in the middle of a statement' if length pop @outputs;
    $page =~ s/$EXAMPLE/my $example = $1; $example . output_block(shift @outputs)/ge;
    return $page;
}

sub output_block {
    my ($output) = @_;
    $output =~ s/ +$//mg;
    $output =~ s/^ hierarchy_(?:create|refresh|drop|move)\n-+\n\n\n//mg;
    $output =~ s/\n+\z//;
    return length $output ? "\n```output\n$output\n```\n" : '';
}

1;
