# shellcheck shell=bash
# A private copy of PostgreSQL with the current build installed in it, removed when the shell exits.
#
# PostgreSQL finds its files relative to its executables, so a copy works anywhere; one that does not
# is patched, or refused. The system's installation is never written to, and any number of sandboxes
# can run at once.

CHECKOUT=$(cd "$(dirname "${BASH_SOURCE[0]}")/../.." && pwd)

# Resolved now, because the copy's pg_config will come first on PATH, and the copy has no headers.
PG_CONFIG=$(command -v "${PG_CONFIG:-pg_config}") || {
    echo "pg_config not found: set PG_CONFIG, or run make packages" >&2
    exit 1
}
export PG_CONFIG

# The server refuses to run as root. The prefix execs, so the command keeps its process id.
UNPRIVILEGED=()
if ((EUID == 0)); then
    UNPRIVILEGED=(setpriv --reuid=nobody --regid="$(id -g nobody)" --clear-groups)
fi

# Sets SANDBOX, in which $SANDBOX/home belongs to the server's user, and puts the copy on PATH.
sandbox_create() {
    SANDBOX=$(mktemp -d -t hierarchy.XXXXXX)
    trap sandbox_remove EXIT
    trap 'exit 129' HUP
    trap 'exit 130' INT
    trap 'exit 143' TERM
    chmod 755 "$SANDBOX"
    mkdir -m 700 "$SANDBOX/home"
    sandbox_give "$SANDBOX/home"

    local root=$SANDBOX/install bindir libdir sharedir
    bindir=$("$PG_CONFIG" --bindir)
    libdir=$("$PG_CONFIG" --pkglibdir)
    sharedir=$("$PG_CONFIG" --sharedir)
    SANDBOX_EXTENSIONS=$root$sharedir/extension

    sandbox_copy_server
    sandbox_install
    chmod -R a+rX "$root"
    if ! sandbox_is_private 2>/dev/null; then
        sandbox_relocate
        sandbox_is_private || sandbox_refuse
    fi
    PATH=$root$bindir:$PATH

    # Nothing in the caller's environment may lead a client to another server.
    local name
    for name in $(compgen -e PG); do
        [[ $name == PG_* ]] || unset "$name"
    done
}

# The five functions below are steps of sandbox_create, and use its variables.

sandbox_copy_server() {
    mkdir -p "$root$bindir" "$root$libdir" "$root$sharedir"
    # Executables resolve links to find where they are, so those are real copies. Their directory may
    # be one like /usr/bin, which holds much else.
    find "$bindir/" -maxdepth 1 -regextype posix-extended \
        -regex '.*/(pg_.*|pgbench|postgres|psql|(cluster|create|drop|init|reindex|vacuum)db|(create|drop)user)' \
        -exec cp -Lt "$root$bindir" {} +
    find "$libdir/" -mindepth 1 -maxdepth 1 ! -name 'hierarchy.*' -exec ln -st "$root$libdir" {} +
    find "$sharedir/" -mindepth 1 -maxdepth 1 ! -name extension -exec ln -st "$root$sharedir" {} +
    cp -RH "$sharedir/extension" "$SANDBOX_EXTENSIONS"
    rm -f "$SANDBOX_EXTENSIONS"/hierarchy{.control,--*}
}

# A calling make's job server is out of reach here. The variables of its command line, which follow
# " -- " in MAKEFLAGS, must be kept, or this would install another build than the one it made.
sandbox_install() {
    local flags=" ${MAKEFLAGS:-}" variables=
    [[ $flags != *' -- '* ]] || variables="-- ${flags#* -- }"
    MAKEFLAGS=$variables make -C "$CHECKOUT" --silent --no-print-directory -j"$(nproc)" install \
        PG_CONFIG="$PG_CONFIG" DESTDIR="$root" >&2
}

# Whether the copy's programs look for libraries and extensions in the copy.
sandbox_is_private() {
    local found
    found=$(sandbox_run "$root$bindir/pg_config" --pkglibdir --sharedir) &&
        [[ ${found%$'\n'*} -ef $root$libdir && ${found#*$'\n'} -ef $root$sharedir ]]
}

# conda builds under a very long prefix, and overwrites it in the programs when it installs them. The
# lengths that were compiled in are then wrong, and the programs no longer look relative to themselves.
# But each path is left with many zero bytes behind it, so the copy's own path fits in its place.
sandbox_relocate() {
    local directory
    for directory in "$bindir" "$libdir" "$sharedir"; do
        ROOT=$root OLD=$directory perl -0777 -pi -e '
            my $room = "\0" x length $ENV{ROOT};
            s/(?<=\0)\Q$ENV{OLD}\E$room(?=\0)/$ENV{ROOT}$ENV{OLD}/g' "$root$bindir"/*
    done
}

sandbox_refuse() {
    echo "A copy of the server in $bindir does not run, or still uses the original's files, so it" \
        "would not test this checkout. If you are root, the user nobody must be able to read that" \
        "installation. Otherwise use make install and make installcheck." >&2
    exit 1
}

sandbox_give() {
    ((EUID != 0)) || chown -R nobody: "$1"
}

# Runs a command as the server's user, who may be unable to enter the current directory.
sandbox_run() {
    (cd "$SANDBOX/home" && HOME=$PWD TMPDIR=$PWD exec "${UNPRIVILEGED[@]}" "$@")
}

sandbox_remove() {
    trap '' HUP INT TERM
    local pidfile
    while IFS= read -r pidfile; do
        sandbox_run pg_ctl stop --silent --mode=immediate --pgdata="${pidfile%/*}" || true
    done < <(find "$SANDBOX/home" -name postmaster.pid)
    rm -rf "$SANDBOX"
}
