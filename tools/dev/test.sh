# The tests, on each variant of the build.
# shellcheck shell=bash

THREAD_TEST_GROUPS=(library programs engine-test test)
TEST_GROUPS=("${THREAD_TEST_GROUPS[@]}" python test-peers node test-install)
WITH_ALL_TESTS=(-DTRAWL_PROGRAMS=ON -DTRAWL_TESTS=ON)
[[ ! -e client/python/CMakeLists.txt ]] || WITH_ALL_TESTS+=(-DTRAWL_PYTHON_PACKAGE=ON)
REPORTS=build/reports

# run_tests VARIANT FOLDER [CTEST_OPTION]...: leaves a JUnit report, and ends with the tally.
run_tests() {
    local report=$PWD/$REPORTS/$1.xml whole=$((16 << 20)) status=0
    say "Testing in $2/"
    mkdir -p "$REPORTS"
    rm -f "$report"
    ctest --test-dir "$2" --parallel "$JOBS" --output-on-failure --no-tests=error \
        --output-junit "$report" --test-output-size-passed "$whole" \
        --test-output-size-failed "$whole" "${@:3}" || status=$?
    [[ ! -e $report ]] || "$PYTHON" tools/checks/tally.py "$report"
    return "$status"
}

prepare_test() {
    need "${TEST_GROUPS[@]}"
    configure build -DCMAKE_BUILD_TYPE=Release "${WITH_ALL_TESTS[@]}" -DTRAWL_BENCH=OFF
    compile build
}

dev_test() {
    prepare_test
    need_node_modules
    run_tests test build "$@"
}

# configure_sanitized FOLDER SANITIZERS [CMAKE_OPTION]...
configure_sanitized() {
    configure "$1" -DCMAKE_C_COMPILER=clang -DCMAKE_BUILD_TYPE=Debug -DCMAKE_C_FLAGS_DEBUG=-O1 \
        -DTRAWL_SANITIZE="$2" "${@:3}"
}

prepare_asan() {
    need "${THREAD_TEST_GROUPS[@]}" python test-peers node sanitize
    configure_sanitized build/asan address,undefined "${WITH_ALL_TESTS[@]}"
    compile build/asan
}

dev_asan() {
    prepare_asan
    need_node_modules
    UBSAN_OPTIONS=print_stacktrace=1 run_tests asan build/asan "$@"
}

prepare_tsan() {
    need "${THREAD_TEST_GROUPS[@]}" sanitize
    configure_sanitized build/tsan thread -DTRAWL_TESTS=ON
    compile build/tsan
}

dev_tsan() {
    prepare_tsan
    run_tests tsan build/tsan --label-regex threads "$@"
}

# prepare_fuzz [TARGET]
prepare_fuzz() {
    need library programs engine-test sanitize
    configure_sanitized build/fuzz address,undefined -DTRAWL_FUZZ=ON
    compile build/fuzz "${1:-fuzzers}"
}

dev_fuzz() {
    prepare_fuzz "${1:-}"
    if (($# == 0)); then
        run_tests fuzz build/fuzz --label-regex fuzz
        return
    fi
    local corpus=build/fuzz/corpus/$1
    mkdir -p "$corpus"
    "build/fuzz/bin/$1" -max_total_time="${2:-60}" -artifact_prefix=build/fuzz/ "$corpus" "${@:3}"
}

# The report is made even if a test fails. A process that a test kills leaves no counts.
dev_coverage() {
    need "${TEST_GROUPS[@]}" coverage
    need_node_modules
    local folder=build/coverage status=0
    configure "$folder" "${WITH_ALL_TESTS[@]}" -DTRAWL_INSTALL=OFF -DCMAKE_C_COMPILER=gcc \
        -DCMAKE_BUILD_TYPE=Release -DCMAKE_C_FLAGS_RELEASE='-O1 -DNDEBUG' -DCMAKE_C_FLAGS=--coverage
    compile "$folder"
    find "$folder" -name '*.gcda' -delete
    TRAWL_TEST_ROUNDS=${TRAWL_TEST_ROUNDS:-30} run_tests coverage "$folder" "$@" || status=$?
    say "Line coverage, with each file's missed lines in $folder/report/"
    mkdir -p "$folder/report"
    gcovr --root . --filter '(engine|common|proto|server|client)/' --gcov-ignore-parse-errors \
        -j "$JOBS" --sort-uncovered --txt "$folder/report/lines.txt" \
        --html-details "$folder/report/index.html" --print-summary "$folder"
    return "$status"
}
