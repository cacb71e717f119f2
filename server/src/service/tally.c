#include "service/tally.h"

#include <stdlib.h>

enum {
    PAGE_PATTERNS = 512
};

static size_t page_count(const tally *self) {
    return self->pattern_count / PAGE_PATTERNS + 1;
}

bool tally_add(tally *self, const trawl_match *matches, size_t count) {
    if (!self->pages && !(self->pages = calloc(page_count(self), sizeof *self->pages)))
        return false;
    for (size_t index = 0; index < count; index++) {
        uint32_t pattern = matches[index].pattern;
        uint64_t **page = &self->pages[pattern / PAGE_PATTERNS];
        if (!*page && !(*page = calloc(PAGE_PATTERNS, sizeof **page)))
            return false;
        (*page)[pattern % PAGE_PATTERNS]++;
    }
    return true;
}

uint64_t tally_next(const tally *self, uint32_t *pattern) {
    for (size_t next = *pattern; self->pages && next < self->pattern_count; next++) {
        const uint64_t *page = self->pages[next / PAGE_PATTERNS];
        if (!page) {
            next |= PAGE_PATTERNS - 1;
        } else if (page[next % PAGE_PATTERNS] > 0) {
            *pattern = (uint32_t)next;
            return page[next % PAGE_PATTERNS];
        }
    }
    return 0;
}

void tally_clear(tally *self) {
    if (!self->pages)
        return;
    for (size_t index = 0; index < page_count(self); index++)
        free(self->pages[index]);
    free(self->pages);
    self->pages = NULL;
}
