/* Turns recent byte offsets into code points or UTF-16 units, each in constant time. */
#ifndef TRAWL_TEXT_UNITS_H
#define TRAWL_TEXT_UNITS_H

#include "text/window.h"
#include "trawl.h"

/* 64 bytes of input. */
typedef struct tw_unit_group {
    uint64_t before;     /* the units of the characters that begin earlier */
    uint64_t beginnings; /* a bit for each byte that begins a character */
    uint64_t doubles;    /* and for each of those that takes two units */
} tw_unit_group;

/* Starts zeroed. */
typedef struct tw_units {
    tw_unit_group *ring;
    size_t ring_size; /* a power of two */
    trawl_unit unit;
    uint64_t counted, total; /* bytes, and their units */
} tw_units;

void tw_units_start(tw_units *units, trawl_unit unit);
void tw_units_free(tw_units *units);

/* Counts the characters that begin before `to`. The window must hold them whole. No offset
 * before `keep` will be asked for again. Returns false when out of memory. */
bool tw_units_count(tw_units *units, const tw_window *window, uint64_t keep, uint64_t to);

uint64_t tw_units_before(const tw_units *units, uint64_t offset);

#endif
