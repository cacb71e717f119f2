#include "prefilter/costs.h"

/* The verifier and the automata are the same code on every tier. */
#define ON_EVERY_TIER                                                                              \
    .candidate = 1000, .gate = 1300, .look_up = 1500, .entry = 2500, .hit = 4000, .compared_byte = 30,           \
    .screen_call = 12000, .verifier_call = 15000, .step = 600, .kmp_step = 1300, .miss = 15000,    \
    .lesson = 80000000, .lesson_key = 700000

/* Measured on an AMD EPYC (Zen 3). */
static const tw_costs AVX2 = {.pass = 12,
                              .rare_test = 5,
                              .teddy_column = 7,
                              .class_set = 25,
                              .term = 4,
                              .shift_or = 190,
                              .probe = 600,
                              .probe_word = 750,
                              ON_EVERY_TIER};
static const tw_costs SCALAR = {.pass = 100,
                                .rare_test = 40,
                                .teddy_column = 300,
                                .class_set = 900,
                                .term = 8,
                                .shift_or = 260,
                                .probe = 700,
                                .probe_word = 850,
                                ON_EVERY_TIER};

/* Estimates from the width of their vectors. They have not been measured. */
static const tw_costs AVX512 = {.pass = 10,
                                .rare_test = 4,
                                .teddy_column = 4,
                                .class_set = 14,
                                .term = 3,
                                .shift_or = 180,
                                .probe = 600,
                                .probe_word = 750,
                                ON_EVERY_TIER};
static const tw_costs NEON = {.pass = 50,
                              .rare_test = 12,
                              .teddy_column = 16,
                              .class_set = 90,
                              .term = 8,
                              .shift_or = 220,
                              .probe = 600,
                              .probe_word = 750,
                              ON_EVERY_TIER};

const tw_costs *tw_costs_of(const tw_tier *tier) {
    static const tw_costs *const BY_TIER[] = {[TRAWL_ISA_SCALAR] = &SCALAR,
                                              [TRAWL_ISA_AVX2] = &AVX2,
                                              [TRAWL_ISA_AVX512] = &AVX512,
                                              [TRAWL_ISA_NEON] = &NEON};
    return BY_TIER[tier->isa];
}

float tw_cache_penalty(uint64_t table_bytes) {
    static const struct {
        unsigned log_bytes;
        float penalty;
    } STEPS[] = {{15, 1}, {17, 1.1f}, {19, 1.25f}, {20, 1.6f}, {22, 2.2f}, {24, 3.2f}, {25, 5}};
    for (size_t at = 0; at < sizeof STEPS / sizeof *STEPS; at++)
        if (table_bytes <= UINT64_C(1) << STEPS[at].log_bytes)
            return STEPS[at].penalty;
    return 7;
}

/* Text keeps to a few cells of a few rows, so the table seems a sixth of its size. */
int64_t tw_automaton_cost(const tw_costs *costs, uint64_t table_bytes) {
    return (int64_t)((float)costs->step * TW_MIN(tw_cache_penalty(table_bytes / 6), 5));
}

int tw_classes_cost(const tw_costs *costs, const tw_classes *classes) {
    int cost = costs->pass + costs->term * (int)classes->term_count;
    for (unsigned at = 0; at < classes->class_count; at++)
        cost += classes->classes[at].is_single ? costs->pass : costs->class_set;
    return cost;
}

int tw_design_cost(const tw_costs *costs, tw_design design) {
    switch (design.kind) {
    case TW_SCREEN_RARE_BYTES:
        return costs->pass + costs->rare_test * (int)design.size;
    case TW_SCREEN_TEDDY:
        return costs->pass + costs->teddy_column * (int)(design.size * design.groups);
    case TW_SCREEN_GRAMS: {
        const float penalty = tw_cache_penalty(UINT64_C(1) << design.table_bits);
        const int words = (int)(design.size + 3) / 4 * (design.stride > 4 ? 2 : 1);
        const int probe = (int)((float)costs->probe * penalty) + (words - 1) * costs->probe_word;
        return probe / (int)design.stride;
    }
    default:
        return costs->shift_or;
    }
}
