/* Teddy, the screen for lists of up to some hundreds.
 *
 * The keys are dealt into buckets, each of which is a bit of a byte. For each column, that is, each
 * distance before the position, a table says which buckets allow a byte there. One shuffle looks a
 * whole vector of text up in such a table. A position passes if some bucket allows it in every
 * column, which is an AND of the columns.
 *
 * Hyperscan's Teddy looks up both halves of each byte, in up to four columns. In letters the high
 * half says next to nothing. So this one looks up only the low bits, and spends what that saves on
 * more columns. It ignores ASCII case for free. Longer lists get more groups of eight buckets,
 * which share the loads of the text. */

typedef struct teddy_tables {
    unsigned width, groups;
    size_t spacing;
    teddy_table tables[TW_MAX_TEDDY_GROUPS][TW_MAX_TEDDY_WIDTH];
} teddy_tables;

TW_INLINE bytes teddy_buckets(const teddy_tables *teddy, const uint8_t *text) {
    bytes groups[TW_MAX_TEDDY_GROUPS];
#pragma GCC unroll 8
    for (unsigned column = 0; column < teddy->width; column++) {
        const bytes index = teddy_index(bytes_load(text - 1 - column * teddy->spacing));
#pragma GCC unroll 4
        for (unsigned group = 0; group < teddy->groups; group++) {
            const bytes allowed = teddy_look_up(teddy->tables[group][column], index);
            if (column == 0)
                groups[group] = allowed;
            groups[group] &= allowed;
        }
    }
#pragma GCC unroll 4
    for (unsigned group = 1; group < teddy->groups; group++)
        groups[0] |= groups[group];
    return groups[0];
}

TW_INLINE uint64_t teddy_step(const teddy_tables *teddy, const uint8_t *text) {
    uint64_t failed = 0;
    UNROLL_LANES
    for (size_t lane = 0; lane < TW_STEP; lane += BYTE_LANES)
        failed |= bytes_zero(teddy_buckets(teddy, text + lane)) << lane;
    return ~failed;
}

TW_INLINE size_t teddy_marks(const tw_teddy *source, unsigned width, unsigned groups,
                             const uint8_t *text, size_t count, tw_screen_room *room) {
    teddy_tables teddy;
    teddy.width = width;
    teddy.groups = groups;
    teddy.spacing = source->spacing;
#pragma GCC unroll 4
    for (unsigned group = 0; group < groups; group++)
#pragma GCC unroll 8
        for (unsigned column = 0; column < width; column++)
            teddy.tables[group][column] = teddy_table_load(source->tables[group][column]);
    return SCREEN_IN_STEPS(teddy_step, &teddy, text, count, room);
}

/* Each size has a loop of its own, so that its tables stay in registers as far as they fit. */
#define TEDDY_CASE(width, groups)                                                                  \
    case (groups)*16 + (width):                                                                    \
        marks = teddy_marks(teddy, width, groups, text, count, room);                              \
        break;

static size_t screen_teddy(const tw_screen *screen, const uint8_t *text, size_t count,
                           tw_screen_room *room) {
    const tw_teddy *teddy = &screen->teddy;
    size_t marks;
    switch (teddy->groups * 16 + teddy->width) {
        TW_TEDDY_SIZES(TEDDY_CASE)
    default:
        __builtin_unreachable();
    }
    return marks ? list_positions(room, marks, count) : 0;
}
