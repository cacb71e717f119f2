#include "common/json_fields.h"

#include "common/names.h"
#include "common/text.h"

static void append_hex(byte_buffer *out, const void *data, size_t size) {
    byte_buffer_append_char(out, '"');
    byte_buffer_append_hex(out, data, size);
    byte_buffer_append_char(out, '"');
}

void json_append_bytes(byte_buffer *out, const char *key, const void *data, size_t size) {
    byte_buffer_append_char(out, '"');
    byte_buffer_append_string(out, key);
    byte_buffer_append_string(out, "\":");
    if (!text_append_json(out, data, size)) {
        byte_buffer_append_string(out, ",\"");
        byte_buffer_append_string(out, key);
        byte_buffer_append_string(out, "_hex\":");
        append_hex(out, data, size);
    }
}

void json_append_text(byte_buffer *out, const char *before, const char *text) {
    byte_buffer_append_string(out, before);
    if (text)
        text_append_json(out, text, strlen(text));
    else
        byte_buffer_append_string(out, "null");
}

void json_append_pattern(byte_buffer *out, const trawl_pattern *pattern, bool hex) {
    byte_buffer_append_char(out, '{');
    if (hex) {
        byte_buffer_append_string(out, "\"pattern\":");
        append_hex(out, pattern->literal, pattern->literal_size);
    } else {
        json_append_bytes(out, "pattern", pattern->literal, pattern->literal_size);
    }
    if (pattern->label)
        json_append_text(out, ",\"label\":", pattern->label);
    for (size_t index = 0; index < pattern->tag_count; index++)
        json_append_text(out, index == 0 ? ",\"tags\":[" : ",", pattern->tags[index]);
    if (pattern->tag_count > 0)
        byte_buffer_append_char(out, ']');
    if (pattern->case_mode)
        json_append_text(out, ",\"case\":", name_of_value(&case_names, pattern->case_mode));
    if (pattern->boundary)
        json_append_text(out, ",\"boundary\":", name_of_value(&boundary_names, pattern->boundary));
    if (pattern->encodings)
        json_append_text(out,
                         ",\"encodings\":", names_join(&encoding_names, pattern->encodings).text);
    if (pattern->exception)
        byte_buffer_append_string(out, ",\"exception\":true");
    if (pattern->replacement) {
        byte_buffer_append_char(out, ',');
        json_append_bytes(out, "replacement", pattern->replacement, pattern->replacement_size);
    }
    byte_buffer_append_char(out, '}');
}
