/* One thread's working memory for one set. */
#ifndef TRAWL_SCAN_SCANNER_H
#define TRAWL_SCAN_SCANNER_H

#include "scan/cursor.h"

struct trawl_scanner {
    const trawl_set *set;
    trawl_scanner_stats stats;
    /* For each reading of the input that a scan has needed, one for each of the set's passes. */
    tw_worker *workers[TW_MAX_READINGS];
    size_t reading_count;
    tw_cursor cursor; /* for one-shot scans */
    uint8_t *joined;  /* small documents end to end; NULL until it is needed */
};

/* Gives it workers for so many readings. Returns false when out of memory. */
bool tw_scanner_equip(trawl_scanner *scanner, size_t reading_count);

static inline tw_worker *tw_scanner_worker(const trawl_scanner *scanner, const tw_pass *pass) {
    return &scanner->workers[pass->reading][pass->worker];
}

/* Who gets the matches. */
typedef struct tw_recipient {
    trawl_on_batch on_batch;
    void *context;
} tw_recipient;

/* What the steps of one call share. */
typedef struct tw_call {
    tw_cursor *cursor;
    trawl_scanner *scanner;
    const tw_window *input;
    tw_recipient recipient;
} tw_call;

#endif
