#include "prefilter/costs.h"

/* These two are set by hand. A comparison runs at about 10 bytes a cycle; for `miss` see costs.h.
 */
#define NOT_MEASURED .compared_byte = 30, .miss = 30000

#define VECTOR_VERIFIER                                                                            \
    .candidate = 1600, .revisit = 8000, .gate = 2000, .look_up = 2400, .entry = 5000, .hit = 6000, \
    .screen_call = 13000, .verifier_call = 60000, .step = 850, .kmp_step = 2600,                   \
    .lesson = 70000000, .lesson_first_key = 4000000, .lesson_key = 200000

/* Measured on an AMD EPYC (Zen 3) at 3 GHz. */
static const tw_costs AVX2 = {.pass = 8,
                              .rare_test = 10,
                              .teddy_column = 10,
                              .class_set = 33,
                              .term = 3,
                              .shift_or = 310,
                              .probe = 605,
                              .probe_word = 75,
                              VECTOR_VERIFIER,
                              NOT_MEASURED};
static const tw_costs SCALAR = {.pass = 150,
                                .rare_test = 22,
                                .teddy_column = 450,
                                .class_set = 1250,
                                .term = 9,
                                .shift_or = 345,
                                .probe = 3300,
                                .probe_word = 360,
                                .candidate = 5000,
                                .revisit = 30000,
                                .gate = 6000,
                                .look_up = 7000,
                                .entry = 8000,
                                .hit = 8000,
                                .screen_call = 28000,
                                .verifier_call = 100000,
                                .step = 1180,
                                .kmp_step = 2700,
                                .lesson = 70000000,
                                .lesson_first_key = 4000000,
                                .lesson_key = 200000,
                                NOT_MEASURED};

/* Estimates from the width of their vectors. They have not been measured. */
static const tw_costs AVX512 = {.pass = 8,
                                .rare_test = 7,
                                .teddy_column = 5,
                                .class_set = 18,
                                .term = 2,
                                .shift_or = 300,
                                .probe = 520,
                                .probe_word = 40,
                                VECTOR_VERIFIER,
                                NOT_MEASURED};
static const tw_costs NEON = {.pass = 20,
                              .rare_test = 16,
                              .teddy_column = 20,
                              .class_set = 100,
                              .term = 6,
                              .shift_or = 340,
                              .probe = 850,
                              .probe_word = 120,
                              VECTOR_VERIFIER,
                              NOT_MEASURED};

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
