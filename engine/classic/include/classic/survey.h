/* Which of a set's patterns make it slow. Each function fills an entry for each pattern. */
#ifndef CLASSIC_SURVEY_H
#define CLASSIC_SURVEY_H

#include "classic/set.h"

typedef enum classic_flaw {
    CLASSIC_FLAW_SHORT,     /* too short for a filter to skip much */
    CLASSIC_FLAW_DUPLICATE, /* finds just what an earlier pattern finds */
    CLASSIC_FLAW_COMMON,    /* has only bytes that text or binary data is full of */
    CLASSIC_FLAWS
} classic_flaw;

/* Sets the bit 1 << flaw for each of a pattern's flaws. */
void classic_find_flaws(const classic_set *set, uint8_t *flaws);

/* How often the text holds the first half of each pattern, or its first four bytes if that is more,
 * whatever follows. */
bool classic_count_beginnings(const classic_set *set, const void *text, size_t size,
                              uint64_t *counts);

#endif
