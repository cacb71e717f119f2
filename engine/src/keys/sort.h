/* A stable radix sort of strings, in time linear in the bytes that tell them apart. */
#ifndef TRAWL_KEYS_SORT_H
#define TRAWL_KEYS_SORT_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef struct tw_sort_item {
    uint32_t offset, length; /* of the string */
    uint32_t pattern;
    uint32_t digits; /* the sort's own: the next few bytes of the string */
} tw_sort_item;

/* `bytes` must be readable for 4 bytes past each string. Returns false when out of memory. */
bool tw_sort_strings(tw_sort_item *items, size_t count, const uint8_t *bytes);

#endif
