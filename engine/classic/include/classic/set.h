/* A list made ready for one of the classic matchers.
 *
 * Throughout classic/, a function that fails returns NULL or false and describes the cause in
 * `error`; if it has no such argument, memory ran out. */
#ifndef CLASSIC_SET_H
#define CLASSIC_SET_H

#include <stdbool.h>

#include "classic/algorithm.h"
#include "common/pattern.h"

/* Immutable, and shared freely between threads. The list must outlive it. */
typedef struct classic_set classic_set;

/* Whether the matchers can do all that the list's patterns ask. If not, `error` names the option.
 */
bool classic_supports(const trawl_list *list, trawl_error *error);

classic_set *classic_set_new(const trawl_list *list, classic_algorithm algorithm,
                             trawl_error *error);
void classic_set_free(classic_set *set);

/* The pattern of a set of one, as the matchers see it: see classic_spell. */
const uint8_t *classic_set_key(const classic_set *set, size_t *length);

#endif
