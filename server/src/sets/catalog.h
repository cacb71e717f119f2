/* The sets that the server holds, by id and by name. Any thread may call any function, but those
 * under "Changes" take long or block, and are not for workers. A look-up never waits for them. */
#ifndef SERVER_SETS_CATALOG_H
#define SERVER_SETS_CATALOG_H

#include "config/config.h"
#include "sets/cancel.h"
#include "sets/live_set.h"
#include "sets/names.h"
#include "sets/set_state.h"

/* As SetSource in the proto. */
typedef enum set_source {
    SOURCE_CACHE = 1,
    SOURCE_MEMORY,
    SOURCE_STORED,
    SOURCE_FILE
} set_source;

/* Release its set when done. */
typedef struct set_view {
    char name[MAX_NAME_BYTES + 1];
    live_set *set;
    uint64_t version;
    set_source source;
} set_view;

static inline set_state set_view_state(const set_view *view) {
    return set_state_of(view->version, view->set->id);
}

typedef struct catalog catalog;

/* Loads the sets in `data_dir`, which may be NULL. NULL on failure. */
catalog *catalog_open(const limits *bounds, const char *data_dir, failure *why);

/* No set may be held any more. */
void catalog_free(catalog *self);

/* ---- Look-ups ---- */

/* `reference` is an id, a name, or the whole name of a file in the sets folder. */
bool catalog_find(catalog *self, const char *reference, set_view *found, failure *why);

/* The same for a scan, which needs only the set. NULL on failure. */
live_set *catalog_acquire(catalog *self, const char *reference, failure *why);

/* Fills up to `capacity` views: names in order, then sets without one by id. They start after
 * `after`, a name or an id that need not exist, or "". Returns their number. */
size_t catalog_page(catalog *self, const char *after, set_view *views, size_t capacity);

typedef struct catalog_stats {
    uint64_t names;
    uint64_t sets;
    uint64_t bytes;
    uint64_t named_bytes;
    uint64_t retired_bytes;
    uint64_t compiles;
    nanoseconds compile_time;
    uint64_t evictions;
} catalog_stats;

catalog_stats catalog_statistics(catalog *self);

/* The sets that the data folder has lost to damage. It may read the disk. */
uint64_t catalog_damaged_sets(catalog *self);

/* ---- Changes, step by step; sets/changes.h has the whole ones ---- */

typedef struct compile_terms {
    const char *name; /* that the set is meant for, and whose memory it may take; "" for none */
    bool is_stored;   /* no limit applies: what a client was told is stored must be served */
    cancel_check cancel;
} compile_terms;

/* Returns a held set for the list, compiling it unless the catalog has it. No look-up finds a new
 * one until it is published. NULL on failure. */
live_set *catalog_compile(catalog *self, const trawl_list *list, const compile_terms *terms,
                          failure *why);

typedef struct set_change {
    const char *name;          /* "" for none */
    const char *extension;     /* of its file, if the sets folder makes the change; else NULL */
    const set_state *expected; /* if not NULL, fail with ABORTED unless the name is still so */
    cancel_check cancel;
} set_change;

/* Stores the set and then shows it to look-ups, in one step. After a failure nothing has changed,
 * unless a database went silent during its commit; the message then says so. */
bool catalog_publish(catalog *self, live_set *set, const set_change *change, set_view *result,
                     failure *why);

/* As catalog_delete, for a name that is in no shared store. */
bool catalog_remove(catalog *self, const char *reference, uint64_t expected_version, bool by_folder,
                    failure *why);

/* Frees the retired sets that nobody holds. */
void catalog_sweep(catalog *self);

/* ---- Checks that a caller can make early ---- */

/* Fails if the name is a file's and a call asks, or the other way round. */
bool catalog_check_owner(catalog *self, const char *name, bool by_folder, failure *why);

#endif
