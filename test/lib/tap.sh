# shellcheck shell=bash
# The TAP tests, each file counted as one. They start servers of their own, so they run as the
# server's user, in a copy of the checkout that this user can read.

suite_tap() {
    local files=() name
    if [[ -n $TESTS ]]; then
        for name in $TESTS; do
            files+=("test/t/$(basename "$name" .pl).pl")
        done
    else
        mapfile -t files < <(compgen -G 'test/t/*.pl' | sort)
    fi
    ((${#files[@]})) || return 0

    [[ -v SANDBOX ]] || sandbox_create
    local copy=$SANDBOX/home/checkout drivers file
    drivers=$(test_drivers)
    mkdir "$copy"
    tar --create --exclude=./.git --exclude=./build . | tar --extract --directory="$copy"
    sandbox_give "$copy"

    # Tests may add extensions of their own to the private installation.
    sandbox_give "$SANDBOX_EXTENSIONS"

    for file in "${files[@]}"; do
        # PostgreSQL 15 reads TESTDIR; later versions read the other two.
        if sandbox_run env --chdir="$copy" PG_REGRESS="$drivers/regress/pg_regress" \
            EXTENSION_DIR="$SANDBOX_EXTENSIONS" \
            TESTDIR="$copy" TESTDATADIR="$copy/tmp_check" TESTLOGDIR="$copy/tmp_check/log" \
            prove -I "$drivers/perl" -I test/perl "$file"; then
            tally 0 1 0
        else
            tail -n 40 "$copy/tmp_check/log/regress_log_$(basename "$file" .pl)" || true
            echo "The logs are in $OUTPUT"
            tally 1 0 1
        fi
    done
    [[ ! -d $copy/tmp_check/log ]] || cp -R "$copy/tmp_check/log/." "$OUTPUT"
}
