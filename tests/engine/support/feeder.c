#include "support/feeder.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>

enum {
    GUARD_BYTES = 65536 /* a whole number of pages everywhere */
};

feeder feeder_open(view text) {
    size_t size = (text.size / GUARD_BYTES + 1) * GUARD_BYTES;
    uint8_t *map =
        mmap(NULL, size + 2 * GUARD_BYTES, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (map == MAP_FAILED || mprotect(map + GUARD_BYTES, size, PROT_READ | PROT_WRITE) != 0) {
        perror("cannot map guard pages");
        abort();
    }
    return (feeder){.text = text, .room = map + GUARD_BYTES, .room_size = size};
}

void feeder_close(feeder *source) {
    munmap(source->room - GUARD_BYTES, source->room_size + 2 * GUARD_BYTES);
}

void feeder_start(feeder *source, feeding plan) {
    source->plan = plan;
    source->chance = (dice){.state = plan.seed};
    source->chunk = NULL;
    source->fed = 0;
}

static size_t wanted_size(feeder *source) {
    const feeding *plan = &source->plan;
    if (!plan->streamed || (source->chunk && !plan->rest))
        return SIZE_MAX;
    if (!source->chunk)
        return plan->first;
    return plan->seed ? roll(&source->chance, plan->rest + 1) : plan->rest;
}

bool feeder_next(feeder *source) {
    size_t left = source->text.size - source->fed;
    if (source->chunk) {
        memset(source->chunk, '?', source->chunk_size);
        if (!left)
            return false;
    }
    size_t size = source->chunk_size = smaller(wanted_size(source), left);
    source->chunk = source->room + (source->plan.guard_before ? 0 : source->room_size - size);
    memcpy(source->chunk, (const uint8_t *)source->text.data + source->fed, size);
    source->fed += size;
    return true;
}

void print_feeding(const feeding *plan) {
    if (plan->streamed)
        fprintf(stderr, "  streamed: %zu bytes, then chunks of %zu (0: the rest), seed %" PRIu64,
                plan->first, plan->rest, plan->seed);
    else
        fputs("  in one call", stderr);
    fprintf(stderr, "; guard page %s\n", plan->guard_before ? "before" : "after");
}
