/* Which of a list's patterns make it slow. It takes any list, even one that the classic matchers do
 * not support. Each function fills an entry for each pattern. */
#ifndef CLASSIC_SURVEY_H
#define CLASSIC_SURVEY_H

#include <stdbool.h>

#include "trawl.h"

typedef enum classic_flaw {
    CLASSIC_FLAW_SHORT,     /* too short for a filter to skip much */
    CLASSIC_FLAW_DUPLICATE, /* finds just what an earlier pattern finds */
    CLASSIC_FLAW_COMMON,    /* has only bytes that text or binary data is full of */
    CLASSIC_FLAWS
} classic_flaw;

typedef struct classic_survey classic_survey;

/* The list must outlive it. NULL if memory runs out. */
classic_survey *classic_survey_new(const trawl_list *list);
void classic_survey_free(classic_survey *survey);

/* Sets the bit 1 << flaw for each of a pattern's flaws. */
void classic_find_flaws(const classic_survey *survey, uint8_t *flaws);

/* How often the text holds the first half of each pattern, or its first four bytes if that is more,
 * whatever follows. Loose case counts as Unicode case here, and an address has no beginning. */
bool classic_count_beginnings(const classic_survey *survey, const void *text, size_t size,
                              uint64_t *counts);

#endif
