/* Allocation for tables and growing arrays. Everything here is released with free. */
#ifndef TRAWL_BASE_MEMORY_H
#define TRAWL_BASE_MEMORY_H

#include <stddef.h>

/* Aligned to a cache line. A large table asks for huge pages, since it is read at random. */
void *tw_table_new(size_t size);
void *tw_table_zeroed(size_t size);

/* Returns `items` with room for `needed` of them, at least doubling `capacity` when it must grow.
 * NULL means out of memory, and leaves both as they were. */
void *tw_grow(void *items, size_t *capacity, size_t needed, size_t item_size);

#endif
