# shellcheck shell=bash
# The TAP tests, each file counted as one. They start servers of their own, so they run as the
# server's user, in a copy of the checkout that this user can read.

suite_tap() {
    local files=() name file modules absent=
    modules=$(tap_modules)
    if [[ -z $modules ]]; then
        absent="the Perl module PostgreSQL::Test::Cluster"
    elif ! perl -MIPC::Run -MTest::More -e1 2>/dev/null || ! command -v prove >/dev/null; then
        absent='Perl with IPC::Run, Test::More and prove'
    fi

    for name in ${TESTS:-test/t/*.pl}; do
        name=$(basename "$name" .pl)
        file=test/t/$name.pl
        if [[ ! -e $file ]]; then
            echo "There is no test named $name in test/t/."
            tally 1 0 0
        elif can_run "$name" "$file" "$absent"; then
            files+=("$file")
        fi
    done
    ((${#files[@]})) || return 0

    [[ -v SANDBOX ]] || sandbox_create
    local copy=$SANDBOX/home/checkout
    mkdir "$copy"
    tar --create --exclude=./.git --exclude=./build . | tar --extract --directory="$copy"
    sandbox_give "$copy"

    # Tests may add extensions of their own to the private installation.
    sandbox_give "$SANDBOX_EXTENSIONS"

    for file in "${files[@]}"; do
        # PostgreSQL 15 reads TESTDIR; later versions read the other two.
        if ! sandbox_run env --chdir="$copy" PG_REGRESS="$PGXS_SOURCE/test/regress/pg_regress" \
            EXTENSION_DIR="$SANDBOX_EXTENSIONS" \
            TESTDIR="$copy" TESTDATADIR="$copy/tmp_check" TESTLOGDIR="$copy/tmp_check/log" \
            prove -I "$modules" -I test/perl "$file" | tee "$OUTPUT/prove.log"; then
            tail -n 40 "$copy/tmp_check/log/regress_log_$(basename "$file" .pl)" || true
            echo "The logs are in $OUTPUT"
            tally 1 0 1
        elif grep -qx 'Result: NOTESTS' "$OUTPUT/prove.log"; then
            skip "$(basename "$file" .pl)" 'it ran no test'
        else
            tally 0 1 0
        fi
    done
    [[ ! -d $copy/tmp_check/log ]] || cp -R "$copy/tmp_check/log/." "$OUTPUT"
}
