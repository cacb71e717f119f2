/* A key that ends in the block has its split in a known range of positions, and that range is
 * screened. The kernels read a little to both sides of it and know nothing of the text's edges. So
 * where the text has too few bytes, they are given a padded copy of that part. */
#include "prefilter/prefilter.h"

#include "prefilter/runs.h"

enum {
    /* A probe for a run misses the cache, and one in each KiB costs 5% of a scan. So there are that
     * many only for some time after a run has been found. */
    CLOSE_PROBE_BYTES = 512,
    FAR_PROBE_BYTES = 8192,
    CLOSE_PROBING_BYTES = 1 << 18,
    COPIED_AT_START = 2 * TW_STEP
};

/* Screens and verifies some positions from `first` on, and returns how many; 0 to give up. */
TW_INLINE size_t search_some(const tw_prefilter *prefilter, tw_hunt *hunt, size_t first,
                             size_t count) {
    const tw_screen *screen = &prefilter->screen;
    const tw_block *block = hunt->block;
    if (count > TW_MAX_COPIED_POSITIONS) {
        if (first < screen->behind)
            count = COPIED_AT_START;
        else if (tw_reads_past(screen, first, count, block->size))
            count -= screen->ahead;
        count = TW_MIN(count, TW_MAX_POSITIONS);
    }
    const size_t found =
        tw_prefilter_screen(prefilter, hunt, block->text, block->size, first, count);
    return tw_prefilter_verify(prefilter, hunt, first, count, found) ? count : 0;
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
        hunt->budget -= (int64_t)(run.end - run.first) * hunt->costs->pass;
        left.first = run.end;
    }
    return true;
}
