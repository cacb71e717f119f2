/* What UpdatePatterns does to a list. */
#ifndef SERVER_SETS_EDIT_H
#define SERVER_SETS_EDIT_H

#include "base/failure.h"

typedef struct edited_list {
    trawl_list *list; /* the caller frees it, also after a failure */
    uint64_t added;
    uint64_t removed;
} edited_list;

/* Copies `old` without the patterns whose literal is in `remove`, then appends those of `add` that
 * are not there yet. It takes time linear in the three lists. */
bool edit_list(const trawl_list *old, const trawl_list *add, const trawl_list *remove,
               edited_list *result, failure *why);

#endif
