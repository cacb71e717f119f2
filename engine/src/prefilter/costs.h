/* Every cost that the planner and the guard weigh, in picoseconds. Only their ratios matter, and
 * they change speed, never matches. `./dev costs` measures them and prints a row for costs.c. */
#ifndef TRAWL_PREFILTER_COSTS_H
#define TRAWL_PREFILTER_COSTS_H

#include "simd/tier.h"

enum {
    TW_FEW_KEYS = 64
};

typedef struct tw_costs {
    /* The screens, for each byte of text. */
    int pass;      /* any of the first three kinds, before its tests; a class of one byte; a run */
    int rare_test; /* one rare byte */
    int teddy_column; /* one column of one group */
    int class_set;    /* a class of many bytes */
    int term;         /* one term */
    int shift_or;

    int probe;      /* one gram of one word, in a table that fits the first-level cache */
    int probe_word; /* each further word, and as much again for all at strides above 4 */

    /* The verifier. */
    int candidate; /* listing one */
    int revisit;   /* and going back for it, in a screen that first tests groups of positions */
    int gate;      /* one candidate at one gate */
    int look_up;   /* one candidate under one shape */
    int entry;     /* comparing a key's piece */
    int hit;       /* recording one, and its share of the sorting */
    int compared_byte;

    int screen_call, verifier_call; /* setting each to work, with the branch that then goes wrong */

    /* The automata, for each byte of text. */
    int step; /* in a table that fits the first-level cache */
    int kmp_step;
    int miss; /* a lazy DFA's; far less than it takes, since the result serves later text too */

    /* Planning anew from a sample: once, for each key, and more for each of the first TW_FEW_KEYS,
     * since lists that Teddy may suit have more plans to try. */
    int lesson, lesson_key, lesson_first_key;
} tw_costs;

const tw_costs *tw_costs_of(const tw_tier *tier);

/* How many times as long a random look-up takes in a table of this size as in a small one. */
float tw_cache_penalty(uint64_t table_bytes);

int64_t tw_automaton_cost(const tw_costs *costs, uint64_t table_bytes);

/* What the planner decides about one screen. */
typedef struct tw_design {
    tw_screen_kind kind;
    unsigned size;       /* the rare bytes, Teddy's columns, or the bytes of a gram */
    unsigned groups;     /* Teddy's */
    unsigned stride;     /* of grams */
    unsigned table_bits; /* of grams */
} tw_design;

/* For each position, with nothing passing. Only a built screen of classes has a known cost. */
int tw_design_cost(const tw_costs *costs, tw_design design);
int tw_classes_cost(const tw_costs *costs, const tw_classes *classes);

/* What it adds that `candidates` of so many positions pass. Rare bytes and the smallest Teddy go
 * back to each group of positions with a candidate, or test in a slower way if there are many. */
static inline int64_t tw_revisiting_cost(const tw_costs *costs, tw_design design, size_t candidates,
                                         size_t positions) {
    const bool tests_groups = design.kind == TW_SCREEN_RARE_BYTES ||
                              (design.kind == TW_SCREEN_TEDDY && design.groups == 1);
    return tests_groups ? (int64_t)TW_MIN(candidates, positions / 384) * costs->revisit : 0;
}

#endif
