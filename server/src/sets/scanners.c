#include "sets/scanners.h"

#include <string.h>

/* Each scanner, kept or lent, holds its set once. */

static kept_scanner take(scanners *self, size_t index) {
    kept_scanner taken = self->kept[index];
    self->count--;
    self->bytes -= taken.bytes;
    memmove(self->kept + index, self->kept + index + 1, (self->count - index) * sizeof taken);
    return taken;
}

static void drop(scanners *self, size_t index) {
    kept_scanner taken = take(self, index);
    trawl_scanner_free(taken.scanner);
    live_set_release(taken.set);
}

void scanners_clear(scanners *self) {
    while (self->count > 0)
        drop(self, self->count - 1);
}

void scanners_drop_retired(scanners *self) {
    for (size_t index = self->count; index-- > 0;)
        if (atomic_load(&self->kept[index].set->retired))
            drop(self, index);
}

trawl_scanner *scanners_borrow(scanners *self, live_set *set) {
    for (size_t index = self->count; index-- > 0;)
        if (self->kept[index].set == set)
            return take(self, index).scanner;
    trawl_scanner *scanner;
    if (trawl_scanner_new(set->engine, &scanner, NULL) == TRAWL_OK)
        live_set_hold(set);
    return scanner;
}

void scanners_return(scanners *self, live_set *set, trawl_scanner *scanner) {
    size_t bytes = trawl_scanner_bytes(scanner);
    while (self->count == MAX_KEPT_SCANNERS ||
           (self->count > 0 && self->bytes + bytes > self->max_bytes))
        drop(self, 0);
    self->kept[self->count++] = (kept_scanner){scanner, set, bytes};
    self->bytes += bytes;
}
