/* Whether each line of output begins with the path of its input. */
#ifndef COMMAND_REPORT_PATH_SHOWING_H
#define COMMAND_REPORT_PATH_SHOWING_H

#include <stdbool.h>

typedef enum path_showing {
    PATHS_OF_MEMBERS, /* only for what lies in an archive */
    PATHS_ALWAYS,
    PATHS_NEVER
} path_showing;

static inline bool path_is_shown(path_showing paths, bool is_member) {
    return paths == PATHS_ALWAYS || (paths == PATHS_OF_MEMBERS && is_member);
}

#endif
