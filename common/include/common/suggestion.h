/* "Did you mean": finds the known name that a mistyped one was probably meant to be.
 *
 *   suggestion best = suggestion_start(typed, strlen(typed));
 *   for (each name)
 *       suggestion_consider(&best, name);
 *   printf("unknown command%s", suggestion_phrase(&best, "").text); */
#ifndef COMMON_SUGGESTION_H
#define COMMON_SUGGESTION_H

#include "common/text.h"

typedef struct suggestion {
    const char *typed;
    size_t typed_size;
    const char *name; /* the closest so far; NULL if none is close */
    size_t distance;
} suggestion;

static inline suggestion suggestion_start(const char *typed, size_t size) {
    return (suggestion){.typed = typed, .typed_size = size};
}

/* `name` must outlive `best`. Of two names that are as close, the first wins. */
void suggestion_consider(suggestion *best, const char *name);

/* "; did you mean 'PREFIXname'?", or nothing. */
shown_text suggestion_phrase(const suggestion *best, const char *prefix);

#endif
