#include "sets/scanners.h"

#include <stdlib.h>

enum {
    MAX_KEPT = 256 /* a miss looks at them all */
};

void scanners_init(scanners *self, size_t max_bytes) {
    *self = (scanners){.max_bytes = max_bytes};
    TAILQ_INIT(&self->kept);
}

static kept_scanner *take(scanners *self, kept_scanner *kept) {
    TAILQ_REMOVE(&self->kept, kept, link);
    self->count--;
    self->bytes -= kept->bytes;
    return kept;
}

static void drop(scanners *self, kept_scanner *kept) {
    take(self, kept);
    trawl_scanner_free(kept->scanner);
    live_set_release(kept->set);
    free(kept);
}

static void drop_some(scanners *self, bool retired_only) {
    for (kept_scanner *kept = TAILQ_FIRST(&self->kept), *next; kept; kept = next) {
        next = TAILQ_NEXT(kept, link);
        if (!retired_only || atomic_load(&kept->set->retired))
            drop(self, kept);
    }
}

void scanners_clear(scanners *self) {
    drop_some(self, false);
}

void scanners_drop_retired(scanners *self) {
    drop_some(self, true);
}

kept_scanner *scanners_borrow(scanners *self, live_set *set, failure *why) {
    kept_scanner *kept;
    TAILQ_FOREACH(kept, &self->kept, link) {
        if (kept->set == set)
            return take(self, kept);
    }
    kept = malloc(sizeof *kept);
    if (kept && trawl_scanner_new(set->engine, &kept->scanner, NULL) == TRAWL_OK) {
        kept->set = live_set_hold(set);
        return kept;
    }
    free(kept);
    (void)fail_memory(why);
    return NULL;
}

void scanners_return(scanners *self, kept_scanner *borrowed) {
    borrowed->bytes = trawl_scanner_bytes(borrowed->scanner);
    TAILQ_INSERT_HEAD(&self->kept, borrowed, link);
    self->count++;
    self->bytes += borrowed->bytes;
    for (kept_scanner *oldest = TAILQ_LAST(&self->kept, scanner_queue), *newer;
         oldest != borrowed && (self->count > MAX_KEPT || self->bytes > self->max_bytes);
         oldest = newer) {
        newer = TAILQ_PREV(oldest, scanner_queue, link);
        drop(self, oldest);
    }
}
