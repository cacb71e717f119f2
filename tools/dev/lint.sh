# Formatters and linters, over every file that git does not ignore.
# shellcheck shell=bash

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

lint_shell() {
    on_files dev .ci/run '*.sh' 'tools/packaging/debian/p*' -- shellcheck --external-sources
}

lint_python() {
    on_files '*.py' -- "$PYTHON" -m flake8 --config tools/setup.cfg &&
        on_files '*.py' ':!tests' -- "$PYTHON" -m mypy --config-file tools/setup.cfg --cache-dir build/mypy
}

lint_proto() {
    (cd proto && buf lint)
}

# Fuzz targets and NEON kernels are not in this build; clang-tidy borrows a neighbour's flags.
# Some of the flags are GCC's alone. The analyzer's default depth would take a third of CI's time.
lint_tidy() {
    local flags=(-Wno-unknown-warning-option -Xclang -analyzer-config -Xclang max-nodes=50000)
    configure_with_tests && compile build &&
        on_files '*.c' '*.cc' -- -P "$JOBS" -n 1 \
            clang-tidy -p build --quiet "${flags[@]/#/--extra-arg=}" 2>&1 |
        sed '/ warnings\? generated\.$/d'
}

dev_lint() {
    need lint
    need_node_modules
    (($#)) || set -- format shell python proto tidy
    local linter failed=()
    for linter; do
        have "lint_$linter" || die "no linter '$linter'; there are format, shell, python, proto, tidy"
        say "Lint: $linter"
        "lint_$linter" || failed+=("$linter")
    done
    ((${#failed[@]} == 0)) || die "lint failed: ${failed[*]}"
}

dev_format() {
    need lint
    on_files '*.c' '*.h' '*.cc' -- clang-format -i
}
