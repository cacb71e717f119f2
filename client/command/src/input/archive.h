/* The members of a zip, 7z or tar archive, one after another. Nothing is written to disk. */
#ifndef COMMAND_INPUT_ARCHIVE_H
#define COMMAND_INPUT_ARCHIVE_H

#include <sys/types.h>

#include "input/signatures.h"

/* An archive that is a regular file is read where it lies, by its index. */
typedef struct archive_file {
    int descriptor;
    off_t origin;
    uint64_t size;
    uint64_t bytes_read; /* so far */
} archive_file;

typedef struct archive_request {
    const signature *format;
    byte_source *below;
    archive_file *file; /* what `below` reads, or NULL if that is not a regular file */
    expansion *total;
    size_t *held_bytes; /* counts the memory that holds whole archives, which has a limit */
} archive_request;

/* A source that gives the bytes of the current member. It begins before the first. */
byte_source *archive_source_new(archive_request request, failure *why);

/* Moves to the next member, and sets `name` until the next call. A member that cannot be read fails
 * when it is read; READ_FAILED here is about the archive, and ends it. */
read_status archive_next_member(byte_source *archive, const char **name, failure *why);

#endif
