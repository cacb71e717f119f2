# Builds and tests. Each variant has a build folder of its own.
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
    quietly cmake -S . -B "$folder" "${defaults[@]}" "$@"
}

# compile FOLDER [TARGET]...
compile() {
    local folder=$1
    shift
    say "Building in $folder/"
    watch_or_quietly cmake --build "$folder" --parallel "$JOBS" --target "${@:-all}"
}

# run_tests FOLDER [CTEST_OPTION]...
run_tests() {
    say "Testing in $1/"
    ctest --test-dir "$1" --parallel "$JOBS" --output-on-failure --no-tests=error "${@:2}"
}

dev_build() {
    need library programs
    local with_bench=OFF
    if can_bench && have dpkg-query && [[ -z $(missing_packages bench) ]]; then with_bench=ON; fi
    configure build -DCMAKE_BUILD_TYPE=Release -DTRAWL_PROGRAMS=ON -DTRAWL_TESTS=OFF \
        -DTRAWL_BENCH=$with_bench "$@"
    compile build
}

dev_library() {
    need library
    configure build/library -DTRAWL_PROGRAMS=OFF "$@"
    compile build/library
}

configure_with_tests() {
    local groups=(library programs engine-test test node) with_bench=OFF
    if can_bench; then
        groups+=(bench)
        with_bench=ON
    fi
    need "${groups[@]}"
    need_node_modules
    configure build -DCMAKE_BUILD_TYPE=Release -DTRAWL_PROGRAMS=ON -DTRAWL_TESTS=ON \
        -DTRAWL_BENCH=$with_bench
}

dev_test() {
    configure_with_tests
    compile build
    run_tests build "$@"
}

# configure_sanitized FOLDER SANITIZERS [CMAKE_OPTION]...
configure_sanitized() {
    need library programs engine-test test sanitize
    configure "$1" -DCMAKE_C_COMPILER=clang -DCMAKE_BUILD_TYPE=Debug -DCMAKE_C_FLAGS_DEBUG=-O1 \
        -DTRAWL_SANITIZE="$2" "${@:3}"
}

# test_sanitized FOLDER SANITIZERS [CTEST_OPTION]...
test_sanitized() {
    configure_sanitized "$1" "$2" -DTRAWL_TESTS=ON
    need_node_modules
    compile "$1"
    UBSAN_OPTIONS=print_stacktrace=1 run_tests "$1" "${@:3}"
}

dev_asan() {
    test_sanitized build/asan address,undefined "$@"
}

dev_tsan() {
    test_sanitized build/tsan thread --label-regex threads "$@"
}

dev_fuzz() {
    configure_sanitized build/fuzz address,undefined -DTRAWL_FUZZ=ON
    if (($# == 0)); then
        compile build/fuzz fuzzers
        run_tests build/fuzz --label-regex fuzz
        return
    fi
    local corpus=build/fuzz/corpus/$1
    compile build/fuzz "$1"
    mkdir -p "$corpus"
    "build/fuzz/bin/$1" -max_total_time="${2:-60}" -artifact_prefix=build/fuzz/ "$corpus" "${@:3}"
}
