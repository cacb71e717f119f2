/* One list of the sets folder: its file, its FILE.flags, and the files of exceptions that those
 * name. Reading it checks that each of them is whole. */
#ifndef SERVER_FOLDER_LIST_FILE_H
#define SERVER_FOLDER_LIST_FILE_H

#include "folder/list_flags.h"
#include "folder/writers.h"
#include "sets/cancel.h"

#include <limits.h>

/* The reader's messages advise the command's flags. */
#define FLAG_HINT "put such flags in a file beside it, with its name and then " FLAGS_ENDING

/* What the lists of one folder share. */
typedef struct list_folder {
    const config *settings;
    writers writers;
    cancel_check cancel;
} list_folder;

/* Starts as {0}, with its name. */
typedef struct list_file {
    char file_name[NAME_MAX + 1];
    byte_buffer exception_files; /* as last read: their names, each with a NUL */
    uint64_t digest;             /* of all the bytes of the version that is served */
    size_t pattern_count;        /* in that version, without exceptions */
} list_file;

void list_file_free(list_file *self, list_folder *folder);

/* Differs whenever one of the files has changed. Never 0. */
uint64_t list_file_stamp(const list_file *self, const list_folder *folder);

/* Fails unless the file itself is a regular one that can be examined; with NOT_FOUND if it is
 * something else, such as a subfolder. */
bool list_file_check_kind(const char *file_name, const list_folder *folder, failure *why);

typedef struct list_version {
    trawl_list *list; /* NULL if the bytes are those of the version that is served */
    uint64_t digest;
    size_t pattern_count;
} list_version;

/* Fails with UNAVAILABLE if trying again may help though no stamp changes: a writer is at work, or
 * the system failed to read. Free the result's list whether it fails or not. */
bool list_file_read(list_file *self, list_folder *folder, list_version *result, failure *why);

#endif
