/* One thread's working memory for one set. */
#ifndef TRAWL_SCAN_SCANNER_H
#define TRAWL_SCAN_SCANNER_H

#include "scan/cursor.h"
#include "scan/detours.h"

struct trawl_scanner {
    const trawl_set *set;
    trawl_scanner_stats stats;
    tw_cursor cursor; /* for one-shot scans */
    tw_searcher *searchers[TW_MAX_PARTS];
    tw_detours detours[TW_MAX_PARTS][TW_MAX_KEY_SETS];
};

#endif
