# A long run of mixed load, which CI has no time for.
# shellcheck shell=bash

dev_soak() {
    need "${TEST_GROUPS[@]}"
    configure build --preset test
    compile build trawld
    PYTHONPATH=tests "$PYTHON" tests/server/soak.py "$@"
}
