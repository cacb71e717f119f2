#include "http/patch.h"

#include "http/json_reader.h"

#include <common/text.h>

enum {
    MAX_NUMBER_BYTES = 32,
    /* An entry may spell a pattern of --max-pattern-bytes wholly in \u escapes. */
    ENTRY_BYTES_PER_PATTERN_BYTE = 6,
    ENTRY_OVERHEAD_BYTES = 64 << 10
};

/* The keys of a pattern file, after the two that the RPC has other names for. */
static const char *const renamed[][2] = {{"literal", "pattern"}, {"case_mode", "case"}};
static const char *const keys[] = {"pattern",  "label",       "tags",      "case",
                                   "boundary", "replacement", "exception", "encodings"};

static bool is_known(const char *key) {
    for (size_t index = 0; index < sizeof keys / sizeof *keys; index++)
        if (strcmp(key, keys[index]) == 0)
            return true;
    return false;
}

/* A file may have columns that are not ours, but in a request such a key is a mistake. */
static bool settle_keys(json_t *entry, failure *why) {
    for (size_t index = 0; index < sizeof renamed / sizeof *renamed; index++) {
        json_t *value = json_object_get(entry, renamed[index][0]);
        if (!value || json_object_get(entry, renamed[index][1]))
            continue;
        if (json_object_set(entry, renamed[index][1], value) != 0)
            return fail_memory(why);
        json_object_del(entry, renamed[index][0]);
    }
    for (void *next = json_object_iter(entry); next; next = json_object_iter_next(entry, next))
        if (!is_known(json_object_iter_key(next)))
            return fail(why, INVALID_ARGUMENT,
                        "it has the key '%s', but a pattern has only pattern, label, tags, case, "
                        "boundary, replacement, exception and encodings",
                        text_show(json_object_iter_key(next)).text);
    return json_object_get(entry, "pattern") ||
           fail(why, INVALID_ARGUMENT, "it lacks the key 'pattern'");
}

static int append_json(const char *data, size_t size, void *lines) {
    byte_buffer_append(lines, data, size);
    return 0;
}

static bool read_entry(json_reader *reader, size_t index, void *context) {
    (void)index;
    byte_buffer *lines = context;
    failure *why = rpc_failure(reader->call);
    uint64_t pattern_bytes = reader->call->shared->limits->pattern_bytes;
    json_t *entry = json_read_value(reader, ENTRY_OVERHEAD_BYTES +
                                                ENTRY_BYTES_PER_PATTERN_BYTE * pattern_bytes);
    if (json_is_string(entry) || (json_is_object(entry) && settle_keys(entry, why))) {
        if (json_dump_callback(entry, append_json, lines, JSON_ENCODE_ANY | JSON_COMPACT) != 0)
            lines->failed = true;
        byte_buffer_append_char(lines, '\n');
    } else {
        (void)fail(why, INVALID_ARGUMENT, "it must be a string or an object");
    }
    json_decref(entry);
    return lines->failed ? fail_memory(why) : rpc_ok(reader->call);
}

static bool read_version(json_reader *reader, patch *self) {
    json_t *value = json_read_value(reader, MAX_NUMBER_BYTES);
    bool is_sound = json_is_integer(value) && json_integer_value(value) >= 0;
    self->expected_version = (uint64_t)json_integer_value(value);
    json_decref(value);
    return is_sound || fail(rpc_failure(reader->call), INVALID_ARGUMENT,
                            "expected_version must be a whole number");
}

static bool read_member(json_reader *reader, const char *key, void *context) {
    patch *self = context;
    if (strcmp(key, "add") == 0)
        return json_read_array(reader, key, read_entry, &self->add);
    if (strcmp(key, "remove") == 0)
        return json_read_array(reader, key, read_entry, &self->remove);
    if (strcmp(key, "expected_version") == 0)
        return read_version(reader, self);
    return fail(rpc_failure(reader->call), INVALID_ARGUMENT,
                "the body has the key '%s', but takes only add, remove and expected_version", key);
}

bool patch_read(patch *self, http_request *request) {
    json_reader reader = {.call = &request->call, .text = request->body};
    return request_charge(request, request->body.size) &&
           json_read_object(&reader, read_member, self);
}

void patch_free(patch *self) {
    byte_buffer_free(&self->add);
    byte_buffer_free(&self->remove);
}
