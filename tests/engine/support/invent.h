/* Random problems in which patterns resemble each other and the text. */
#ifndef TRAWL_TESTS_INVENT_H
#define TRAWL_TESTS_INVENT_H

#include "support/dice.h"
#include "support/problem.h"

/* Lengths are in letters of the alphabet, each of one to four bytes. */
typedef struct shape {
    size_t pattern_count;
    size_t shortest, longest;
    size_t giant; /* if not 0, a few patterns have up to this length */
    size_t text_bytes;
    size_t region_bytes; /* the text changes its nature at least this often */
} shape;

shape tiny_shape(dice *chance);
shape medium_shape(dice *chance);
shape large_shape(dice *chance);

draft invent_problem(dice *chance, shape form);

/* Some of the tags that invented patterns carry, and at times one that none does. */
void invent_tags(dice *chance, const char *const **tags, size_t *count);

#endif
