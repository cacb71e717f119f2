#include "scan/cursor.h"

#include "base/error.h"

#include <inttypes.h>
#include <stdatomic.h>
#include <stdlib.h>

static trawl_status read_options(trawl_scan_options *options, const trawl_scan_options *given,
                                 trawl_error *error) {
    trawl_status status =
        tw_read_struct(options, sizeof *options, given, "trawl_scan_options", error);
    if (status == TRAWL_OK)
        status = tw_check_enum((int)options->mode, TRAWL_MODE_FIRST, "mode", error);
    if (status == TRAWL_OK)
        status = tw_check_enum((int)options->unit, TRAWL_UNIT_UTF16, "unit", error);
    if (status == TRAWL_OK && options->decode > TW_ALL_DECODERS)
        return tw_fail(error, TRAWL_ERROR_ARGUMENT, "decode is %" PRIu64 "; it must be 0 to %d",
                       options->decode, TW_ALL_DECODERS);
    if (status == TRAWL_OK && options->tag_count && !options->tags)
        return tw_fail_null(error, "tags");
    for (size_t at = 0; status == TRAWL_OK && at < options->tag_count; at++)
        if (!options->tags[at])
            return tw_fail(error, TRAWL_ERROR_ARGUMENT, "tags[%zu] is NULL", at);
    return status;
}

static void free_outline(tw_cursor *cursor) {
    if (cursor->outline)
        free(cursor->outline->tokens);
    free(cursor->outline);
    cursor->outline = NULL;
}

static bool lay_out(tw_cursor *cursor, uint64_t decode) {
    free_outline(cursor);
    if (!tw_pipeline_lay_out(&cursor->pipeline, cursor->set, decode))
        return false;
    if (!(decode & TRAWL_DECODE_JSON))
        return true;
    cursor->outline = calloc(1, sizeof *cursor->outline);
    if (!cursor->outline)
        tw_pipeline_free(&cursor->pipeline);
    return cursor->outline != NULL;
}

static uint64_t new_selection(void) {
    static atomic_uint_fast64_t last;
    return atomic_fetch_add_explicit(&last, 1, memory_order_relaxed) + 1;
}

trawl_status tw_cursor_open(tw_cursor *cursor, const trawl_scan_options *options,
                            trawl_error *error) {
    static const trawl_scan_options DEFAULTS = TRAWL_SCAN_OPTIONS_INIT;
    const trawl_set *set = cursor->set;
    trawl_scan_options known;
    if (!options) {
        options = &DEFAULTS;
    } else if (!tw_options_are_simple(options)) {
        trawl_status status = read_options(&known, options, error);
        if (status != TRAWL_OK)
            return status;
        options = &known;
    }
    if ((options->tag_count || cursor->tags.active) &&
        !tw_list_select_tags(set->list, options->tags, options->tag_count, &cursor->tags))
        return tw_fail_memory(error, "looking up the tags");
    if ((!cursor->pipeline.reading_count || cursor->pipeline.decode != options->decode) &&
        !lay_out(cursor, options->decode))
        return tw_fail_memory(error, "preparing a scan");
    cursor->selection = options->tag_count ? new_selection() : 0;
    cursor->mode = options->mode;
    cursor->unit = options->unit;
    cursor->max_matches = options->max_matches;
    cursor->rejects =
        set->looks_around || set->has_exceptions || cursor->tags.active || cursor->outline;
    cursor->may_repeat = set->has_base64 || options->decode;
    cursor->variant = tw_variant_for(set, cursor->mode, cursor->rejects || options->decode);
    tw_cursor_rewind(cursor);
    return TRAWL_OK;
}

void tw_cursor_rewind(tw_cursor *cursor) {
    cursor->read = cursor->position = cursor->barrier = cursor->keep = cursor->floor = 0;
    cursor->matches_left = cursor->max_matches ? cursor->max_matches : UINT64_MAX;
    cursor->queue.first = cursor->queue.end = 0;
    tw_pipeline_rewind(&cursor->pipeline);
    if (cursor->outline)
        tw_outline_reset(cursor->outline);
    if (cursor->unit)
        tw_units_start(&cursor->units, cursor->unit);
}

void tw_cursor_free(tw_cursor *cursor) {
    tw_tag_filter_free(&cursor->tags);
    tw_pipeline_free(&cursor->pipeline);
    free_outline(cursor);
    tw_units_free(&cursor->units);
    free(cursor->queue.matches);
}

size_t tw_cursor_bytes(const tw_cursor *cursor) {
    const tw_outline *outline = cursor->outline;
    return cursor->queue.capacity * sizeof(trawl_match) + tw_pipeline_bytes(&cursor->pipeline) +
           (outline ? sizeof *outline + outline->capacity * sizeof *outline->tokens : 0) +
           cursor->units.ring_size * sizeof(tw_unit_group) +
           cursor->tags.capacity * sizeof *cursor->tags.numbers;
}
