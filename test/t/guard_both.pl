# hierarchy_max_depth keeps every promise of hierarchy_no_cycles. So the regression and isolation
# tests named guard_* run again here, with a limit that only a cycle can pass, and must print the same.
# Needs: citext, isolation
use strict;
use warnings;

use Cwd qw(getcwd);
use File::Basename qw(basename dirname);
use File::Path qw(make_path);
use PostgreSQL::Test::Utils;
use Servers qw(start_server);
use Test::More;

my $node = start_server('both', 'SELECT');
my $directory = PostgreSQL::Test::Utils::tempdir();
make_path(map { "$directory/$_" } qw(sql specs expected));

# From PostgreSQL 16 on, pg_regress prefers the expected files of the directory that it runs in.
my $checkout = getcwd();
symlink("$checkout/test", "$directory/test") and chdir $directory or die "cannot enter $directory: $!\n";

sub translate {
    my ($from, $to) = @_;
    my $text = slurp_file($from);
    my $changes = $text =~ s/hierarchy_no_cycles\(\)/hierarchy_max_depth(1000000)/g;
    $changes += $text =~ s/hierarchy_no_cycles\(/hierarchy_max_depth(1000000, /g;
    $text =~ s/hierarchy_no_cycles/hierarchy_max_depth/g;
    append_to_file("$directory/$to/" . basename($from), $text);
    return $changes;
}

for my $suite ([ $ENV{PG_REGRESS}, $checkout, 'sql' ],
    [ dirname($ENV{PG_REGRESS}) . '/../isolation/pg_isolation_regress', "$checkout/test/isolation", 'specs' ])
{
    my ($driver, $top, $sources) = @$suite;
    my @files = glob "$top/$sources/guard_*";
    ok(@files, "there are tests in $sources");
    for my $file (@files) {
        my $name = basename($file) =~ s/\.\w+$//r;
        ok(translate($file, $sources), "$name uses the guard");
        translate("$top/expected/$name.out", 'expected');
        my @options = ('--bindir=', "--inputdir=$directory", "--outputdir=$directory", '--load-extension=hierarchy');
        ok(run_log([ $driver, @options, '--host=' . $node->host, '--port=' . $node->port, $name ]), $name)
            or diag(slurp_file("$directory/regression.diffs"));
    }
}

chdir $checkout or die "cannot return to $checkout: $!\n";
done_testing();
