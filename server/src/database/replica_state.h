/* A replica's data, for the files that implement it.
 *
 * Two kinds of thread show a name's new state in the catalog: a writer, which has just committed
 * it, and a loader, which has read it from the database and compiled it. A slow loader must not put
 * an old state over a newer one. So a writer holds `order` from its COMMIT until the catalog shows
 * the change, and marks a load of that name as overtaken; a loader clears the mark before it reads,
 * and shows its result only if the mark is still clear. No version is ever compared with another,
 * so this holds also when a name is deleted and made again, or the database is restored. */
#ifndef SERVER_DATABASE_REPLICA_STATE_H
#define SERVER_DATABASE_REPLICA_STATE_H

#include "base/pool.h"
#include "database/schema.h"
#include "database/tables.h"
#include "sets/shared_store.h"

#include <pthread.h>

typedef struct replica replica;

/* A name whose state in the catalog differs from the database's. */
typedef struct lagging_name {
    set_row row; /* as the follower last saw it; begins with the name */
    replica *owner;
    nanoseconds current_at; /* when the catalog was last known to be right about it; 0 for never */
    nanoseconds retry_at;
    bool still_lags; /* in the follower's latest comparison */
    bool is_loading;
    bool is_damaged;
    atomic_bool overtaken;
    pool_job job;
} lagging_name;

struct replica {
    database_url url;
    catalog *sets;
    shared_store hooks;
    nanoseconds opened_at;

    _Atomic uint64_t identity; /* of the catalog; 0 until the database has been reached */
    _Atomic nanoseconds current_at;
    _Atomic uint64_t damaged_sets;
    atomic_bool is_up;
    atomic_bool is_silent; /* the follower's last try timed out, so writers need not wait too */
    atomic_bool stopping;

    pthread_mutex_t writing; /* for the connection below; taken before `order` */
    connection writer;

    pthread_mutex_t order;   /* for the next two */
    sorted lagging;          /* only the follower adds and removes */
    nanoseconds compared_at; /* when every other name was last known to be right */

    /* The follower's own. */
    connection follower;
    uint64_t revision;
    bool must_compare; /* whatever the revision says */
    failure trouble;   /* that was last logged */
    pool *large_loads;
    int wake; /* an eventfd */
    pthread_t thread;
    bool running;
};

/* writer.c */
shared_store writer_hooks(replica *self);

/* loader.c. Brings the catalog up to date for one name whose `is_loading` the caller has set.
 * Returns false only for trouble with the database as a whole. */
bool load_name(lagging_name *name, connection *link, failure *why);

/* Works out `current_at` and `damaged_sets`. It needs `order`. */
void note_progress(replica *self);

/* follower.c. One look at the database, and the loads that it calls for. */
bool follow_once(replica *self, failure *why);

/* The follower's thread, on a replica. It looks again and again until `stopping`. */
void *follow(void *argument);

#endif
