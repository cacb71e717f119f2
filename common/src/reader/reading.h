/* The state of reading one file, and the steps that every format takes for each pattern. */
#ifndef COMMON_READING_H
#define COMMON_READING_H

#include "reader/spelling.h"
#include "reader/unique_list.h"

typedef struct file_reading {
    file_report report;
    unique_list *patterns;
    bool found_pattern; /* be it one that an earlier file had */
    uint64_t added;     /* by reading_add, repeats included */
    harmless_characters harmless;
    byte_buffer refanged;
} file_reading;

/* A pattern with the options that the flags give, and no literal yet. */
trawl_pattern reading_default_pattern(const file_reading *reading);

/* For text that no quotes enclose: applies `trim`, or else doubts any spaces at its ends. */
span reading_trim(file_reading *reading, span text);

/* A pattern's text as it was written. */
typedef struct list_entry {
    span text;
    bool is_bare;      /* in a file, and not in quotes, so spaces at its ends are in doubt */
    bool is_argument;  /* its author sees it, so it raises no doubt of spelling */
    bool has_boundary; /* of its own, which `indicators` leaves alone */
} list_entry;

/* Gives a pattern that has its options the literal that the flags make of the entry, which may lie
 * in `storage`. Then settles the options that depend on the literal. */
bool reading_set_literal(file_reading *reading, trawl_pattern *pattern, list_entry entry,
                         byte_buffer *storage);

/* Adds a pattern whose hash is known; see unique_list_hash. There must be room for it. */
bool reading_add_hashed(file_reading *reading, const trawl_pattern *pattern, uint64_t hash);

bool reading_add(file_reading *reading, const trawl_pattern *pattern);

/* Fails once the list has more patterns than the options allow. */
bool reading_check_count(file_reading *reading);

/* Neither a space nor a # can be part of such a pattern. */
static inline bool boundary_is_of_network(trawl_boundary boundary) {
    return boundary == TRAWL_BOUNDARY_DOMAIN || boundary == TRAWL_BOUNDARY_ADDRESS;
}

/* ADDRESS, DOMAIN or WORD. */
static inline trawl_boundary indicator_kind(span text) {
    return trawl_indicator_boundary(text.data, text.size);
}

#endif
