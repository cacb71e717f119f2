/* The pieces that lines of output are made of. */
#ifndef COMMAND_REPORT_FIELDS_H
#define COMMAND_REPORT_FIELDS_H

#include "base/terminal.h"
#include "common/json_fields.h"
#include "report/reporters.h"

/* `code` is one of the COLOR_ strings, and is left out unless the settings ask for colour. */
static inline void field_color(byte_buffer *out, const report_settings *settings,
                               const char *code) {
    if (settings->color)
        byte_buffer_append_string(out, code);
}

void field_path(byte_buffer *out, const input_job *job, bool escaped);

/* These two put a colon behind it. */
void field_line_number(input_job *job, uint64_t line);
void field_number(byte_buffer *out, const report_settings *settings, uint64_t number);

/* A tab and the label, or the JSON member, if there is a label; or else the CSV cell. */
void field_label(byte_buffer *out, const report_settings *settings, const char *label);

/* Opens an object with the input's path. */
void field_json_path(byte_buffer *out, const input_job *job);

#endif
