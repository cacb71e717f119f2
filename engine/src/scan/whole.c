/* Scanning whole inputs.
 *
 * A service mostly sees short texts that hold nothing, and there the fixed cost of a call counts.
 * So for the usual set and options, a text of one block goes straight to the search, and the cursor
 * is opened only if that finds something. Many such texts are first copied end to end, which fills
 * the search's vectors. */
#include "base/error.h"
#include "scan/advance.h"
#include "scan/select.h"

#include <stdlib.h>

enum {
    /* Beyond this, copying a document costs more than a search of its own. */
    MAX_JOINED_BYTES = 1024
};

/* Searches a whole text for the keys of a direct set. */
static inline tw_outcome search_directly(trawl_scanner *scanner, const void *text, size_t size,
                                         unsigned variant, tw_found found[TW_MAX_KEY_SETS]) {
    found[1].count = 0;
    return tw_search_text(scanner->workers[0]->searcher, text, size, variant, found);
}

/* Delivers the matches among all the hits of an input, whose ends count from `base`. */
static trawl_status finish_directly(const tw_call *call, const tw_found *found, uint64_t base) {
    tw_cursor *cursor = call->cursor;
    tw_source *sources = cursor->pipeline.sources;
    const tw_source *end = tw_pass_add_sources(cursor->pipeline.passes, call->scanner->workers[0],
                                               call->input, base, found, sources);
    trawl_status status = tw_select(call, sources, (size_t)(end - sources));
    cursor->barrier = call->input->end;
    return status == TRAWL_OK && cursor->queue.end ? tw_deliver(call) : status;
}

static __attribute__((noinline)) trawl_status
scan_with_cursor(trawl_scanner *scanner, const tw_window *input, const trawl_scan_options *options,
                 const tw_found *found, tw_recipient recipient, trawl_error *error) {
    trawl_status status = tw_cursor_open(&scanner->cursor, options, error);
    if (status != TRAWL_OK || !input->end)
        return status;
    const tw_call call = {&scanner->cursor, scanner, input, recipient};
    status = found ? finish_directly(&call, found, 0) : tw_advance(&call);
    return status == TRAWL_OK ? status : tw_report(status, error);
}

trawl_status trawl_scan(trawl_scanner *scanner, const void *data, size_t size,
                        const trawl_scan_options *options, trawl_on_batch on_batch, void *context,
                        trawl_error *error) {
    if (!scanner || !on_batch || (!data && size))
        return tw_fail_null(error, !scanner ? "scanner" : !on_batch ? "on_batch" : "data");
    const trawl_set *set = scanner->set;
    tw_found found[TW_MAX_KEY_SETS];
    const bool is_direct =
        set->is_direct && size - 1 < TW_BLOCK_BYTES && tw_options_are_simple(options);
    if (is_direct) {
        unsigned variant = options ? tw_variant_for(set, options->mode, set->looks_around) : 0;
        const tw_outcome outcome = search_directly(scanner, data, size, variant, found);
        if (outcome != TW_SOME_HITS)
            return outcome == TW_NO_HITS ? TRAWL_OK : tw_report(TRAWL_ERROR_MEMORY, error);
    }
    const tw_window input = {.bytes = data, .end = size, .last = true};
    return scan_with_cursor(scanner, &input, options, is_direct ? found : NULL,
                            (tw_recipient){on_batch, context}, error);
}

typedef struct document_scan {
    trawl_scanner *scanner;
    const trawl_document *documents;
    size_t next, count;
    tw_recipient recipient;
    bool stopped; /* by the callback, as opposed to max_matches */
} document_scan;

static int number_batch(void *context, const trawl_batch *batch) {
    document_scan *scan = context;
    trawl_batch numbered = *batch;
    numbered.document = scan->next;
    scan->stopped = scan->recipient.on_batch(scan->recipient.context, &numbered) != 0;
    return scan->stopped;
}

/* Scans the next document, or selects among its hits if they are given. */
static trawl_status scan_document(document_scan *scan, const tw_found *found, uint64_t base) {
    tw_cursor *cursor = &scan->scanner->cursor;
    const trawl_document *document = &scan->documents[scan->next];
    const tw_window input = {.bytes = document->data, .end = document->size, .last = true};
    const tw_call call = {cursor, scan->scanner, &input, {number_batch, scan}};
    tw_cursor_rewind(cursor);
    if (found && cursor->unit && !tw_units_count(&cursor->units, &input, 0, input.end))
        return TRAWL_ERROR_MEMORY;
    trawl_status status = found ? finish_directly(&call, found, base) : tw_advance(&call);
    return status == TRAWL_STOPPED && !scan->stopped ? TRAWL_OK : status;
}

/* Copies the next small documents, each followed by the separator. Returns the index after them. */
static size_t join_documents(const document_scan *scan, size_t *size) {
    uint8_t *joined = scan->scanner->joined;
    size_t end = scan->next;
    for (*size = 0; end < scan->count; end++) {
        const trawl_document *document = &scan->documents[end];
        if (document->size > MAX_JOINED_BYTES || *size + document->size >= TW_BLOCK_BYTES)
            break;
        if (document->size)
            memcpy(joined + *size, document->data, document->size);
        *size += document->size;
        joined[(*size)++] = (uint8_t)scan->scanner->set->separator;
    }
    return end;
}

/* No key holds the separator, so each hit lies within one document. */
static trawl_status scan_joined(document_scan *scan) {
    trawl_scanner *scanner = scan->scanner;
    if (!scanner->joined)
        scanner->joined = malloc(TW_BLOCK_BYTES);
    if (!scanner->joined)
        return TRAWL_ERROR_MEMORY;
    size_t size;
    const size_t end = join_documents(scan, &size);
    tw_found left[TW_MAX_KEY_SETS] = {0};
    if (search_directly(scanner, scanner->joined, size, scanner->cursor.variant, left) ==
        TW_NO_MEMORY)
        return TRAWL_ERROR_MEMORY;
    trawl_status status = TRAWL_OK;
    for (size_t start = 0; status == TRAWL_OK && scan->next < end; scan->next++) {
        const size_t stop = start + scan->documents[scan->next].size;
        tw_found own[TW_MAX_KEY_SETS];
        for (size_t at = 0; at < TW_MAX_KEY_SETS; at++) {
            own[at] = left[at];
            for (; left[at].count && left[at].hits->end <= stop; left[at].count--)
                left[at].hits++;
            own[at].count -= left[at].count;
        }
        if (own[0].count | own[1].count)
            status = scan_document(scan, own, -(uint64_t)start);
        start = stop + 1;
    }
    return status;
}

trawl_status trawl_scan_documents(trawl_scanner *scanner, const trawl_document *documents,
                                  size_t count, const trawl_scan_options *options,
                                  trawl_on_batch on_batch, void *context, trawl_error *error) {
    if (!scanner || !on_batch || (!documents && count))
        return tw_fail_null(error, !scanner ? "scanner" : !on_batch ? "on_batch" : "documents");
    for (size_t at = 0; at < count; at++)
        if (!documents[at].data && documents[at].size)
            return tw_fail(error, TRAWL_ERROR_ARGUMENT, "documents[%zu].data is NULL", at);
    trawl_status status = tw_cursor_open(&scanner->cursor, options, error);
    if (status != TRAWL_OK)
        return status;
    const bool joins =
        count > 1 && scanner->set->separator != TW_NO_SEPARATOR && !scanner->cursor.pipeline.decode;
    document_scan scan = {.scanner = scanner,
                          .documents = documents,
                          .count = count,
                          .recipient = {on_batch, context}};
    while (status == TRAWL_OK && scan.next < count) {
        size_t size = documents[scan.next].size;
        if (joins && size <= MAX_JOINED_BYTES) {
            status = scan_joined(&scan);
        } else {
            status = size ? scan_document(&scan, NULL, 0) : TRAWL_OK;
            scan.next++;
        }
    }
    return tw_report(status, error);
}

int trawl_tally(void *counts, const trawl_batch *batch) {
    for (size_t at = 0; at < batch->count; at++)
        ((uint64_t *)counts)[batch->matches[at].pattern]++;
    return 0;
}
