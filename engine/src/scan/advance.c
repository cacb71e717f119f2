/* A scan goes block by block, so that its buffers stay in the cache. For each block:
 *
 *   1. The layers read on.
 *   2. Each lane says how far it can judge hits with the text at hand. The least of those offsets,
 *      in the input, is the frontier. A layer may have stopped before an unfinished escape, and a
 *      lane before a character that a boundary depends on.
 *   3. Each lane of patterns searches up to the frontier. So all the matches that end before it are
 *      known together, and selection can merge them in order.
 *   4. What is final is delivered, and the text that nobody will read again is released.
 *
 * Nothing here depends on where the window ends but how far the frontier gets. That is why a stream
 * has the same matches wherever it is cut. */
#include "scan/advance.h"

#include "base/error.h"
#include "scan/select.h"

enum {
    /* What layers read for one block. The rest of the block is room for what they held back. */
    LAYERED_BLOCK_BYTES = TW_BLOCK_BYTES - 512
};

typedef struct frontier {
    uint64_t offset;
    bool has_more; /* it can go further without the layers reading on */
} frontier;

static bool read_on(const tw_call *call) {
    tw_cursor *cursor = call->cursor;
    tw_routes *routes = &cursor->routes;
    for (size_t at = 0; at < routes->layer_count; at++)
        if (!tw_layer_extend(&routes->layers[at], cursor->set->tier, call->input, cursor->read))
            return false;
    return true;
}

/* A match is safe from exceptions once all that start before its end can be judged. */
static uint64_t exception_frontier(tw_lane *lane, const tw_window *text) {
    if (text->last)
        return UINT64_MAX;
    tw_lane_look_back(lane, text, lane->decidable, true);
    return tw_layer_start(lane->layer, lane->earliest);
}

static frontier find_frontier(const tw_call *call) {
    tw_cursor *cursor = call->cursor;
    const tw_routes *routes = &cursor->routes;
    frontier found = {.offset = cursor->read};
    for (tw_lane *lane = routes->lanes, *end = lane + routes->lane_count; lane < end; lane++) {
        const tw_window *text = tw_layer_text(lane->layer, call->input);
        uint64_t reach = TW_MAX(tw_lane_decidable(lane, text), lane->decidable);
        lane->decidable = reach;
        if (lane->part->is_exception) {
            reach = exception_frontier(lane, text);
        } else if (!lane->layer) {
            found.has_more |= TW_MIN(reach, cursor->read) > lane->position + TW_BLOCK_BYTES;
            reach = TW_MIN(reach, lane->position + TW_BLOCK_BYTES);
        } else {
            found.has_more |= reach > lane->position + TW_BLOCK_BYTES;
            reach = TW_MIN(reach, lane->position + TW_BLOCK_BYTES);
            reach = tw_layer_least_end(lane->layer, reach + 1) - 1;
        }
        found.offset = TW_MIN(found.offset, reach);
    }
    if (cursor->unit)
        found.offset =
            TW_MIN(found.offset, tw_window_character_start(call->input, call->input->end));
    return found;
}

/* Where a decoder that only adds matches has changed nothing, there is nothing to add. */
static bool repeats_another_lane(const tw_lane *lane) {
    return lane->adding && lane->adding->view.plain_from <= lane->adding->keep;
}

static trawl_status search_to(const tw_call *call, uint64_t offset) {
    tw_cursor *cursor = call->cursor;
    const tw_routes *routes = &cursor->routes;
    tw_source *sources_end = routes->sources;
    for (size_t at = 0; at < routes->pattern_lane_count; at++) {
        tw_lane *lane = &routes->lanes[at];
        tw_narrowing narrowing = {cursor->variant, cursor->floor};
        uint64_t to = offset;
        if (lane->layer) {
            to = tw_layer_offset(lane->layer, offset, lane->position, lane->decidable);
            narrowing.floor =
                tw_layer_offset(lane->layer, cursor->floor, lane->earliest, lane->position);
        }
        if (to == lane->position || repeats_another_lane(lane))
            lane->position = to;
        else
            sources_end =
                tw_lane_search(lane, tw_scanner_worker(call->scanner, lane), cursor->set->tier,
                               tw_layer_text(lane->layer, call->input), to, narrowing, sources_end);
        if (!sources_end)
            return TRAWL_ERROR_MEMORY;
    }
    if (cursor->unit && !tw_units_count(&cursor->units, call->input, cursor->barrier, offset))
        return TRAWL_ERROR_MEMORY;
    size_t count = (size_t)(sources_end - routes->sources);
    trawl_status status = count ? tw_select(call, routes->sources, count) : TRAWL_OK;
    cursor->position = offset;
    for (size_t at = routes->pattern_lane_count; at < routes->lane_count; at++) {
        tw_lane *lane = &routes->lanes[at];
        lane->position = tw_layer_offset(lane->layer, offset, lane->position, lane->decidable);
    }
    return status;
}

/* A rewritten number gets a quote in front, so none of it may go out while a match can reach it. */
static uint64_t before_number(const tw_call *call, uint64_t offset) {
    uint64_t start = offset, lowest = tw_less(offset, TW_JSON_MAX_NUMBER_BYTES);
    lowest = TW_MAX(lowest, call->cursor->barrier);
    while (start > lowest && tw_is_json_number_byte(*tw_window_at(call->input, start - 1)))
        start--;
    return start;
}

/* At the end of a window it pays to look closely, so that a slow stream delivers line by line. */
static void move_barrier(const tw_call *call, bool closely) {
    tw_cursor *cursor = call->cursor;
    const tw_routes *routes = &cursor->routes;
    uint64_t barrier = cursor->position;
    for (size_t at = 0; at < routes->pattern_lane_count; at++) {
        tw_lane *lane = &routes->lanes[at];
        tw_lane_look_back(lane, tw_layer_text(lane->layer, call->input), lane->position, closely);
        uint64_t start = tw_layer_start(lane->layer, lane->earliest);
        barrier = TW_MIN(barrier, start);
    }
    size_t longest = TW_MAX(cursor->set->info.max_match_bytes, 1);
    if (!routes->decode)
        barrier = TW_MAX(barrier, tw_less(cursor->position + 1, longest));
    if (call->input->last && cursor->position == call->input->end)
        barrier = cursor->position;
    else if (cursor->outline && cursor->rewrites)
        barrier = before_number(call, barrier);
    cursor->barrier = TW_MAX(cursor->barrier, barrier);
}

static trawl_status settle(const tw_call *call, bool closely) {
    tw_cursor *cursor = call->cursor;
    /* In mode ALL the barrier moves afterwards, so that it holds for the callback too. */
    if (cursor->mode == TRAWL_MODE_ALL && cursor->queue.end && tw_deliver(call) != TRAWL_OK)
        return TRAWL_STOPPED;
    move_barrier(call, closely);
    if (cursor->queue.end && tw_deliver(call) != TRAWL_OK)
        return TRAWL_STOPPED;
    uint64_t keep = tw_routes_keep(&cursor->routes);
    cursor->keep = TW_MIN(keep, tw_less(cursor->barrier, cursor->unit ? TW_UTF8_MAX_BYTES : 0));
    if (cursor->outline) {
        cursor->outline->wanted = cursor->barrier;
        cursor->keep = TW_MIN(cursor->keep, cursor->outline->decided);
    }
    return TRAWL_OK;
}

trawl_status tw_advance(const tw_call *call) {
    tw_cursor *cursor = call->cursor;
    const tw_window *input = call->input;
    tw_outline *outline = cursor->outline;
    const size_t block = cursor->routes.layer_count ? LAYERED_BLOCK_BYTES : TW_BLOCK_BYTES;
    assert(input->start <= cursor->keep && input->end >= cursor->read);
    if (TW_UNLIKELY(call->scanner->reading_count < cursor->routes.reading_count) &&
        !tw_scanner_equip(call->scanner, cursor->routes.reading_count))
        return TRAWL_ERROR_MEMORY;
    for (bool has_more = false;;) {
        if (!has_more)
            cursor->read = TW_MIN(input->end, cursor->read + block);
        if (!read_on(call))
            return TRAWL_ERROR_MEMORY;
        frontier next = find_frontier(call);
        has_more = false;
        if (outline) {
            uint64_t known_record = outline->known_record;
            uint64_t decidable =
                tw_outline_decidable(outline, input, cursor->position, cursor->read);
            next.offset = TW_MIN(next.offset, decidable);
            has_more = outline->known_record != known_record && cursor->read == input->end;
        }
        trawl_status status = TRAWL_OK;
        if (next.offset > cursor->position) {
            has_more |= next.has_more;
            status = search_to(call, next.offset);
        }
        if (outline && outline->failed)
            return TRAWL_ERROR_MEMORY;
        bool is_done = !has_more && cursor->read == input->end;
        if (status == TRAWL_OK)
            status = settle(call, is_done && !input->last);
        if (status != TRAWL_OK || is_done)
            return status;
    }
}

trawl_status tw_report(trawl_status status, trawl_error *error) {
    if (status == TRAWL_ERROR_MEMORY)
        return tw_fail_memory(error, "scanning");
    if (status == TRAWL_STOPPED && error) {
        error->status = status;
        (void)strncpy(error->message, trawl_status_text(status), sizeof error->message - 1);
        error->message[sizeof error->message - 1] = '\0';
    }
    return status;
}
