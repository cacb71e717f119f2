# Holds the libraries, the proto and the programs to what was released.
# shellcheck shell=bash

RELEASED_COMMIT=83b215a42c7a6854fe9027627ebc2fbfd8e35c3f
RELEASED=build/released/${RELEASED_COMMIT:0:7}

unpack_release() {
    [[ ! -d $RELEASED ]] || return 0
    mkdir -p "$RELEASED.part"
    git archive "$RELEASED_COMMIT" | tar -x -C "$RELEASED.part"
    mv "$RELEASED.part" "$RELEASED"
}

# build_with_types FOLDER [TARGET]...: abidw reads the types from debugging information.
build_with_types() {
    configure "$1" -DCMAKE_BUILD_TYPE=Debug -DTRAWL_WERROR=OFF -DTRAWL_INSTALL=OFF
    compile "$1" trawl_shared trawl_client_shared "${@:2}"
}

check_abi() {
    "$PYTHON" tools/checks/abi.py --headers engine/include --headers client/library/include \
        "$RELEASED/build/lib/$1" "build/compat/lib/$1" || die "$1 would break released programs"
    echo "ok: $1 keeps the released ABI"
}

dev_compat() {
    if ! git cat-file -e "$RELEASED_COMMIT^{commit}" 2>/dev/null; then
        skip_check "compat: this copy lacks the released commit; try git fetch --unshallow"
        return
    fi
    need library programs test compat node
    need_node_modules
    unpack_release
    (cd "$RELEASED" && build_with_types build trawld trawl trawl-remote)
    build_with_types build/compat
    say "Comparing with the released commit ${RELEASED_COMMIT:0:7}"
    check_abi libtrawl.so
    check_abi libtrawl-client.so
    buf breaking proto --against "$RELEASED/proto"
    echo "ok: the proto keeps the released API"
    dev_build
    TRAWL_BUILD_DIR=build TRAWL_RELEASED_BIN=$RELEASED/build/bin \
        "$PYTHON" -m pytest -q -p no:cacheprovider tests/client/library/test_released.py
    echo "ok: the released command and server work with today's"
}
