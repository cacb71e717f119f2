/* A sliding window on the folded form of an input, and the way back to the original offsets. */
#ifndef TRAWL_UNICODE_FOLDED_H
#define TRAWL_UNICODE_FOLDED_H

#include "simd/tier.h"
#include "unicode/folding.h"
#include "unicode/view.h"

/* Folding makes text at most half as long again, so a block of this size folds into a full one. */
enum {
    TW_FOLDED_BLOCK_BYTES = TW_BLOCK_BYTES / 3 * 2 - 8
};

/* The two offsets just after a character whose length changed; or, if it grew, just before its last
 * byte, so that every offset inside the folded character leads to one inside the original. */
typedef struct tw_shift {
    uint64_t folded, original;
} tw_shift;

/* Starts zeroed. */
typedef struct tw_folded {
    uint8_t *bytes;
    size_t size, capacity;
    uint64_t start;    /* the folded offset of bytes[0] */
    uint64_t consumed; /* the original offset up to which text is folded */
    tw_shift settled;  /* the last shift before the window */
    tw_shift *shifts;  /* those in it */
    size_t shift_count, shift_capacity;
} tw_folded;

void tw_folded_reset(tw_folded *folded);
void tw_folded_free(tw_folded *folded);
size_t tw_folded_bytes(const tw_folded *folded);

/* Makes room to fold `size` more bytes, keeping at least `history` folded ones. */
bool tw_folded_make_room(tw_folded *folded, size_t history, size_t size);

/* Folds the text up to `to`, which must not cut a character. False when out of memory. */
bool tw_folded_extend(tw_folded *folded, const tw_folding *folding, const tw_tier *tier,
                      const tw_view *view, uint64_t to);

/* The last shift at or before an offset, which is a folded or an original one. */
tw_shift tw_folded_shift(const tw_folded *folded, uint64_t offset, bool is_folded);

static inline uint64_t tw_folded_to_original(const tw_folded *folded, uint64_t offset) {
    tw_shift shift = folded->shift_count ? tw_folded_shift(folded, offset, true) : folded->settled;
    return shift.original + (offset - shift.folded);
}

/* An offset before the window gives some folded offset that is not after the window's start. */
static inline uint64_t tw_folded_from_original(const tw_folded *folded, uint64_t offset) {
    tw_shift shift = tw_folded_shift(folded, offset, false);
    return shift.folded + tw_less(offset, shift.original);
}

#endif
