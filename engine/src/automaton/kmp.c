#include "automaton/kmp.h"

#include <stdlib.h>

/* One step serves the search and the table, since an entry depends only on earlier ones. */
TW_INLINE ptrdiff_t step(const uint8_t *key, const int32_t *next, ptrdiff_t matched, uint8_t byte) {
    while (key[matched] != byte && (matched = next[matched]) >= 0)
        continue;
    return matched + 1;
}

int32_t *tw_kmp_table(const uint8_t *key, size_t length) {
    int32_t *next = malloc((length + 1) * sizeof *next);
    if (!next)
        return NULL;
    ptrdiff_t border = 0;
    next[0] = -1;
    for (size_t at = 1; at <= length; at++) {
        border = at > 1 ? step(key, next, border, key[at - 1]) : 0;
        next[at] = at < length && key[at] == key[border] ? next[border] : (int32_t)border;
    }
    return next;
}

TW_INLINE size_t search(bool caseless, const tw_keys *keys, const int32_t *next, uint32_t *matched,
                        const uint8_t *text, size_t size, tw_hit *hits) {
    const uint8_t *key = keys->bytes;
    const ptrdiff_t length = keys->longest;
    ptrdiff_t state = *matched;
    size_t count = 0;
    for (size_t at = 0; at < size; at++) {
        state = step(key, next, state, caseless ? tw_lower(text[at]) : text[at]);
        if (TW_UNLIKELY(state == length)) {
            hits[count++] = (tw_hit){.end = (uint32_t)at + 1};
            state = next[length];
        }
    }
    *matched = (uint32_t)state;
    return count;
}

size_t tw_kmp_search(const tw_keys *keys, const int32_t *next, uint32_t *matched,
                     const uint8_t *text, size_t size, tw_hit *hits) {
    return keys->caseless ? search(true, keys, next, matched, text, size, hits)
                          : search(false, keys, next, matched, text, size, hits);
}
