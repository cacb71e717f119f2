#include "scan/reading.h"

#include "classic/spelling.h"

/* Marks the origin of a byte that is not the first of its character. */
#define INSIDE (UINT64_C(1) << 63)

static bool keeps_offsets(const part_reading *reading) {
    return reading->search->part->case_mode != TRAWL_CASE_UNICODE;
}

static uint64_t origin_of(const part_reading *reading, uint64_t offset) {
    if (keeps_offsets(reading))
        return offset;
    return tw_load64(reading->origins.data + (offset - reading->origins_start) * sizeof offset);
}

static void pass_on(void *context, trawl_match occurrence) {
    const part_reading *reading = context;
    occurrence.start = origin_of(reading, occurrence.start);
    occurrence.end = origin_of(reading, occurrence.end);
    /* A pattern's stray bytes do not match a piece of a character. */
    if (((occurrence.start | occurrence.end) & INSIDE) == 0)
        reading->observer.on_occurrence(reading->observer.context, occurrence);
}

bool part_reading_open(part_reading *reading, const classic_set *set, size_t part,
                       classic_observer observer) {
    reading->observer = observer;
    reading->search = classic_search_of_part(
        set, part, (classic_observer){.on_occurrence = pass_on, .context = reading});
    return reading->search != NULL;
}

void part_reading_close(part_reading *reading) {
    classic_search_free(reading->search);
    byte_buffer_free(&reading->spelled);
    byte_buffer_free(&reading->origins);
}

void part_reading_rewind(part_reading *reading) {
    classic_search_rewind(reading->search);
    reading->origins.size = 0;
    reading->origins_start = 0;
}

/* Keeps the origins of the bytes that have matched so far, without that of the block's end. */
static void forget_origins(part_reading *reading) {
    const classic_search *search = reading->search;
    uint64_t first = search->offset - search->matched;
    size_t kept = search->matched * sizeof first;
    if (kept > 0) {
        char *origins = reading->origins.data;
        memmove(origins, origins + (first - reading->origins_start) * sizeof first, kept);
    }
    reading->origins.size = kept;
    reading->origins_start = first;
}

static bool add_origins(part_reading *reading, const char *block, size_t size, uint64_t offset) {
    const byte_buffer *spelled = &reading->spelled;
    for (size_t from = 0, at = 0; at < spelled->size;) {
        size_t end = at + classic_character_size(spelled->data + at, spelled->size - at);
        for (uint64_t origin = offset + from; at < end; at++, origin |= INSIDE)
            byte_buffer_append(&reading->origins, &origin, sizeof origin);
        from += classic_character_size(block + from, size - from);
    }
    uint64_t end = offset + size;
    byte_buffer_append(&reading->origins, &end, sizeof end);
    return !reading->origins.failed;
}

bool part_reading_feed(part_reading *reading, const char *block, size_t size, uint64_t offset) {
    reading->spelled.size = 0;
    if (!classic_spell(block, size, reading->search->part->case_mode, &reading->spelled))
        return false;
    if (!keeps_offsets(reading)) {
        forget_origins(reading);
        if (!add_origins(reading, block, size, offset))
            return false;
    }
    return classic_search_feed(reading->search, reading->spelled.data, reading->spelled.size);
}

uint64_t part_reading_settled(const part_reading *reading) {
    return origin_of(reading, reading->search->offset - reading->search->matched) & ~INSIDE;
}
