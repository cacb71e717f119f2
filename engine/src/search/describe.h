/* Saying in words what was chosen for a dictionary, and why. */
#ifndef TRAWL_SEARCH_DESCRIBE_H
#define TRAWL_SEARCH_DESCRIBE_H

#include "search/dictionary.h"

/* A string in an array. What does not fit is cut off. */
typedef struct tw_text {
    char *chars;
    size_t capacity;
} tw_text;

__attribute__((format(printf, 2, 3))) void tw_text_add(tw_text out, const char *format, ...);

/* Appends how many keys each prefilter has, and how it screens them. */
void tw_plan_describe(const tw_plan *plan, tw_text out);

/* Appends a short name to `strategy`, and some sentences to `reason`. */
void tw_dictionary_describe(const tw_dictionary *dictionary, const trawl_compile_options *options,
                            tw_text strategy, tw_text reason);

#endif
