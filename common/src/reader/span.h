/* A stretch of a pattern file. */
#ifndef COMMON_SPAN_H
#define COMMON_SPAN_H

#include "common/buffer.h"

typedef struct span {
    const char *data;
    size_t size;
} span;

static inline span span_of_string(const char *string) {
    return (span){string, strlen(string)};
}

static inline span span_of_buffer(const byte_buffer *buffer) {
    return (span){buffer->data ? buffer->data : "", buffer->size};
}

static inline span span_first(span text, size_t size) {
    return (span){text.data, size < text.size ? size : text.size};
}

static inline span span_after(span text, size_t skipped) {
    return (span){text.data + skipped, text.size - skipped};
}

static inline bool span_starts_with(span text, const char *prefix) {
    return text.size >= strlen(prefix) && memcmp(text.data, prefix, strlen(prefix)) == 0;
}

static inline bool span_has(span text, char byte) {
    return memchr(text.data, byte, text.size) != NULL;
}

/* The offset of the first `wanted` in the text; its size if there is none. */
static inline size_t span_find(span text, const char *wanted) {
    const char *found = memmem(text.data, text.size, wanted, strlen(wanted));
    return found ? (size_t)(found - text.data) : text.size;
}

static inline bool span_holds(span text, const char *wanted) {
    return span_find(text, wanted) < text.size;
}

static inline bool is_line_end(char byte) {
    return byte == '\n' || byte == '\r';
}

/* The size of the LF, CRLF or CR that begins the text, or 0. */
static inline size_t span_line_end_size(span text) {
    if (!text.size || !is_line_end(text.data[0]))
        return 0;
    return span_starts_with(text, "\r\n") ? 2 : 1;
}

/* Unlike tolower, the same in every locale. */
static inline char ascii_lower(char byte) {
    return byte >= 'A' && byte <= 'Z' ? (char)(byte - 'A' + 'a') : byte;
}

/* Equality, where A-Z agree with a-z. */
bool span_agrees(span left, span right);

/* Likewise, for a whole word and for a beginning. */
static inline bool span_spells(span text, const char *word) {
    return span_agrees(text, span_of_string(word));
}

static inline bool span_begins_like(span text, const char *prefix) {
    return span_spells(span_first(text, strlen(prefix)), prefix);
}

/* Without the tabs and Unicode spaces at its ends, those of zero width included. */
span span_trim(span text);

/* Without the byte-order mark that joining two files leaves at the start of a line. */
static inline span span_skip_mark(span text) {
    return span_starts_with(text, "\xEF\xBB\xBF") ? span_after(text, 3) : text;
}

/* What comes before the first line end. */
span span_first_line(span text);

/* These two take the piece off the front of `text`, with the line end or the spaces around it. */
span span_take_line(span *text);
span span_take_word(span *text);

uint64_t span_count_line_ends(span text);

#endif
