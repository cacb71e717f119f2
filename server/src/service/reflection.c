#include "service/reflection.h"

#include "codec/writer.h"
#include "service/descriptors.h"
#include "service/messages.h"

#include <grpc/reflection/v1/reflection.pb-c.h>
#include <wire/buffers.h>

#define ASKS(name) GRPC__REFLECTION__V1__SERVER_REFLECTION_REQUEST__MESSAGE_REQUEST_##name

typedef Grpc__Reflection__V1__ServerReflectionRequest reflection_request;

enum {
    RESPONSE_HOST = 1,
    RESPONSE_REQUEST = 2,
    RESPONSE_FILES = 4,
    RESPONSE_EXTENSION_NUMBERS = 5,
    RESPONSE_SERVICES = 6,
    RESPONSE_ERROR = 7,
    FIRST_FIELD = 1, /* each of the last four has its content there */
    ERROR_MESSAGE = 2
};

static void write_error(byte_buffer *out, int code, const char *message) {
    size_t mark = begin_short_field(out, RESPONSE_ERROR);
    write_number(out, FIRST_FIELD, code);
    write_string(out, ERROR_MESSAGE, message);
    end_short_field(out, mark);
}

static void write_wrapped(byte_buffer *out, unsigned number, const void *data, size_t size) {
    size_t mark = begin_short_field(out, number);
    write_bytes(out, FIRST_FIELD, data, size);
    end_short_field(out, mark);
}

static void write_file(byte_buffer *out, piece file, const char *otherwise) {
    if (file.size > 0)
        write_wrapped(out, RESPONSE_FILES, file.data, file.size);
    else
        write_error(out, FAILURE_NOT_FOUND, otherwise);
}

static void write_service(void *out, const char *name) {
    write_wrapped(out, FIRST_FIELD, name, strlen(name));
}

static void write_services(byte_buffer *out) {
    size_t mark = begin_short_field(out, RESPONSE_SERVICES);
    descriptors_each_service(write_service, out);
    end_short_field(out, mark);
}

/* No type of ours has extensions. */
static void write_extension_numbers(byte_buffer *out, const char *type) {
    if (descriptor_by_symbol(type).size > 0)
        write_wrapped(out, RESPONSE_EXTENSION_NUMBERS, type, strlen(type));
    else
        write_error(out, FAILURE_NOT_FOUND, "no such type");
}

static void answer(byte_buffer *out, const reflection_request *request) {
    write_string(out, RESPONSE_HOST, request->host);
    write_message(out, RESPONSE_REQUEST, &request->base);
    switch (request->message_request_case) {
    case ASKS(FILE_BY_FILENAME):
        write_file(out, descriptor_by_file_name(request->file_by_filename), "no such file");
        break;
    case ASKS(FILE_CONTAINING_SYMBOL):
        write_file(out, descriptor_by_symbol(request->file_containing_symbol), "no such symbol");
        break;
    case ASKS(FILE_CONTAINING_EXTENSION):
        write_error(out, FAILURE_NOT_FOUND, "no such extension");
        break;
    case ASKS(ALL_EXTENSION_NUMBERS_OF_TYPE):
        write_extension_numbers(out, request->all_extension_numbers_of_type);
        break;
    case ASKS(LIST_SERVICES):
        write_services(out);
        break;
    default:
        write_error(out, FAILURE_INVALID_ARGUMENT, "message_request is not set");
    }
}

static void handle_reflection(rpc_call *call, void *service) {
    (void)service;
    const ProtobufCMessageDescriptor *type =
        &grpc__reflection__v1__server_reflection_request__descriptor;
    for (reflection_request *request; (request = read_small_request(call, type));) {
        answer(rpc_output(call), request);
        wire_free(request);
        rpc_write(call);
    }
}

#define REFLECTION_PATH(version)                                                                   \
    "/grpc.reflection." version ".ServerReflection/ServerReflectionInfo"

rpc_service reflection_service(void) {
    static const rpc_method methods[] = {
        {REFLECTION_PATH("v1"), RPC_BOTH_STREAMS, ROLE_SCAN, handle_reflection},
        {REFLECTION_PATH("v1alpha"), RPC_BOTH_STREAMS, ROLE_SCAN, handle_reflection},
        {0}};
    return (rpc_service){.methods = methods};
}
