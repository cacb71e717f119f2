/* File descriptors. */
#ifndef COMMON_DESCRIPTORS_H
#define COMMON_DESCRIPTORS_H

typedef enum closed_stream {
    CLOSED_STREAM_FAILS,  /* for a command, which must not take it for empty input or for success */
    CLOSED_STREAM_IS_NULL /* for a server, which runs as well with nobody listening */
} closed_stream;

/* Opens /dev/null as each of descriptors 0 to 2 that is closed. Otherwise the next file or socket
 * would take that number, and get the output or the log. A program calls this first. */
void descriptors_reserve_standard(closed_stream behaviour);

#endif
