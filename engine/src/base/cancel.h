/* Ending a compile early, as its options ask. */
#ifndef TRAWL_BASE_CANCEL_H
#define TRAWL_BASE_CANCEL_H

#include "base/error.h"

#include <inttypes.h>

/* Fails with TRAWL_STOPPED if the caller has cancelled. */
static inline trawl_status tw_check_cancel(const trawl_compile_options *options,
                                           trawl_error *error) {
    if (options->should_cancel && options->should_cancel(options->cancel_context))
        return tw_fail(error, TRAWL_STOPPED, "the compile was cancelled");
    return TRAWL_OK;
}

/* Fails if the caller has cancelled, or the set is sure to take more than it may. */
static inline trawl_status tw_check_progress(uint64_t bytes, const trawl_compile_options *options,
                                             trawl_error *error) {
    if (options->memory_limit && bytes > options->memory_limit)
        return tw_fail(error, TRAWL_ERROR_LIMIT,
                       "the set would take at least %" PRIu64 " bytes; the limit is %zu", bytes,
                       options->memory_limit);
    return tw_check_cancel(options, error);
}

#endif
