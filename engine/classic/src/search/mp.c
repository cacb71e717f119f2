/* Morris-Pratt: after a mismatch, go on at the longest border of what has matched.
 *
 * A border's length is the state that the pattern's own tail leads to, so the one step builds the
 * table and searches. An entry needs only earlier ones, so it is made when a search gets there. */
#include "search/matchers.h"

enum {
    IN_PATTERN = -1
};

/* `at` is the byte's place in the piece of text, or IN_PATTERN. */
static inline int32_t step(classic_search *search, int32_t matched, uint8_t byte, ptrdiff_t at) {
    for (; matched >= 0; matched = search->borders[matched]) {
        bool agrees = search->key[matched] == byte;
        if (at == IN_PATTERN)
            search->effort.setup++;
        else
            classic_note(search, (uint32_t)matched, at, agrees);
        if (agrees)
            break;
    }
    return matched + 1;
}

void classic_mp_fill(classic_search *search, uint32_t length) {
    for (uint32_t known = search->borders_known; known < length; known++) {
        search->borders[known + 1] =
            step(search, search->borders[known], search->key[known], IN_PATTERN);
        search->borders_known++;
    }
}

void classic_mp(classic_search *search, const uint8_t *text, size_t size) {
    uint32_t matched = search->matched;
    for (size_t at = 0; at < size; at++) {
        matched = (uint32_t)step(search, (int32_t)matched, text[at], (ptrdiff_t)at);
        if (matched > search->borders_known)
            classic_mp_fill(search, matched);
        if (matched == search->length) {
            classic_report(search, 0, at + 1);
            matched = (uint32_t)search->borders[matched];
        }
    }
    search->matched = matched;
}
