#include "remote/load/plan.h"

#include "wire/buffers.h"
#include "wire/convert.h"

#include <arpa/inet.h>
#include <inttypes.h>
#include <stdlib.h>

enum {
    MAX_CALL_BYTES = 1 << 30,
    MAX_BODIES = 1 << 16,
    PREFIX_BYTES = 5 /* of a gRPC message: not compressed, then the size */
};

const char *load_plan_path(const load_plan *plan) {
    static const char *const paths[] = {WIRE_MATCHER_PATH("Scan"), WIRE_MATCHER_PATH("ScanBatch"),
                                        WIRE_MATCHER_PATH("ScanStream")};
    return paths[plan->call];
}

const char *load_plan_method(const load_plan *plan) {
    return load_plan_path(plan) + strlen(WIRE_MATCHER_PATH(""));
}

uint64_t load_plan_pieces(const load_plan *plan) {
    return plan->call == LOAD_BATCH    ? plan->documents
           : plan->call == LOAD_STREAM ? plan->chunks
                                       : 1;
}

static void append_message(byte_buffer *out, const ProtobufCMessage *message) {
    size_t size = protobuf_c_message_get_packed_size(message);
    if (!byte_buffer_reserve(out, PREFIX_BYTES + size))
        return;
    uint32_t ordered_size = htonl((uint32_t)size);
    byte_buffer_append_char(out, 0);
    byte_buffer_append(out, &ordered_size, sizeof ordered_size);
    out->size += protobuf_c_message_pack(message, (uint8_t *)out->data + out->size);
}

static void append_body(load_plan *plan, ProtobufCBinaryData *pieces, size_t count) {
    Trawl__V1__ScanOptions options;
    wire_scan_options_to_message(&(trawl_scan_options){.mode = plan->mode}, &options);
    char *set = (char *)plan->set;
    if (plan->call == LOAD_BATCH) {
        Trawl__V1__ScanBatchRequest batch = TRAWL__V1__SCAN_BATCH_REQUEST__INIT;
        batch.set = set;
        batch.documents = pieces;
        batch.n_documents = count;
        batch.options = &options;
        append_message(&plan->bodies, &batch.base);
        return;
    }
    /* A ScanStreamRequest has the same fields as a ScanRequest. */
    Trawl__V1__ScanRequest request = TRAWL__V1__SCAN_REQUEST__INIT;
    for (size_t index = 0; index < count; index++) {
        request.set = index == 0 ? set : NULL;
        request.options = index == 0 ? &options : NULL;
        request.data = pieces[index];
        append_message(&plan->bodies, &request.base);
    }
}

bool load_plan_encode(load_plan *plan, const byte_buffer *sample, failure *why) {
    uint64_t count = load_plan_pieces(plan);
    if (plan->size > MAX_CALL_BYTES / count)
        return fail_because(
            why, "a call of %" PRIu64 " x %" PRIu64 " bytes is over the limit of %d bytes", count,
            plan->size, MAX_CALL_BYTES);
    size_t call_bytes = plan->size * count;
    byte_buffer repeated = {0};
    while (sample->size < call_bytes && repeated.size < call_bytes && !repeated.failed)
        byte_buffer_append(&repeated, sample->data, sample->size);
    const byte_buffer *text = sample->size < call_bytes ? &repeated : sample;

    ProtobufCBinaryData *pieces = calloc(count, sizeof *pieces);
    uint8_t *next = (uint8_t *)text->data;
    for (size_t body = 0; pieces && body < text->size / call_bytes && body < MAX_BODIES; body++) {
        for (size_t index = 0; index < count; index++, next += plan->size)
            pieces[index] = (ProtobufCBinaryData){plan->size, next};
        append_body(plan, pieces, count);
        if (body == 0)
            plan->body_bytes = plan->bodies.size;
    }
    bool complete = pieces && !repeated.failed && !plan->bodies.failed;
    free(pieces);
    byte_buffer_free(&repeated);
    return complete || fail_because(why, "out of memory");
}
