/* The input reader gives the same text and the same verdict however the bytes are cut. */
#include <stdlib.h>
#include <unistd.h>

#include "common/text.h"
#include "input/reader.h"

#define MAX_INPUT_BYTES 4096 /* fits any pipe */

static const struct {
    const char *bytes;
    size_t size;
} heads[] = {{"", 0}, {"\xff\xfe", 2}, {"\xfe\xff", 2}, {"\x1f\x8b\x08\0\0\0\0\0\0\3", 10}};

static void require(bool condition) {
    if (!condition)
        abort();
}

/* Sends the next piece through standard input whenever the reader has nothing to do. */
static read_status read_in_pieces(const byte_buffer *input, size_t piece, size_t capacity,
                                  byte_buffer *text) {
    int ends[2];
    require(pipe(ends) == 0 && dup2(ends[0], STDIN_FILENO) == STDIN_FILENO && close(ends[0]) == 0);
    input_reader reader;
    input_settings settings = {0};
    require(reader_start(&reader, &(input_entry){.path = "-", .is_standard = true}, &settings));
    char *chunk = malloc(capacity);
    read_status status = READ_IDLE;
    for (size_t sent = 0; status == READ_IDLE || status == READ_DATA;) {
        if (status == READ_IDLE) {
            size_t size = input->size - sent < piece ? input->size - sent : piece;
            require(write(ends[1], input->data + sent, size) == (ssize_t)size);
            sent += size;
            if (sent == input->size) {
                close(ends[1]);
                ends[1] = -1;
            }
        }
        size_t size = 0;
        status = reader_read(&reader, chunk, capacity, 0, &size);
        require((size > 0) == (status == READ_DATA));
        byte_buffer_append(text, chunk, size);
    }
    if (ends[1] >= 0)
        close(ends[1]);
    free(chunk);
    reader_close(&reader);
    return status;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    if (size < 3 || size > MAX_INPUT_BYTES - 16)
        return 0;
    size_t head = data[0] % 4;
    byte_buffer input = {0};
    byte_buffer_append(&input, heads[head].bytes, heads[head].size);
    byte_buffer_append(&input, data + 2, size - 2);

    byte_buffer whole = {0};
    byte_buffer cut = {0};
    read_status status = read_in_pieces(&input, MAX_INPUT_BYTES, 1 << 16, &whole);
    require(read_in_pieces(&input, 1 + data[1] % 16, 16 + data[1] / 16, &cut) == status);
    if (status == READ_END) {
        require(whole.size == cut.size &&
                memcmp(byte_buffer_string(&whole), byte_buffer_string(&cut), cut.size) == 0);
    }
    if (heads[head].size == 2)
        require(status == READ_END && text_is_utf8(whole.data, whole.size));
    byte_buffer_free(&input);
    byte_buffer_free(&whole);
    byte_buffer_free(&cut);
    return 0;
}
