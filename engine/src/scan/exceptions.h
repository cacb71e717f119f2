/* Dropping the matches that lie inside the match of an exception. */
#ifndef TRAWL_SCAN_EXCEPTIONS_H
#define TRAWL_SCAN_EXCEPTIONS_H

#include "scan/scanner.h"

typedef enum tw_verdict {
    TW_KEEP,
    TW_DROP,
    TW_OUT_OF_MEMORY
} tw_verdict;

/* Calls come in the order of their ends, which lie before the frontier. */
tw_verdict tw_judge_by_exceptions(const tw_call *call, uint64_t start, uint64_t end);

#endif
