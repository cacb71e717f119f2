/* How many workers run, and on which CPUs. */
#ifndef SERVER_HOST_PLACEMENT_H
#define SERVER_HOST_PLACEMENT_H

#include "base/failure.h"

#include <hwloc.h>

typedef struct placement {
    hwloc_topology_t topology;
    unsigned *cpus; /* those that cpuset and taskset allow: one of each core, then their siblings */
    size_t cpu_count;
    double quota;
    size_t workers;
    const char *unpinned_because; /* NULL if worker N is pinned to cpus[N] */
} placement;

/* `workers` is 0 to choose the number; `quota` is what cpu_quota gave. */
bool placement_plan(placement *self, size_t workers, double quota, bool pin, failure *why);
void placement_free(placement *self);

void placement_log(const placement *self);

/* Pins the calling thread, if the plan says so. */
void placement_enter(const placement *self, size_t worker);

#endif
