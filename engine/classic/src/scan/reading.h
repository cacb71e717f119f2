/* One part's search through an input: it spells the text, and turns the offsets back. */
#ifndef CLASSIC_SCAN_READING_H
#define CLASSIC_SCAN_READING_H

#include "classic/search.h"
#include "common/buffer.h"
#include "search/matchers.h"

/* Starts as {0}, and must not move once it is open. */
typedef struct part_reading {
    classic_search *search;
    classic_observer observer; /* hears of occurrences, with offsets in the input */
    byte_buffer spelled;       /* the latest block */
    /* With Unicode case: a uint64_t for each offset in the spelling, from `origins_start` on. */
    byte_buffer origins;
    uint64_t origins_start;
} part_reading;

bool part_reading_open(part_reading *reading, const classic_set *set, size_t part,
                       classic_observer observer);
void part_reading_close(part_reading *reading);
void part_reading_rewind(part_reading *reading);

/* Reads the block that is at `offset` in the input. It must not end inside a character. */
bool part_reading_feed(part_reading *reading, const char *block, size_t size, uint64_t offset);

/* After a block: no occurrence that is still to come starts before this offset of the input. */
uint64_t part_reading_settled(const part_reading *reading);

#endif
