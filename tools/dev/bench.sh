# The benchmarks. Each leaves its Markdown tables in build/results/.
# shellcheck shell=bash

WORKLOADS=build/workloads
RESULTS=build/results

# need_workloads SUITE
need_workloads() {
    [[ ! -e $WORKLOADS/$1/workloads.tsv ]] || return 0
    say "Building the $1 workloads in $WORKLOADS/$1/"
    apt-cache show wamerican-huge >/dev/null 2>&1 || update_package_lists
    "$PYTHON" -m bench.workloads "$1" "$WORKLOADS/$1" --clones="${CLONES:-build/clones}"
}

# trawl_bench NAME SUITE [OPTION]...
trawl_bench() {
    need_workloads "$2"
    say "Measuring: $1"
    build/bin/trawl-bench --workloads="$WORKLOADS/$2" --tables="$RESULTS/$1.md" \
        --benchmark_out="$RESULTS/$1.json" "${@:3}"
}

# A first argument that is no option names the folder of clones.
bench_field() {
    if [[ ${1:--} != -* ]]; then
        CLONES=$1
        shift
    fi
    trawl_bench field field --benchmark_filter='-^(modes|cliff)/' "$@"
    if grep -q '^### Scan$' "$RESULTS/field.md"; then
        "$PYTHON" bench/chart.py "$RESULTS/field.md" >"$RESULTS/scan.svg"
    fi
}

bench_further() {
    trawl_bench further further --benchmark_filter='^(scan|calls-256|json|loose-unicode)/' "$@"
}

bench_scan() {
    trawl_bench reference reference --benchmark_filter='-^(chunks-8k|first-mib|cliff)/' "$@"
}

bench_avx2() {
    TRAWL_ISA=avx2 trawl_bench avx2 field --benchmark_filter=^scan/ "$@"
}

# The means of these tables cover other kinds of data only; hostile input has its own yardstick.
bench_extra() {
    trawl_bench extra extra --benchmark_filter='^(scan/[^h]|hostile/|cliff/)' "$@"
}

bench_engine() {
    bench_field "$@"
    if grep -q '^Trawl .*(avx512)' "$RESULTS/field.md"; then bench_avx2 "$@"; fi
    bench_further "$@"
    bench_scan "$@"
    bench_extra "$@"
}

# Debian's ripgrep is old, so the peer is the newest where that can be fetched.
bench_command() {
    need peers
    need_workloads field
    local ripgrep=rg
    if have micromamba; then
        need_conda .tools/ripgrep ripgrep
        ripgrep=.tools/ripgrep/bin/rg
    fi
    say "Measuring: the command"
    "$PYTHON" -m bench.command --workloads "$WORKLOADS/field" --ripgrep "$ripgrep" "$@" |
        tee "$RESULTS/command.md"
}

bench_rpc() {
    need_workloads reference
    say "Measuring: rpc"
    "$PYTHON" -m bench.rpc --workloads="$WORKLOADS/reference" "$@" | tee "$RESULTS/rpc.md"
}

bench_fleet() {
    need test
    need_workloads reference
    say "Measuring: a shared catalog"
    "$PYTHON" bench/fleet.py --patterns="$WORKLOADS/reference/hashes-1m.pat" "$@" |
        tee "$RESULTS/fleet.md"
}

# repeated TEXT BYTES: the text over and over.
repeated() {
    "$PYTHON" -c 'import sys; n = int(sys.argv[2]); print((sys.argv[1] * n)[:n], end="")' "$@"
}

bench_classic() {
    need_workloads reference
    say "Measuring: the classic matchers"
    local real=$WORKLOADS/reference made=build/classic-bench run rows=() title list text
    mkdir -p "$made"
    run=$(repeated a 63)
    echo "${run}b" >"$made/run-then-b.pat"
    echo "${run}a" >"$made/run.pat"
    repeated a $((4 << 20)) >"$made/run.txt"
    repeated "${run}b" $((4 << 20)) >"$made/broken-runs.txt"
    while IFS='|' read -r title list text; do
        local generated=$made/${list##*/}
        build/bin/trawl generate --literal -f "$list" >"$generated.c"
        "${CC:-cc}" -std=c99 -O2 -fPIC -shared -o "$generated.so" "$generated.c"
        rows+=("$title" "$list" "$generated.so" "$text")
    done <<ROWS
one word in English|$real/one-word.pat|$real/english.txt
five names in English|$real/five-names.pat|$real/english.txt
1,000 words in English|$real/words-1k.pat|$real/english.txt
worst: 63 a and a b, in a run of a|$made/run-then-b.pat|$made/run.txt
worst: 64 a, in runs of 63|$made/run.pat|$made/broken-runs.txt
worst: hostile-runs|$real/hostile-runs.pat|$real/runs.txt
worst: hostile-near-misses|$real/hostile-near-misses.pat|$real/near-misses.txt
ROWS
    build/bin/trawl-classic-bench "${rows[@]}" | tee "$RESULTS/classic.md"
}

dev_bench() {
    can_bench || die "the benchmarks need Hyperscan, which runs on x86-64 only"
    local suite=engine
    if [[ ${1:--} != -* ]]; then
        suite=$1
        shift
    elif [[ $* == *--benchmark_filter* ]]; then
        suite=field
    fi
    have "bench_$suite" || die "no benchmark '$suite'; see ./dev help"
    need library programs bench
    dev_build -DTRAWL_BENCH=ON
    mkdir -p "$RESULTS"
    "bench_$suite" "$@"
    say "The results are in $RESULTS/"
}

# What the planner's table of costs would say on this machine. TRAWL_ISA chooses the tier.
dev_costs() {
    can_bench || die "it is built with the benchmarks, which need x86-64"
    need library programs bench
    dev_build -DTRAWL_BENCH=ON
    build/bin/trawl-costs
}
