#include "sets/sorted.h"

#include <stdlib.h>

size_t sorted_after(const sorted *self, const char *key) {
    size_t low = 0;
    for (size_t high = sorted_count(self); low < high;) {
        size_t middle = low + (high - low) / 2;
        if (strcmp(sorted_at(self, middle), key) <= 0)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

void *sorted_find(const sorted *self, const char *key) {
    size_t after = sorted_after(self, key);
    void *last = after > 0 ? sorted_at(self, after - 1) : NULL;
    return last && strcmp(last, key) == 0 ? last : NULL;
}

bool sorted_reserve(sorted *self) {
    self->pointers.failed = false;
    return byte_buffer_reserve(&self->pointers, sizeof(void *));
}

void sorted_insert(sorted *self, void *item) {
    size_t index = sorted_after(self, item);
    void **slot = (void **)self->pointers.data + index;
    memmove(slot + 1, slot, (sorted_count(self) - index) * sizeof *slot);
    *slot = item;
    self->pointers.size += sizeof *slot;
}

void sorted_remove(sorted *self, const void *item) {
    size_t after = sorted_after(self, item);
    void **next = (void **)self->pointers.data + after;
    memmove(next - 1, next, (sorted_count(self) - after) * sizeof *next);
    self->pointers.size -= sizeof *next;
}

void sorted_free(sorted *self) {
    byte_buffer_free(&self->pointers);
}

void sorted_free_all(sorted *self) {
    for (size_t index = 0; index < sorted_count(self); index++)
        free(sorted_at(self, index));
    sorted_free(self);
}
