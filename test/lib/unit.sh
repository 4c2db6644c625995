# shellcheck shell=bash
# The core's GoogleTest suites. TESTS holds patterns for --gtest_filter.

suite_unit() {
    run_gtest build/unit-tests
}

suite_sanitize() {
    UBSAN_OPTIONS=print_stacktrace=1 run_gtest build/sanitize/unit-tests
}

run_gtest() {
    local status=0 filter=${TESTS:-*} log=$OUTPUT/run.log ok bad
    "$1" --gtest_brief=1 --gtest_filter="${filter// /:}" 2>&1 | tee "$log" || status=$?
    ok=$(sed -n 's/^\[  PASSED  \] \([0-9]*\) .*/\1/p' "$log")
    bad=$(grep -c '^\[  FAILED  \] .* ms)$' "$log" || true)
    tally "$status" "${ok:-0}" "$bad"
}
