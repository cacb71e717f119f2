#include "scan/cursor.h"

#include "automaton/lazy_dfa.h"
#include "base/error.h"
#include "scan/scanner.h"
#include "scan/select.h"

#include <stdlib.h>

static trawl_status check_options(const trawl_scan_options *options, trawl_error *error) {
    trawl_status status = tw_check_enum((int)options->mode, TRAWL_MODE_FIRST, "mode", error);
    if (status == TRAWL_OK)
        status = tw_check_enum((int)options->unit, TRAWL_UNIT_UTF16, "unit", error);
    if (status == TRAWL_OK && options->tag_count && !options->tags)
        return tw_fail_null(error, "tags");
    for (size_t at = 0; status == TRAWL_OK && at < options->tag_count; at++)
        if (!options->tags[at])
            return tw_fail(error, TRAWL_ERROR_ARGUMENT, "tags[%zu] is NULL", at);
    return status;
}

static unsigned choose_variant(const tw_cursor *cursor) {
    if (cursor->mode == TRAWL_MODE_ALL || cursor->screens)
        return 0;
    return (cursor->mode == TRAWL_MODE_FIRST ? TW_VARIANT_PRUNED : 0) |
           (cursor->set->key_set_count == 1 ? TW_VARIANT_LEFTMOST : 0);
}

static size_t unit_reach(const tw_cursor *cursor) {
    return cursor->set->info.max_match_bytes + TW_BLOCK_BYTES + TW_CONTEXT_BYTES;
}

trawl_status tw_cursor_open(tw_cursor *cursor, const trawl_scan_options *options,
                            trawl_error *error) {
    trawl_scan_options known;
    trawl_status status = TRAWL_OK;
    /* The usual options take no calls, which counts when inputs are small. */
    if (!options || options->struct_size != sizeof known) {
        status = tw_read_struct(&known, sizeof known, options, "trawl_scan_options", error);
        options = &known;
    }
    if (status == TRAWL_OK &&
        ((unsigned)options->mode > TRAWL_MODE_FIRST || options->unit || options->tag_count))
        status = check_options(options, error);
    if (status != TRAWL_OK)
        return status;
    if ((options->tag_count || cursor->tags.active) &&
        !tw_list_select_tags(cursor->set->list, options->tags, options->tag_count, &cursor->tags))
        return tw_fail_memory(error, "looking up the tags");
    if (options->unit && !tw_units_reserve(&cursor->units, unit_reach(cursor)))
        return tw_fail_memory(error, "preparing to count characters");
    cursor->tags_generation = options->tag_count ? tw_new_generation() : 0;
    cursor->mode = options->mode;
    cursor->unit = options->unit;
    cursor->max_matches = options->max_matches;
    cursor->screens = cursor->set->looks_around || cursor->tags.active;
    cursor->variant = choose_variant(cursor);
    tw_cursor_rewind(cursor);
    return TRAWL_OK;
}

void tw_cursor_rewind(tw_cursor *cursor) {
    cursor->position = cursor->barrier = cursor->floor = 0;
    cursor->allowance = cursor->max_matches ? cursor->max_matches : UINT64_MAX;
    cursor->queue.first = cursor->queue.end = 0;
    for (size_t at = 0; at < TW_MAX_PARTS; at++)
        tw_progress_reset(&cursor->progress[at]);
    if (cursor->folded.bytes)
        tw_folded_reset(&cursor->folded);
    if (cursor->unit)
        tw_units_start(&cursor->units, cursor->unit);
}

void tw_cursor_free(tw_cursor *cursor) {
    tw_tag_filter_free(&cursor->tags);
    tw_folded_free(&cursor->folded);
    tw_units_free(&cursor->units);
    free(cursor->queue.matches);
}

size_t tw_cursor_bytes(const tw_cursor *cursor) {
    return cursor->queue.capacity * sizeof(trawl_match) + tw_folded_bytes(&cursor->folded) +
           cursor->units.ring_size * sizeof(tw_unit_group) +
           cursor->tags.capacity * sizeof *cursor->tags.numbers;
}

/* The last end whose match can be judged without text from beyond the view. */
static uint64_t decidable_end(const tw_cursor *cursor, const tw_view *view) {
    const trawl_set *set = cursor->set;
    if (view->last || view->end == view->start || (!set->looks_around && !cursor->unit))
        return view->end;
    uint64_t unfinished = tw_view_character_start(view, view->end);
    if (!set->looks_around)
        return unfinished;
    uint8_t last = *tw_view_at(view, view->end - 1);
    if (last == '\r') /* it ends a line only if LF follows */
        unfinished--;
    bool match_may_end = unfinished < view->end || set->in_match[last];
    return tw_less(unfinished, match_may_end);
}

/* Where the longest key would start if it ended with the next byte. */
static uint64_t earliest_start(const tw_cursor *cursor) {
    const trawl_set *set = cursor->set;
    const tw_folded *folded = &cursor->folded;
    uint64_t earliest = cursor->position;
    for (const tw_part *part = set->parts; part < set->parts + set->part_count; part++) {
        uint64_t end = part->folding ? folded->start + folded->size : cursor->position;
        uint64_t start = tw_less(end + 1, part->dictionary.longest);
        if (part->folding)
            start = tw_folded_to_original(folded, start);
        earliest = TW_MIN(earliest, start);
    }
    return TW_MAX(earliest, tw_less(cursor->position + 1, TW_MAX(set->info.max_match_bytes, 1)));
}

/* Looking back for a byte that is in no match lets a slow stream deliver at the end of each line.
 */
static void move_barrier(tw_cursor *cursor, const tw_view *view, uint64_t from, bool look_back) {
    const trawl_set *set = cursor->set;
    uint64_t to = cursor->position;
    if (view->last && to == view->end) {
        cursor->barrier = to;
        return;
    }
    uint64_t barrier = earliest_start(cursor);
    barrier = TW_MAX(barrier, cursor->barrier);
    for (uint64_t at = to, stop = TW_MAX(barrier, from); look_back && at > stop; at--) {
        if (!set->in_match[*tw_view_at(view, at - 1)]) {
            barrier = at;
            break;
        }
    }
    cursor->barrier = barrier;
}

static bool search_part(tw_cursor *cursor, trawl_scanner *scanner, size_t index,
                        const tw_view *view, uint64_t to, tw_source *sources,
                        size_t *source_count) {
    const tw_part *part = &cursor->set->parts[index];
    tw_search search = {.block = {view->bytes, view->end - view->start,
                                  cursor->position - view->start, to - view->start},
                        .base = view->start,
                        .floor = cursor->floor,
                        .variant = cursor->variant,
                        .last = view->last && to == view->end};
    if (part->folding) {
        tw_folded *folded = &cursor->folded;
        uint64_t whole = tw_view_character_start(view, to);
        if (!tw_folded_make_room(folded, part->dictionary.longest, whole - folded->consumed))
            return false;
        size_t from = folded->size;
        search.floor = tw_folded_from_original(folded, TW_MIN(cursor->floor, folded->consumed));
        if (!tw_folded_extend(folded, part->folding, cursor->set->tier, view, whole))
            return false;
        search.block = (tw_block){folded->bytes, folded->size, from, folded->size};
        search.base = folded->start;
    }
    tw_found found[TW_MAX_KEY_SETS];
    if (!tw_search_block(scanner->searchers[index], &cursor->progress[index], &search, found))
        return false;
    for (size_t at = 0; at < part->dictionary.key_set_count; at++)
        if (found[at].count)
            sources[(*source_count)++] =
                (tw_source){.part = part,
                            .folded = part->folding ? &cursor->folded : NULL,
                            .base = search.base + search.block.from,
                            .detours = &scanner->detours[index][at],
                            .found = found[at]};
    return true;
}

trawl_status tw_cursor_advance(tw_cursor *cursor, trawl_scanner *scanner, const tw_view *view,
                               tw_recipient recipient) {
    const trawl_set *set = cursor->set;
    const tw_outlet outlet = {cursor, view, recipient};
    const uint64_t first = cursor->position, limit = TW_MAX(decidable_end(cursor, view), first);
    trawl_status status = TRAWL_OK;
    do {
        uint64_t to = TW_MIN(limit, cursor->position + set->block_bytes);
        tw_source sources[TW_MAX_SOURCES];
        size_t source_count = 0;
        for (size_t at = 0; at < set->part_count && to > cursor->position; at++)
            if (!search_part(cursor, scanner, at, view, to, sources, &source_count))
                return TRAWL_ERROR_MEMORY;
        if (cursor->unit)
            tw_units_count(&cursor->units, view, to);
        if (source_count)
            status = tw_select(&outlet, sources, source_count);
        if (status != TRAWL_OK)
            return status;
        cursor->position = to;
        move_barrier(cursor, view, first, to == limit && !view->last);
        if (cursor->queue.end)
            status = tw_deliver(&outlet);
    } while (status == TRAWL_OK && cursor->position < limit);
    return status;
}

trawl_status tw_cursor_report(trawl_status status, trawl_error *error) {
    if (status == TRAWL_ERROR_MEMORY)
        return tw_fail_memory(error, "scanning");
    if (status == TRAWL_STOPPED && error) {
        error->status = status;
        (void)strncpy(error->message, trawl_status_text(status), sizeof error->message - 1);
        error->message[sizeof error->message - 1] = '\0';
    }
    return status;
}
