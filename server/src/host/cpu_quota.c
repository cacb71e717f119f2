#include "host/cpu_quota.h"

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

static double tighter(double one, double other) {
    return one > 0 && (other <= 0 || one < other) ? one : other;
}

/* A quota on any ancestor binds too. A container may see its own group at the mount itself. */
static double quota_along(const char *root, const char *mount, const char *group) {
    char folder[PATH_MAX];
    if (snprintf(folder, sizeof folder, "%s%s%s", root, mount, group) >= PATH_MAX)
        return 0;
    char *below_mount = folder + strlen(root) + strlen(mount);
    double quota = quota_in(folder);
    for (char *slash; (slash = strrchr(below_mount, '/'));) {
        *slash = '\0';
        quota = tighter(quota, quota_in(folder));
    }
    return quota;
}

static bool lists_cpu(char *controllers) {
    for (char *name; (name = strsep(&controllers, ","));)
        if (strcmp(name, "cpu") == 0)
            return true;
    return false;
}

double cpu_quota(const char *root) {
    byte_buffer groups = {0};
    append_file(&groups, root, "proc/self/cgroup");
    double quota = 0;
    char *lines = *byte_buffer_string(&groups) ? groups.data : NULL;
    for (char *line; (line = strsep(&lines, "\n"));) { /* NUMBER:CONTROLLERS:GROUP */
        strsep(&line, ":");
        char *controllers = strsep(&line, ":");
        if (line && !*controllers)
            quota = tighter(quota, quota_along(root, "/sys/fs/cgroup", line));
        else if (line && lists_cpu(controllers))
            quota = tighter(quota, quota_along(root, "/sys/fs/cgroup/cpu", line));
    }
    byte_buffer_free(&groups);
    return quota;
}
