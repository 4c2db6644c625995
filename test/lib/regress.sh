# shellcheck shell=bash
# The suites that compare output with an expected file: pg_regress and its isolation variant.

suite_regress() {
    run_pg_regress regress/pg_regress "$REGRESS_OPTS" expected "$REGRESS"
}

# Other modules' hooks expect to be called as the server calls them. These log all that they can,
# but auto_explain would write gigabytes if it showed the fast statements too.
suite_preloaded() {
    sandbox_create
    cluster_start "shared_preload_libraries = 'pgaudit, pg_stat_statements, auto_explain'" \
        "pgaudit.log = 'all'" 'pgaudit.log_relation = on' 'pgaudit.log_statement = off' \
        "pg_stat_statements.track = 'all'" 'pg_stat_statements.track_planning = on' \
        'auto_explain.log_min_duration = 1' 'auto_explain.log_nested_statements = on' \
        'auto_explain.log_analyze = on' 'auto_explain.log_timing = off' \
        'auto_explain.log_verbose = on'
    suite_regress
}

suite_isolation() {
    run_pg_regress isolation/pg_isolation_regress "$ISOLATION_OPTS" test/isolation/expected \
        "$ISOLATION"
}

# The directory in which PGXS keeps the server's test drivers.
test_drivers() {
    echo "$(dirname "$("$PG_CONFIG" --pgxs)")/../test"
}

# run_pg_regress DRIVER OPTIONS EXPECTED_DIRECTORY ALL_TESTS
run_pg_regress() {
    local status=0 log=$OUTPUT/run.log options tests name
    read -ra options <<<"$2"
    read -ra tests <<<"${TESTS:-$4}"
    ((${#tests[@]})) || return 0

    for name in "${tests[@]}"; do
        if [[ " $4 " != *" $name "* ]]; then
            echo "There is no test named $name. There are: $4"
            tally 1 0 0
            return
        fi
        # pg_regress gives up at a missing file; an empty one shows a new test's output as its diff.
        [[ -e $3/$name.out ]] || install -D -m 644 /dev/null "$3/$name.out"
    done

    [[ -v SANDBOX ]] || sandbox_create
    [[ -v CLUSTER_LOG ]] || cluster_start
    "$(test_drivers)/$1" --bindir= --outputdir="$OUTPUT" --dbname=contrib_regression \
        "${options[@]}" "${tests[@]}" 2>&1 | tee "$log" || status=$?

    cp "$CLUSTER_LOG" "$OUTPUT/server.log"
    if ((status != 0)); then
        [[ ! -e $OUTPUT/regression.diffs ]] || cat "$OUTPUT/regression.diffs"
        grep -A1 -E 'terminated by signal|TRAP:|PANIC:' "$CLUSTER_LOG" || true
    fi
    # PostgreSQL 15 prints "test NAME ... ok"; later versions print TAP.
    tally "$status" "$(grep -cE '^ok |\.\.\. ok ' "$log")" "$(grep -cE '^not ok |\.\.\. FAILED' "$log")"
}
