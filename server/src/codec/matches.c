#include "codec/matches.h"

#include "codec/writer.h"

#include <wire/convert.h>

static const char *label_of(const match_format *format, uint32_t pattern, size_t *size) {
    const char *label = format->labels ? trawl_list_label(format->labels, pattern) : NULL;
    *size = label ? strlen(label) : 0;
    return label;
}

static size_t optional_field_size(size_t size) {
    return size ? bytes_field_size(size) : 0;
}

/* Where the content goes of a new field of `size` bytes; NULL if it does not fit. */
static inline char *add_field(byte_buffer *out, size_t max_size, unsigned number, size_t size) {
    size_t whole = bytes_field_size(size);
    if (out->size + whole > max_size || !byte_buffer_reserve(out, whole))
        return NULL;
    char *start = out->data + out->size;
    out->size += whole;
    return put_tagged(start, number, WIRE_BYTES, size);
}

size_t write_matches(byte_buffer *out, size_t max_size, const match_format *format,
                     const trawl_batch *batch, size_t first, size_t end) {
    for (size_t index = first; index < end; index++) {
        trawl_match match = batch->matches[index];
        trawl_span span = batch->spans ? batch->spans[index] : (trawl_span){0, 0};
        size_t label_size, text_size = format->include_text ? match.end - match.start : 0;
        const char *label = label_of(format, match.pattern, &label_size);
        unsigned encoding = batch->encodings ? wire_encoding_to_number(batch->encodings[index]) : 0;
        char *next = add_field(out, max_size, RESULT_MATCHES,
                               number_field_size(match.pattern) + number_field_size(match.start) +
                                   number_field_size(match.end) + optional_field_size(label_size) +
                                   optional_field_size(text_size) + number_field_size(span.start) +
                                   number_field_size(span.end) + number_field_size(encoding));
        if (!next)
            return index;
        next = put_number(next, MATCH_PATTERN, match.pattern);
        next = put_number(next, MATCH_START, match.start);
        next = put_number(next, MATCH_END, match.end);
        next = put_bytes(next, MATCH_LABEL, label, label_size);
        if (text_size > 0)
            next = put_bytes(next, MATCH_TEXT, batch->text + (match.start - batch->text_offset),
                             text_size);
        next = put_number(next, MATCH_CHAR_START, span.start);
        next = put_number(next, MATCH_CHAR_END, span.end);
        put_number(next, MATCH_ENCODING, encoding);
    }
    return end;
}

bool write_count(byte_buffer *out, size_t max_size, const match_format *format, uint32_t pattern,
                 uint64_t count) {
    size_t label_size;
    const char *label = label_of(format, pattern, &label_size);
    char *next = add_field(out, max_size, RESULT_COUNTS,
                           number_field_size(pattern) + number_field_size(count) +
                               optional_field_size(label_size));
    if (!next)
        return false;
    next = put_number(next, COUNT_PATTERN, pattern);
    next = put_number(next, COUNT_COUNT, count);
    put_bytes(next, COUNT_LABEL, label, label_size);
    return true;
}
