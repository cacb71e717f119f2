/* The keys of a set: its patterns of one case mode, folded and sorted. Filters and automata are
 * built from keys and report keys. Since they are sorted, the keys under any prefix are one range,
 * so a trie can be grown from them on demand. */
#ifndef TRAWL_KEYS_KEYS_H
#define TRAWL_KEYS_KEYS_H

#include "base/bytes.h"
#include "keys/sort.h"
#include "trawl.h"

enum {
    TW_KEY_PADDING = 32 /* readable bytes after the last key */
};

typedef struct tw_key {
    uint32_t offset; /* in `bytes`; the next key's offset is this one's end */
    uint32_t pattern : 31;
    uint32_t repeated : 1; /* the next key has the same bytes, and a higher pattern index */
} tw_key;

typedef struct tw_keys {
    uint8_t *bytes;
    tw_key *items; /* count + 1 */
    size_t count;
    size_t distinct;
    uint64_t prefixes; /* distinct ones, the empty one included: the states of the automaton */
    uint32_t shortest, longest;
    bool caseless; /* keys are in lower case, and A-Z in the text must agree with them */

    /* Bytes that the keys do not tell apart share a class. Common bytes come first. */
    uint8_t classes[256];
    unsigned class_count;
    bool has_unused_bytes; /* they are class 0 */
    uint64_t byte_counts[256];
} tw_keys;

#define TW_MAX_KEY_BYTES (UINT32_MAX - TW_KEY_PADDING)

/* What keys are made from: at least one string, none empty, in the order of their `pattern`. That
 * is any number below 2^31; the search only hands it back, and mode FIRST prefers a low one. */
typedef struct tw_strings {
    tw_sort_item *items;
    size_t count;
    const uint8_t *bytes; /* readable for TW_KEY_PADDING past each string */
    uint64_t size;        /* the sum of the lengths; at most TW_MAX_KEY_BYTES */
} tw_strings;

/* Copies the strings, and reorders their items. Caseless strings must hold no A-Z. */
trawl_status tw_keys_build(tw_keys *keys, const tw_strings *strings, bool caseless,
                           trawl_error *error);
void tw_keys_free(tw_keys *keys);
size_t tw_keys_bytes(const tw_keys *keys);

static inline const uint8_t *tw_key_text(const tw_keys *keys, size_t key) {
    return keys->bytes + keys->items[key].offset;
}

static inline uint32_t tw_key_length(const tw_keys *keys, size_t key) {
    return keys->items[key + 1].offset - keys->items[key].offset;
}

/* Only the first of several equal keys is ever reported. */
static inline bool tw_key_is_first(const tw_keys *keys, size_t key) {
    return key == 0 || !keys->items[key - 1].repeated;
}

/* A byte of text as the keys spell it. */
static inline uint8_t tw_keys_spell(const tw_keys *keys, uint8_t byte) {
    return keys->caseless ? tw_lower(byte) : byte;
}

enum {
    TW_MAX_KEY_SETS = 2 /* that are searched in one pass: the exact and the caseless keys */
};

/* Bytes that rule an occurrence out by standing next to it, as a letter does for a whole word. This
 * is a hint: a search may or may not report such occurrences. All false rules nothing out. */
typedef struct tw_neighbours {
    bool never_before[256], never_after[256];
} tw_neighbours;

/* An occurrence in a block of text. */
typedef struct tw_hit {
    uint32_t end;  /* counted from the start of the block */
    uint32_t what; /* a key; or, from an automaton, an output */
} tw_hit;

enum {
    TW_BLOCK_BYTES = 32768 /* the text between two deliveries; its buffers stay in the L2 cache */
};

/* The text that a search may read, and the block in it: wanted are the occurrences whose end is
 * above `from` and at most `to`. Each of them lies wholly in the text. */
typedef struct tw_block {
    const uint8_t *text;
    size_t size;
    size_t from, to;
} tw_block;

#endif
