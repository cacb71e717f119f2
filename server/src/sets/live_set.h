/* A compiled set that threads share by counting references. The catalog frees it, in the
 * background, once it is retired and nobody holds it: a worker never pays for that. */
#ifndef SERVER_SETS_LIVE_SET_H
#define SERVER_SETS_LIVE_SET_H

#include <common/set_id.h>
#include <stdatomic.h>
#include <sys/queue.h>
#include <trawl.h>

typedef struct live_set {
    char id[SET_ID_LENGTH + 1];
    trawl_set *engine;
    size_t bytes;
    bool has_labels;
    bool has_replacements;
    atomic_size_t holders;
    atomic_bool retired; /* no look-up finds it */

    /* The catalog's, under its lock. */
    size_t name_count;
    bool cached; /* someone compiled it without a name, and may use its id after its names go */
    uint64_t last_use;
    LIST_ENTRY(live_set) retired_link;
} live_set;

static inline live_set *live_set_hold(live_set *set) {
    atomic_fetch_add_explicit(&set->holders, 1, memory_order_relaxed);
    return set;
}

static inline void live_set_release(live_set *set) {
    if (set)
        atomic_fetch_sub_explicit(&set->holders, 1, memory_order_release);
}

#endif
