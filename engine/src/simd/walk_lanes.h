/* The delta table in lanes.
 *
 * A step waits for the load before it, so one walk leaves the CPU idle. The text is cut into lanes
 * that are stepped in turn, each from the root, and every state goes into a trace. Then each lane
 * is stepped again from the state in which the lane before it ended, until the two walks agree.
 * That takes a few bytes on most text and at worst the whole lane, so no key is too long for lanes.
 */

enum {
    MAX_LANES = 16,
    LANE_GROUP = 4,
    SHORTEST_LANE = 24,
    TILE_BYTES = 8192 /* its trace stays in the first-level cache */
};

/* trace[-1] is the state before the text. */
TW_INLINE void step_lanes(tw_automaton *automaton, const uint8_t *text, size_t lanes,
                          size_t lane_size, uint32_t *trace) {
    const uint8_t *classes = automaton->keys->classes;
    const uint32_t *rows = automaton->cells + 1;
    const uint32_t *before = trace - 1;
    const size_t size = lanes * lane_size;
    for (size_t at = lane_size; at < size; at += lane_size)
        trace[at - 1] = TW_ROOT_STATE;
    for (size_t first = 0; first < lane_size; first++) {
        for (size_t at = first; at < size;) {
#pragma GCC unroll 4
            for (size_t lane = 0; lane < LANE_GROUP; lane++, at += lane_size) {
                tw_state next = rows[before[at] + classes[text[at]]];
                if (TW_UNLIKELY(next & TW_UNKNOWN)) {
                    next = tw_automaton_miss(automaton, before[at], text[at]);
                    rows = automaton->cells + 1;
                }
                trace[at] = next;
            }
        }
    }
}

TW_INLINE void join_lanes(tw_automaton *automaton, const uint8_t *text, size_t lanes,
                          size_t lane_size, uint32_t *trace) {
    for (size_t first = lane_size; first < lanes * lane_size; first += lane_size) {
        tw_state state = trace[first - 1];
        for (size_t at = first; at < first + lane_size; at++) {
            state = tw_automaton_step(automaton, state, text[at]);
            if (state == trace[at])
                break;
            trace[at] = state;
        }
    }
}

TW_INLINE void trace_tile(tw_automaton *automaton, const uint8_t *text, size_t size,
                          uint32_t *trace) {
    size_t lanes = TW_MIN(MAX_LANES, size / SHORTEST_LANE / LANE_GROUP * LANE_GROUP);
    size_t at = 0;
    if (lanes) {
        size_t lane_size = size / lanes;
        step_lanes(automaton, text, lanes, lane_size, trace);
        join_lanes(automaton, text, lanes, lane_size, trace);
        at = lanes * lane_size;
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
    uint32_t *accepting = trace + TILE_BYTES + TW_KERNEL_SLACK;
    size_t count = 0;
    for (size_t at = 0; at < size;) {
        size_t tile = TW_MIN(size - at, TILE_BYTES);
        /* Lanes that lie a power of two apart would fight over the same cache sets. */
        if (tile % (MAX_LANES * 128) < MAX_LANES && tile >= MAX_LANES * 128)
            tile -= MAX_LANES * SHORTEST_LANE;
        trace[-1] = *state;
        trace_tile(automaton, text + at, tile, trace);
        *state = trace[tile - 1];
        count += collect_hits(automaton, trace, tile, accepting, at, hits + count);
        at += tile;
    }
    return count;
}
