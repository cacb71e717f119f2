# Configures and builds. Each variant has a build folder of its own.
# shellcheck shell=bash

# configure FOLDER [CMAKE_OPTION]...
configure() {
    local folder=$1 defaults=()
    shift
    # A folder made by a plain `cmake -B` keeps its generator.
    [[ -e $folder/CMakeCache.txt ]] || defaults+=(-G Ninja)
    if have ccache; then
        defaults+=(-DCMAKE_C_COMPILER_LAUNCHER=ccache -DCMAKE_CXX_COMPILER_LAUNCHER=ccache)
    fi
    [[ -z ${CI:-} ]] || defaults+=(-DTRAWL_WERROR=ON)
    mkdir -p "$folder"
    quietly in_turn "$folder" cmake -S . -B "$folder" "${defaults[@]}" "$@"
}

# compile FOLDER [TARGET]...
compile() {
    local folder=$1 for_ninja=()
    shift
    [[ -z ${CI:-} || ! -e $folder/build.ninja ]] || for_ninja=(-- -k 0) # show every error
    say "Building in $folder/"
    watch_or_quietly in_turn "$folder" \
        cmake --build "$folder" --parallel "$JOBS" --target "${@:-all}" "${for_ninja[@]}"
}

# in_turn FOLDER COMMAND...: two builds in one folder would spoil each other's files.
in_turn() {
    flock --close "$1" "${@:2}"
}

dev_build() {
    need library programs
    configure build --preset release "$@"
    compile build
}

dev_library() {
    need library
    configure build/library --preset library "$@"
    compile build/library
}

# Only builds, so that CI can do this while other tests wait.
dev_prepare() {
    (($#)) || die "usage: ./dev prepare VARIANT..."
    local variant
    for variant; do
        have "prepare_$variant" || die "no variant '$variant'; see ./dev help"
        "prepare_$variant"
    done
}

prepare_bench() {
    need library programs bench
    dev_build -DTRAWL_BENCH=ON
}
