# What every part of ./dev uses. It runs from the top of the checkout.
# shellcheck shell=bash

export PYTHON=/usr/bin/python3 # Debian's, which sees the python3-* packages
export PYTHONDONTWRITEBYTECODE=1
export PATH="$PATH:/usr/sbin:$PWD/.tools/usr/bin:$PWD/.tools/usr/sbin:$PWD/tools/node/node_modules/.bin"
JOBS=${JOBS:-$(nproc)}

say() {
    printf '\n==> %s\n' "$*" >&2
}

die() {
    printf 'dev: %s\n' "$*" >&2
    exit 1
}

# skip_check REASON: .ci/run repeats it in its closing lines.
skip_check() {
    mkdir -p build/reports
    echo "Skipped in $1" | tee -a build/reports/skipped.txt
}

have() {
    command -v "$1" >/dev/null
}

as_root() {
    if ((EUID == 0)); then
        "$@"
    elif have sudo; then
        sudo "$@"
    else
        die "this needs root, and there is no sudo. Run as root: $*"
    fi
}

# Runs a command, and shows its output only if it fails, less Ninja's lines of progress.
quietly() {
    local output status=0
    output=$("$@" 2>&1) || status=$?
    ((status == 0)) || sed '\|^\[[0-9]*/[0-9]*\] |d' <<<"$output" >&2
    return "$status"
}

# For long commands: their output is shown as it comes on a terminal, and otherwise on failure.
watch_or_quietly() {
    if [[ -t 1 ]]; then "$@"; else quietly "$@"; fi
}

# at_exit COMMAND [ARGUMENT]...: the last one registered runs first.
EXIT_COMMANDS=
at_exit() {
    EXIT_COMMANDS="$(printf '%q ' "$@") || true; $EXIT_COMMANDS"
    trap 'eval "$EXIT_COMMANDS"' EXIT
}

# Sets SCRATCH to a new folder outside the checkout, which is removed at exit.
make_scratch() {
    SCRATCH=$(mktemp -d)
    at_exit rm -rf "$SCRATCH"
}

# wait_until WHAT COMMAND...: retries for a minute.
wait_until() {
    local what=$1 deadline=$((SECONDS + 60))
    shift
    until "$@" >/dev/null 2>&1; do
        ((SECONDS < deadline)) || die "gave up waiting for $what"
        sleep 0.1
    done
}

# expect WHAT EXPECTED ACTUAL
expect() {
    [[ $2 == "$3" ]] || die "$1: expected '$2', got '$3'"
    echo "ok: $1"
}

# start_server TRAWLD [FLAG]...: on a free loopback port, until stop_server or exit. Sets
# SERVER_ADDRESS.
start_server() {
    "$@" --listen 127.0.0.1:0 >"$SCRATCH/server.out" 2>"$SCRATCH/server.log" &
    SERVER_PID=$!
    at_exit stop_server
    wait_until "trawld to listen" server_has_spoken
    SERVER_ADDRESS=$(sed -n 's/^listening on //p' "$SCRATCH/server.out" | head -n 1)
    [[ $SERVER_ADDRESS ]] || die "trawld did not start: $(cat "$SCRATCH/server.log")"
}

server_has_spoken() {
    [[ -s $SCRATCH/server.out ]] || ! kill -0 "$SERVER_PID"
}

stop_server() {
    local pid=$SERVER_PID
    SERVER_PID=
    [[ -z $pid ]] || { kill "$pid" && wait "$pid"; }
}
