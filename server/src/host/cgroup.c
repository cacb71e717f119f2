#include "host/cgroup.h"

#include "base/files.h"

#include <stdio.h>
#include <stdlib.h>

/* Leaves `contents` as it is if the file is missing. */
static void append_file(byte_buffer *contents, const char *folder, const char *name) {
    char path[PATH_MAX];
    failure ignored = {0};
    if (file_join(path, folder, name, &ignored))
        file_read(path, 1 << 20, contents, &ignored);
}

/* Either version gives "QUOTA PERIOD" this way, with "max" or -1 for no quota. */
static double quota_in(const char *folder) {
    byte_buffer contents = {0};
    append_file(&contents, folder, "cpu.max");
    append_file(&contents, folder, "cpu.cfs_quota_us");
    append_file(&contents, folder, "cpu.cfs_period_us");
    char *rest;
    double quota = strtod(byte_buffer_string(&contents), &rest);
    double period = strtod(rest, NULL);
    byte_buffer_free(&contents);
    return quota > 0 && period > 0 ? quota / period : 0;
}

/* No limit is "max" in version 2, and a number near 2^63 in version 1. */
static double memory_in(const char *folder) {
    byte_buffer contents = {0};
    append_file(&contents, folder, "memory.max");
    append_file(&contents, folder, "memory.limit_in_bytes");
    double bytes = strtod(byte_buffer_string(&contents), NULL);
    byte_buffer_free(&contents);
    return bytes < 0x1p60 ? bytes : 0;
}

/* One kind of limit. */
typedef struct controller {
    const char *name;
    const char *version_1_mount;
    double (*limit_in)(const char *folder); /* 0 for none */
} controller;

static double tighter(double one, double other) {
    return one > 0 && (other <= 0 || one < other) ? one : other;
}

/* A limit on any ancestor binds too. A container may see its own group at the mount itself. */
static double limit_along(const controller *kind, const char *root, const char *mount,
                          const char *group) {
    char folder[PATH_MAX];
    if (snprintf(folder, sizeof folder, "%s%s%s", root, mount, group) >= PATH_MAX)
        return 0;
    char *below_mount = folder + strlen(root) + strlen(mount);
    double limit = kind->limit_in(folder);
    for (char *slash; (slash = strrchr(below_mount, '/'));) {
        *slash = '\0';
        limit = tighter(limit, kind->limit_in(folder));
    }
    return limit;
}

static bool is_listed(const controller *kind, char *names) {
    for (char *name; (name = strsep(&names, ","));)
        if (strcmp(name, kind->name) == 0)
            return true;
    return false;
}

static double tightest_limit(const controller *kind, const char *root) {
    byte_buffer groups = {0};
    append_file(&groups, root, "proc/self/cgroup");
    double limit = 0;
    char *lines = *byte_buffer_string(&groups) ? groups.data : NULL;
    for (char *line; (line = strsep(&lines, "\n"));) { /* NUMBER:CONTROLLERS:GROUP */
        strsep(&line, ":");
        char *names = strsep(&line, ":");
        if (line && !*names)
            limit = tighter(limit, limit_along(kind, root, "/sys/fs/cgroup", line));
        else if (line && is_listed(kind, names))
            limit = tighter(limit, limit_along(kind, root, kind->version_1_mount, line));
    }
    byte_buffer_free(&groups);
    return limit;
}

double cpu_quota(const char *root) {
    return tightest_limit(&(controller){"cpu", "/sys/fs/cgroup/cpu", quota_in}, root);
}

uint64_t memory_limit(const char *root) {
    return (uint64_t)tightest_limit(&(controller){"memory", "/sys/fs/cgroup/memory", memory_in},
                                    root);
}
