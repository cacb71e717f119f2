/* The keys that a prefilter is built from. Each is split into a head and a tail, and a candidate
 * position stands for the place between them. Exact and caseless keys are mixed here, so that one
 * pass finds both. */
#ifndef TRAWL_PREFILTER_SPLIT_KEYS_H
#define TRAWL_PREFILTER_SPLIT_KEYS_H

#include "keys/keys.h"

enum {
    TW_KEY_SET_SHIFT = 31,   /* a key's number in a pool has its key set in the top bit */
    TW_MAX_TAIL = UINT16_MAX /* bytes of a key after its split */
};

typedef struct tw_key_pool {
    const tw_keys *sets[TW_MAX_KEY_SETS];
    size_t set_count;
    size_t distinct;
    bool folds;                      /* some keys are caseless */
    const tw_neighbours *neighbours; /* or NULL */
} tw_key_pool;

typedef struct tw_pooled_key {
    const uint8_t *text;
    uint32_t length;
    bool caseless;
} tw_pooled_key;

static inline uint32_t tw_key_in_set(uint32_t key) {
    return key & ~(1u << TW_KEY_SET_SHIFT);
}

static inline tw_pooled_key tw_pool_key(const tw_key_pool *pool, uint32_t key) {
    const tw_keys *keys = pool->sets[key >> TW_KEY_SET_SHIFT];
    const uint32_t index = tw_key_in_set(key);
    return (tw_pooled_key){tw_key_text(keys, index), tw_key_length(keys, index), keys->caseless};
}

typedef struct tw_split_key {
    uint32_t key;
    uint32_t head;  /* the key's bytes before the split; at least 1 */
    uint32_t shape; /* under which the verifier files it */
} tw_split_key;

typedef struct tw_split_keys {
    const tw_key_pool *pool;
    tw_split_key *items;
    size_t count;
} tw_split_keys;

static inline tw_pooled_key tw_key_at(const tw_split_keys *splits, size_t at) {
    return tw_pool_key(splits->pool, splits->items[at].key);
}

#endif
