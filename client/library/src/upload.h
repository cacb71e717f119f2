/* Sending a list to be compiled. */
#ifndef TRAWL_CLIENT_UPLOAD_H
#define TRAWL_CLIENT_UPLOAD_H

#include "call.h"

#include <trawl/v1/matcher.pb-c.h>

/* A run of a list's patterns as messages, which point into the list. */
typedef struct tc_patterns {
    Trawl__V1__Pattern **items;
    size_t count;
    size_t capacity;
} tc_patterns;

/* Makes room. Free the result with free(patterns->items). */
bool tc_patterns_init(tc_patterns *patterns, size_t capacity);

/* Takes patterns from `first` on, until there is no room or they have `max_bytes`. */
void tc_patterns_fill(tc_patterns *patterns, const trawl_list *list, size_t first,
                      size_t max_bytes);

typedef struct tc_upload {
    const trawl_list *list;
    const char *name;            /* or NULL */
    trawl_client_set_info *info; /* after success */
} tc_upload;

tc_attempt tc_attempt_upload;

#endif
