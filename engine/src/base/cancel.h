/* Ending a compile early, as its options ask. */
#ifndef TRAWL_BASE_CANCEL_H
#define TRAWL_BASE_CANCEL_H

#include "base/error.h"

/* Fails with TRAWL_STOPPED if the caller has cancelled. */
static inline trawl_status tw_check_cancel(const trawl_compile_options *options,
                                           trawl_error *error) {
    if (options->should_cancel && options->should_cancel(options->cancel_context))
        return tw_fail(error, TRAWL_STOPPED, "the compile was cancelled");
    return TRAWL_OK;
}

#endif
