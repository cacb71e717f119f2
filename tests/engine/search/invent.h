/* Random keys of the kinds that each screen is for, and texts that keep changing character. */
#ifndef TRAWL_TESTS_SEARCH_INVENT_H
#define TRAWL_TESTS_SEARCH_INVENT_H

#include "support/dice.h"

enum {
    MOST_KEYS = 400
};

typedef struct search_problem {
    buffer keys[MOST_KEYS];
    bool caseless[MOST_KEYS]; /* such a key holds no capital */
    size_t key_count;
    buffer text;
} search_problem;

void invent_search_problem(search_problem *made, dice *chance, size_t text_size);
void search_problem_free(search_problem *problem);

#endif
