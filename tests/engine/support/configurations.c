#include "support/configurations.h"

#include "support/buffer.h"

#include <stdio.h>

enum {
    STRATEGY_COUNT = TRAWL_STRATEGY_AUTOMATON + 1
};

/* The small budgets push the automatic choice to each form, and make a memo fill up. */
static const trawl_compile_options automata[] = {
    {.automaton = TRAWL_AUTOMATON_AUTO},
    {.automaton = TRAWL_AUTOMATON_AUTO, .table_budget = 1, .memo_budget = 4096},
    {.automaton = TRAWL_AUTOMATON_AUTO, .table_budget = 1024, .memo_budget = 1},
    {.automaton = TRAWL_AUTOMATON_AUTO, .table_budget = 200000, .memo_budget = 8192},
    {.automaton = TRAWL_AUTOMATON_FULL},
    {.automaton = TRAWL_AUTOMATON_COMPACT},
    {.automaton = TRAWL_AUTOMATON_MEMO},
    {.automaton = TRAWL_AUTOMATON_MEMO, .memo_budget = 1},
    {.automaton = TRAWL_AUTOMATON_MEMO, .memo_budget = 65536},
};

bool cpu_has(trawl_isa isa) {
#if defined(ONLY_EMULATED_AVX512)
    return isa == TRAWL_ISA_AVX512;
#elif defined(__x86_64__)
    if (isa == TRAWL_ISA_AVX2)
        return __builtin_cpu_supports("avx2");
    if (isa == TRAWL_ISA_AVX512)
        return __builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512bw") &&
               __builtin_cpu_supports("avx512vl") && __builtin_cpu_supports("avx512vbmi");
#elif defined(__aarch64__)
    if (isa == TRAWL_ISA_NEON)
        return true;
#endif
    return isa == TRAWL_ISA_SCALAR;
}

static size_t list_tiers(trawl_isa tiers[TRAWL_ISA_NEON]) {
    size_t count = 0;
    for (trawl_isa isa = TRAWL_ISA_SCALAR; isa <= TRAWL_ISA_NEON; isa++)
        if (cpu_has(isa))
            tiers[count++] = isa;
    return count;
}

size_t tier_count(void) {
    trawl_isa tiers[TRAWL_ISA_NEON];
    return list_tiers(tiers);
}

size_t configuration_count(void) {
    return tier_count() * STRATEGY_COUNT * COUNT_OF(automata);
}

trawl_compile_options configuration(size_t index) {
    trawl_isa tiers[TRAWL_ISA_NEON] = {0};
    list_tiers(tiers);
    trawl_compile_options options = automata[index % COUNT_OF(automata)];
    index /= COUNT_OF(automata);
    options.struct_size = sizeof options;
    options.strategy = (trawl_strategy)(index % STRATEGY_COUNT);
    options.isa = tiers[index / STRATEGY_COUNT];
    return options;
}

void print_configuration(const trawl_compile_options *options) {
    static const char *const tiers[] = {"auto", "scalar", "avx2", "avx512", "neon"};
    static const char *const strategies[] = {"auto", "rare-bytes", "shuffle", "grams", "automaton"};
    static const char *const forms[] = {"auto", "full", "compact", "memo"};
    fprintf(stderr, "  isa %s, strategy %s, automaton %s, table_budget %zu, memo_budget %zu\n",
            tiers[options->isa], strategies[options->strategy], forms[options->automaton],
            options->table_budget, options->memo_budget);
}
