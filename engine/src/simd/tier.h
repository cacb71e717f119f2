/* A tier is the kernels, compiled for one instruction set. Each tier's file defines a few vector
 * primitives and includes the same kernel sources. */
#ifndef TRAWL_SIMD_TIER_H
#define TRAWL_SIMD_TIER_H

#include "automaton/automaton.h"
#include "filter/sieve.h"
#include "simd/byte_set.h"

enum {
    TW_KERNEL_SLACK = 128 /* entries that a kernel may write past the last one that counts */
};

/* Writes, in ascending order, the positions below `count` that pass the sieve, and returns how
 * many. Reads no more than `size` bytes. `marks` and `positions` hold `count` and the slack. */
typedef size_t tw_sift(const tw_sieve *sieve, const uint8_t *text, size_t count, size_t size,
                       uint32_t *marks, uint32_t *positions);

/* Steps from `*state` through the text, and writes a hit for each accepting step. `scratch` holds
 * TW_BLOCK_BYTES entries, and `hits` holds `size`. */
typedef size_t tw_walk(tw_automaton *automaton, tw_state *state, const uint8_t *text, size_t size,
                       uint32_t *scratch, tw_hit *hits);

/* Measured nanoseconds, from which the planner chooses. */
typedef struct tw_tier_costs {
    float rare_bytes; /* for each byte of text */
    float lookup;     /* for each byte of text and each position of a shuffle sieve */
    float probe;      /* for each gram that is looked up in a table that fits the cache */
} tw_tier_costs;

typedef struct tw_tier {
    const char *name;
    tw_lookup_kind lookup_kind;
    tw_tier_costs costs;
    tw_sift *sift[TW_SIEVE_KINDS];
    tw_walk *walk;

    /* These write (size + 63) / 64 words, in which bit i % 64 of word i / 64 says whether a member
     * begins at text[i], and return whether any does. Zeros stand in for bytes past the end. */
    bool (*mark_bytes)(const tw_byte_set *set, const uint8_t *text, size_t size, uint64_t *bitmap);
    bool (*mark_triples)(const tw_triples *triples, const uint8_t *text, size_t size,
                         uint64_t *bitmap);

    /* These write a bitmap of up to 4,096 bytes, and return a bit for each of its words that has
     * marks. The first two may be given two bytes more to look at. They mark:
     *
     *   - triples that begin outside ASCII; words without marks may be left unwritten;
     *   - white space that is no lone space, unless it follows one of some ASCII bytes;
     *   - two bytes, which may be equal but are not 0. */
    uint64_t (*mark_characters)(const tw_triples *triples, const uint8_t *text, size_t size,
                                uint64_t *bitmap);
    uint64_t (*mark_spaces)(const tw_byte_set *never_spaced, const uint8_t *text, size_t size,
                            uint64_t *bitmap);
    uint64_t (*mark_either)(uint8_t one, uint8_t other, const uint8_t *text, size_t size,
                            uint64_t *bitmap);
} tw_tier;

extern const tw_tier tw_tier_scalar, tw_tier_avx2, tw_tier_avx512, tw_tier_neon;

/* Fails, naming the tier, if the CPU lacks it. */
trawl_status tw_tier_choose(trawl_isa isa, const tw_tier **tier, trawl_error *error);

#endif
