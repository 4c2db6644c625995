# Every file that states the version agrees with the control file.
use strict;
use warnings;

use JSON::PP qw(decode_json);
use PostgreSQL::Test::Utils;
use Test::More;

my ($version) = slurp_file('hierarchy.control') =~ /^default_version = '(.+)'$/m;

my $meta = decode_json(slurp_file('META.json'));
is($meta->{version}, $version, 'META.json: the distribution');
is($meta->{provides}{hierarchy}{version}, $version, 'META.json: the extension');
is($meta->{provides}{hierarchy}{file}, "sql/hierarchy--$version.sql", 'META.json: the script');
ok(-f "sql/hierarchy--$version.sql", 'the install script exists');

is((slurp_file('CHANGELOG.md') =~ /^## (\S+)/m)[0], $version, 'CHANGELOG.md');
is((slurp_file('debian/changelog') =~ /^hierarchy \((.+)-[^-]+\) /)[0], $version, 'debian/changelog');

done_testing();
