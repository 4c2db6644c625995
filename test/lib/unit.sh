# shellcheck shell=bash
# The core's GoogleTest suites. TESTS holds patterns for --gtest_filter.

suite_unit() {
    run_gtest build/unit-tests
}

suite_sanitize() {
    UBSAN_OPTIONS=print_stacktrace=1 run_gtest build/sanitize/unit-tests
}

# Runs one shard of the tests on each processor.
run_gtest() {
    local filter=${TESTS:-*} shards shard pids=() log status ok bad
    shards=$(getconf _NPROCESSORS_ONLN)
    # A shard that is left without any of the tests asked for would count as a failure.
    [[ -z $TESTS ]] || shards=1
    for ((shard = 0; shard < shards; shard++)); do
        GTEST_TOTAL_SHARDS=$shards GTEST_SHARD_INDEX=$shard env --default-signal=INT \
            "$1" --gtest_brief=1 --gtest_filter="${filter// /:}" &>"$OUTPUT/$shard.log" &
        pids+=($!)
    done
    for shard in "${!pids[@]}"; do
        status=0
        wait "${pids[shard]}" || status=$?
        log=$OUTPUT/$shard.log
        sed '/^Running main() /d; /^Note: This is test shard /d' "$log"
        ok=$(sed -n 's/^\[  PASSED  \] \([0-9]*\) .*/\1/p' "$log")
        bad=$(grep -c '^\[  FAILED  \] .* ms)$' "$log" || true)
        tally "$status" "${ok:-0}" "$bad"
    done
}
