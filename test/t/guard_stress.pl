# Eight clients make random moves, legal and not. With hierarchy_no_cycles no snapshot ever holds a
# cycle; with a trigger that only looks at its own snapshot, one soon does.
use strict;
use warnings;

use PostgreSQL::Test::Utils;
use Servers qw(start_server);
use Test::More;

my $SECONDS = $ENV{CONCURRENT_SECONDS} ? $ENV{CONCURRENT_SECONDS} / 5 : 1;

my $node = start_server('guard', <<~'SQL');
    ALTER DATABASE postgres SET deadlock_timeout = '5ms';
    ALTER DATABASE postgres SET log_min_messages = fatal;
    CREATE EXTENSION hierarchy;
    CREATE TABLE outcomes (outcome text);

    CREATE FUNCTION naive() RETURNS trigger LANGUAGE plpgsql AS $$
    BEGIN
        IF hierarchy_contains(NULL::tree, NEW.id, NEW.up, 'id', 'up') THEN
            RAISE check_violation;
        END IF;
        RETURN NULL;
    END $$;

    -- The update of an indexed column that is no key gives a row new index entries.
    CREATE FUNCTION move(node integer, target integer, other integer) RETURNS void LANGUAGE plpgsql AS $$
    BEGIN
        UPDATE tree SET up = nullif(target, 0) WHERE id = node;
        UPDATE tree SET touched = touched + 1 WHERE id = other;
        PERFORM pg_sleep(0.0005);
        INSERT INTO outcomes VALUES ('moved');
    EXCEPTION WHEN check_violation THEN
        INSERT INTO outcomes VALUES ('refused');
    END $$;
    SQL

# Returns the outcomes that occurred. 'cycle' is one, since a later move could undo a cycle.
sub stress {
    my ($function, $foreign_key, @levels) = @_;
    $node->safe_psql('postgres', <<~"SQL");
        SET client_min_messages = warning;
        DROP TABLE IF EXISTS tree;
        TRUNCATE outcomes;
        CREATE TABLE tree (id integer PRIMARY KEY, up integer $foreign_key, touched integer);
        CREATE INDEX ON tree (up);
        CREATE INDEX ON tree (touched);
        INSERT INTO tree SELECT i, nullif(i / 2, 0), 0 FROM generate_series(1, 12) AS i;
        CREATE TRIGGER guard AFTER INSERT OR UPDATE ON tree FOR EACH ROW EXECUTE FUNCTION $function;
        SQL
    my $look = q{INSERT INTO outcomes SELECT problem FROM hierarchy_check('tree', 'id', 'up') WHERE problem = 'cycle';};
    my $directory = PostgreSQL::Test::Utils::tempdir();
    append_to_file("$directory/$_", <<~"SQL") for keys @levels;
        \\set node random(1, 12)
        \\set target random(0, 12)
        \\set other random(1, 40)
        BEGIN ISOLATION LEVEL $levels[$_];
        SELECT move(:node, :target, :other);
        COMMIT;
        $look
        SQL
    system_or_bail('pgbench', '--no-vacuum', '--client=8', "--time=$SECONDS",
        map({ "--file=$directory/$_" } keys @levels), $node->connstr('postgres'));
    return $node->safe_psql('postgres', "$look SELECT string_agg(DISTINCT outcome, ' ') FROM outcomes");
}

my @LEVELS = ('READ COMMITTED', 'REPEATABLE READ', 'SERIALIZABLE');
my $GUARD = q{hierarchy_no_cycles('id', 'up')};
is(stress($GUARD, '', $_), 'moved refused', "no cycle under $_") for @LEVELS;
is(stress($GUARD, 'REFERENCES tree', @LEVELS), 'moved refused', 'nor under a mix, with a foreign key');

# A slow machine may need more than one try.
my $naive;
for (1 .. 20) {
    $naive = stress('naive()', '', @LEVELS[ 0, 1 ]);
    last if $naive =~ /cycle/;
}
like($naive, qr/cycle/, 'a naive trigger lets one through');

done_testing();
