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
} intake;

/* Each reads all the call's requests. Close the intake whether it fails or not. */
bool intake_read_list(intake *self, rpc_call *call, matcher *service);
bool intake_read_update(intake *self, rpc_call *call, matcher *service);
void intake_close(intake *self);

#endif
