/* Looks for an archive inside other data, as in a self-extracting program or a disk image. */
#ifndef COMMAND_INPUT_EMBEDDED_H
#define COMMAND_INPUT_EMBEDDED_H

#include "common/compression.h"

enum {
    /* The program before such an archive is small, and the rest of a large file keeps its speed. */
    EMBEDDED_WATCHED_BYTES = 8 << 20,
    EMBEDDED_MARKER_BYTES = 14 /* the longest */
};

/* Starts as {0}, which looks at nothing. */
typedef struct embedded_watch {
    size_t remaining; /* bytes that are still to be looked at */
    size_t held;
    uint8_t seam[2 * EMBEDDED_MARKER_BYTES]; /* the end of one chunk, then the start of the next */
    const char *found;                       /* such as "a zip archive", or NULL */
} embedded_watch;

/* Starts the watch, unless `head` is that of plain text. */
void embedded_watch_begin(embedded_watch *watch, byte_range head);

void embedded_watch_add(embedded_watch *watch, byte_range chunk);

#endif
