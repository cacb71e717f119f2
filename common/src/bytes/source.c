#include "common/byte_source.h"

#include <errno.h>
#include <poll.h>
#include <stdlib.h>
#include <unistd.h>

enum {
    ENCODED_CHUNK_BYTES = 64 * 1024
};

static read_status fail_with_errno(byte_source *source, int cause) {
    char words[128];
    failure_replace(&source->why, cause == ENOMEM ? FAILURE_RESOURCE_EXHAUSTED : FAILURE_INTERNAL,
                    "%s", strerror_r(cause, words, sizeof words));
    return READ_FAILED;
}

static read_status fetch(byte_source *source, read_request *request) {
    request->size = 0;
    if (source->state != READ_DATA)
        return source->state;
    read_status status = source->fetch(source, request);
    source->fetched += request->size;
    if (status == READ_END || status == READ_FAILED)
        source->state = status;
    return request->size ? READ_DATA : status;
}

read_status byte_source_read(byte_source *source, read_request *request) {
    byte_range ahead = byte_source_ahead(source);
    if (!ahead.size)
        return fetch(source, request);
    request->size = ahead.size < request->capacity ? ahead.size : request->capacity;
    memcpy(request->to, ahead.data, request->size);
    source->taken += request->size;
    return READ_DATA;
}

read_status byte_source_look_further(byte_source *source, size_t size, int timeout_ms) {
    byte_buffer *ahead = &source->ahead;
    if (source->taken) {
        ahead->size -= source->taken;
        memmove(ahead->data, ahead->data + source->taken, ahead->size);
        source->taken = 0;
    }
    if (!byte_buffer_reserve(ahead, size))
        return source->state = fail_with_errno(source, ENOMEM);
    read_request request = {(uint8_t *)ahead->data + ahead->size, size, timeout_ms, 0};
    read_status status = fetch(source, &request);
    ahead->size += request.size;
    return status;
}

byte_source *byte_source_close(byte_source *source) {
    byte_source *below = source->below;
    byte_buffer_free(&source->ahead);
    if (source->release)
        source->release(source);
    return below;
}

static read_status fetch_from_descriptor(byte_source *source, read_request *request) {
    descriptor_source *self = (descriptor_source *)source;
    for (;;) {
        struct pollfd readable = {.fd = self->descriptor, .events = POLLIN};
        if (self->may_block && poll(&readable, 1, request->timeout_ms) == 0)
            return READ_IDLE;
        ssize_t size = read(self->descriptor, request->to, request->capacity);
        if (size >= 0) {
            request->size = (size_t)size;
            return size > 0 ? READ_DATA : READ_END;
        }
        if (errno != EINTR && errno != EAGAIN)
            return fail_with_errno(source, errno);
        if (request->timeout_ms != READ_WAIT_FOREVER)
            return READ_IDLE;
    }
}

void descriptor_source_init(descriptor_source *self, int descriptor, bool may_block) {
    *self = (descriptor_source){{.fetch = fetch_from_descriptor}, descriptor, may_block};
}

static read_status fetch_from_memory(byte_source *source, read_request *request) {
    byte_range *rest = &((memory_source *)source)->rest;
    if (!rest->size)
        return READ_END;
    request->size = rest->size < request->capacity ? rest->size : request->capacity;
    memcpy(request->to, rest->data, request->size);
    *rest = (byte_range){rest->data + request->size, rest->size - request->size};
    return READ_DATA;
}

void memory_source_init(memory_source *self, const void *data, size_t size) {
    *self = (memory_source){{.fetch = fetch_from_memory}, {data, size}};
}

typedef struct decoded_source {
    byte_source source;
    const decoder *method;
    void *state;
} decoded_source;

/* The decoder works straight from the look-ahead of the source below into the caller's memory. */
static read_status fetch_decoded(byte_source *source, read_request *request) {
    decoded_source *self = (decoded_source *)source;
    byte_source *below = source->below;
    for (;;) {
        byte_range encoded = byte_source_ahead(below);
        transfer work = {encoded.data, encoded.size, request->to, request->capacity};
        bool is_last = below->state == READ_END;
        bool is_sound = self->method->decode(self->state, &work, is_last, &source->why);
        below->taken += encoded.size - work.from_size;
        request->size = request->capacity - work.to_size;
        if (!is_sound)
            return READ_FAILED;
        if (request->size || is_last)
            return request->size ? READ_DATA : READ_END;
        read_status status =
            byte_source_look_further(below, ENCODED_CHUNK_BYTES, request->timeout_ms);
        if (status == READ_FAILED)
            source->why = below->why;
        if (status == READ_FAILED || status == READ_IDLE)
            return status;
    }
}

static void release_decoded(byte_source *source) {
    decoded_source *self = (decoded_source *)source;
    self->method->close(self->state);
    free(self);
}

byte_source *decoded_source_new(byte_source *below, const decoder *method, void *state,
                                failure *why) {
    decoded_source *self = state ? malloc(sizeof *self) : NULL;
    if (!self) {
        if (state)
            method->close(state);
        failure_replace(why, FAILURE_RESOURCE_EXHAUSTED, "out of memory");
        return NULL;
    }
    *self = (decoded_source){
        {.fetch = fetch_decoded, .release = release_decoded, .below = below}, method, state};
    return &self->source;
}

verdict magic_test(magic expected, byte_range head) {
    for (size_t at = 0; at < expected.size; at++) {
        if (at == head.size)
            return VERDICT_MAYBE;
        if (expected.bytes[at] != '?' && (uint8_t)expected.bytes[at] != head.data[at])
            return VERDICT_NO;
    }
    return VERDICT_YES;
}
