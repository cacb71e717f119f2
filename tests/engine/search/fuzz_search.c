/* Compares every screen, and a searcher that learns, with a plain search. The input is the script
 * for inventing a problem, so every input is a valid one. */
#include "search/trial.h"

#include <stdlib.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    dice chance = {.script = {data, size}};
    chance.state = roll(&chance, UINT32_MAX);
    search_tally tally = {0};
    const bool learns = one_in(&chance, 16);
    if (!(learns ? try_learning_searcher : try_forced_plans)(&chance, &tally))
        abort();
    return 0;
}
