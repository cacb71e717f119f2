#include "text/units.h"

#include <stdlib.h>

enum {
    GROUP_BYTES = 64
};

void tw_units_start(tw_units *units, trawl_unit unit) {
    if (units->ring)
        units->ring[0] = (tw_unit_group){0, 0, 0};
    units->unit = unit;
    units->counted = units->total = 0;
}

void tw_units_free(tw_units *units) {
    free(units->ring);
}

static tw_unit_group *group_of(const tw_units *units, uint64_t offset) {
    return &units->ring[offset / GROUP_BYTES & (units->ring_size - 1)];
}

static bool reserve(tw_units *units, uint64_t keep, uint64_t to) {
    size_t needed = (to - keep) / GROUP_BYTES + 4;
    if (needed <= units->ring_size)
        return true;
    tw_units grown = *units;
    grown.ring_size = (size_t)1 << tw_log2_ceiling(needed);
    grown.ring = calloc(grown.ring_size, sizeof *grown.ring);
    if (!grown.ring)
        return false;
    for (uint64_t at = keep - keep % GROUP_BYTES; units->ring && at <= units->counted;
         at += GROUP_BYTES)
        *group_of(&grown, at) = *group_of(units, at);
    free(units->ring);
    *units = grown;
    return true;
}

bool tw_units_count(tw_units *units, const tw_window *window, uint64_t keep, uint64_t to) {
    if (!reserve(units, keep, to))
        return false;
    uint64_t at = units->counted, total = units->total;
    tw_unit_group group = *group_of(units, at);
    while (at < to) {
        const uint8_t *text = tw_window_at(window, at);
        unsigned place = at % GROUP_BYTES, length = 8;
        if (at + 8 <= to && place + 8 <= GROUP_BYTES && !(tw_load64(text) & TW_EACH_BYTE(0x80))) {
            group.beginnings |= UINT64_C(0xff) << place;
            total += 8;
        } else {
            uint32_t code;
            int decoded = tw_utf8_decode(text, window->end - at, &code);
            bool is_double = decoded == TW_UTF8_MAX_BYTES && units->unit == TRAWL_UNIT_UTF16;
            group.beginnings |= UINT64_C(1) << place;
            group.doubles |= (uint64_t)is_double << place;
            total += 1 + is_double;
            length = (unsigned)TW_MAX(decoded, 1);
        }
        if (place + length >= GROUP_BYTES) {
            *group_of(units, at) = group;
            group = (tw_unit_group){.before = total};
        }
        at += length;
    }
    *group_of(units, at) = group;
    units->counted = at;
    units->total = total;
    return true;
}

uint64_t tw_units_before(const tw_units *units, uint64_t offset) {
    const tw_unit_group *group = group_of(units, offset);
    uint64_t earlier = (UINT64_C(1) << offset % GROUP_BYTES) - 1;
    return group->before + (uint64_t)__builtin_popcountll(group->beginnings & earlier) +
           (uint64_t)__builtin_popcountll(group->doubles & earlier);
}
