/* The patterns that a call brings, gathered within the limits. */
#ifndef SERVER_SERVICE_INTAKE_H
#define SERVER_SERVICE_INTAKE_H

#include "service/matcher.h"

typedef struct intake {
    rpc_call *call;
    matcher *service;
    bool has_slot; /* among --max-compiles */
    size_t bytes;  /* of the service's list budget */

    char name[MAX_NAME_BYTES + 1];
    trawl_list *patterns;
    trawl_list *removals;
    uint64_t expected_version;
    uint64_t expected_count; /* of an upload; 0 if it does not say */
} intake;

/* Each reads all the call's requests. Close the intake whether it fails or not. */
bool intake_read_list(intake *self, rpc_call *call, matcher *service);
bool intake_read_update(intake *self, rpc_call *call, matcher *service);

/* For a door that reads a list in its own way: takes a slot among the compiles. */
bool intake_open(intake *self, rpc_call *call, matcher *service);

/* Then puts `list` in `slot`, which is &patterns or &removals, and checks it against the limits.
 * The intake owns the list even after a failure. It may run on a background thread. */
bool intake_adopt(intake *self, trawl_list **slot, trawl_list *list, failure *why);

void intake_close(intake *self);

#endif
