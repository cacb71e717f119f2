# Builds the image and tests it.
# shellcheck shell=bash

PUBLISHED_BASE=docker.io/library/debian:12-slim
BOOTSTRAPPED_BASE=localhost/trawl-debian:12
NEWEST_GRPC_BASE=localhost/trawl-grpc-base:latest

# Sets ENGINE to the command that runs containers, and BUILD_OPTIONS and RUN_OPTIONS to suit it.
choose_engine() {
    local name=${CONTAINER_ENGINE:-}
    if [[ -z $name ]]; then
        name=podman
        if ! podman info >/dev/null 2>&1 && docker info >/dev/null 2>&1; then name=docker; fi
    fi
    ENGINE=("$name")
    # Some hosts allow less than Podman asks for by default, and it then refuses to start.
    RUN_OPTIONS=(--ulimit nofile=1024:1024 --ulimit nproc=1024:1024)
    BUILD_OPTIONS=(--network host)
    if [[ $name == podman ]]; then
        need podman
        # crun does not run on hosts with both cgroup versions. Without systemd, Podman logs errors
        # about timers that do not matter here.
        ENGINE=(as_root podman --runtime runc --log-level fatal)
        BUILD_OPTIONS+=(--format docker) # OCI's format has no health check
    fi
    quietly engine info || die "$name does not work here"
}

engine() {
    "${ENGINE[@]}" "$@"
}

has_image() {
    engine image inspect "$1" >/dev/null 2>&1
}

bootstrap_base() {
    need bootstrap
    say "Bootstrapping $BOOTSTRAPPED_BASE from Debian's packages"
    debian_sources >"$SCRATCH/sources.list"
    quietly as_root mmdebstrap --variant=apt \
        --dpkgopt='path-exclude=/usr/share/'{doc,info,locale,man}'/*' \
        --dpkgopt='path-include=/usr/share/doc/*/copyright' \
        bookworm "$SCRATCH/base.tar" "$SCRATCH/sources.list"
    quietly engine import --change "ENV PATH=/usr/local/bin:/usr/sbin:/usr/bin" \
        "$SCRATCH/base.tar" "$BOOTSTRAPPED_BASE"
}

# Sets BASE to an image that is at hand, unless the caller has named one.
choose_base() {
    if [[ -z ${BASE:-} ]]; then
        BASE=$PUBLISHED_BASE
        has_image "$BASE" || { ! has_image "$BOOTSTRAPPED_BASE" && pull_base; } || BASE=bootstrap
    fi
    if [[ $BASE == bootstrap ]]; then
        BASE=$BOOTSTRAPPED_BASE
        has_image "$BASE" || bootstrap_base
    fi
}

pull_base() {
    say "Pulling $BASE"
    quietly engine pull "$BASE"
}

# Sets BASE to the same image with conda-forge's newest gRPC in it.
add_newest_grpc() {
    have micromamba || die "this needs micromamba, to fetch gRPC from conda-forge"
    say "Building $NEWEST_GRPC_BASE on $BASE"
    quietly micromamba create --yes --prefix "$SCRATCH/grpc" --relocate-prefix /opt/grpc \
        --override-channels --channel conda-forge libgrpc
    quietly engine build "${BUILD_OPTIONS[@]}" --build-arg BASE="$BASE" \
        --file "$PWD/docker/newest-grpc.Dockerfile" --tag "$NEWEST_GRPC_BASE" "$SCRATCH/grpc"
    BASE=$NEWEST_GRPC_BASE
}

build_image() {
    say "Building $IMAGE on $BASE"
    watch_or_quietly engine build "${BUILD_OPTIONS[@]}" --build-arg BASE="$BASE" \
        --file docker/Dockerfile --tag "$IMAGE" .
}

# run_container [ENGINE_OPTION]... IMAGE [ARGUMENT]...: with as few rights as the image allows.
run_container() {
    engine run "${RUN_OPTIONS[@]}" --read-only --cap-drop ALL --security-opt no-new-privileges "$@"
}

# start_container [ENGINE_OPTION]... IMAGE [ARGUMENT]...: sets SERVER_ADDRESS.
start_container() {
    run_container --detach --name "$CONTAINER" --volume "$CONTAINER:/var/lib/trawl" "$@" >/dev/null
    wait_until "the container to listen" container_has_spoken
    SERVER_ADDRESS=$(engine logs "$CONTAINER" 2>/dev/null | sed -n 's/^listening on //p')
    [[ $SERVER_ADDRESS ]] || die "the container did not start: $(engine logs "$CONTAINER" 2>&1)"
}

container_has_spoken() {
    [[ $(engine logs "$CONTAINER" 2>/dev/null) || $(container_state Running) == false ]]
}

container_state() {
    engine container inspect --format "{{.State.$1}}" "$CONTAINER"
}

stop_container() {
    engine stop "$CONTAINER" >/dev/null
    expect "the exit status after SIGTERM" 0 "$(container_state ExitCode)"
    engine rm "$CONTAINER" >/dev/null
}

# The status of a request to the HTTP port, from inside the container, which has no curl.
http_status() {
    engine exec "$CONTAINER" bash -c 'exec 3<>/dev/tcp/127.0.0.1/7480 &&
        printf "GET /v1/sets HTTP/1.0\r\n\r\n" >&3 && head -n 1 <&3' | cut -d' ' -f2
}

# The image as it comes, in a network of its own.
check_defaults() {
    expect "refusals to listen without authentication" 1 \
        "$(run_container --rm --network none "$IMAGE" 2>&1 | grep -c -e --insecure)"
    start_container --network none --cpus 1 "$IMAGE" --insecure
    expect "the address" 0.0.0.0:7411 "$SERVER_ADDRESS"
    expect "the HTTP port" 200 "$(http_status)"
    expect "the user" trawl "$(engine exec "$CONTAINER" id -un)"
    expect "workers under --cpus 1" workers=1 \
        "$(engine logs "$CONTAINER" 2>&1 | grep -o 'workers=[0-9]*' | sort -u)"
    expect "compilers and -dev packages" "" \
        "$(engine exec "$CONTAINER" dpkg-query -W | grep -E '^(gcc|cmake|[^[:space:]]*-dev)[:[:space:]]')"
    local check
    read -ra check < <(engine container inspect "$CONTAINER" \
        --format '{{range slice .Config.Healthcheck.Test 1}}{{.}} {{end}}')
    expect "the health check's exit status" 0 \
        "$(engine exec "$CONTAINER" "${check[@]}" >/dev/null; echo $?)"
    stop_container
}

start_on_loopback() {
    start_container --network host --no-healthcheck --env TRAWLD_HEALTH_LISTEN= "$IMAGE" \
        --listen 127.0.0.1:0
}

trawl_outside() {
    run_container --rm --interactive --network host --no-healthcheck --entrypoint trawl "$IMAGE" \
        "$@" --server "$SERVER_ADDRESS"
}

check_restart() {
    start_on_loopback
    quietly trawl_outside compile --name words -e he -e she -e hers </dev/null
    expect "a scan from outside" 3 "$(echo ushers | trawl_outside scan --set words --count)"
    stop_container
    start_on_loopback
    expect "the same set in a new container" 3 "$(echo ushers | trawl_outside scan --set words --count)"
    stop_container
}

# The programs load these libraries only when they meet such a file.
check_archives() {
    echo ushers >"$SCRATCH/text"
    "$PYTHON" -m zipfile --create "$SCRATCH/text.zip" "$SCRATCH/text"
    expect "a scan of a gzipped zip file" 1 "$(gzip <"$SCRATCH/text.zip" |
        run_container --rm --interactive --network none --no-healthcheck --entrypoint trawl \
            "$IMAGE" scan -e she --count)"
}

check_newest_grpc() {
    local program
    for program in trawld trawl-remote; do
        expect "where $program finds gRPC" /opt/grpc/lib "$(
            run_container --rm --network none --no-healthcheck --entrypoint ldd "$IMAGE" \
                "/usr/local/bin/$program" | sed -n 's|.*libgrpc\.so.* => \(.*\)/libgrpc.*|\1|p')"
    done
    say "It has $(basename "$SCRATCH"/grpc/conda-meta/libgrpc-*.json .json)"
}

remove_container() {
    engine rm --force "$CONTAINER"
    engine volume rm "$CONTAINER"
} >/dev/null 2>&1

image_megabytes() {
    echo $(($(engine image inspect --format '{{.Size}}' "$1") / 1000000))
}

dev_container() {
    local variant=${1:-}
    [[ $variant == '' || $variant == grpc ]] || die "no image '$variant'; see ./dev help"
    local tag=${variant:+newest-grpc}
    IMAGE=${IMAGE:-localhost/trawl:${tag:-latest}}
    make_scratch
    choose_engine
    choose_base
    [[ -z $variant ]] || add_newest_grpc
    build_image
    say "Testing $IMAGE"
    CONTAINER=trawl-test-$$
    at_exit remove_container
    check_defaults
    check_restart
    check_archives
    [[ -z $variant ]] || check_newest_grpc
    say "$IMAGE takes $(image_megabytes "$IMAGE") MB, of which $(image_megabytes "$BASE") MB are the base"
}
