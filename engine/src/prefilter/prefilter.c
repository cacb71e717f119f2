/* A key that ends in the block has its anchor in a known range of positions, and that range is
 * screened. The kernels read a little to both sides of it and know nothing of the text's edges. So
 * where the text has too few bytes, they are given a padded copy of that part. */
#include "prefilter/prefilter.h"

#include "prefilter/runs.h"
#include "prefilter/verify.h"

#include <assert.h>

enum {
    /* A probe for a run misses the cache, and one in each KiB costs 5% of a scan. So there are that
     * many only for some time after a run has been found. */
    CLOSE_PROBE_BYTES = 512,
    FAR_PROBE_BYTES = 8192,
    CLOSE_PROBING_BYTES = 1 << 18,
    COPIED_AT_START = 2 * TW_STEP,
    COPIED_AT_END = TW_MAX_AHEAD
};

/* Returns where position `first` lies in the copy. What the padding holds does not matter, since
 * the verifier reads the real text; only the byte right after the text may be tested as a
 * neighbour. */
static const uint8_t *padded_copy(const tw_hunt *hunt, size_t first, size_t count, size_t behind) {
    assert(count <= TW_MAX_COPIED_POSITIONS && behind <= TW_COPY_MARGIN);
    const tw_block *block = hunt->block;
    const size_t start = tw_less(first, behind), end = TW_MIN(first + count, block->size);
    uint8_t *copy = hunt->workspace->padded + TW_COPY_MARGIN;
    memcpy(copy - (first - start), block->text + start, end - start);
    /* The kernel prefetches from the copy, which does not help the text that follows. */
    for (size_t at = first; at < end; at += 64)
        tw_prefetch_ahead(block->text + at);
    copy[end - first] = TW_END_PADDING;
    return copy;
}

/* Screens and verifies some positions from `first` on, and returns how many; 0 to give up. */
TW_INLINE size_t search_some(const tw_prefilter *prefilter, tw_hunt *hunt, size_t first,
                             size_t count) {
    const tw_screen *screen = &prefilter->screen;
    const uint8_t *text = hunt->block->text + first;
    const bool lacks_start = first < screen->behind;
    const bool lacks_end = first + TW_MAX(count, TW_STEP) - 1 + screen->ahead > hunt->block->size;
    if (count > TW_MAX_COPIED_POSITIONS) {
        count = lacks_start ? COPIED_AT_START : count - (lacks_end ? COPIED_AT_END : 0);
        count = TW_MIN(count, TW_MAX_POSITIONS);
        text = lacks_start ? padded_copy(hunt, first, count, screen->behind) : text;
    } else if (lacks_start | lacks_end) {
        text = padded_copy(hunt, first, count, screen->behind);
    }
    hunt->budget -= hunt->costs->screen_call + (int64_t)count * prefilter->cost;
    const size_t found =
        hunt->tier->screen[screen->kind](screen, text, count, &hunt->workspace->room);
    if (!found)
        return count;
    hunt->budget -= tw_revisiting_cost(hunt->costs, prefilter->design, found, count);
    return tw_verify(&prefilter->verifier, hunt, first, found, screen->tags) ? count : 0;
}

TW_INLINE tw_positions next_run(const tw_prefilter *prefilter, tw_hunt *hunt, tw_positions left) {
    if (prefilter->screen.kind == TW_SCREEN_RARE_BYTES) /* which is as fast as skipping */
        return (tw_positions){left.end, left.end};
    size_t *close_bytes = &hunt->workspace->close_probing_bytes;
    const size_t step = *close_bytes ? CLOSE_PROBE_BYTES : FAR_PROBE_BYTES;
    const tw_positions run = tw_next_run(&prefilter->verifier, hunt->block->text, step, left);
    *close_bytes =
        run.first < run.end ? CLOSE_PROBING_BYTES : tw_less(*close_bytes, left.end - left.first);
    return run;
}

bool tw_prefilter_search(const tw_prefilter *prefilter, tw_hunt *hunt) {
    const tw_verifier *verifier = &prefilter->verifier;
    const size_t earliest = tw_less(hunt->block->from + 1, verifier->longest_tail);
    tw_positions left = {TW_MAX(earliest, verifier->shortest_head),
                         tw_less(hunt->block->to + 1, verifier->shortest_tail)};
    while (left.first < left.end) {
        const tw_positions run = next_run(prefilter, hunt, left);
        while (left.first < run.first) {
            const size_t searched =
                search_some(prefilter, hunt, left.first, run.first - left.first);
            if (!searched)
                return false;
            left.first += searched;
        }
        left.first = run.end;
    }
    return true;
}
