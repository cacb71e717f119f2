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

/* The portable tier looks up a byte at a time, so its planner hardly ever chooses Teddy. */
#if BYTE_LANES >= 16
#define TEDDY_SPECIALISED SPECIALISED
#else
#define TEDDY_SPECIALISED static __attribute__((noinline))
#endif

typedef struct teddy_tables {
    unsigned width, groups;
    size_t spacing;
    teddy_table tables[TW_MAX_TEDDY_GROUPS][TW_MAX_TEDDY_WIDTH];
} teddy_tables;

TW_INLINE bytes teddy_buckets(const void *tables, const uint8_t *text, size_t lane) {
    const teddy_tables *teddy = tables;
    bytes groups[TW_MAX_TEDDY_GROUPS];
    UNROLL(4)
    for (unsigned group = 0; group < TW_MAX_TEDDY_GROUPS; group++)
        groups[group] = bytes_splat(0xff);
    UNROLL(8)
    for (unsigned column = 0; column < teddy->width; column++) {
        const bytes index = teddy_index(bytes_load(text + lane - 1 - column * teddy->spacing));
        UNROLL(4)
        for (unsigned group = 0; group < teddy->groups; group++) {
            const bytes allowed = teddy_look_up(teddy->tables[group][column], index);
            groups[group] &= allowed;
        }
    }
    UNROLL(4)
    for (unsigned group = 1; group < teddy->groups; group++)
        groups[0] |= groups[group];
    return groups[0];
}

TEDDY_SPECIALISED size_t screen_teddy_with(const tw_teddy *source, unsigned width, unsigned groups,
                                           size_t spacing, const uint8_t *text, size_t count,
                                           tw_screen_room *room) {
    teddy_tables teddy;
    teddy.width = width;
    teddy.groups = groups;
    teddy.spacing = spacing;
    UNROLL(4)
    for (unsigned group = 0; group < groups; group++) {
        UNROLL(8)
        for (unsigned column = 0; column < width; column++)
            teddy.tables[group][column] = teddy_table_load(source->tables[group][column]);
    }
    /* With more groups, making the words is too small a part of the work to be worth saving. */
    bool always_dense = true;
    bool *was_dense = groups == 1 ? &room->teddy_was_dense : &always_dense;
    return screen_in_steps((vector_test){teddy_buckets, &teddy, false, 1}, was_dense, text, count,
                           room);
}

/* Each size has a loop of its own, so that its tables stay in registers as far as they fit. */
#define TEDDY_CASE(width, groups)                                                                  \
    case (groups)*16 + (width):                                                                    \
        if (TW_TEDDY_CAN_SPACE(width) && teddy->spacing == 2)                                      \
            return screen_teddy_with(teddy, width, groups, 2, text, count, room);                  \
        return screen_teddy_with(teddy, width, groups, 1, text, count, room);

static size_t screen_teddy(const tw_screen *screen, const uint8_t *text, size_t count,
                           tw_screen_room *room) {
    const tw_teddy *teddy = &screen->teddy;
    switch (teddy->groups * 16 + teddy->width) {
        TW_TEDDY_SIZES(TEDDY_CASE)
    default:
        __builtin_unreachable();
    }
}
