/* The inputs that a command line names: operands in their order, and the regular files below each
 * folder in the byte order of their names. Links are followed only when they are operands. */
#ifndef COMMAND_INPUT_WALK_H
#define COMMAND_INPUT_WALK_H

#include <sys/stat.h>

#include "base/options.h"
#include "common/buffer.h"

typedef struct input_entry {
    const char *path;          /* "-" for standard input */
    int error;                 /* an errno value, if it is already known to be unreadable */
    const struct stat *output; /* the file that standard output goes to, or NULL */
    bool is_standard;
    bool is_regular;
} input_entry;

typedef struct input_walk {
    const string_list *operands;
    size_t next_operand;
    struct open_folder *folder; /* the innermost */
    byte_buffer path;
    struct stat output;
} input_walk;

void walk_init(input_walk *walk, const string_list *operands);
void walk_close(input_walk *walk);

/* Returns false when none are left. The path lasts until the next call. */
bool walk_next(input_walk *walk, input_entry *input);

/* How many inputs there are; SIZE_MAX if a folder is among them. */
size_t walk_estimate(const string_list *operands);

static inline bool path_is_standard(const char *path) {
    return path[0] == '-' && path[1] == '\0';
}

#endif
