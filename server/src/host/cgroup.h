/* The limits of the process's control group, which is how containers are usually limited. /proc and
 * /sys are looked for under `root`, which is "" for this machine. Both versions of cgroups are
 * read. */
#ifndef SERVER_HOST_CGROUP_H
#define SERVER_HOST_CGROUP_H

#include <stdint.h>

/* In CPUs; 0 if there is none. */
double cpu_quota(const char *root);

/* In bytes; 0 if there is none. */
uint64_t memory_limit(const char *root);

#endif
