/* The exact half of a filter: a hash table of keys by anchor, the first bytes of their windows. It
 * turns the positions that passed the sieve into hits. */
#ifndef TRAWL_FILTER_ANCHORS_H
#define TRAWL_FILTER_ANCHORS_H

#include "keys/keys.h"

enum {
    TW_PIECE_BYTES = 16, /* the longest anchor, too */
    TW_MAX_TAIL = 255    /* a window begins no further from its key's end than this */
};

/* A key of a filter, and the offset of its window. */
typedef struct tw_member {
    uint32_t key, window;
} tw_member;

typedef struct tw_anchor_slot {
    uint32_t first; /* its entries end where the next slot's begin */
    uint32_t bits;  /* two for each entry, which turn away most false positions */
} tw_anchor_slot;

/* Carries a piece of the key, so that most comparisons touch nothing else. */
typedef struct tw_anchor_entry {
    uint64_t piece[2];
    uint32_t key;
    uint8_t lead; /* from the start of the piece to the anchor */
    uint8_t size; /* of the piece */
    uint8_t tail; /* from the anchor to the end of the key */
    bool proves;  /* if the piece agrees, the key does */
} tw_anchor_entry;

typedef struct tw_anchors {
    uint64_t masks[TW_PIECE_BYTES + 1][2]; /* for so many bytes, less their case bits */
    unsigned size;
    unsigned slot_shift;
    uint32_t shortest_tail, longest_tail;
    tw_anchor_slot *slots;
    tw_anchor_entry *entries;
    size_t bytes;
} tw_anchors;

/* Returns false when out of memory; the anchors must be freed all the same. */
bool tw_anchors_build(tw_anchors *anchors, const tw_keys *keys, const tw_member *members,
                      size_t count, unsigned size);
void tw_anchors_free(tw_anchors *anchors);

static inline uint64_t tw_anchor_hash(const tw_anchors *anchors, uint64_t low, uint64_t high) {
    const uint64_t *masks = anchors->masks[anchors->size];
    uint64_t hash = (low & masks[0]) * UINT64_C(0x9e3779b97f4a7c15);
    return ((hash ^ hash >> 32) + (high & masks[1])) * UINT64_C(0xd6e8feb86659fd93);
}

static inline uint32_t tw_anchor_bits(uint64_t hash) {
    return UINT32_C(1) << (hash >> 27 & 31) | UINT32_C(1) << (hash >> 32 & 31);
}

#endif
