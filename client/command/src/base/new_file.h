/* A file that appears under its name whole, in one step, or not at all. Until then it has no name,
 * so not even a kill leaves anything behind; where the file system cannot do that, a hidden one.
 *
 * The functions return 0 or an errno value. */
#ifndef COMMAND_NEW_FILE_H
#define COMMAND_NEW_FILE_H

#include <stdbool.h>
#include <sys/stat.h>

typedef struct new_file {
    int folder; /* the caller's, and open until the file is closed */
    int descriptor;
    char hidden_name[32]; /* "" while it has none */
} new_file;

/* The file is private until it is given other permissions. Close it only if this succeeds. */
int new_file_open(new_file *file, int folder);

/* Writes it to the disk and gives it the name. Whatever had that name is replaced, never written
 * through. */
int new_file_publish(new_file *file, const char *name);

/* A file that was not published is gone. */
void new_file_close(new_file *file);

#endif
