#include "reader/json_text.h"

enum {
    /* Any 18 digits fit 63 bits. */
    SAFE_DIGITS = 18
};

static bool is_one_of(char byte, const char *bytes) {
    return byte && strchr(bytes, byte);
}

static size_t run_size(span text, const char *bytes) {
    size_t size = 0;
    while (size < text.size && is_one_of(text.data[size], bytes))
        size++;
    return size;
}

/* Of a string, a number, or else one byte. The text is not empty. */
static size_t token_size(span text) {
    if (is_one_of(text.data[0], "-0123456789"))
        return run_size(text, "-+.eE0123456789");
    if (text.data[0] != '"')
        return 1;
    size_t at = 1;
    while (at < text.size && text.data[at] != '"')
        at += text.data[at] == '\\' ? 2 : 1;
    return at < text.size ? at + 1 : text.size;
}

size_t json_text_value_size(span text) {
    size_t at = 0;
    for (size_t depth = 0; at < text.size && (at == 0 || depth > 0);) {
        depth += is_one_of(text.data[at], "[{");
        depth -= depth > 0 && is_one_of(text.data[at], "]}");
        at += token_size(span_after(text, at));
    }
    return at;
}

size_t json_text_array_offset(span object, const char *key) {
    for (span rest = span_after(object, 1); rest.size;) {
        span value = span_first(rest, json_text_value_size(rest));
        rest = span_after(rest, value.size);
        if (value.size != strlen(key) + 2 || memcmp(value.data + 1, key, strlen(key)) != 0)
            continue;
        rest = span_after(rest, run_size(rest, ": \t\r\n"));
        if (span_starts_with(rest, "["))
            return (size_t)(rest.data - object.data) + 1;
    }
    return 0;
}

void json_text_append_tamed(byte_buffer *out, span value) {
    while (value.size) {
        span token = span_first(value, token_size(value));
        value = span_after(value, token.size);
        size_t sign = span_starts_with(token, "-");
        size_t digits = run_size(span_after(token, sign), "0123456789");
        bool is_integer = sign + digits == token.size;
        bool needs_quotes = is_integer && digits > SAFE_DIGITS;
        if (digits > 0 && !is_integer) {
            byte_buffer_append_string(out, "0.0");
            continue;
        }
        byte_buffer_append(out, "\"", needs_quotes);
        byte_buffer_append(out, token.data, token.size);
        byte_buffer_append(out, "\"", needs_quotes);
    }
}
