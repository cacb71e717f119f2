#include "base/files.h"

#include <errno.h>
#include <stdio.h>
#include <sys/stat.h>

#define XXH_INLINE_ALL
#include <xxhash.h>

bool file_read(const char *path, size_t limit, byte_buffer *contents, failure *why) {
    int problem = byte_buffer_append_path(contents, path, limit);
    return problem == 0 || fail_system(why, problem, "read", path);
}

bool file_join(char path[PATH_MAX], const char *folder, const char *name, failure *why) {
    return snprintf(path, PATH_MAX, "%s/%s", folder, name) < PATH_MAX ||
           fail_system(why, ENAMETOOLONG, "use", folder);
}

uint64_t file_stamp(const char *path) {
    struct stat status;
    if (stat(path, &status) != 0 || !S_ISREG(status.st_mode))
        return 0;
    const uint64_t facts[] = {status.st_dev,         status.st_ino,          status.st_size,
                              status.st_mtim.tv_sec, status.st_mtim.tv_nsec, status.st_ctim.tv_sec,
                              status.st_ctim.tv_nsec};
    return XXH64(facts, sizeof facts, 0) | 1;
}
