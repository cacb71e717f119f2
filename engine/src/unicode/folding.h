/* What a set needs to fold text for its keys. A source is a character outside ASCII that folds to
 * another one, which some key holds. Only sources need folding: the searches deal with A-Z
 * themselves, and any other character matches the same keys folded or not. */
#ifndef TRAWL_UNICODE_FOLDING_H
#define TRAWL_UNICODE_FOLDING_H

#include "keys/keys.h"
#include "simd/byte_set.h"

enum {
    TW_TWO_BYTE_END = 0x800
};

typedef struct tw_folding {
    tw_triples sources; /* holds the start of every source */
    /* For each character of two bytes, the two that it folds to; 0 if that is not two bytes. */
    uint16_t pairs[TW_TWO_BYTE_END];
    bool in_source[256];
    bool has_stray_bytes;  /* a key is not UTF-8, so it could match part of a character */
    size_t longest_source; /* the most bytes of text that fold to one key */
} tw_folding;

/* NULL when out of memory. Release it with free. */
tw_folding *tw_folding_new(const tw_keys *keys);

#endif
