#include "report/passage.h"

#include "common/text.h"

static void escape(byte_buffer *out, const char *text, size_t size) {
    size_t run = 0;
    for (size_t i = 0; i < size; i++) {
        bool ends_line =
            text[i] == '\n' || (text[i] == '\r' && i + 1 < size && text[i + 1] == '\n');
        if (ends_line || text[i] == '\t' || text[i] == '\\') {
            text_append_escaped(out, text + run, i - run);
            byte_buffer_append_char(out, text[i]);
            run = i + 1;
        }
    }
    text_append_escaped(out, text + run, size - run);
}

/* The length of a final CR, or of what may be the first bytes of a character. */
static size_t unfinished_end(const byte_buffer *text) {
    for (size_t length = 1; length <= 3 && length <= text->size; length++) {
        const char *start = text->data + text->size - length;
        if ((*start & 0xC0) != 0x80) {
            bool is_open = (*start == '\r' && length == 1) || !text_is_utf8(start, length);
            return is_open && *start != '\n' ? length : 0;
        }
    }
    return 0;
}

void passage_append_escaped(byte_buffer *out, byte_buffer *held, const void *data, size_t size) {
    byte_buffer_append(held, data, size);
    out->failed |= held->failed;
    size_t rest = unfinished_end(held);
    if (held->size > rest) {
        escape(out, held->data, held->size - rest);
        memmove(held->data, held->data + held->size - rest, rest);
        held->size = rest;
    }
}

void passage_end(byte_buffer *out, byte_buffer *held) {
    if (held->size > 0) {
        escape(out, held->data, held->size);
        held->size = 0;
    }
}
