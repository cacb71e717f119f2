/* From patterns to the keys that are searched for. */
#ifndef TRAWL_PLAN_SPELLING_H
#define TRAWL_PLAN_SPELLING_H

#include "keys/keys.h"

/* Takes the patterns of `list` that have this case mode; there must be at least one. */
trawl_status tw_keys_of_case(tw_keys *keys, const trawl_list *list, trawl_case case_mode,
                             trawl_error *error);

#endif
