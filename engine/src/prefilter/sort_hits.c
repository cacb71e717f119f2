/* One prefilter with one shape finds its hits nearly in order, which suits an insertion sort. When
 * that has moved too many, a radix sort takes over, whose time does not depend on the order. */
#include "prefilter/sort_hits.h"

enum {
    FREE_MOVES = 128 /* they take as long as the radix sort's counters do */
};

_Static_assert(TW_BLOCK_BYTES < 1 << 16, "an end has two digits");

static bool sort_by_insertion(tw_hit *hits, size_t count) {
    size_t moves = 0;
    for (size_t next = 1; next < count; next++) {
        const tw_hit hit = hits[next];
        size_t at = next;
        for (; at > 0 && hits[at - 1].end > hit.end; at--)
            hits[at] = hits[at - 1];
        hits[at] = hit;
        moves += next - at;
        if (moves > FREE_MOVES + next / 4)
            return false;
    }
    return true;
}

void tw_sort_hits(tw_hit *hits, size_t count, tw_hit *spare) {
    if (sort_by_insertion(hits, count))
        return;
    uint16_t low_starts[256] = {0}, high_starts[256] = {0};
    for (size_t at = 0; at < count; at++) {
        low_starts[hits[at].end & 255]++;
        high_starts[hits[at].end >> 8]++;
    }
    for (uint16_t digit = 0, low_sum = 0, high_sum = 0; digit < 256; digit++) {
        const uint16_t low_count = low_starts[digit], high_count = high_starts[digit];
        low_starts[digit] = low_sum;
        high_starts[digit] = high_sum;
        low_sum += low_count;
        high_sum += high_count;
    }
    for (size_t at = 0; at < count; at++)
        spare[low_starts[hits[at].end & 255]++] = hits[at];
    for (size_t at = 0; at < count; at++)
        hits[high_starts[spare[at].end >> 8]++] = spare[at];
}
