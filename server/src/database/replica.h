/* Makes the catalog a replica of the sets in --database: its changes go there, and a thread brings
 * in those of the other replicas. A scan reads only the catalog, and so never waits for either. */
#ifndef SERVER_DATABASE_REPLICA_H
#define SERVER_DATABASE_REPLICA_H

#include "sets/catalog.h"

typedef struct replica replica;

/* Loads the sets before it returns, if the database is up. If it is down, that is no failure: the
 * replica keeps trying. NULL on failure. `url` must outlive the result. */
replica *replica_open(const char *url, catalog *sets, failure *why);

/* No change may be in progress. */
void replica_close(replica *self);

typedef struct replica_status {
    bool is_ready;         /* it has loaded every set, once */
    bool is_up;            /* the last look at the database went well */
    nanoseconds staleness; /* since it last knew that it served every set as the database had it */
    uint64_t damaged_sets; /* that it cannot load */
} replica_status;

/* It never waits. */
replica_status replica_report(replica *self);

#endif
