/* Gives any bytes to the real handlers, as requests that arrive in pieces. Every response must be
 * a message of the right type within the limit, and every refusal must be text.
 *
 * The input: the method, the size of a piece, when to cancel, then each request after its size. */
#include "fake_call.h"

#include "service/matcher.h"
#include "service/reflection.h"

#include <common/text.h>
#include <grpc/reflection/v1/reflection.pb-c.h>
#include <stdlib.h>
#include <trawl/v1/matcher.pb-c.h>
#include <wire/buffers.h>

enum {
    HEADER_BYTES = 3,
    MAX_REQUESTS = 4,
    MAX_PIECES = UINT8_MAX + 1
};

static const limits bounds = {.reply_bytes = 1024,
                              .pattern_bytes = 40,
                              .patterns = 12,
                              .documents = 80,
                              .sets = 4,
                              .set_memory = 1 << 30,
                              .scanner_memory = 1 << 20,
                              .compiles = 1};

/* Field 1 = "s": the set that scans and updates find. */
static const uint8_t set_field[] = {0x0a, 1, 's'};
static const uint8_t first_list[] = "\x12\x01s"
                                    "\x0a\x0b\x0a\x01x\x22\x03one\x2a\x01t"
                                    "\x0a\x0c\x0a\x02xx\x10\x02\x32\x04long"
                                    "\x0a\x05\x0a\x01\x00\x18\x02";

static void require(bool condition) {
    if (!condition)
        abort();
}

static const char *short_name(const rpc_method *method) {
    return strrchr(method->path, '/') + 1;
}

static void check_response(const byte_buffer *response, void *method) {
    const ProtobufCMethodDescriptor *known = protobuf_c_service_descriptor_get_method_by_name(
        &trawl__v1__matcher__descriptor, short_name(method));
    void *message = protobuf_c_message_unpack(
        known ? known->output : &grpc__reflection__v1__server_reflection_response__descriptor, NULL,
        response->size, (const uint8_t *)response->data);
    require(message && ((ProtobufCMessage *)message)->n_unknown_fields == 0);
    require(!known || response->size <= bounds.reply_bytes);
    wire_free(message);
}

static int run(const rpc_method *method, matcher *service, const rope *requests, size_t count,
               size_t work) {
    rpc_call call = {.requests = requests,
                     .request_count = count,
                     .work_left = work,
                     .on_response = check_response,
                     .context = (void *)method};
    fake_call_run(&call, method, service);
    require(call.failure.code != FAILURE_INTERNAL);
    require(text_is_utf8(call.failure.message, strlen(call.failure.message)));
    require(service->compiles == 0 && service->list_bytes == 0);
    return call.failure.code;
}

/* Each piece gets a block of its own, so that AddressSanitizer sees a read past it. */
static rope scatter(piece *pieces, piece message, size_t piece_size, bool with_set) {
    size_t count = 0, size = message.size;
    rope rest = rope_of_bytes(message.data, message.size);
    for (piece part = {set_field, with_set ? sizeof set_field : 0}; count == 0 || part.size > 0;
         part = rope_take(&rest, piece_size))
        pieces[count++] =
            (piece){memcpy(malloc(part.size + !part.size), part.data, part.size), part.size};
    return rope_of(pieces, size + pieces[0].size);
}

static const rpc_method *find_method(matcher *service, const char *name) {
    const rpc_method *method = matcher_service(service).methods;
    while (strcmp(short_name(method), name) != 0)
        method++;
    return method;
}

static void fuzz(matcher *service, const uint8_t *header, rope input) {
    rope list = rope_of_bytes(first_list, sizeof first_list - 1);
    require(run(find_method(service, "CompilePatterns"), service, &list, 1, SIZE_MAX) == 0);

    piece pieces[MAX_REQUESTS][MAX_PIECES] = {0};
    rope requests[MAX_REQUESTS];
    size_t count = 0;
    for (; count < MAX_REQUESTS && input.size > 0; count++) {
        size_t size = *rope_take(&input, 1).data;
        requests[count] = scatter(pieces[count], rope_take(&input, size), header[1] + 1U,
                                  count == 0 && header[0] >= 0x80);
    }
    const ProtobufCServiceDescriptor *calls = &trawl__v1__matcher__descriptor;
    size_t choice = header[0] % (calls->n_methods + 1);
    run(choice < calls->n_methods ? find_method(service, calls->methods[choice].name)
                                  : reflection_service().methods,
        service, requests, count, header[2] < 32 ? header[2] * 64U : SIZE_MAX);
    for (size_t request = 0; request < count; request++)
        for (size_t index = 0; index < MAX_PIECES; index++)
            free((void *)pieces[request][index].data);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    if (size <= HEADER_BYTES)
        return 0;
    log_configure(LOG_ERROR, LOG_FORMAT_TEXT);
    failure why = {0};
    matcher service;
    catalog *sets = catalog_open(&bounds, NULL, &why);
    require(sets && matcher_init(&service, &bounds, sets, 1, &why));
    fuzz(&service, data, rope_of_bytes(data + HEADER_BYTES, size - HEADER_BYTES));
    matcher_free(&service);
    catalog_free(sets);
    return 0;
}
