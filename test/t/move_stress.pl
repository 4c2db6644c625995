# Eight clients make random moves, legal and not, in a table with no guard. No snapshot ever holds a
# cycle or two siblings at one position, and no move deadlocks or violates a unique index. With a
# move that is written by hand, both faults soon occur.
use strict;
use warnings;

use PostgreSQL::Test::Utils;
use Servers qw(start_server);
use Test::More;

my $SECONDS = $ENV{CONCURRENT_SECONDS} ? $ENV{CONCURRENT_SECONDS} / 5 : 1;

my $node = start_server('move', <<~'SQL');
    ALTER DATABASE postgres SET deadlock_timeout = '20ms';
    ALTER DATABASE postgres SET log_min_messages = fatal;
    CREATE EXTENSION hierarchy;
    CREATE TABLE outcomes (outcome text);

    CREATE FUNCTION ours(key integer, place text, target integer) RETURNS void LANGUAGE plpgsql AS $$
    BEGIN
        PERFORM hierarchy_move(NULL::tree, key, place, target);
    END $$;

    CREATE FUNCTION by_hand(key integer, place text, target integer) RETURNS void LANGUAGE plpgsql AS $$
    BEGIN
        IF hierarchy_contains(NULL::tree, key, target) THEN
            RAISE check_violation;
        END IF;
        UPDATE tree SET parent_id = target,
               position = (SELECT coalesce(max(position), 0) + 1 FROM tree WHERE parent_id IS NOT DISTINCT FROM target)
        WHERE id = key;
    END $$;

    CREATE FUNCTION move(mover text, key integer, place integer, target integer) RETURNS void LANGUAGE plpgsql AS $$
    BEGIN
        EXECUTE format('SELECT %I($1, $2, $3)', mover)
        USING key, ('{before, after, first child, last child}'::text[])[CASE target WHEN 0 THEN 4 ELSE place END],
              nullif(target, 0);
        PERFORM pg_sleep(0.0005);
        INSERT INTO outcomes VALUES ('moved');
    EXCEPTION
        WHEN check_violation THEN INSERT INTO outcomes VALUES ('refused');
        WHEN deadlock_detected OR unique_violation THEN INSERT INTO outcomes VALUES (SQLSTATE);
    END $$;
    SQL

# Returns the outcomes that occurred. Faults are among them, since a later move could undo one.
sub stress {
    my ($mover, $constraints, @levels) = @_;
    $node->safe_psql('postgres', <<~"SQL");
        SET client_min_messages = warning;
        DROP TABLE IF EXISTS tree;
        TRUNCATE outcomes;
        CREATE TABLE tree (id integer PRIMARY KEY, parent_id integer REFERENCES tree, position integer $constraints);
        INSERT INTO tree SELECT i, nullif(i / 2, 0), i FROM generate_series(1, 12) AS i;
        SQL
    my $look = <<~'SQL';
        INSERT INTO outcomes SELECT problem FROM hierarchy_check('tree') WHERE problem = 'cycle'
        UNION ALL SELECT 'tie' FROM tree GROUP BY parent_id, position HAVING count(*) > 1;
        SQL
    my $directory = PostgreSQL::Test::Utils::tempdir();
    append_to_file("$directory/$_", <<~"SQL") for keys @levels;
        \\set key random(1, 12)
        \\set place random(1, 4)
        \\set target random(0, 12)
        BEGIN ISOLATION LEVEL $levels[$_];
        SELECT move('$mover', :key, :place, :target);
        COMMIT;
        $look
        SQL
    system_or_bail('pgbench', '--no-vacuum', '--client=8', "--time=$SECONDS",
        map({ "--file=$directory/$_" } keys @levels), $node->connstr('postgres'));
    return $node->safe_psql('postgres', "$look SELECT string_agg(DISTINCT outcome, ' ') FROM outcomes");
}

# So few positions make siblings give way often.
my $NARROW = 'CHECK (position BETWEEN 1 AND 16)';
my @LEVELS = ('READ COMMITTED', 'REPEATABLE READ', 'SERIALIZABLE');
is(stress('ours', $NARROW, $_), 'moved refused', "no fault under $_") for @LEVELS;
is(stress('ours', "$NARROW, UNIQUE NULLS NOT DISTINCT (parent_id, position)", @LEVELS),
    'moved refused', 'nor under a mix, with a unique index');

# A slow machine may need more than one try.
my $by_hand = '';
for (1 .. 20) {
    $by_hand .= stress('by_hand', '', @LEVELS[ 0, 1 ]);
    last if $by_hand =~ /cycle/ && $by_hand =~ /tie/;
}
like($by_hand, qr/$_/, "a move by hand lets a $_ through") for qw(cycle tie);

done_testing();
