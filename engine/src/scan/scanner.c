#include "scan/scanner.h"

#include "base/error.h"

#include <stdlib.h>

trawl_status trawl_scanner_new(const trawl_set *set, trawl_scanner **scanner, trawl_error *error) {
    if (!scanner)
        return tw_fail_null(error, "scanner");
    *scanner = NULL;
    if (!set)
        return tw_fail_null(error, "set");
    trawl_scanner *made = calloc(1, sizeof *made);
    if (!made)
        return tw_fail_memory(error, "making a scanner");
    made->set = made->cursor.set = set;
    bool whole = true;
    for (size_t at = 0; whole && at < set->part_count; at++) {
        made->searchers[at] = tw_searcher_new(&set->parts[at].dictionary, &made->stats);
        whole = made->searchers[at] != NULL;
    }
    if (!whole) {
        trawl_scanner_free(made);
        return tw_fail_memory(error, "making a scanner");
    }
    *scanner = made;
    return TRAWL_OK;
}

void trawl_scanner_free(trawl_scanner *scanner) {
    if (!scanner)
        return;
    for (size_t at = 0; at < TW_MAX_PARTS; at++) {
        tw_searcher_free(scanner->searchers[at]);
        for (size_t key_set = 0; key_set < TW_MAX_KEY_SETS; key_set++)
            free(scanner->detours[at][key_set].items);
    }
    tw_cursor_free(&scanner->cursor);
    free(scanner);
}

size_t trawl_scanner_bytes(const trawl_scanner *scanner) {
    size_t bytes = sizeof *scanner + tw_cursor_bytes(&scanner->cursor);
    for (size_t at = 0; at < scanner->set->part_count; at++) {
        bytes += tw_searcher_bytes(scanner->searchers[at]);
        for (size_t key_set = 0; key_set < TW_MAX_KEY_SETS; key_set++)
            bytes += scanner->detours[at][key_set].capacity * sizeof(tw_detour);
    }
    return bytes;
}

const trawl_scanner_stats *trawl_scanner_statistics(const trawl_scanner *scanner) {
    return &scanner->stats;
}

trawl_status trawl_scan(trawl_scanner *scanner, const void *data, size_t size,
                        const trawl_scan_options *options, trawl_on_batch on_batch, void *context,
                        trawl_error *error) {
    if (!scanner || !on_batch || (!data && size))
        return tw_fail_null(error, !scanner ? "scanner" : !on_batch ? "on_batch" : "data");
    trawl_status status = tw_cursor_open(&scanner->cursor, options, error);
    if (status != TRAWL_OK || !size)
        return status;
    const tw_view view = {.bytes = data, .end = size, .last = true};
    status = tw_cursor_advance(&scanner->cursor, scanner, &view, (tw_recipient){on_batch, context});
    return status == TRAWL_OK ? status : tw_cursor_report(status, error);
}

int trawl_tally(void *counts, const trawl_batch *batch) {
    for (size_t at = 0; at < batch->count; at++)
        ((uint64_t *)counts)[batch->matches[at].pattern]++;
    return 0;
}
