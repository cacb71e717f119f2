# The server and the clients on the newest gRPC that conda-forge has.
# shellcheck shell=bash

NEWEST_GRPC=.tools/grpc # remove it to fetch a newer one

prepare_grpc() {
    need "${TEST_GROUPS[@]}"
    need_conda "$NEWEST_GRPC" libgrpc
    # The programs get a search path to that folder, and so its OpenSSL too.
    local -x PKG_CONFIG_PATH=$PWD/$NEWEST_GRPC/lib/pkgconfig
    configure build/grpc --preset test -DTRAWL_INSTALL=OFF -DTRAWL_PYTHON_PACKAGE=OFF
    compile build/grpc client/all server/all tests/{proto,server,client}/all
}

dev_grpc() {
    prepare_grpc
    need_node_modules
    say "On $(basename "$NEWEST_GRPC"/conda-meta/libgrpc-*.json .json)"
    run_tests grpc build/grpc \
        --tests-regex '^(server|proto|client)_|^server/|^client/(library|fleet|command/remote)' "$@"
}
