/* Pointers to structs that begin with a string, kept in the order of that string. */
#ifndef SERVER_SETS_SORTED_H
#define SERVER_SETS_SORTED_H

#include <common/buffer.h>

/* Starts as {0}. */
typedef struct sorted {
    byte_buffer pointers;
} sorted;

static inline size_t sorted_count(const sorted *self) {
    return self->pointers.size / sizeof(void *);
}

static inline void *sorted_at(const sorted *self, size_t index) {
    return ((void **)self->pointers.data)[index];
}

/* The index of the first item whose key comes after this one. */
size_t sorted_after(const sorted *self, const char *key);

/* NULL if there is none. */
void *sorted_find(const sorted *self, const char *key);

/* Makes room, so that the next insertion cannot fail. */
bool sorted_reserve(sorted *self);
void sorted_insert(sorted *self, void *item);
void sorted_remove(sorted *self, const void *item);

/* Frees the array, not the items. */
void sorted_free(sorted *self);

/* Frees both. */
void sorted_free_all(sorted *self);

#endif
