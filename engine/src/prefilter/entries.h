/* The tables of a verifier. Its hash table (simd/slots.h) leads from a candidate to a few entries,
 * and an entry holds enough of its key to settle most cases without another cache miss. */
#ifndef TRAWL_PREFILTER_ENTRIES_H
#define TRAWL_PREFILTER_ENTRIES_H

#include "prefilter/split_keys.h"
#include "simd/slots.h"

enum {
    TW_PIECE_BYTES = 16,
    TW_RUN_DEPTH = 64, /* see run_bytes */
    TW_CROWD = 16      /* a slot with more entries than this is searched, not read through */
};

typedef struct tw_entry {
    uint8_t piece[TW_PIECE_BYTES]; /* of the key, around its split; a short key is at the end */
    uint32_t key;
    uint16_t tail;
    uint8_t lead;      /* how far the piece ends after the split */
    uint8_t size : 5;  /* of the piece */
    bool is_whole : 1; /* the piece is the key */
    bool caseless : 1;
} tw_entry;

typedef struct tw_verifier {
    const tw_key_pool *pool;
    tw_slots table;
    tw_entry *entries;
    uint32_t *shorter; /* for crowded slots, see crowd.h; NULL if there is none */
    size_t slot_count, gate_words, entry_count;
    uint32_t shortest_head, shortest_tail, longest_tail;
    tw_byte_set run_bytes; /* those that fill a key's head, or TW_RUN_DEPTH bytes at its end */
} tw_verifier;

#endif
