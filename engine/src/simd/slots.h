/* The hash table with which a verifier finds the keys that may be split at a candidate.
 *
 * It hashes the bytes before the position. More bytes tell more keys apart, but a key has only so
 * many before its split. So the keys are divided among a few shapes, each of which hashes its own
 * number of bytes into its own slots.
 *
 * Unless its screen has tagged it with a shape, a candidate must be tried under each, from the
 * shortest on. So each shape has a gate: a Bloom filter of the bytes that it would hash in its own
 * keys and in all longer ones. Most candidates stop at the first gate. */
#ifndef TRAWL_SIMD_SLOTS_H
#define TRAWL_SIMD_SLOTS_H

#include "simd/screen.h"

enum {
    TW_MAX_SHAPE_BYTES = 16,
    TW_BLOOM_HASH_BITS = 10,
    TW_BY_TAG = TW_MAX_SHAPES /* in place of a shape; then none may be wide */
};

typedef struct tw_shape {
    uint64_t masks[2]; /* of the 16 bytes before the position */
    uint32_t *gate;    /* NULL for the last shape, and if candidates are tagged */
    uint32_t first_slot;
    uint8_t size;
    /* These leave of a hash the number of a slot or word, above TW_BLOOM_HASH_BITS more bits. */
    uint8_t slot_shift, gate_shift;
} tw_shape;

typedef struct tw_slot {
    uint32_t first; /* of its entries; the next slot's is the end */
    uint32_t bloom; /* two bits for each entry, so that most false candidates stop here */
} tw_slot;

typedef struct tw_slots {
    tw_shape shapes[TW_MAX_SHAPES];
    unsigned shape_count;
    tw_slot *slots;
} tw_slots;

/* A position that is still in the running, with a slot or, later, an entry. */
typedef struct tw_suspect {
    uint32_t position; /* as its screen counted, since a text may have more than 4 GiB */
    uint32_t index;
} tw_suspect;

typedef uint8_t tw_sixteen __attribute__((vector_size(16)));

/* Zeros stand in for bytes before the text. */
TW_INLINE tw_sixteen tw_sixteen_before(const uint8_t *text, size_t position) {
    tw_sixteen bytes;
    if (TW_LIKELY(position >= sizeof bytes)) {
        memcpy(&bytes, text + position - sizeof bytes, sizeof bytes);
        return bytes;
    }
    uint8_t padded[2 * sizeof bytes] = {0};
    tw_copy_short(padded + sizeof bytes, text, position);
    memcpy(&bytes, padded + position, sizeof bytes);
    return bytes;
}

/* A shape is wide if it has more than 8 bytes. */
TW_INLINE uint64_t tw_shape_hash(const tw_shape *shape, bool wide, const uint8_t *text,
                                 size_t position) {
    uint64_t words[2];
    if (TW_LIKELY(position >= (wide ? 16 : 8))) {
        words[0] = wide ? tw_load64(text + position - 16) : 0;
        words[1] = tw_load64(text + position - 8);
    } else {
        const tw_sixteen bytes = tw_sixteen_before(text, position);
        memcpy(words, &bytes, sizeof words);
    }
    uint64_t word = words[1] & shape->masks[1];
    if (wide)
        word += (words[0] & shape->masks[0]) * UINT64_C(0xff51afd7ed558ccd);
    return word * UINT64_C(0xc2b2ae3d27d4eb4f);
}

static inline uint32_t tw_slot_of(const tw_shape *shape, uint64_t hash) {
    return shape->first_slot + (uint32_t)(hash >> TW_BLOOM_HASH_BITS);
}

static inline uint32_t tw_bloom_bits(uint64_t hash) {
    return 1u << (hash & 31) | 1u << (hash >> 5 & 31);
}

typedef struct tw_candidates {
    const uint8_t *text;
    size_t base; /* in the text, of their position 0 */
    uint32_t *items;
    size_t count;
} tw_candidates;

/* Keeps, in place, the candidates that pass the shape's gate, and returns how many. */
typedef size_t tw_gate_kernel(const tw_shape *shape, const tw_candidates *from);

/* Writes down the candidates that their slot does not rule out, and returns how many. */
typedef size_t tw_look_up_kernel(const tw_slots *slots, unsigned shape, const tw_candidates *from,
                                 tw_suspect *suspects);

#endif
