/* Running a filter over a block. */
#include "filter/filter.h"

/* Merges the two sorted runs that meet at `middle`, from the back. */
static void merge_hits(tw_hit *hits, size_t middle, size_t count, tw_hit *spare) {
    size_t left = middle, right = count - middle;
    memcpy(spare, hits + middle, right * sizeof *hits);
    while (left && right) {
        bool from_left = hits[left - 1].end > spare[right - 1].end;
        hits[left + right - 1] = *(from_left ? &hits[left - 1] : &spare[right - 1]);
        left -= from_left;
        right -= !from_left;
    }
    memcpy(hits, spare, right * sizeof *hits);
}

bool tw_filter_search(const tw_filter *filter, const tw_keys *keys, const tw_tier *tier,
                      const tw_block *block, tw_scratch *scratch, tw_findings *findings,
                      uint64_t *passed) {
    tw_stretch starts =
        tw_window_starts(block, filter->anchors.shortest_tail, filter->anchors.longest_tail);
    size_t count = tw_sift_block(&filter->sieve, tier, block, starts, scratch);
    if (!count)
        return true;
    *passed += count;
    size_t earlier = findings->count;
    if (!tw_confirm(&filter->anchors, keys, block, starts.first, scratch->positions, count,
                    findings))
        return false;
    if (earlier && findings->count > earlier)
        merge_hits(findings->hits, earlier, findings->count, scratch->spare_hits);
    return true;
}
