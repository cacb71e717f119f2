/* Saying in words what was chosen for a set, and why. */
#include "plan/set.h"

#include "search/describe.h"

void tw_set_explain(trawl_set *set, const trawl_compile_options *options) {
    tw_text strategy = {set->strategy, sizeof set->strategy};
    tw_text reason = {set->reason, sizeof set->reason};
    if (!set->part_count) {
        tw_text_add(strategy, "none");
        tw_text_add(reason, "The list is empty.");
    }
    for (size_t at = 0; at < set->part_count; at++) {
        tw_text_add(strategy, "%s", at ? ", " : "");
        tw_text_add(reason, "%s", at ? " Unicode case: " : "");
        tw_dictionary_describe(&set->parts[at].dictionary, options, strategy, reason);
    }
}
