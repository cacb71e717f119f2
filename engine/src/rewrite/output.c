#include "rewrite/output.h"

static void copy_to(tw_rewriting *output, uint64_t end) {
    const uint8_t *piece;
    for (size_t size; (size = tw_backlog_take(&output->backlog, end, &piece));)
        tw_sink_put(output->sink, piece, size);
}

void tw_rewriting_copy(tw_rewriting *output, uint64_t end) {
    if (output->number_end && output->number_end <= end) {
        copy_to(output, output->number_end);
        tw_sink_put(output->sink, "\"", 1);
        output->number_end = 0;
    }
    copy_to(output, end);
}

void tw_rewriting_begin(tw_rewriting *output, uint64_t start, const tw_json_token *token) {
    /* The input is dealt with beyond a number's start only if some of that is rewritten already. */
    if (token->kind == TW_JSON_NUMBER && output->backlog.done <= token->start &&
        output->number_end != token->end) {
        tw_rewriting_copy(output, token->start);
        tw_sink_put(output->sink, "\"", 1);
        output->number_end = token->end;
    }
    tw_rewriting_copy(output, start);
    output->in_json = token->kind != TW_JSON_TEXT;
}

/* The length of what a JSON string can hold as it is. */
static size_t safe_length(const uint8_t *data, size_t size) {
    size_t at = 0;
    uint32_t code;
    for (int length; (length = tw_utf8_decode(data + at, size - at, &code)) > 0;
         at += (size_t)length)
        if (code < ' ' || code == '"' || code == '\\')
            break;
    return at;
}

/* JSON cannot hold a byte that is not UTF-8, so that becomes the replacement character. */
static void put_escape(tw_sink *sink, uint8_t byte) {
    static const char BYTES[] = "\"\\\b\f\n\r\t", LETTERS[] = "\"\\bfnrt",
                      HEX[] = "0123456789abcdef";
    const char *known = byte ? strchr(BYTES, byte) : NULL;
    if (known)
        tw_sink_put(sink, (char[]){'\\', LETTERS[known - BYTES]}, 2);
    else if (byte < ' ')
        tw_sink_put(sink, (char[]){'\\', 'u', '0', '0', HEX[byte >> 4], HEX[byte & 15]}, 6);
    else
        tw_sink_put(sink, "\\ufffd", 6);
}

void tw_rewriting_put(tw_rewriting *output, const uint8_t *data, size_t size, uint64_t times) {
    if (!output->in_json || safe_length(data, size) == size) {
        tw_sink_repeat(output->sink, data, size, times);
        return;
    }
    for (; times && !output->sink->stopped; times--) {
        for (size_t at = 0; at < size; at++) {
            size_t length = safe_length(data + at, size - at);
            tw_sink_put(output->sink, data + at, length);
            at += length;
            if (at < size)
                put_escape(output->sink, data[at]);
        }
    }
}
