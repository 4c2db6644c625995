# shellcheck shell=bash
# A private copy of PostgreSQL with the current build installed in it, removed when the shell exits.
#
# PostgreSQL finds its files relative to its executables, so a copy works anywhere. The system's
# installation is never written to, and any number of sandboxes can run at once.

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

    mkdir -p "$root$bindir" "$root$libdir" "$root$sharedir"
    # Executables resolve links to find where they are, so those are real copies.
    cp -RL "$bindir/." "$root$bindir"
    cp -R "$sharedir/." "$root$sharedir"
    find "$libdir" -mindepth 1 -maxdepth 1 ! -name 'hierarchy.*' -exec ln -st "$root$libdir" {} +
    SANDBOX_EXTENSIONS=$root$sharedir/extension
    rm -f "$SANDBOX_EXTENSIONS"/hierarchy{.control,--*}

    # A calling make's job server is out of reach here; its variables come in the environment.
    MAKEFLAGS='' make -C "$CHECKOUT" --silent --no-print-directory -j"$(nproc)" install \
        DESTDIR="$root" >&2
    chmod -R a+rX "$root"
    PATH=$root$bindir:$PATH

    # Nothing in the caller's environment may lead a client to another server.
    local name
    for name in $(compgen -e PG); do
        [[ $name == PG_* ]] || unset "$name"
    done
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
