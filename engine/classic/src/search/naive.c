/* After a mismatch, start again one position further in the text. */
#include "search/matchers.h"

void classic_naive(classic_search *search, const uint8_t *text, size_t size) {
    const uint8_t *key = search->key;
    /* Backing up into an earlier piece needs no copy of it: what matched there is the key. */
    const uint8_t *earlier = key + search->matched;
    uint32_t matched = search->matched;
    ptrdiff_t start = -(ptrdiff_t)matched;
    for (ptrdiff_t at = 0; at < (ptrdiff_t)size; at = start + matched) {
        uint8_t byte = at < 0 ? earlier[at] : text[at];
        bool agrees = classic_note(search, matched, at, key[matched] == byte);
        if (agrees && ++matched < search->length)
            continue;
        if (agrees)
            classic_report(search, 0, (size_t)at + 1);
        start++;
        matched = 0;
    }
    search->matched = matched;
}
