/* The CPU quota of the process's control group, which is how containers are usually limited. */
#ifndef SERVER_HOST_CPU_QUOTA_H
#define SERVER_HOST_CPU_QUOTA_H

/* In CPUs; 0 if there is none. /proc and /sys are looked for under `root`, which is "" for this
 * machine. Reads both versions of cgroups. */
double cpu_quota(const char *root);

#endif
