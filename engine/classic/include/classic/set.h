/* A list made ready for one of the classic matchers. docs/classic-matchers.md defines them.
 *
 * Throughout classic/, a function that fails returns NULL or false and describes the cause in
 * `error`; if it has no such argument, memory ran out. */
#ifndef CLASSIC_SET_H
#define CLASSIC_SET_H

#include <stdbool.h>

#include "trawl.h"

typedef enum classic_algorithm {
    CLASSIC_NAIVE,
    CLASSIC_MP,
    CLASSIC_KMP,
    CLASSIC_STAGED,
    CLASSIC_AC_FAIL, /* from here on, they take several patterns */
    CLASSIC_AC_OPT,
    CLASSIC_AC_MEMO,
    CLASSIC_ALGORITHMS
} classic_algorithm;

const char *classic_algorithm_name(classic_algorithm algorithm);

/* Immutable, and shared freely between threads. The list must outlive it. */
typedef struct classic_set classic_set;

classic_set *classic_set_new(const trawl_list *list, classic_algorithm algorithm,
                             trawl_error *error);
void classic_set_free(classic_set *set);

/* The pattern of a set of one, as the matchers see it: see classic_spell. */
const uint8_t *classic_set_key(const classic_set *set, size_t *length);

/* Fills `pi` and `next`, each as long as the key of a set of one pattern. */
bool classic_set_tables(const classic_set *set, int32_t *pi, int32_t *next);

static inline trawl_pattern classic_pattern(const trawl_list *list, size_t index) {
    trawl_pattern pattern = TRAWL_PATTERN_INIT;
    trawl_list_get(list, index, &pattern, NULL);
    return pattern;
}

#endif
