/* The catalog's data, for the files that implement it. */
#ifndef SERVER_SETS_REGISTRY_H
#define SERVER_SETS_REGISTRY_H

#include "base/budget.h"
#include "sets/shared_store.h"
#include "sets/sorted.h"
#include "sets/store.h"

#include <limits.h>
#include <pthread.h>

typedef struct binding {
    set_view view; /* begins with the name, and holds no reference */
    char extension[NAME_MAX + 1];
} binding;

/* A change holds `changing` from its checks to its end, and `lock` only while it moves pointers. So
 * either mutex is enough to read the names and the sets. */
struct catalog {
    const limits *bounds;
    store *store;               /* NULL without a data folder */
    const shared_store *shared; /* NULL without a database */
    atomic_bool loading;        /* it may lack some of the shared sets */
    budget compile_memory;      /* what the running compiles have reserved */
    pthread_mutex_t changing;
    pthread_mutex_t lock;
    sorted names; /* of binding */
    sorted sets;  /* of live_set */
    LIST_HEAD(, live_set) retired;
    size_t named_bytes;
    size_t unnamed_count;
    uint64_t uses;
    catalog_stats stats;
};

/* As catalog_find, but the view holds no reference. It needs either mutex. */
bool registry_find(catalog *self, const char *reference, set_view *found, failure *why);

/* The name that serves a file of the sets folder, or NULL. It too needs either mutex. */
const binding *registry_find_file(const catalog *self, const char *file_name);

/* As catalog_check_owner. It needs either mutex. */
bool registry_check_owner(const catalog *self, const char *name, bool by_folder, failure *why);

typedef struct set_room {
    uint64_t others; /* the bytes of the other named sets */
    uint64_t left;   /* the most that a set may take */
} set_room;

/* For a set that is to have the name, or none. It needs either mutex. */
set_room registry_room(const catalog *self, const char *name);

/* The rest need both. */

/* Makes a retired set findable. The caller has reserved room in `sets`. */
void registry_admit(catalog *self, live_set *set);

/* Moves a name to an admitted set, or away from any if that is NULL. */
void registry_bind(catalog *self, binding *name, live_set *set);

/* Retires a set that has no name. */
void registry_retire(catalog *self, live_set *set);

/* Retires sets without a name, least recently used first, until the limits hold. */
void registry_evict(catalog *self, const live_set *spared);

#endif
