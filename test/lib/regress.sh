# shellcheck shell=bash
# The suites that compare output with an expected file: pg_regress and its isolation variant.

suite_regress() {
    run_pg_regress regress/pg_regress "$REGRESS_OPTS" 'sql/%.sql' expected "$REGRESS"
}

# Other modules' hooks expect to be called as the server calls them. These log all that they can,
# but auto_explain would write gigabytes if it showed the fast statements too.
suite_preloaded() {
    local absent
    absent=$(lacking pgaudit pg_stat_statements auto_explain)
    if [[ -n $absent ]]; then
        SUITE_LACKS=$absent suite_regress
        return
    fi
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
    run_pg_regress isolation/pg_isolation_regress "$ISOLATION_OPTS" 'test/isolation/specs/%.spec' \
        test/isolation/expected "$ISOLATION"
}

# run_pg_regress DRIVER OPTIONS SOURCE_PATTERN EXPECTED_DIRECTORY ALL_TESTS
run_pg_regress() {
    local driver=$PGXS_SOURCE/test/$1 absent=${SUITE_LACKS:-} tests=() options name
    read -ra options <<<"$2"
    [[ -x $driver ]] || absent=${1#*/}

    for name in ${TESTS:-$5}; do
        if [[ " $5 " != *" $name "* ]]; then
            # make installcheck runs two suites, and a name belongs to one of them.
            [[ $INSTALLED == false || " $REGRESS $ISOLATION " != *" $name "* ]] || continue
            echo "There is no test named $name. There are: $5"
            tally 1 0 0
            return
        fi
        can_run "$name" "${3/\%/$name}" "$absent" || continue
        tests+=("$name")
        # pg_regress gives up at a missing file; an empty one shows a new test's output as its diff.
        [[ -e $4/$name.out ]] || install -D -m 644 /dev/null "$4/$name.out"
    done
    ((${#tests[@]})) || return 0

    local status=0 log=$OUTPUT/run.log bindir=
    if [[ $INSTALLED == true ]]; then
        bindir=$("$PG_CONFIG" --bindir)
    else
        [[ -v SANDBOX ]] || sandbox_create
        [[ -v CLUSTER_LOG ]] || cluster_start
    fi
    "$driver" --bindir="$bindir" --outputdir="$OUTPUT" --dbname=contrib_regression \
        "${options[@]}" "${tests[@]}" 2>&1 | tee "$log" || status=$?

    [[ ! -e $OUTPUT/regression.diffs ]] || cat "$OUTPUT/regression.diffs"
    if [[ $INSTALLED == false ]]; then
        cp "$CLUSTER_LOG" "$OUTPUT/server.log"
        ((status == 0)) || grep -A1 -E 'terminated by signal|TRAP:|PANIC:' "$CLUSTER_LOG" || true
    fi
    # PostgreSQL 15 prints "test NAME ... ok"; later versions print TAP.
    tally "$status" "$(grep -cE '^ok |\.\.\. ok ' "$log")" "$(grep -cE '^not ok |\.\.\. FAILED' "$log")"
}
