/* The input reader gives the same texts and the same verdict however the bytes are cut. */
#include <stdlib.h>
#include <unistd.h>

#include "common/text.h"
#include "input/reader.h"

#define MAX_INPUT_BYTES 4096 /* fits any pipe */

/* A short run would not find a signature by itself. */
static const magic heads[] = {MAGIC(""),
                              MAGIC("\xff\xfe"),
                              MAGIC("\xfe\xff"),
                              MAGIC("\xff\xfe\0\0"),
                              MAGIC("\x1f\x8b\x08\0\0\0\0\0\0\3"),
                              MAGIC("\x28\xb5\x2f\xfd\0\0"),
                              MAGIC("\x04\x22\x4d\x18\x60\x40\x82"),
                              MAGIC("PK\3\4\x14\0\0\0")};
static const char *const encodings[] = {NULL, NULL, "windows-1252", "shift_jis", "utf-16be"};

static void require(bool condition) {
    if (!condition)
        abort();
}

/* Standard input, which gets its next piece whenever the reader has nothing to do. */
typedef struct feeder {
    byte_range rest;
    size_t piece;
    int descriptor; /* negative once it is closed */
} feeder;

static void feed(feeder *pipe_end) {
    byte_range *rest = &pipe_end->rest;
    size_t size = rest->size < pipe_end->piece ? rest->size : pipe_end->piece;
    require(write(pipe_end->descriptor, rest->data, size) == (ssize_t)size);
    *rest = (byte_range){rest->data + size, rest->size - size};
    if (rest->size == 0) {
        close(pipe_end->descriptor);
        pipe_end->descriptor = -1;
    }
}

typedef struct result {
    byte_buffer texts;
    bool has_failed;
    bool is_transcoded;
} result;

static read_status read_text(input_reader *reader, feeder *pipe_end, size_t capacity,
                             byte_buffer *texts) {
    char *chunk = malloc(capacity);
    read_status status = READ_DATA;
    while (status == READ_IDLE || status == READ_DATA) {
        if (status == READ_IDLE)
            feed(pipe_end);
        size_t size = 0;
        status = reader_read(reader, chunk, capacity, 0, &size);
        require((size > 0) == (status == READ_DATA));
        byte_buffer_append(texts, chunk, size);
    }
    free(chunk);
    const char *warning = reader_warning(reader);
    require(warning == NULL || text_is_utf8(warning, strlen(warning)));
    return status;
}

static result read_in_pieces(byte_range input, const char *encoding, size_t piece,
                             size_t capacity) {
    int ends[2];
    require(pipe(ends) == 0 && dup2(ends[0], STDIN_FILENO) == STDIN_FILENO && close(ends[0]) == 0);
    feeder pipe_end = {input, piece, ends[1]};
    input_settings settings = {.encoding = encoding};
    input_reader reader;
    require(reader_start(&reader, &(input_entry){.path = "-", .is_standard = true}, &settings));
    result read = {0};
    for (read_status status; (status = reader_next(&reader, 0)) != READ_END;) {
        if (status == READ_IDLE)
            feed(&pipe_end);
        if (status == READ_DATA)
            status = read_text(&reader, &pipe_end, capacity, &read.texts);
        read.has_failed |= status == READ_FAILED;
        read.is_transcoded |= reader.is_transcoded;
    }
    if (pipe_end.descriptor >= 0)
        close(pipe_end.descriptor);
    reader_close(&reader);
    return read;
}

/* An archive's reader waits for its bytes, so nobody would be left to send the next piece. */
static bool may_hold_archive(byte_range input) {
    return memmem(input.data, input.size, "PK", 2) != NULL ||
           memmem(input.data, input.size, "7z", 2) != NULL;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    if (size < 3 || size > MAX_INPUT_BYTES - 16)
        return 0;
    magic head = heads[data[0] % (sizeof heads / sizeof *heads)];
    const char *encoding = encodings[data[0] / 8 % (sizeof encodings / sizeof *encodings)];
    byte_buffer bytes = {0};
    byte_buffer_append(&bytes, head.bytes, head.size);
    byte_buffer_append(&bytes, data + 2, size - 2);
    byte_range input = {(const uint8_t *)bytes.data, bytes.size};

    result whole = read_in_pieces(input, encoding, MAX_INPUT_BYTES, 1 << 16);
    size_t piece = may_hold_archive(input) ? MAX_INPUT_BYTES : 1 + data[1] % 16;
    result cut = read_in_pieces(input, encoding, piece, 16 + data[1] / 16);
    require(whole.has_failed == cut.has_failed);
    /* Whether a byte-order mark is believed depends on how much has arrived behind it. */
    bool are_alike =
        whole.is_transcoded == cut.is_transcoded && (encoding == NULL || head.size > 4);
    if (!whole.has_failed && are_alike) {
        require(whole.texts.size == cut.texts.size);
        require(memcmp(byte_buffer_string(&whole.texts), byte_buffer_string(&cut.texts),
                       cut.texts.size) == 0);
    }
    if (cut.is_transcoded && !may_hold_archive(input))
        require(text_is_utf8(cut.texts.data, cut.texts.size));
    byte_buffer_free(&bytes);
    byte_buffer_free(&whole.texts);
    byte_buffer_free(&cut.texts);
    return 0;
}
