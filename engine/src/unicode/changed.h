/* Going through the characters that some rule changes. Asking utf8proc about each one costs more
 * than the rest of a small compile, so the answers are kept for the life of the process. */
#ifndef TRAWL_UNICODE_CHANGED_H
#define TRAWL_UNICODE_CHANGED_H

#include "base/utf8.h"

#include <stdatomic.h>

enum {
    TW_GROUP_CODES = 32
};

/* For each group of characters: 0 until it is known, and then bit 32 and a bit for each that is
 * changed. Threads that race store the same value. Only the pages in use take memory. */
typedef struct tw_changed_cache {
    atomic_uint_fast64_t groups[TW_CODE_END / TW_GROUP_CODES];
} tw_changed_cache;

/* The first changed character from `code` on, or at least `end`, which must end a group. */
static inline uint32_t tw_next_changed(tw_changed_cache *cache, bool (*is_changed)(uint32_t),
                                       uint32_t code, uint32_t end) {
    while (code < end) {
        uint32_t place = code % TW_GROUP_CODES, first = code - place;
        atomic_uint_fast64_t *group = &cache->groups[code / TW_GROUP_CODES];
        uint64_t bits = atomic_load_explicit(group, memory_order_relaxed);
        if (!bits) {
            bits = UINT64_C(1) << TW_GROUP_CODES;
            for (uint32_t at = 0; at < TW_GROUP_CODES; at++)
                bits |= (uint64_t)is_changed(first + at) << at;
            atomic_store_explicit(group, bits, memory_order_relaxed);
        }
        uint32_t later = (uint32_t)bits >> place;
        if (later)
            return code + (uint32_t)__builtin_ctz(later);
        code = first + TW_GROUP_CODES;
    }
    return code;
}

#endif
