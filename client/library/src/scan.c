/* Scanning and rewriting in one call. */
#include "error.h"
#include "old_server.h"
#include "options.h"
#include "result.h"
#include "set.h"
#include "wire/buffers.h"

#include <stdlib.h>

/* Protocol buffers end at 2 GiB; this leaves room for the rest of a request. */
#define MAX_INPUT_BYTES ((size_t)2000 << 20)

static trawl_client_status check_input(const void *data, size_t size, size_t before,
                                       trawl_client_error *error) {
    if (!data && size > 0)
        return tc_fail_null(error, "data");
    if (size > MAX_INPUT_BYTES - before)
        return tc_fail(error, TRAWL_CLIENT_RESOURCE_EXHAUSTED,
                       "the input is over the %zu bytes that one call can carry: use a stream",
                       MAX_INPUT_BYTES);
    return TRAWL_CLIENT_OK;
}

trawl_client_status trawl_client_scan(trawl_client_set *set, const void *data, size_t size,
                                      const trawl_client_scan_options *options,
                                      trawl_client_on_result on_result, void *context,
                                      trawl_client_error *error) {
    if (!set || !on_result)
        return tc_fail_null(error, "set or on_result");
    Trawl__V1__ScanOptions wanted;
    Trawl__V1__ScanRequest request = TRAWL__V1__SCAN_REQUEST__INIT;
    request.set = set->reference;
    request.data = (ProtobufCBinaryData){size, (uint8_t *)data};
    request.options = &wanted;
    tc_unary unary = {WIRE_MATCHER_PATH("Scan"), &request.base,
                      &trawl__v1__scan_response__descriptor, NULL};
    trawl_client_status status = check_input(data, size, 0, error);
    if (status == TRAWL_CLIENT_OK)
        status = tc_scan_options(options, &wanted, error);
    if (status == TRAWL_CLIENT_OK)
        status = tc_set_call(set, &unary, error);
    if (status != TRAWL_CLIENT_OK)
        return status;

    Trawl__V1__ScanResponse *reply = unary.reply;
    tc_receiver receiver = tc_receiver_new(&wanted, on_result, context);
    const tc_found found = {TC_FOUND_FIELDS(reply), .stopped_early = reply->stopped_early,
                            .set_id = reply->set_id, .input = {0, size}};
    status = tc_check_decoded(wanted.n_decode > 0, reply->decoded, error);
    if (status == TRAWL_CLIENT_OK)
        status = tc_deliver(&receiver, &found, error);
    free(receiver.room);
    wire_free(reply);
    return status;
}

static trawl_client_status add_documents(Trawl__V1__ScanBatchRequest *request,
                                         const trawl_client_bytes *documents, size_t count,
                                         trawl_client_error *error) {
    request->documents = calloc(count ? count : 1, sizeof *request->documents);
    if (!request->documents)
        return tc_fail_memory(error);
    request->n_documents = count;
    for (size_t index = 0, total = 0; index < count; total += documents[index++].size) {
        const trawl_client_bytes *document = &documents[index];
        trawl_client_status status = check_input(document->data, document->size, total, error);
        if (status != TRAWL_CLIENT_OK)
            return status;
        request->documents[index] =
            (ProtobufCBinaryData){document->size, (uint8_t *)document->data};
    }
    return TRAWL_CLIENT_OK;
}

static trawl_client_status deliver_batch(tc_receiver *receiver,
                                         const Trawl__V1__ScanBatchRequest *request,
                                         const Trawl__V1__ScanBatchResponse *reply,
                                         trawl_client_error *error) {
    if (reply->n_results != request->n_documents)
        return tc_fail_reply(error, "does not have one result for each document");
    trawl_client_status status =
        tc_check_decoded(request->options->n_decode > 0, reply->decoded, error);
    for (size_t index = 0; status == TRAWL_CLIENT_OK && index < reply->n_results; index++) {
        const Trawl__V1__ScanResult *result = reply->results[index];
        const tc_found found = {TC_FOUND_FIELDS(result), .stopped_early = result->stopped_early,
                                .set_id = reply->set_id, .document = index,
                                .input = {0, request->documents[index].len}};
        status = tc_deliver(receiver, &found, error);
    }
    return status;
}

trawl_client_status trawl_client_scan_batch(trawl_client_set *set,
                                            const trawl_client_bytes *documents, size_t count,
                                            const trawl_client_scan_options *options,
                                            trawl_client_on_result on_result, void *context,
                                            trawl_client_error *error) {
    if (!set || !on_result || (!documents && count > 0))
        return tc_fail_null(error, "set, documents or on_result");
    Trawl__V1__ScanOptions wanted;
    Trawl__V1__ScanBatchRequest request = TRAWL__V1__SCAN_BATCH_REQUEST__INIT;
    request.set = set->reference;
    request.options = &wanted;
    tc_unary unary = {WIRE_MATCHER_PATH("ScanBatch"), &request.base,
                      &trawl__v1__scan_batch_response__descriptor, NULL};
    trawl_client_status status = tc_scan_options(options, &wanted, error);
    if (status == TRAWL_CLIENT_OK)
        status = add_documents(&request, documents, count, error);
    if (status == TRAWL_CLIENT_OK)
        status = tc_set_call(set, &unary, error);
    if (status == TRAWL_CLIENT_OK) {
        tc_receiver receiver = tc_receiver_new(&wanted, on_result, context);
        status = deliver_batch(&receiver, &request, unary.reply, error);
        free(receiver.room);
    }
    free(request.documents);
    wire_free(unary.reply);
    return status;
}

trawl_client_status trawl_client_rewrite(trawl_client_set *set, const void *data, size_t size,
                                         const trawl_rewrite_options *options,
                                         trawl_on_output on_output, void *context, uint64_t *count,
                                         trawl_client_error *error) {
    if (count)
        *count = 0;
    if (!set || !on_output)
        return tc_fail_null(error, "set or on_output");
    Trawl__V1__ReplaceOptions wanted;
    Trawl__V1__ReplaceRequest request = TRAWL__V1__REPLACE_REQUEST__INIT;
    request.set = set->reference;
    request.data = (ProtobufCBinaryData){size, (uint8_t *)data};
    request.options = &wanted;
    tc_unary unary = {WIRE_MATCHER_PATH("Replace"), &request.base,
                      &trawl__v1__replace_response__descriptor, NULL};
    trawl_client_status status = check_input(data, size, 0, error);
    if (status == TRAWL_CLIENT_OK)
        status = tc_rewrite_options(options, &wanted, error);
    if (status == TRAWL_CLIENT_OK)
        status = tc_set_call(set, &unary, error);
    if (status != TRAWL_CLIENT_OK)
        return status;

    Trawl__V1__ReplaceResponse *reply = unary.reply;
    status = tc_check_decoded(wanted.n_decode > 0, reply->decoded, error);
    if (status == TRAWL_CLIENT_OK && count)
        *count = reply->match_count;
    if (status == TRAWL_CLIENT_OK && reply->data.len > 0 &&
        on_output(context, reply->data.data, reply->data.len) != 0)
        status = tc_stop(error);
    wire_free(reply);
    return status;
}
