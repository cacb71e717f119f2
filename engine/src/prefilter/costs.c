#include "prefilter/costs.h"

/* clang-format off */

/* Set by hand. A comparison runs at about 10 bytes a cycle; for `miss` see costs.h. */
#define NOT_MEASURED .compared_byte = 30, .miss = 30000

/* More than is measured on random text, where most plans are ruled out before they are built. */
#define LESSONS .lesson = 70000000, .lesson_first_key = 4300000, .lesson_key = 200000

#define VECTOR_VERIFIER \
    .candidate = 1900, .revisit = 10000, .gate = 2400, .look_up = 2900, .entry = 6100, \
    .hit = 6100, .screen_call = 11500, .verifier_call = 66000, .step = 850, .kmp_step = 2700

/* Measured on an AMD EPYC (Zen 3) at 3 GHz. The smallest figures vary from run to run. */
static const tw_costs AVX2 = {
    .pass = 16, .rare_test = 7, .teddy_column = 9, .class_set = 20, .term = 3, .shift_or = 345,
    .probe = 650, .probe_word = 70, VECTOR_VERIFIER, LESSONS, NOT_MEASURED};
static const tw_costs SCALAR = {
    .pass = 150, .rare_test = 15, .teddy_column = 430, .class_set = 870, .term = 6, .shift_or = 440,
    .probe = 3250, .probe_word = 430, .candidate = 2400, .revisit = 35000, .gate = 3000,
    .look_up = 3600, .entry = 6000, .hit = 6000, .screen_call = 22000, .verifier_call = 31000,
    .step = 1130, .kmp_step = 2700, LESSONS, NOT_MEASURED};

/* Estimates from the width of their vectors. They have not been measured. */
static const tw_costs AVX512 = {
    .pass = 14, .rare_test = 5, .teddy_column = 5, .class_set = 12, .term = 2, .shift_or = 330,
    .probe = 560, .probe_word = 40, VECTOR_VERIFIER, LESSONS, NOT_MEASURED};
static const tw_costs NEON = {
    .pass = 24, .rare_test = 14, .teddy_column = 18, .class_set = 70, .term = 6, .shift_or = 380,
    .probe = 900, .probe_word = 120, VECTOR_VERIFIER, LESSONS, NOT_MEASURED};

/* clang-format on */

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
