/* The delta table in lanes.
 *
 * A step waits for the load before it, so one walk leaves the CPU idle. The text is cut into lanes
 * that are stepped in turn, each from the root, and every state goes into a trace. Then each lane
 * is stepped again from the state in which the lane before it ended, until the two walks agree.
 * That takes a few bytes on most text and at worst the whole lane, so no key is too long for lanes.
 */

enum {
    FEW_LANES = 8,   /* their states stay in registers, which is fastest while rows are cached */
    MANY_LANES = 32, /* enough to keep many cache misses under way */
    CACHED_CELLS = 1 << 19,
    SHORTEST_LANE = 16,
    TILE_BYTES = 8192 /* its trace stays in the first-level cache */
};

/* Lane k reads text[k * size] onwards, and writes the same part of the trace. */
typedef struct lane_set {
    size_t count, size;
    const uint8_t *text;
    uint32_t *trace; /* the entry before a lane holds its first state */
} lane_set;

/* One step in each lane. Each asks early for the cell that the lane's next step will read. */
TW_INLINE void step_lanes(tw_automaton *automaton, lane_set all, size_t step) {
    const uint8_t *classes = automaton->keys->classes, *text = all.text;
    const uint32_t *rows = automaton->cells + 1, *before = all.trace - 1;
    const uint8_t *ahead = text + (step + 1 < all.size);
    for (size_t at = step, end = all.count * all.size; at < end; at += all.size) {
        tw_state next = rows[(size_t)before[at] + classes[text[at]]];
        if (TW_UNLIKELY(next & TW_UNKNOWN)) {
            next = tw_automaton_miss(automaton, before[at], text[at]);
            rows = automaton->cells + 1;
        }
        all.trace[at] = next;
        __builtin_prefetch(&rows[(size_t)next + classes[ahead[at]]]);
    }
}

/* Takes steps in FEW_LANES until one finds an unknown cell, and returns that step. */
static __attribute__((noinline)) size_t run_lanes(const tw_automaton *automaton, lane_set all,
                                                  size_t step) {
    const uint8_t *classes = automaton->keys->classes, *text = all.text;
    const uint32_t *rows = automaton->cells + 1;
    tw_state states[FEW_LANES];
    UNROLL(8)
    for (size_t lane = 0; lane < FEW_LANES; lane++)
        states[lane] = (all.trace - 1)[lane * all.size + step];
    size_t at = step;
    for (; at < all.size; at -= FEW_LANES * all.size - 1) {
        UNROLL(8)
        for (size_t lane = 0; lane < FEW_LANES; lane++, at += all.size) {
            __asm__("" : "+r"(at)); /* or each lane gets pointers of its own, and they spill */
            states[lane] = rows[states[lane] + classes[text[at]]];
            if (TW_UNLIKELY(states[lane] & TW_UNKNOWN))
                return at % all.size;
            all.trace[at] = states[lane];
        }
    }
    return at;
}

TW_INLINE void join_lanes(tw_automaton *automaton, lane_set all) {
    for (size_t first = all.size; first < all.count * all.size; first += all.size) {
        tw_state state = all.trace[first - 1];
        for (size_t at = first; at < first + all.size; at++) {
            state = tw_automaton_step(automaton, state, all.text[at]);
            if (state == all.trace[at])
                break;
            all.trace[at] = state;
        }
    }
}

/* trace[-1] is the state before the text. */
TW_INLINE void trace_tile(tw_automaton *automaton, const uint8_t *text, size_t size,
                          uint32_t *trace) {
    size_t count = automaton->cell_count > CACHED_CELLS ? MANY_LANES : FEW_LANES;
    count = TW_MIN(count, size / SHORTEST_LANE);
    size_t at = 0;
    if (count > 1) {
        const lane_set all = {count, size / count, text, trace};
        for (size_t lane = 1; lane < count; lane++)
            trace[lane * all.size - 1] = TW_ROOT_STATE;
        for (size_t step = 0; step < all.size; step++) {
            step = count == FEW_LANES ? run_lanes(automaton, all, step) : step;
            if (step < all.size)
                step_lanes(automaton, all, step);
        }
        join_lanes(automaton, all);
        at = count * all.size;
    }
    for (tw_state state = (trace + at)[-1]; at < size; at++)
        trace[at] = state = tw_automaton_step(automaton, state, text[at]);
}

TW_INLINE size_t collect_hits(const tw_automaton *automaton, uint32_t *trace, size_t size,
                              uint32_t *accepting, size_t base, tw_hit *hits) {
    memset(trace + size, 0, WORD_LANES * sizeof *trace);
    size_t count = 0;
    words places = words_counting();
    for (size_t at = 0; at < size; at += WORD_LANES, places += WORD_LANES)
        count += words_keep(accepting + count, places, words_load(trace + at) & 1);
    for (size_t at = 0; at < count; at++)
        hits[at] = (tw_hit){(uint32_t)base + accepting[at] + 1,
                            tw_state_output(automaton, trace[accepting[at]])};
    return count;
}

static size_t walk_lanes(tw_automaton *automaton, tw_state *state, const uint8_t *text, size_t size,
                         uint32_t *scratch, tw_hit *hits) {
    uint32_t *trace = scratch + 16;
    uint32_t *accepting = trace + TILE_BYTES + 2 * WORD_LANES;
    size_t count = 0;
    for (size_t at = 0; at < size;) {
        size_t tile = TW_MIN(size - at, TILE_BYTES);
        /* Lanes that lie a power of two apart would fight over the same cache sets. */
        if (tile % (TILE_BYTES / 4) == 0)
            tile -= MANY_LANES * SHORTEST_LANE;
        trace[-1] = *state;
        trace_tile(automaton, text + at, tile, trace);
        *state = trace[tile - 1];
        count += collect_hits(automaton, trace, tile, accepting, at, hits + count);
        at += tile;
    }
    return count;
}
