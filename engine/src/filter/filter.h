/* A filter finds the keys of one range of lengths: a sieve that proposes positions, and anchors
 * that confirm them. It is fast on most text, and gives up on the rest. */
#ifndef TRAWL_FILTER_FILTER_H
#define TRAWL_FILTER_FILTER_H

#include "filter/confirm.h"
#include "filter/model.h"
#include "simd/tier.h"

enum {
    TW_MAX_FILTERS = 4,
    /* The most positions that a block makes a sieve test, and the slack. */
    TW_SIFT_ROOM = TW_BLOCK_BYTES + TW_MAX_TAIL + TW_KERNEL_SLACK
};

typedef struct tw_filter_design {
    tw_sieve_kind kind;
    uint32_t shortest, longest; /* it takes the keys of these lengths */
    size_t key_count;           /* distinct ones */
    unsigned size;              /* of a gram, or a shuffle sieve's width */
    unsigned stride;
    unsigned table_bits; /* a gram sieve has 2^table_bits words */
} tw_filter_design;

typedef struct tw_filter {
    tw_filter_design design;
    tw_sieve sieve;
    tw_anchors anchors;
} tw_filter;

/* Returns false when out of memory; the filter must be freed all the same. */
bool tw_filter_build(tw_filter *filter, const tw_filter_design *design, const tw_model *model,
                     const tw_tier *tier);
void tw_filter_free(tw_filter *filter);
size_t tw_filter_bytes(const tw_filter *filter);

/* The share of positions that a rare-byte or shuffle sieve would pass; below 0 when out of
 * memory. */
float tw_filter_try(const tw_filter_design *design, const tw_model *model, const tw_tier *tier);

/* A scanner's working memory. */
typedef struct tw_scratch {
    uint32_t marks[TW_SIFT_ROOM];
    uint32_t positions[TW_SIFT_ROOM];
    tw_hit spare_hits[TW_BLOCK_BYTES];
} tw_scratch;

/* The positions of the text from `first` up to `end`; none unless `first` is the lower. */
typedef struct tw_stretch {
    size_t first, end;
} tw_stretch;

/* Where a window can begin if its key ends in the block, given how far the key's end lies from
 * there. */
TW_INLINE tw_stretch tw_window_starts(const tw_block *block, size_t shortest_tail,
                                      size_t longest_tail) {
    return (tw_stretch){tw_less(block->from + 1, longest_tail),
                        tw_less(block->to + 1, shortest_tail)};
}

/* Leaves the positions that pass in the scratch, counted from `starts.first`, and returns how many.
 */
TW_INLINE size_t tw_sift_block(const tw_sieve *sieve, const tw_tier *tier, const tw_block *block,
                               tw_stretch starts, tw_scratch *scratch) {
    if (starts.end <= starts.first)
        return 0;
    return tier->sift[sieve->kind](sieve, block->text + starts.first, starts.end - starts.first,
                                   block->size - starts.first, scratch->marks, scratch->positions);
}

/* Merges the filter's hits in the block into the findings, and adds the positions that passed its
 * sieve to `*passed`. Returns false if it gave up. */
bool tw_filter_search(const tw_filter *filter, const tw_keys *keys, const tw_tier *tier,
                      const tw_block *block, tw_scratch *scratch, tw_findings *findings,
                      uint64_t *passed);

#endif
