# Eight clients make random moves, legal and not. With a guard no snapshot ever holds a cycle or too
# long a path; with a trigger that only looks at its own snapshot, one soon does.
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

    -- Of 16 keys, only a cycle makes a path of 16 links.
    CREATE FUNCTION faults(most integer) RETURNS SETOF text LANGUAGE plpgsql STABLE AS $$
    BEGIN
        RETURN QUERY WITH RECURSIVE path(key, links) AS (
            SELECT id, 0 FROM tree
            UNION SELECT id, links + 1 FROM path JOIN tree ON key IN (up, second) WHERE links <= most)
        SELECT 'fault' FROM path WHERE links > most LIMIT 1;
    END $$;

    CREATE FUNCTION naive() RETURNS trigger LANGUAGE plpgsql AS $$
    BEGIN
        IF EXISTS (SELECT FROM faults(TG_ARGV[0]::integer)) THEN
            RAISE check_violation;
        END IF;
        RETURN NULL;
    END $$;

    -- The update of an indexed column that is no key gives a row new index entries. The rows after
    -- the first 12 come and go.
    CREATE FUNCTION move(node integer, target integer, other integer, parents integer) RETURNS void LANGUAGE plpgsql AS $$
    BEGIN
        IF node > 12 THEN
            DELETE FROM tree WHERE id = node;
            INSERT INTO tree SELECT node, nullif(target, 0), 0 WHERE NOT FOUND ON CONFLICT DO NOTHING;
        ELSIF other % parents = 0 THEN
            UPDATE tree SET up = nullif(target, 0) WHERE id = node;
        ELSE
            UPDATE tree SET second = CASE WHEN other % 4 = 1 THEN nullif(target, 0) END WHERE id = node;
        END IF;
        UPDATE tree SET touched = touched + 1 WHERE id = other;
        PERFORM pg_sleep(0.0005);
        INSERT INTO outcomes VALUES ('moved');
    EXCEPTION WHEN check_violation THEN
        INSERT INTO outcomes VALUES ('refused');
    END $$;
    SQL

my @LEVELS = ('READ COMMITTED', 'REPEATABLE READ', 'SERIALIZABLE');

# Returns the outcomes that occurred. 'fault' is one, since a later move could undo a fault.
sub stress {
    my ($guard, $foreign_key, @levels) = @_;
    my ($function, $most, $parents) = @$guard;
    $node->safe_psql('postgres', <<~"SQL");
        SET client_min_messages = warning;
        DROP TABLE IF EXISTS tree;
        TRUNCATE outcomes;
        CREATE TABLE tree (id integer PRIMARY KEY, up integer $foreign_key, touched integer, second integer);
        CREATE INDEX ON tree (up);
        CREATE INDEX ON tree (second);
        CREATE INDEX ON tree (touched);
        INSERT INTO tree SELECT i, nullif(i / 2, 0), 0 FROM generate_series(1, 12) AS i;
        CREATE TRIGGER guard AFTER INSERT OR UPDATE ON tree FOR EACH ROW EXECUTE FUNCTION $function;
        SQL
    my $look = "INSERT INTO outcomes SELECT faults($most);";
    my $directory = PostgreSQL::Test::Utils::tempdir();
    append_to_file("$directory/$_", <<~"SQL") for keys @levels;
        \\set node random(1, 16)
        \\set target random(0, 12)
        \\set other random(1, 40)
        BEGIN ISOLATION LEVEL $levels[$_];
        SELECT move(:node, :target, :other, $parents);
        COMMIT;
        $look
        SQL
    system_or_bail('pgbench', '--no-vacuum', '--client=8', "--time=$SECONDS",
        map({ "--file=$directory/$_" } keys @levels), $node->connstr('postgres'));
    return $node->safe_psql('postgres', "$look SELECT string_agg(DISTINCT outcome, ' ') FROM outcomes");
}

# Each is the trigger's call, the most links that a path may have, and the number of parent keys.
for my $guard ([ 'hierarchy_no_cycles(id, up)', 15, 1 ], [ 'hierarchy_max_depth(3, id, up)', 3, 1 ]) {
    my ($function, $most) = @$guard;
    is(stress($guard, '', $_), 'moved refused', "$function holds under $_") for @LEVELS;
    is(stress([ $function =~ s/up/up, second/r, $most, 2 ], 'REFERENCES tree', @LEVELS),
        'moved refused', 'and under a mix, with a foreign key and two parents');

    # A slow machine may need more than one try.
    my $naive;
    for (1 .. 20) {
        $naive = stress([ "naive($most)", $most, 1 ], '', @LEVELS[ 0, 1 ]);
        last if $naive =~ /fault/;
    }
    like($naive, qr/fault/, 'a naive trigger lets a fault through');
}

# Each client keeps swapping two neighbours in a chain that is as long as it may be. No outcome is
# too deep, though old and new links together form cycles.
# The checks are deferred, so that they meet: none may be refused or deadlock.
$node->safe_psql('postgres', <<~'SQL');
    CREATE TABLE chain (id integer, up integer, place integer);
    CREATE INDEX ON chain (id);
    CREATE INDEX ON chain (up);
    INSERT INTO chain SELECT i, i - 1, i FROM generate_series(1, 12) AS i;
    CREATE CONSTRAINT TRIGGER guard AFTER UPDATE ON chain INITIALLY DEFERRED
    FOR EACH ROW EXECUTE FUNCTION hierarchy_max_depth(12, id, up);
    SQL
my $swaps = PostgreSQL::Test::Utils::tempdir() . '/swaps';
append_to_file($swaps, <<~'SQL');
    \set low 3 * :client_id + 1
    BEGIN;
    UPDATE chain SET id = CASE WHEN id - :low IN (0, 1) THEN 2 * :low + 1 - id ELSE id END,
                     up = CASE WHEN up - :low IN (0, 1) THEN 2 * :low + 1 - up ELSE up END
    WHERE place BETWEEN :low AND :low + 2;
    SELECT pg_sleep(0.001);
    COMMIT;
    SQL
$node->command_like([ 'pgbench', '--no-vacuum', '--client=3', '--transactions=200', "--file=$swaps", 'postgres' ],
    qr{processed: 600/600}, 'writes that are legal in every outcome all commit');

done_testing();
