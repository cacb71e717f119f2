/* The one table from which flags, environment variables, defaults and --help all come. */
#ifndef SERVER_CONFIG_FLAGS_H
#define SERVER_CONFIG_FLAGS_H

#include <stddef.h>
#include <stdint.h>

typedef enum flag_kind {
    FLAG_HEADING, /* no flag: `help` is a title in --help */
    FLAG_ACTION,  /* a switch that has no environment variable */
    FLAG_SWITCH,
    FLAG_TEXT,
    FLAG_CHOICE, /* an enum: the position in a `value` such as "a|b|c" */
    FLAG_COUNT,
    FLAG_SIZE,
    FLAG_SECONDS /* `least` and `most` are in milliseconds */
} flag_kind;

typedef struct flag {
    flag_kind kind;
    const char *name;
    const char *value; /* what --help calls it */
    size_t offset;     /* in a config */
    const char *preset;
    const char *help;
    uint64_t least;
    uint64_t most;
} flag;

extern const flag flags[];
extern const size_t flag_count;

#endif
