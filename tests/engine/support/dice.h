/* Repeatable choices, from a seed or from a fuzzer's bytes. */
#ifndef TRAWL_TESTS_DICE_H
#define TRAWL_TESTS_DICE_H

#include "support/buffer.h"

typedef struct dice {
    uint64_t state;
    view script; /* decides the rolls for as long as it lasts */
} dice;

/* From 0 to sides - 1. */
size_t roll(dice *chance, size_t sides);

static inline bool one_in(dice *chance, size_t odds) {
    return roll(chance, odds) == odds - 1;
}

#define PICK(chance, array) ((array)[roll(chance, COUNT_OF(array))])

/* `rounds`, scaled by the percentage in the environment variable TRAWL_TEST_ROUNDS; at least 1. */
size_t scaled_rounds(size_t rounds);

/* The seed of a random test's first round: TRAWL_TEST_SEED, or 1. Each round adds 1. */
uint64_t first_seed(void);

#endif
