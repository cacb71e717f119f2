# The benchmarks. Each leaves its Markdown tables in build/results/.
# shellcheck shell=bash

WORKLOADS=build/workloads
RESULTS=build/results

# need_workloads SUITE
need_workloads() {
    [[ ! -e $WORKLOADS/$1/workloads.tsv ]] || return 0
    say "Building the $1 workloads in $WORKLOADS/$1/"
    apt-cache show wamerican-huge >/dev/null 2>&1 || update_package_lists
    "$PYTHON" -m bench.workloads "$1" "$WORKLOADS/$1"
}

# trawl_bench NAME SUITE [OPTION]...
trawl_bench() {
    need_workloads "$2"
    say "Measuring: $1"
    build/bin/trawl-bench --workloads="$WORKLOADS/$2" --tables="$RESULTS/$1.md" \
        --benchmark_out="$RESULTS/$1.json" "${@:3}"
}

bench_scan() {
    trawl_bench reference reference "$@"
    if grep -q '^### Scan$' "$RESULTS/reference.md"; then
        "$PYTHON" bench/chart.py "$RESULTS/reference.md" >"$RESULTS/scan.svg"
    fi
}

bench_avx2() {
    TRAWL_ISA=avx2 trawl_bench avx2 reference --benchmark_filter=^scan/ "$@"
}

# The means of these tables cover other kinds of data only; hostile input has its own yardstick.
bench_extra() {
    trawl_bench extra extra --benchmark_filter='^(scan/[^h]|hostile/)' "$@"
}

bench_engine() {
    bench_scan "$@"
    if grep -q '^Trawl .*(avx512)' "$RESULTS/reference.md"; then bench_avx2 "$@"; fi
    bench_extra "$@"
}

bench_command() {
    need peers
    need_workloads reference
    say "Measuring: the command"
    "$PYTHON" bench/command.py --workloads "$WORKLOADS/reference" "$@" | tee "$RESULTS/command.md"
}

bench_rpc() {
    need_workloads reference
    say "Measuring: rpc"
    "$PYTHON" -m bench.rpc --workloads="$WORKLOADS/reference" "$@" | tee "$RESULTS/rpc.md"
}

dev_bench() {
    can_bench || die "the benchmarks need Hyperscan, which runs on x86-64 only"
    local suite=engine
    if [[ ${1:--} != -* ]]; then
        suite=$1
        shift
    elif [[ $* == *--benchmark_filter* ]]; then
        suite=scan
    fi
    have "bench_$suite" || die "no benchmark '$suite'; see ./dev help"
    need library programs bench
    dev_build -DTRAWL_BENCH=ON
    mkdir -p "$RESULTS"
    "bench_$suite" "$@"
    say "The results are in $RESULTS/"
}
