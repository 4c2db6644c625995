# shellcheck shell=bash
# The regression suite with every server process under valgrind. Any error that is not suppressed
# fails it, since a bad pointer of ours is often first used in the server's code.
#
# Packaged servers do not tell valgrind about their memory contexts, so an overrun that stays inside
# one of a context's blocks goes unseen.

suite_valgrind() {
    sandbox_create
    local reports=$SANDBOX/home/valgrind
    sandbox_run mkdir "$reports"
    install -m 644 test/valgrind.supp "$SANDBOX"

    local server=$SANDBOX/postgres-under-valgrind
    install -m 755 /dev/stdin "$server" <<SCRIPT
#!/bin/sh
exec valgrind --quiet --leak-check=no --num-callers=30 --error-markers=BEGIN-ERROR,END-ERROR \\
    --suppressions='$SANDBOX/valgrind.supp' --log-file='$reports/%p.log' postgres "\$@"
SCRIPT

    CLUSTER_SERVER=$server cluster_start 'jit = off' 'autovacuum = off'
    TEST_SCALE=${TEST_SCALE:-0.1} suite_regress
    cluster_stop

    cp -R "$reports" "$OUTPUT/reports"
    local report
    for report in "$OUTPUT"/reports/*.log; do
        if grep -q BEGIN-ERROR "$report"; then
            echo "valgrind found errors; the first in $report:"
            sed -n '/BEGIN-ERROR/,$p; /END-ERROR/q' "$report"
            tally 1 0 1
        fi
    done
}
