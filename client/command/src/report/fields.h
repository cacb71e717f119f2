/* The pieces that lines of output are made of. */
#ifndef COMMAND_REPORT_FIELDS_H
#define COMMAND_REPORT_FIELDS_H

#include "base/terminal.h"
#include "report/reporters.h"

/* `code` is one of the COLOR_ strings, and is left out unless the settings ask for colour. */
static inline void field_color(byte_buffer *out, const report_settings *settings,
                               const char *code) {
    if (settings->color)
        byte_buffer_append_string(out, code);
}

void field_path(byte_buffer *out, const input_job *job, bool escaped);

/* With a colon behind it. */
void field_number(byte_buffer *out, const report_settings *settings, uint64_t number);

/* A tab and the label, or the JSON member; nothing if there is no label. */
void field_label(byte_buffer *out, const report_settings *settings, const char *label);

/* "key":"text", and "key_hex" too if the bytes are not UTF-8. */
void field_json_bytes(byte_buffer *out, const char *key, const void *data, size_t size);

/* Opens an object with the input's path. */
void field_json_path(byte_buffer *out, const input_job *job);

/* `prefix` is what comes before the number, such as ",\"start\":". */
static inline void field_json_number(byte_buffer *out, const char *prefix, uint64_t number) {
    byte_buffer_append_string(out, prefix);
    byte_buffer_append_number(out, number);
}

#endif
