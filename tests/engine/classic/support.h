/* Running a classic matcher and keeping all that it does. */
#ifndef TESTS_CLASSIC_SUPPORT_H
#define TESTS_CLASSIC_SUPPORT_H

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

#include "classic/search.h"
#include "common/buffer.h"

enum {
    LONGEST_SHORT_STRING = 15
};

/* It must not move while it is open. */
typedef struct recording {
    trawl_list *list;
    classic_set *set;
    classic_search *search;
    byte_buffer steps;       /* two uint64_t for each: the pattern's index and the text's */
    byte_buffer occurrences; /* see append_match */
    uint32_t highest_state;
} recording;

/* Spaces separate the patterns. */
void recording_open(recording *run, const char *patterns, classic_algorithm algorithm);
void recording_close(recording *run);

/* Forgets the last text, and reads this one in two pieces. */
void recording_read(recording *run, const char *text, size_t split);

static inline size_t step_count(const recording *run) {
    return run->steps.size / (2 * sizeof(uint64_t));
}

/* `side` is 0 for the pattern's index and 1 for the text's. */
uint64_t step_index(const recording *run, size_t step, int side);

/* Without the struct's padding, so that buffers can be compared. */
void append_match(byte_buffer *matches, trawl_match match);

bool same_bytes(const byte_buffer *one, const byte_buffer *other);

/* Steps through the strings over a, b and c by length, from "". False once they are too long. */
bool next_string(char *string, size_t longest);

#endif
