/* Compares the engine with the reference. The input is the script for inventing a problem, so
 * every input is a valid one, and a small change to it is a small change to the problem. */
#include "support/compare.h"
#include "support/invent.h"

#include <stdlib.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    dice chance = {.script = {data, size}};
    uint64_t seed = chance.state = roll(&chance, UINT32_MAX);
    shape form = one_in(&chance, 16) ? medium_shape(&chance) : tiny_shape(&chance);
    draft work = invent_problem(&chance, form);
    if (!compare_at_random(draft_problem(&work), seed))
        abort();
    draft_free(&work);
    return 0;
}
