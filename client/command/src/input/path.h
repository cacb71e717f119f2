/* Paths of any length. The kernel takes at most PATH_MAX bytes at once, but folders nest deeper. */
#ifndef COMMAND_INPUT_PATH_H
#define COMMAND_INPUT_PATH_H

#include <stdbool.h>
#include <sys/stat.h>

/* As open, without O_CREAT. */
int path_open(const char *path, int flags);

/* Opens the folder that holds the path's last name, with O_PATH, for openat and its kin. */
int path_open_parent(const char *path, const char **name);

/* As stat or lstat. */
int path_status(const char *path, bool follows_link, struct stat *status);

static inline bool path_is_standard(const char *path) {
    return path[0] == '-' && path[1] == '\0';
}

#endif
