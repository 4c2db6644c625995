# shellcheck shell=bash

# Prints the directory of PostgreSQL's Perl modules for tests, if there is one. A server that was built
# without --enable-tap-tests has none. Debian's newest then stand in: they run the programs on PATH.
tap_modules() {
    local directory
    while read -r directory; do
        if [[ -e $directory/PostgreSQL/Test/Cluster.pm ]]; then
            echo "$directory"
            return
        fi
    done < <(
        echo "$(dirname "$("${PG_CONFIG:-pg_config}" --pgxs)")/../test/perl"
        compgen -G '/usr/lib/postgresql/*/lib/pgxs/src/test/perl' | sort -rV
    )
}
