#include "scan/scanner.h"

#include "base/error.h"

#include <stdlib.h>

static void free_workers(const trawl_set *set, tw_worker *workers) {
    for (tw_worker *worker = workers; worker < workers + set->pass_count; worker++) {
        tw_searcher_free(worker->searcher);
        tw_address_hits_free(&worker->addresses);
        for (size_t at = 0; at < TW_MAX_KEY_SETS; at++)
            free(worker->skip_links[at].items);
    }
    free(workers);
}

static tw_worker *new_workers(const trawl_set *set, trawl_scanner_stats *stats) {
    tw_worker *workers = calloc(TW_MAX(set->pass_count, 1), sizeof *workers), *worker = workers;
    for (const tw_part *part = set->parts; workers && part < set->parts + set->part_count; part++) {
        for (size_t pass = 0; pass < tw_part_passes(part); pass++, worker++) {
            worker->searcher = part->dictionary ? tw_searcher_new(part->dictionary, stats) : NULL;
            if (part->dictionary && !worker->searcher) {
                free_workers(set, workers);
                return NULL;
            }
        }
    }
    return workers;
}

bool tw_scanner_equip(trawl_scanner *scanner, size_t reading_count) {
    for (; scanner->reading_count < reading_count; scanner->reading_count++) {
        tw_worker *workers = new_workers(scanner->set, &scanner->stats);
        if (!workers)
            return false;
        scanner->workers[scanner->reading_count] = workers;
    }
    return true;
}

trawl_status trawl_scanner_new(const trawl_set *set, trawl_scanner **scanner, trawl_error *error) {
    if (!scanner)
        return tw_fail_null(error, "scanner");
    *scanner = NULL;
    if (!set)
        return tw_fail_null(error, "set");
    trawl_scanner *made = calloc(1, sizeof *made);
    if (made)
        made->set = made->cursor.set = set;
    if (!made || !tw_scanner_equip(made, 1)) {
        trawl_scanner_free(made);
        return tw_fail_memory(error, "making a scanner");
    }
    *scanner = made;
    return TRAWL_OK;
}

void trawl_scanner_free(trawl_scanner *scanner) {
    if (!scanner)
        return;
    for (size_t at = 0; at < scanner->reading_count; at++)
        free_workers(scanner->set, scanner->workers[at]);
    tw_cursor_free(&scanner->cursor);
    free(scanner->joined);
    free(scanner);
}

static size_t worker_bytes(const tw_worker *worker) {
    size_t bytes = sizeof *worker + tw_address_hits_bytes(&worker->addresses) +
                   (worker->searcher ? tw_searcher_bytes(worker->searcher) : 0);
    for (size_t at = 0; at < TW_MAX_KEY_SETS; at++)
        bytes += worker->skip_links[at].capacity * sizeof(tw_skip_link);
    return bytes;
}

size_t trawl_scanner_bytes(const trawl_scanner *scanner) {
    size_t bytes = sizeof *scanner + tw_cursor_bytes(&scanner->cursor) +
                   (scanner->joined ? TW_BLOCK_BYTES : 0);
    for (size_t reading = 0; reading < scanner->reading_count; reading++)
        for (size_t pass = 0; pass < scanner->set->pass_count; pass++)
            bytes += worker_bytes(&scanner->workers[reading][pass]);
    return bytes;
}

const trawl_scanner_stats *trawl_scanner_statistics(const trawl_scanner *scanner) {
    return &scanner->stats;
}
