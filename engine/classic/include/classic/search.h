/* One classic matcher at work on one text, which may come in pieces. It sees plain bytes: case is
 * the business of classic_spell, and boundaries and modes that of classic_stream. */
#ifndef CLASSIC_SEARCH_H
#define CLASSIC_SEARCH_H

#include "classic/set.h"
#include "classic/step.h"

typedef struct classic_search classic_search;

/* For a set whose patterns all have one case mode; it must not be empty. */
classic_search *classic_search_new(const classic_set *set, classic_observer observer);

/* For any set. It has a part for each case mode that it uses, in their order. */
classic_search *classic_search_of_part(const classic_set *set, size_t part,
                                       classic_observer observer);
void classic_search_free(classic_search *search);

/* Makes `staged` forget which byte the text's is not, which turns its trace into that of `mp`. */
void classic_search_forget_mismatches(classic_search *search);

bool classic_search_feed(classic_search *search, const void *text, size_t size);

/* Begins another text. Tables that were filled on demand stay, and the effort goes on counting. */
void classic_search_rewind(classic_search *search);

classic_effort classic_search_effort(const classic_search *search);

/* Fills `pi` and `next`, each as long as the key of a set of one pattern. */
bool classic_set_tables(const classic_set *set, int32_t *pi, int32_t *next);

#endif
