/* The JSON that the command and the server's HTTP door both write. */
#ifndef COMMON_JSON_FIELDS_H
#define COMMON_JSON_FIELDS_H

#include "common/buffer.h"
#include "trawl.h"

/* Appends "KEY":"...". Bytes that are not UTF-8 show there as U+FFFD, and a second member,
 * "KEY_hex", then has them all exactly. */
void json_append_bytes(byte_buffer *out, const char *key, const void *data, size_t size);

/* Appends an object as a .jsonl pattern file has it, without the options that are at their
 * defaults. With `hex`, its "pattern" is hex digits. */
void json_append_pattern(byte_buffer *out, const trawl_pattern *pattern, bool hex);

/* Each appends `before`, such as ",\"start\":", and a value. A NULL text is null. */
void json_append_text(byte_buffer *out, const char *before, const char *text);

static inline void json_append_number(byte_buffer *out, const char *before, uint64_t number) {
    byte_buffer_append_string(out, before);
    byte_buffer_append_number(out, number);
}

#endif
