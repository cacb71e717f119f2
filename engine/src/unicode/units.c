#include "unicode/units.h"

#include "base/utf8.h"

#include <stdlib.h>

enum {
    GROUP_BYTES = 64
};

bool tw_units_reserve(tw_units *units, size_t reach) {
    if (!units->ring) {
        units->ring_size = (size_t)1 << tw_log2_ceiling(reach / GROUP_BYTES + 4);
        units->ring = malloc(units->ring_size * sizeof *units->ring);
    }
    return units->ring != NULL;
}

void tw_units_start(tw_units *units, trawl_unit unit) {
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

void tw_units_count(tw_units *units, const tw_view *view, uint64_t to) {
    uint64_t at = units->counted, total = units->total;
    tw_unit_group group = *group_of(units, at);
    while (at < to) {
        const uint8_t *text = tw_view_at(view, at);
        unsigned place = at % GROUP_BYTES, length = 8;
        if (at + 8 <= to && place + 8 <= GROUP_BYTES && !(tw_load64(text) & TW_EACH_BYTE(0x80))) {
            group.beginnings |= UINT64_C(0xff) << place;
            total += 8;
        } else {
            uint32_t code;
            int decoded = tw_utf8_decode(text, view->end - at, &code);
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
}

uint64_t tw_units_before(const tw_units *units, uint64_t offset) {
    const tw_unit_group *group = group_of(units, offset);
    uint64_t earlier = (UINT64_C(1) << offset % GROUP_BYTES) - 1;
    return group->before + (uint64_t)__builtin_popcountll(group->beginnings & earlier) +
           (uint64_t)__builtin_popcountll(group->doubles & earlier);
}
