#include "host/placement.h"

#include "base/log.h"

#include <common/buffer.h>
#include <stdio.h>
#include <stdlib.h>

static bool load_topology(placement *self) {
    if (hwloc_topology_init(&self->topology) != 0)
        return false;
    /* Only these flags make hwloc honour taskset. They would also cut a described machine down to
     * this one's CPUs. */
    if (!getenv("HWLOC_SYNTHETIC"))
        hwloc_topology_set_flags(self->topology, HWLOC_TOPOLOGY_FLAG_IS_THISSYSTEM |
                                                     HWLOC_TOPOLOGY_FLAG_RESTRICT_TO_CPUBINDING);
    return hwloc_topology_load(self->topology) == 0;
}

/* How many CPUs of the same core come before this one. */
static size_t rank_in_core(hwloc_topology_t topology, hwloc_obj_t cpu) {
    hwloc_obj_t core = hwloc_get_ancestor_obj_by_type(topology, HWLOC_OBJ_CORE, cpu);
    size_t rank = 0;
    for (hwloc_obj_t other = cpu->prev_cousin;
         core && other && hwloc_obj_is_in_subtree(topology, other, core);
         other = other->prev_cousin)
        rank++;
    return rank;
}

static bool order_cpus(placement *self) {
    int total = hwloc_get_nbobjs_by_type(self->topology, HWLOC_OBJ_PU);
    if (total < 1 || !(self->cpus = calloc((size_t)total, sizeof *self->cpus)))
        return false;
    for (size_t rank = 0; self->cpu_count < (size_t)total; rank++)
        for (hwloc_obj_t cpu = NULL;
             (cpu = hwloc_get_next_obj_by_type(self->topology, HWLOC_OBJ_PU, cpu));)
            if (rank_in_core(self->topology, cpu) == rank)
                self->cpus[self->cpu_count++] = cpu->os_index;
    return true;
}

bool placement_plan(placement *self, size_t workers, double quota, bool pin, failure *why) {
    *self = (placement){.quota = quota, .workers = workers};
    if (!load_topology(self) || !order_cpus(self))
        return fail(why, INTERNAL, "hwloc cannot list this machine's CPUs");
    bool rationed = quota > 0 && quota < (double)self->cpu_count;
    /* Rounded down, since workers that overrun the quota are all frozen together. */
    if (workers == 0)
        self->workers = !rationed ? self->cpu_count : quota < 1 ? 1 : (size_t)quota;
    if (!pin)
        self->unpinned_because = "--no-pin";
    else if (rationed)
        self->unpinned_because = "the CPU quota is less than the usable CPUs, which others share";
    else if (self->workers > self->cpu_count)
        self->unpinned_because = "there are more workers than usable CPUs";
    return true;
}

void placement_free(placement *self) {
    if (self->topology)
        hwloc_topology_destroy(self->topology);
    free(self->cpus);
}

void placement_log(const placement *self) {
    char quota[32] = "none";
    if (self->quota > 0)
        snprintf(quota, sizeof quota, "%g", self->quota);
    byte_buffer cpus = {0};
    for (size_t worker = 0; !self->unpinned_because && worker < self->workers; worker++) {
        byte_buffer_append_string(&cpus, worker ? "," : "");
        byte_buffer_append_number(&cpus, self->cpus[worker]);
    }
    log_info("workers placed", LOG_NUMBER("workers", self->workers),
             LOG_NUMBER("usable_cpus", self->cpu_count), LOG_TEXT("cpu_quota", quota),
             self->unpinned_because ? LOG_TEXT("unpinned_because", self->unpinned_because)
                                    : LOG_TEXT("pinned_to", byte_buffer_string(&cpus)));
    byte_buffer_free(&cpus);
}

void placement_enter(const placement *self, size_t worker) {
    if (self->unpinned_because)
        return;
    hwloc_obj_t cpu = hwloc_get_pu_obj_by_os_index(self->topology, self->cpus[worker]);
    if (hwloc_set_cpubind(self->topology, cpu->cpuset, HWLOC_CPUBIND_THREAD) != 0)
        log_warning("cannot pin a worker", LOG_NUMBER("cpu", self->cpus[worker]));
}
