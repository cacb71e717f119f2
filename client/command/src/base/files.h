/* Helpers for file descriptors. */
#ifndef COMMAND_FILES_H
#define COMMAND_FILES_H

#include <stdbool.h>
#include <stddef.h>
#include <sys/stat.h>

/* Returns 0 or an errno value. */
int file_write_all(int descriptor, const void *data, size_t size);

static inline bool file_is_same(const struct stat *one, const struct stat *other) {
    return one->st_dev == other->st_dev && one->st_ino == other->st_ino;
}

#endif
