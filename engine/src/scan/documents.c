/* Scanning many inputs in one call. */
#include "base/error.h"

#include <stdbool.h>

typedef struct numbering {
    trawl_on_batch on_batch;
    void *context;
    size_t document;
    bool stopped;
} numbering;

static int number_batch(void *context, const trawl_batch *batch) {
    numbering *call = context;
    trawl_batch numbered = *batch;
    numbered.document = call->document;
    call->stopped = call->on_batch(call->context, &numbered) != 0;
    return call->stopped;
}

trawl_status trawl_scan_documents(trawl_scanner *scanner, const trawl_document *documents,
                                  size_t count, const trawl_scan_options *options,
                                  trawl_on_batch on_batch, void *context, trawl_error *error) {
    if (!scanner || !on_batch || (!documents && count))
        return tw_fail_null(error, !scanner ? "scanner" : !on_batch ? "on_batch" : "documents");
    numbering call = {.on_batch = on_batch, .context = context};
    for (; call.document < count; call.document++) {
        const trawl_document *document = &documents[call.document];
        trawl_status status = trawl_scan(scanner, document->data, document->size, options,
                                         number_batch, &call, error);
        if (status != TRAWL_OK && (status != TRAWL_STOPPED || call.stopped))
            return status;
    }
    return TRAWL_OK;
}
