/* Knuth-Morris-Pratt on the engine's own `next` table, which also passes over each border that is
 * followed by the byte that has just failed. */
#include "search/matchers.h"

void classic_kmp(classic_search *search, const uint8_t *text, size_t size) {
    const uint8_t *key = search->key;
    const int32_t *next = search->part->next;
    int32_t j = (int32_t)search->matched;
    for (size_t at = 0; at < size; at++) {
        while (j >= 0 && !classic_note(search, (uint32_t)j, (ptrdiff_t)at, key[j] == text[at]))
            j = next[j];
        if ((uint32_t)++j == search->length) {
            classic_report(search, 0, at + 1);
            j = next[j];
        }
    }
    search->matched = (uint32_t)j;
}

/* The engine makes the table by this same search, of the key in its own tail, but does not count.
 * Going over it again compares the same pairs of bytes. */
uint64_t classic_kmp_setup(const classic_part *part) {
    classic_search replay = {
        .part = part, .key = tw_key_text(&part->keys, 0), .length = part->keys.longest};
    classic_kmp(&replay, replay.key + 1, replay.length - 1);
    return replay.effort.steps;
}
