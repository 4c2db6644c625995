# shellcheck shell=bash
# A throwaway cluster in a sandbox (see sandbox.sh), reached only by a socket in a private directory.

# Starts the cluster and points libpq at it. Arguments are further lines for postgresql.conf.
# Sets CLUSTER_LOG.
cluster_start() {
    local data=$SANDBOX/home/data
    CLUSTER_LOG=$SANDBOX/home/server.log
    export PGHOST=$SANDBOX/home PGPORT=5432 PGUSER=postgres PGDATABASE=postgres

    sandbox_run initdb --pgdata="$data" --username="$PGUSER" --auth=trust --encoding=UTF8 \
        --no-locale --no-sync >/dev/null
    printf '%s\n' "listen_addresses = ''" "unix_socket_directories = '$PGHOST'" "port = $PGPORT" \
        'fsync = off' "$@" >>"$data/postgresql.conf"

    if ! sandbox_run pg_ctl start --silent --pgdata="$data" --log="$CLUSTER_LOG" \
        --timeout=300 ${CLUSTER_SERVER:+-p "$CLUSTER_SERVER"}; then
        cat "$CLUSTER_LOG" >&2
        return 1
    fi
}

cluster_stop() {
    sandbox_run pg_ctl stop --silent --mode=fast --timeout=300 --pgdata="$SANDBOX/home/data"
}
