#include "input/reader.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <unistd.h>

#include "base/files.h"

#define ENCODED_CHUNK_BYTES (64 * 1024)

typedef struct read_request {
    uint8_t *to;
    size_t capacity;
    int timeout_ms;
    size_t size; /* the result */
} read_request;

bool reader_open(input_reader *reader, const input_entry *input, bool raw) {
    *reader = (input_reader){.is_regular = input->is_regular, .is_borrowed = input->is_standard};
    if (input->error != 0)
        return fail_because(&reader->why, "%s", strerror(input->error));
    if (input->is_standard) {
        reader->descriptor = STDIN_FILENO;
        reader->origin = lseek(STDIN_FILENO, 0, SEEK_CUR);
    } else {
        reader->descriptor = open(input->path, O_RDONLY | O_CLOEXEC | O_NOCTTY);
    }
    if (!raw) {
        reader->stages[0].format = &gzip_decoder;
        reader->stages[1].format = &wide_decoder;
    }
    if (reader->descriptor < 0)
        return fail_because(&reader->why, "%s", strerror(errno));
    struct stat status;
    if (input->output != NULL && fstat(reader->descriptor, &status) == 0 &&
        file_is_same(&status, input->output)) {
        reader_close(reader);
        return fail_because(&reader->why, "this input is also the output");
    }
    return true;
}

void reader_close(input_reader *reader) {
    for (reader_stage *stage = reader->stages; stage < reader->stages + READER_STAGES; stage++) {
        if (stage->state != NULL)
            stage->format->close(stage->state);
        byte_buffer_free(&stage->pending);
    }
    if (!reader->is_borrowed)
        close(reader->descriptor);
}

bool reader_can_reread(const input_reader *reader) {
    return reader->is_regular && reader->stages[0].state == NULL && reader->stages[1].state == NULL;
}

static read_status read_failed(input_reader *reader, int error) {
    fail_because(&reader->why, "%s", strerror(error));
    return READ_FAILED;
}

static read_status read_descriptor(input_reader *reader, read_request *request) {
    if (reader->has_ended)
        return READ_END;
    struct pollfd readable = {.fd = reader->descriptor, .events = POLLIN};
    if (!reader->is_regular && poll(&readable, 1, request->timeout_ms) == 0)
        return READ_IDLE;
    ssize_t size = read(reader->descriptor, request->to, request->capacity);
    if (size < 0)
        return errno == EINTR || errno == EAGAIN ? READ_IDLE : read_failed(reader, errno);
    request->size = (size_t)size;
    reader->has_ended = size == 0;
    return size > 0 ? READ_DATA : READ_END;
}

static read_status read_through(input_reader *reader, int stage_count, read_request *request);

typedef enum verdict {
    VERDICT_NO,
    VERDICT_MAYBE,
    VERDICT_YES
} verdict;

static verdict recognise(const decoder *format, const uint8_t *head, size_t size) {
    verdict best = VERDICT_NO;
    for (const struct magic *magic = format->magics; magic->size > 0; magic++)
        if (memcmp(head, magic->bytes, size < magic->size ? size : magic->size) == 0)
            best = size < magic->size ? VERDICT_MAYBE : VERDICT_YES;
    return best;
}

/* Reads until the first bytes tell whether the stage applies. If it does not, they are the result,
 * and have not been copied. If it does, they are pending. */
static read_status sniff(input_reader *reader, int level, read_request *request) {
    reader_stage *stage = &reader->stages[level];
    verdict found = VERDICT_MAYBE;
    while (found == VERDICT_MAYBE) {
        size_t held = stage->pending.size;
        read_request more = {request->to + held, request->capacity - held, request->timeout_ms, 0};
        read_status status = read_through(reader, level, &more);
        if (status == READ_IDLE || status == READ_FAILED)
            return status;
        memcpy(request->to, byte_buffer_string(&stage->pending), held);
        request->size = held + more.size;
        found =
            status == READ_END ? VERDICT_NO : recognise(stage->format, request->to, request->size);
        if (found == VERDICT_NO) {
            stage->format = NULL;
            return request->size > 0 ? READ_DATA : READ_END;
        }
        byte_buffer_append(&stage->pending, more.to, more.size);
        if (stage->pending.failed)
            return read_failed(reader, ENOMEM);
    }
    stage->state = stage->format->open(request->to);
    request->size = 0;
    return stage->state != NULL ? READ_DATA : read_failed(reader, ENOMEM);
}

static read_status refill(input_reader *reader, int level, int timeout_ms) {
    reader_stage *stage = &reader->stages[level];
    byte_buffer *pending = &stage->pending;
    pending->size -= stage->used;
    memmove(pending->data, pending->data + stage->used, pending->size);
    stage->used = 0;
    if (!byte_buffer_reserve(pending, ENCODED_CHUNK_BYTES))
        return read_failed(reader, ENOMEM);
    read_request more = {(uint8_t *)pending->data + pending->size, ENCODED_CHUNK_BYTES, timeout_ms,
                         0};
    read_status status = read_through(reader, level, &more);
    pending->size += more.size;
    stage->is_last = status == READ_END;
    return status;
}

static read_status decode(input_reader *reader, int level, read_request *request) {
    reader_stage *stage = &reader->stages[level];
    for (;;) {
        transfer work = {(const uint8_t *)stage->pending.data + stage->used,
                         stage->pending.size - stage->used, request->to, request->capacity};
        if (!stage->format->decode(stage->state, &work, stage->is_last, &reader->why))
            return READ_FAILED;
        stage->used = stage->pending.size - work.from_size;
        request->size = request->capacity - work.to_size;
        if (request->size > 0 || stage->is_last)
            return request->size > 0 ? READ_DATA : READ_END;
        read_status status = refill(reader, level, request->timeout_ms);
        if (status == READ_IDLE || status == READ_FAILED)
            return status;
    }
}

/* Reads what comes out of the first `stage_count` stages. */
static read_status read_through(input_reader *reader, int stage_count, read_request *request) {
    if (stage_count == 0)
        return read_descriptor(reader, request);
    int level = stage_count - 1;
    const reader_stage *stage = &reader->stages[level];
    if (stage->format == NULL)
        return read_through(reader, level, request);
    if (stage->state == NULL) {
        read_status status = sniff(reader, level, request);
        if (stage->format == NULL || stage->state == NULL) {
            request->size = status == READ_DATA ? request->size : 0;
            return status;
        }
    }
    return decode(reader, level, request);
}

read_status reader_read(input_reader *reader, void *to, size_t capacity, int timeout_ms,
                        size_t *size) {
    read_request request = {to, capacity, timeout_ms, 0};
    read_status status = read_through(reader, READER_STAGES, &request);
    *size = request.size;
    return status;
}
