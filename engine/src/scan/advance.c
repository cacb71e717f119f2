/* A scan goes block by block, so that its buffers stay in the cache. For each block:
 *
 *   1. The layers read on.
 *   2. Each pass says how far it can judge hits with the text at hand. The least of those offsets,
 *      in the input, is the frontier. A layer may have stopped before an unfinished escape, and a
 *      pass before a character that a boundary depends on.
 *   3. Each pass of patterns searches up to the frontier. So all the matches that end before it are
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
    LAYERED_BLOCK_BYTES = TW_BLOCK_BYTES - 512,
    /* Layers make an input less than 32 times as long, so each of them is one block too. Loose case
     * can read 3 bytes as 33, UTF-16 2 as 3, and HTML 5 as 6. */
    SHORT_INPUT_BYTES = TW_BLOCK_BYTES / 32
};

typedef struct frontier {
    uint64_t offset;
    bool has_more; /* it can go further without the layers reading on */
} frontier;

static bool read_on(const tw_call *call) {
    tw_cursor *cursor = call->cursor;
    tw_pipeline *pipeline = &cursor->pipeline;
    for (size_t at = 0; at < pipeline->layer_count; at++)
        if (!tw_layer_extend(&pipeline->layers[at], cursor->set->tier, call->input, cursor->read))
            return false;
    return true;
}

/* A match is safe from exceptions once all that start before its end can be judged. */
static uint64_t exception_frontier(tw_pass *pass, const tw_window *text) {
    if (text->last)
        return UINT64_MAX;
    tw_pass_look_back(pass, text, pass->decidable, true);
    return tw_layer_start(pass->layer, pass->earliest);
}

static frontier find_frontier(const tw_call *call) {
    tw_cursor *cursor = call->cursor;
    const tw_pipeline *pipeline = &cursor->pipeline;
    frontier found = {.offset = cursor->read};
    for (tw_pass *pass = pipeline->passes, *end = pass + pipeline->pass_count; pass < end; pass++) {
        const tw_window *text = tw_layer_text(pass->layer, call->input);
        uint64_t reach = TW_MAX(tw_pass_decidable(pass, call->input), pass->decidable);
        pass->decidable = reach;
        if (pass->part->is_exception) {
            reach = exception_frontier(pass, text);
        } else if (!pass->layer) {
            found.has_more |= TW_MIN(reach, cursor->read) > pass->position + TW_BLOCK_BYTES;
            reach = TW_MIN(reach, pass->position + TW_BLOCK_BYTES);
        } else {
            found.has_more |= reach > pass->position + TW_BLOCK_BYTES;
            reach = TW_MIN(reach, pass->position + TW_BLOCK_BYTES);
            reach = tw_layer_least_end(pass->layer, reach + 1) - 1;
        }
        found.offset = TW_MIN(found.offset, reach);
    }
    if (cursor->unit)
        found.offset =
            TW_MIN(found.offset, tw_window_character_start(call->input, call->input->end));
    return found;
}

/* Where a decoder that only adds matches has changed nothing, there is nothing to add. */
static bool repeats_another_pass(const tw_pass *pass) {
    return pass->adding && pass->adding->view.plain_from <= pass->adding->keep;
}

/* Moves a pass of patterns on to an offset of its text. Returns the new end of the sources, or NULL
 * when out of memory. */
static inline tw_source *search_pass(const tw_call *call, tw_pass *pass, uint64_t to,
                                     tw_source *sources) {
    const tw_cursor *cursor = call->cursor;
    if (to == pass->position || repeats_another_pass(pass)) {
        pass->position = to;
        return sources;
    }
    tw_narrowing narrowing = {cursor->variant, cursor->floor};
    if (pass->layer && cursor->floor)
        narrowing.floor =
            tw_layer_offset(pass->layer, cursor->floor, pass->earliest, pass->position);
    return tw_pass_search(pass, tw_scanner_worker(call->scanner, pass), cursor->set->tier,
                          tw_layer_text(pass->layer, call->input), to, narrowing, sources);
}

/* Turns the hits that end up to an offset of the input into matches. */
static inline trawl_status select_to(const tw_call *call, uint64_t offset,
                                     const tw_source *sources_end) {
    tw_cursor *cursor = call->cursor;
    if (!sources_end ||
        (cursor->unit && !tw_units_count(&cursor->units, call->input, cursor->barrier, offset)))
        return TRAWL_ERROR_MEMORY;
    size_t count = (size_t)(sources_end - cursor->pipeline.sources);
    trawl_status status = count ? tw_select(call, cursor->pipeline.sources, count) : TRAWL_OK;
    cursor->position = offset;
    return cursor->outline && cursor->outline->failed ? TRAWL_ERROR_MEMORY : status;
}

static trawl_status search_to(const tw_call *call, uint64_t offset) {
    const tw_pipeline *pipeline = &call->cursor->pipeline;
    tw_source *sources_end = pipeline->sources;
    for (size_t at = 0; sources_end && at < pipeline->pattern_pass_count; at++) {
        tw_pass *pass = &pipeline->passes[at];
        uint64_t to = offset;
        if (pass->layer)
            to = tw_layer_offset(pass->layer, offset, pass->position, pass->decidable);
        sources_end = search_pass(call, pass, to, sources_end);
    }
    trawl_status status = select_to(call, offset, sources_end);
    for (size_t at = pipeline->pattern_pass_count; at < pipeline->pass_count; at++) {
        tw_pass *pass = &pipeline->passes[at];
        pass->position = tw_layer_offset(pass->layer, offset, pass->position, pass->decidable);
    }
    return status;
}

/* A whole input of one block has no frontier to find and no text to keep. */
static trawl_status scan_short_input(const tw_call *call) {
    tw_cursor *cursor = call->cursor;
    const tw_pipeline *pipeline = &cursor->pipeline;
    cursor->read = call->input->end;
    if (!read_on(call))
        return TRAWL_ERROR_MEMORY;
    tw_source *sources_end = pipeline->sources;
    for (size_t at = 0; sources_end && at < pipeline->pass_count; at++) {
        tw_pass *pass = &pipeline->passes[at];
        pass->decidable = tw_layer_text(pass->layer, call->input)->end;
        if (at < pipeline->pattern_pass_count)
            sources_end = search_pass(call, pass, pass->decidable, sources_end);
    }
    if (sources_end == pipeline->sources)
        return TRAWL_OK;
    trawl_status status = select_to(call, cursor->read, sources_end);
    cursor->barrier = cursor->read;
    return status == TRAWL_OK && cursor->queue.end ? tw_deliver(call) : status;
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
TW_INLINE void move_barrier(const tw_call *call, bool closely) {
    tw_cursor *cursor = call->cursor;
    const tw_pipeline *pipeline = &cursor->pipeline;
    uint64_t barrier = cursor->position;
    for (size_t at = 0; at < pipeline->pattern_pass_count; at++) {
        tw_pass *pass = &pipeline->passes[at];
        tw_pass_look_back(pass, tw_layer_text(pass->layer, call->input), pass->position, closely);
        uint64_t start = tw_layer_start(pass->layer, pass->earliest);
        barrier = TW_MIN(barrier, start);
    }
    size_t longest = TW_MAX(cursor->set->info.max_match_bytes, 1);
    if (!pipeline->decode)
        barrier = TW_MAX(barrier, tw_less(cursor->position + 1, longest));
    if (call->input->last && cursor->position == call->input->end)
        barrier = cursor->position;
    else if (cursor->outline && cursor->rewrites)
        barrier = before_number(call, barrier);
    cursor->barrier = TW_MAX(cursor->barrier, barrier);
}

TW_INLINE trawl_status settle(const tw_call *call, bool closely) {
    tw_cursor *cursor = call->cursor;
    /* In mode ALL the barrier moves afterwards, so that it holds for the callback too. */
    if (cursor->mode == TRAWL_MODE_ALL && cursor->queue.end && tw_deliver(call) != TRAWL_OK)
        return TRAWL_STOPPED;
    move_barrier(call, closely);
    if (cursor->queue.end && tw_deliver(call) != TRAWL_OK)
        return TRAWL_STOPPED;
    uint64_t keep = tw_pipeline_keep(&cursor->pipeline);
    cursor->keep = TW_MIN(keep, tw_less(cursor->barrier, cursor->unit ? TW_UTF8_MAX_BYTES : 0));
    if (cursor->outline) {
        cursor->outline->wanted = cursor->barrier;
        cursor->keep = TW_MIN(cursor->keep, cursor->outline->decided);
    }
    return TRAWL_OK;
}

/* With one pass over the input itself and no boundary, every offset is a frontier, and a block
 * without matches leaves nothing to settle. */
static trawl_status scan_plainly(const tw_call *call) {
    tw_cursor *cursor = call->cursor;
    const tw_window *input = call->input;
    tw_pass *pass = cursor->pipeline.passes;
    cursor->read = pass->decidable = input->end;
    for (;;) {
        const uint64_t to = TW_MIN(input->end, cursor->position + TW_BLOCK_BYTES);
        const bool is_done = to == input->end;
        trawl_status status =
            select_to(call, to, search_pass(call, pass, to, cursor->pipeline.sources));
        if (status == TRAWL_OK && (is_done || cursor->queue.end))
            status = settle(call, is_done && !input->last);
        if (status != TRAWL_OK || is_done)
            return status;
    }
}

static bool is_plain(const tw_cursor *cursor) {
    return cursor->set->is_direct && !cursor->set->looks_around && !cursor->pipeline.decode &&
           !cursor->unit;
}

static __attribute__((noinline)) trawl_status scan_blocks(const tw_call *call) {
    tw_cursor *cursor = call->cursor;
    const tw_window *input = call->input;
    tw_outline *outline = cursor->outline;
    const size_t block = cursor->pipeline.layer_count ? LAYERED_BLOCK_BYTES : TW_BLOCK_BYTES;
    assert(input->start <= cursor->keep && input->end >= cursor->read);
    if (TW_UNLIKELY(call->scanner->reading_count < cursor->pipeline.reading_count) &&
        !tw_scanner_equip(call->scanner, cursor->pipeline.reading_count))
        return TRAWL_ERROR_MEMORY;
    if (input->last && !cursor->read && input->end <= SHORT_INPUT_BYTES)
        return scan_short_input(call);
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

trawl_status tw_advance(const tw_call *call) {
    return is_plain(call->cursor) ? scan_plainly(call) : scan_blocks(call);
}

/* Only bytes that are in some key can make a hit, and it takes the shortest key's worth of them. */
void tw_skip_seam(tw_cursor *cursor, const tw_window *chunk) {
    const tw_part *part = &cursor->set->parts[0];
    if (!cursor->set->is_direct || cursor->rejects || cursor->pipeline.decode || cursor->unit ||
        cursor->queue.end)
        return;
    tw_pass *pass = cursor->pipeline.passes;
    assert(cursor->position == chunk->start);
    const uint64_t reach = TW_MAX(pass->earliest + part->shortest, chunk->start + 1);
    for (uint64_t at = chunk->start; at < TW_MIN(reach, chunk->end); at++) {
        if (!part->in_hit[*tw_window_at(chunk, at)]) {
            cursor->keep = cursor->barrier = pass->earliest = chunk->start;
            return;
        }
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
