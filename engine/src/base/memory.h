/* Allocation for tables and growing arrays. Everything here is released with free. */
#ifndef TRAWL_BASE_MEMORY_H
#define TRAWL_BASE_MEMORY_H

#include <stdbool.h>
#include <stddef.h>

/* Aligned to a cache line. A large table asks for huge pages, since it is read at random. */
void *tw_table_new(size_t size);
void *tw_table_zeroed(size_t size);

/* What a table of this size takes from the allocator. */
size_t tw_table_bytes(size_t size);

/* Like realloc, but a failure clears `ok` and returns `items`, so one check serves many calls. */
void *tw_resize(void *items, size_t count, size_t item_size, bool *ok);

/* Returns `items` with room for `needed` of them, at least doubling `capacity` when it must grow.
 * NULL means out of memory, and leaves both as they were. */
void *tw_grow(void *items, size_t *capacity, size_t needed, size_t item_size);

#endif
