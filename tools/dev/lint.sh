# Formatters and linters, over every file that git does not ignore.
# shellcheck shell=bash

LINTERS=(format includes shell python proto workflow tidy)
TIDY_GROUPS=(library programs engine-test python tidy)
if can_bench; then TIDY_GROUPS+=(bench); fi

# on_files GLOB... -- COMMAND...
on_files() {
    local globs=()
    while [[ $1 != -- ]]; do
        globs+=("$1")
        shift
    done
    git ls-files -z --cached --others --exclude-standard -- "${globs[@]}" | xargs -0 -r "${@:2}"
}

lint_format() {
    on_files '*.c' '*.h' '*.cc' -- clang-format --dry-run --Werror
}

lint_includes() {
    on_files '*.c' '*.h' '*.cc' -- "$PYTHON" tools/checks/includes.py
}

lint_shell() {
    on_files dev .ci/run '*.sh' 'tools/packaging/debian/p*' -- shellcheck --external-sources
}

lint_python() {
    local mypy=("$PYTHON" -m mypy --config-file tools/setup.cfg --cache-dir build/mypy) status=0
    on_files '*.py' '*.pyi' -- "$PYTHON" -m flake8 --config tools/setup.cfg || status=$?
    on_files '*.py' '*.pyi' ':!tests' -- "${mypy[@]}" || status=$?
    return "$status"
}

lint_proto() {
    (cd proto && buf lint)
}

# Debian has no actionlint, and not every machine can fetch conda-forge's.
lint_workflow() {
    local PATH=$PATH:$PWD/.tools/actionlint/bin
    if have actionlint || (need_conda .tools/actionlint actionlint); then
        actionlint
    else
        skip_check "lint: actionlint is not on the PATH, and micromamba did not fetch it"
    fi
}

# In a shell of its own, since `set -e` does not hold to the left of ||.
lint_tidy() {
    ./dev tidy
}

# dev_tidy [FILE_OR_FOLDER]...: build/lint/ only gives the flags and the generated headers.
dev_tidy() {
    need "${TIDY_GROUPS[@]}"
    local sources headers with_bench=OFF
    if can_bench; then with_bench=ON; fi
    mapfile -t sources < <(on_files "${@:-.}" -- printf '%s\n' | grep -E '\.cc?$')
    ((${#sources[@]})) || die "there is no C or C++ source in: $*"
    configure build/lint --preset test -DTRAWL_BENCH=$with_bench
    mapfile -t headers < <(ninja -C build/lint -t targets rule CUSTOM_COMMAND |
        grep -E '^[^/].*\.(h|inc)$')
    quietly compile build/lint "${headers[@]}"
    "$PYTHON" tools/checks/tidy.py --build build/lint --jobs "$JOBS" "${sources[@]}"
}

dev_lint() {
    (($#)) || set -- "${LINTERS[@]}"
    local linter groups=(lint) failed=()
    for linter; do
        have "lint_$linter" || die "no linter '$linter'; there are: ${LINTERS[*]}"
        case $linter in
        proto) groups+=(node) ;;
        tidy) groups+=("${TIDY_GROUPS[@]}") ;;
        esac
    done
    dev_deps "${groups[@]}"
    for linter; do
        say "Lint: $linter"
        "lint_$linter" || failed+=("$linter")
    done
    ((${#failed[@]} == 0)) || die "lint failed: ${failed[*]}"
}

dev_format() {
    need lint
    on_files '*.c' '*.h' '*.cc' -- clang-format -i
}
