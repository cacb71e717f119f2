# The tests, on each variant of the build.
# shellcheck shell=bash

THREAD_TEST_GROUPS=(library programs engine-test test)
TEST_GROUPS=("${THREAD_TEST_GROUPS[@]}" python test-peers node test-install)
REPORTS=build/reports

# ctest_with_report REPORT FOLDER [CTEST_OPTION]...
ctest_with_report() {
    local whole=$((16 << 20)) # the tally reads each program's output to its end
    ctest --test-dir "$2" --output-on-failure --no-tests=error --output-junit "$1" \
        --test-output-size-passed "$whole" --test-output-size-failed "$whole" "${@:3}"
}

# may_run_again REPORT LIST_OF_FAILED: a busy machine can fail a pytest file that waits for a
# server, so CI runs it once more, alone, and the tally names it. The failure of a C test stands,
# however rare, and so does a sanitizer's finding.
may_run_again() {
    [[ ${CI:-} && -e $1 && -s $2 ]] && ! grep -qv '\.py$' "$2" &&
        ! grep -qE '(ERROR|WARNING): [A-Za-z]+Sanitizer|runtime error:' "$1"
}

# run_tests VARIANT FOLDER [CTEST_OPTION]...: leaves a JUnit report, and ends with the tally.
run_tests() {
    local report=$PWD/$REPORTS/$1.xml again=$PWD/$REPORTS/$1.again.xml status=0
    local failed=$2/Testing/Temporary/LastTestsFailed.log
    say "Testing in $2/"
    mkdir -p "$REPORTS"
    rm -f "$report" "$again" "$failed"
    ctest_with_report "$report" "$2" --parallel "$JOBS" "${@:3}" || status=$?
    if ((status != 0)) && may_run_again "$report" "$failed"; then
        say "Running what failed again, one at a time"
        status=0
        ctest_with_report "$again" "$2" --rerun-failed || status=$?
    fi
    [[ ! -e $report ]] || "$PYTHON" tools/checks/tally.py "$report"
    return "$status"
}

prepare_test() {
    need "${TEST_GROUPS[@]}"
    configure build --preset test
    compile build
}

dev_test() {
    prepare_test
    need_node_modules
    run_tests test build "$@"
}

prepare_asan() {
    need "${THREAD_TEST_GROUPS[@]}" python test-peers node sanitize
    configure build/asan --preset asan
    compile build/asan
}

dev_asan() {
    prepare_asan
    need_node_modules
    export UBSAN_OPTIONS=print_stacktrace=1
    export LSAN_OPTIONS="suppressions='$PWD/tests/known_leaks.txt':print_suppressions=0"
    run_tests asan build/asan --label-exclude unsanitized "$@"
}

prepare_tsan() {
    need "${THREAD_TEST_GROUPS[@]}" sanitize
    configure build/tsan --preset tsan
    compile build/tsan
}

dev_tsan() {
    prepare_tsan
    run_tests tsan build/tsan --label-regex threads "$@"
}

# prepare_fuzz [TARGET]
prepare_fuzz() {
    need library programs engine-test sanitize
    configure build/fuzz --preset fuzz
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
    configure "$folder" --preset coverage
    compile "$folder"
    find "$folder" -name '*.gcda' -delete
    export GCOV_ERROR_FILE=/dev/null # gcov would complain where a test limits the size of files
    TRAWL_TEST_ROUNDS=${TRAWL_TEST_ROUNDS:-30} run_tests coverage "$folder" "$@" || status=$?
    say "Line coverage, with each file's missed lines in $folder/report/"
    mkdir -p "$folder/report"
    gcovr --root . --filter '(engine|common|proto|server|client)/' --gcov-ignore-parse-errors \
        -j "$JOBS" --sort-uncovered --txt "$folder/report/lines.txt" \
        --html-details "$folder/report/index.html" --print-summary "$folder"
    return "$status"
}
