#include "http/json_reader.h"

#include <common/text.h>

enum {
    MAX_KEY_BYTES = 1024,
    STRETCH_BYTES = 16 << 10, /* looked at between two offers of a turn */
    PARSE_WORK_PER_BYTE = 16,
    VALUE_WORK = 64
};

static bool refuse(const json_reader *self, const char *expected) {
    if (self->offset == self->text.size)
        return fail(rpc_failure(self->call), INVALID_ARGUMENT,
                    "the JSON body ends at byte %zu, where it needs %s", self->offset, expected);
    size_t left = self->text.size - self->offset;
    return fail(rpc_failure(self->call), INVALID_ARGUMENT,
                "the JSON body needs %s at byte %zu, but has '%s'", expected, self->offset,
                text_show_bytes(self->text.data + self->offset, left < 20 ? left : 20).text);
}

/* The next byte that is not white space; -1 at the end, or if the call has failed. */
static int peek(json_reader *self) {
    for (; self->offset < self->text.size; self->offset++) {
        uint8_t next = self->text.data[self->offset];
        if (next != ' ' && next != '\n' && next != '\r' && next != '\t')
            return next;
        if (!rpc_pace(self->call, 1))
            break;
    }
    return -1;
}

static bool take(json_reader *self, char mark) {
    bool is_next = peek(self) == mark;
    self->offset += is_next;
    return is_next;
}

typedef struct feed {
    json_reader *reader;
    size_t next;
    size_t end;
    bool ran_out;
} feed;

/* jansson asks for about a kilobyte at a time, and other calls get their turns in between. */
static size_t feed_parser(void *buffer, size_t capacity, void *context) {
    feed *self = context;
    size_t size = self->end - self->next < capacity ? self->end - self->next : capacity;
    memcpy(buffer, self->reader->text.data + self->next, size);
    self->next += size;
    self->ran_out = size == 0;
    return rpc_pace(self->reader->call, size * PARSE_WORK_PER_BYTE) ? size : (size_t)-1;
}

json_t *json_read_value(json_reader *self, size_t max_bytes) {
    peek(self);
    size_t left = self->text.size - self->offset;
    feed source = {self, self->offset, self->offset + (left < max_bytes ? left : max_bytes), false};
    json_error_t error;
    json_t *value = json_load_callback(
        feed_parser, &source,
        JSON_DECODE_ANY | JSON_DISABLE_EOF_CHECK | JSON_ALLOW_NUL | JSON_REJECT_DUPLICATES, &error);
    if (value)
        self->offset += (size_t)error.position;
    else if (source.ran_out && left > max_bytes)
        (void)fail(rpc_failure(self->call), RESOURCE_EXHAUSTED,
                   "the JSON value at byte %zu is longer than the limit of %zu bytes", self->offset,
                   max_bytes);
    else
        (void)fail(rpc_failure(self->call), INVALID_ARGUMENT,
                   "the JSON body is malformed at byte %zu: %s",
                   self->offset + (size_t)error.position, text_show(error.text).text);
    return value;
}

/* Most strings are short, and are their own bytes. Returns false for one that jansson must read. */
static bool copy_plain_string(json_reader *self, byte_buffer *out) {
    const uint8_t *start = self->text.data + self->offset + 1;
    size_t left = self->text.size - self->offset - 1;
    const uint8_t *quote = memchr(start, '"', left < STRETCH_BYTES ? left : STRETCH_BYTES);
    if (!quote)
        return false;
    size_t size = (size_t)(quote - start);
    bool is_plain = true;
    for (size_t index = 0; index < size; index++)
        is_plain &= start[index] >= ' ' && start[index] != '\\';
    if (!is_plain || !text_is_utf8(start, size))
        return false;
    byte_buffer_append(out, start, size);
    self->offset += size + 2;
    return true;
}

bool json_read_string(json_reader *self, byte_buffer *out) {
    if (peek(self) != '"')
        return refuse(self, "a string");
    size_t start = self->offset;
    if (copy_plain_string(self, out))
        return rpc_pace(self->call, VALUE_WORK + self->offset - start);
    json_t *value = json_read_value(self, SIZE_MAX);
    byte_buffer_append(out, json_string_value(value), json_string_length(value));
    json_decref(value);
    return rpc_ok(self->call);
}

bool json_read_array(json_reader *self, const char *key, json_item_reader *read_item,
                     void *context) {
    if (!take(self, '['))
        return refuse(self, "an array");
    if (take(self, ']'))
        return true;
    size_t index = 0;
    do {
        if (!read_item(self, index, context)) {
            failure_prefix(rpc_failure(self->call), "%s[%zu]: ", key, index);
            return false;
        }
        index++;
    } while (take(self, ','));
    return take(self, ']') || refuse(self, "',' or ']'");
}

static bool read_key_and_value(json_reader *self, json_member_reader *read_member, void *context) {
    if (peek(self) != '"')
        return refuse(self, "a key in quotes");
    json_t *key = json_read_value(self, MAX_KEY_BYTES);
    if (!key)
        return false;
    /* Escaped, so that a message can quote it, and so that a NUL cannot cut it short. */
    shown_text name = text_show_bytes(json_string_value(key), json_string_length(key));
    json_decref(key);
    return (take(self, ':') || refuse(self, "':'")) && read_member(self, name.text, context);
}

bool json_read_object(json_reader *self, json_member_reader *read_member, void *context) {
    if (!take(self, '{'))
        return refuse(self, "an object");
    if (!take(self, '}')) {
        do {
            if (!read_key_and_value(self, read_member, context))
                return false;
        } while (take(self, ','));
        if (!take(self, '}'))
            return refuse(self, "',' or '}'");
    }
    return peek(self) < 0 ? rpc_ok(self->call) : refuse(self, "nothing more");
}
