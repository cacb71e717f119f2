/* Handing the matches in a reply to the caller. */
#ifndef TRAWL_CLIENT_RESULT_H
#define TRAWL_CLIENT_RESULT_H

#include "trawl_client.h"

#include <stdbool.h>
#include <trawl/v1/matcher.pb-c.h>

/* The fields that ScanResponse, ScanResult and ScanStreamResponse share, and where they belong. */
typedef struct tc_found {
    Trawl__V1__Match **matches;
    size_t n_matches;
    Trawl__V1__PatternCount **counts;
    size_t n_counts;
    uint64_t match_count;
    bool truncated;
    bool stopped_early;
    const char *set_id;
    size_t document;
    trawl_span input; /* every match must lie within it: callers index memory by their offsets */
} tc_found;

#define TC_FOUND_FIELDS(message)                                                                   \
    .matches = (message)->matches, .n_matches = (message)->n_matches, .counts = (message)->counts, \
    .n_counts = (message)->n_counts, .match_count = (message)->match_count,                        \
    .truncated = (message)->truncated

typedef struct tc_receiver {
    trawl_client_on_result on_result;
    void *context;
    bool wants_spans;
    bool wants_texts;
    void *room; /* for the arrays of a result; free it when done */
    size_t room_bytes;
} tc_receiver;

tc_receiver tc_receiver_new(const Trawl__V1__ScanOptions *options, trawl_client_on_result on_result,
                            void *context);

trawl_client_status tc_deliver(tc_receiver *receiver, const tc_found *found,
                               trawl_client_error *error);

#endif
