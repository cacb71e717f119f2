/* The changes that clients ask for, whichever door they come through. They take long or block, and
 * are not for workers. Release the set of `result` when done. */
#ifndef SERVER_SETS_CHANGES_H
#define SERVER_SETS_CHANGES_H

#include "sets/catalog.h"

/* Compiles the list and publishes it under the name, or by its id alone if that is "". */
bool catalog_put(catalog *self, const char *name, const trawl_list *list, cancel_check cancel,
                 set_view *result, failure *why);

typedef struct set_update {
    const char *name;
    const trawl_list *add;
    const trawl_list *remove;
    uint64_t expected_version; /* 0 for any */
    uint64_t added;            /* these two are results */
    uint64_t removed;
} set_update;

/* Edits the latest version of a named set. */
bool catalog_update(catalog *self, set_update *update, cancel_check cancel, set_view *result,
                    failure *why);

/* Removes a name, or a set that has none. `expected_version` is 0 for any. */
bool catalog_delete(catalog *self, const char *reference, uint64_t expected_version, failure *why);

#endif
