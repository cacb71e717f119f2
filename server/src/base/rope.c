#include "base/rope.h"

#include <string.h>

void rope_copy(rope self, void *out) {
    for (uint8_t *next = out; self.size > 0;) {
        piece part = rope_take(&self, SIZE_MAX);
        memcpy(next, part.data, part.size);
        next += part.size;
    }
}

piece rope_take_run(rope *self, size_t limit, uint8_t *scratch, size_t scratch_size) {
    size_t wanted = limit < self->size ? limit : self->size;
    if (wanted > scratch_size)
        wanted = scratch_size;
    if (rope_peek(self).size >= wanted)
        return rope_take(self, limit);
    rope_copy(rope_split(self, wanted), scratch);
    return (piece){scratch, wanted};
}
