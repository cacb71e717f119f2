/* A place where several servers keep their named sets. Where a catalog has one, that place decides
 * each change and its version, and the catalog is a copy that may lag. database/ implements it. */
#ifndef SERVER_SETS_SHARED_STORE_H
#define SERVER_SETS_SHARED_STORE_H

#include "sets/catalog.h"

typedef struct shared_store {
    void *context;

    /* Fails if no change could be made now, so that nobody compiles a list in vain. */
    bool (*check)(void *context, failure *why);

    /* Gets a name's latest state, and its list unless that has the id `known_id`. */
    bool (*read)(void *context, const char *name, const char *known_id, set_state *state,
                 trawl_list **list, failure *why);

    /* Both commit the change, and show it in the catalog before they return. */
    bool (*publish)(void *context, live_set *set, const set_change *change, uint64_t *version,
                    failure *why);
    bool (*remove)(void *context, const char *name, uint64_t expected_version, failure *why);
} shared_store;

/* Call it before the first change. `shared` must last until the last one has ended. Until
 * catalog_mark_loaded, a name that the catalog lacks is UNAVAILABLE rather than NOT_FOUND, so that
 * a client tries another replica. */
void catalog_share(catalog *self, const shared_store *shared);
void catalog_mark_loaded(catalog *self);

/* What the catalog's copy says of a stored name. */
set_state catalog_stored_state(catalog *self, const char *name);

/* Makes the copy say that the name has this version and set, or is gone if `set` is NULL. No limit
 * applies, and a file of the sets folder gives way: what is stored must be served. */
bool catalog_mirror(catalog *self, const char *name, uint64_t version, live_set *set, failure *why);

#endif
