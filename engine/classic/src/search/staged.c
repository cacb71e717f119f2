/* The naive matcher, staged: where it would read the text again it reads the pattern, which is
 * known to be the same. That work depends on the pattern alone, so doing it beforehand leaves
 * Knuth-Morris-Pratt (Ager, Danvy and Rohde, 2002). Here it is done afresh, with no table. */
#include "search/matchers.h"

static bool same_in_key(classic_search *search, uint32_t one, uint32_t other) {
    search->effort.setup++;
    return search->key[one] == search->key[other];
}

/* Slides the key along its own first `known` bytes until it fits, and sets `known` to the overlap.
 * With `mismatched`, the text's next byte is not key[known], so a place that wants that byte does
 * not fit either. Returns false if the key slides past that byte. */
static bool rematch(classic_search *search, uint32_t *known, bool mismatched) {
    for (uint32_t shift = 1; shift <= *known; shift++) {
        uint32_t overlap = *known - shift;
        uint32_t agreed = 0;
        while (agreed < overlap && same_in_key(search, agreed, shift + agreed))
            agreed++;
        if (agreed == overlap && !(mismatched && same_in_key(search, overlap, *known))) {
            *known = overlap;
            return true;
        }
    }
    *known = 0;
    return false;
}

void classic_staged(classic_search *search, const uint8_t *text, size_t size) {
    uint32_t known = search->matched;
    for (size_t at = 0; at < size;) {
        if (!classic_note(search, known, (ptrdiff_t)at, search->key[known] == text[at])) {
            at += !rematch(search, &known, !search->forgets_mismatches);
            continue;
        }
        at++;
        if (++known == search->length) {
            classic_report(search, 0, at);
            rematch(search, &known, false);
        }
    }
    search->matched = known;
}
