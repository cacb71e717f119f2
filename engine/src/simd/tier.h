/* A tier is the kernels, compiled for one instruction set. Each tier's file defines a few vector
 * primitives and includes the same kernel sources. */
#ifndef TRAWL_SIMD_TIER_H
#define TRAWL_SIMD_TIER_H

#include "automaton/automaton.h"
#include "simd/slots.h"

/* Steps from `*state` through the text, and writes a hit for each accepting step. `scratch` holds
 * TW_BLOCK_BYTES entries, and `hits` holds `size`. */
typedef size_t tw_walk(tw_automaton *automaton, tw_state *state, const uint8_t *text, size_t size,
                       uint32_t *scratch, tw_hit *hits);

typedef struct tw_tier {
    const char *name;
    trawl_isa isa;
    unsigned teddy_index_bits;
    tw_screen_kernel *screen[TW_SCREEN_KINDS];
    tw_gate_kernel *pass_gate;
    tw_look_up_kernel *look_up;
    tw_walk *walk;

    /* These write a bitmap with a bit for each of up to 4,096 bytes, and return a bit for each of
     * its words that has marks. The first two may be given two bytes more to look at. They mark:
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
