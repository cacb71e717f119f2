# The engine's tests on ARM64, under emulation.
# shellcheck shell=bash

ARM64_ROOT=$PWD/.tools/arm64

# Fetches with package lists of its own, so the machine's dpkg learns of no new architecture.
need_arm64_libraries() {
    local packages
    mapfile -t packages < <(packages_in arm64)
    [[ $(cat "$ARM64_ROOT/packages" 2>/dev/null) != "${packages[*]}" ]] || return 0
    say "Unpacking the ARM64 packages ${packages[*]} into .tools/arm64/"
    make_scratch
    local lists=$SCRATCH/lists
    mkdir -p "$lists/partial" "$ARM64_ROOT"
    debian_sources >"$SCRATCH/sources.list"
    local apt=(apt-get -o APT::Architecture=arm64 -o APT::Architectures=arm64
        -o Dir::Etc::SourceList="$SCRATCH/sources.list" -o Dir::Etc::SourceParts=/dev/null
        -o Dir::State::Lists="$lists" -o Dir::State::Status=/dev/null -o Dir::Cache="$SCRATCH")
    quietly "${apt[@]}" update
    (cd "$SCRATCH" && quietly "${apt[@]}" download "${packages[@]}")
    find "$SCRATCH" -name '*.deb' -print0 | xargs -0 -I {} dpkg-deb --extract {} "$ARM64_ROOT"
    echo "${packages[*]}" >"$ARM64_ROOT/packages"
}

prepare_neon() {
    need library engine-test neon
    need_arm64_libraries
    configure build/neon --preset neon
    compile build/neon
}

dev_neon() {
    prepare_neon
    TRAWL_TEST_ROUNDS=${TRAWL_TEST_ROUNDS:-10} run_tests neon build/neon --label-exclude large "$@"
}
