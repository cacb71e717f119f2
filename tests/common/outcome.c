#include "outcome.h"

static void note_message(void *context, const char *message) {
    outcome *result = context;
    byte_buffer_append_string(&result->messages, message);
    byte_buffer_append_char(&result->messages, '\n');
    result->message_count++;
}

outcome outcome_of_reading(const char *name, const void *data, size_t size,
                           pattern_options options) {
    outcome result = {0};
    options.warn = note_message;
    options.warn_context = &result;
    failure error;
    pattern_reader *reader = pattern_reader_new(&options, &error);
    if (reader && pattern_reader_add_bytes(reader, name, data, size)) {
        result.list = pattern_reader_finish(reader);
    } else {
        pattern_reader_free(reader);
        note_message(&result, error.message);
    }
    return result;
}

void outcome_free(outcome *result) {
    trawl_list_free(result->list);
    byte_buffer_free(&result->messages);
}

static void describe_field(byte_buffer *out, const char *key, const void *data, size_t size) {
    byte_buffer_append_string(out, key);
    text_append_escaped(out, data, size);
}

void describe_pattern(byte_buffer *out, const trawl_pattern *pattern) {
    describe_field(out, "<", pattern->literal, pattern->literal_size);
    if (pattern->label)
        describe_field(out, " label=", pattern->label, strlen(pattern->label));
    for (size_t at = 0; at < pattern->tag_count; at++)
        describe_field(out, " tag=", pattern->tags[at], strlen(pattern->tags[at]));
    if (pattern->case_mode)
        describe_field(out, " case=", &"0123"[pattern->case_mode], 1);
    if (pattern->boundary)
        describe_field(out, " boundary=", &"01234"[pattern->boundary], 1);
    if (pattern->replacement)
        describe_field(out, " replacement=", pattern->replacement, pattern->replacement_size);
    if (pattern->encodings)
        describe_field(out, " encodings=", &"01234567"[pattern->encodings], 1);
    if (pattern->exception)
        byte_buffer_append_string(out, " exception");
    byte_buffer_append_char(out, '>');
}

void describe_list(byte_buffer *out, const trawl_list *list) {
    for (size_t index = 0; index < trawl_list_count(list); index++) {
        trawl_pattern pattern = TRAWL_PATTERN_INIT;
        trawl_list_get(list, index, &pattern, NULL);
        describe_pattern(out, &pattern);
    }
}
