#include "report/fields.h"

#include "common/text.h"

void field_path(byte_buffer *out, const input_job *job, bool escaped) {
    const char *name = job_input_name(job);
    field_color(out, job->plan->settings, COLOR_PATH);
    if (escaped)
        text_append_escaped(out, name, strlen(name));
    else
        byte_buffer_append_string(out, name);
    field_color(out, job->plan->settings, COLOR_END);
}

void field_number(byte_buffer *out, const report_settings *settings, uint64_t number) {
    field_color(out, settings, COLOR_NUMBER);
    byte_buffer_append_number(out, number);
    field_color(out, settings, COLOR_END);
    byte_buffer_append_char(out, ':');
}

void field_label(byte_buffer *out, const report_settings *settings, const char *label) {
    if (label == NULL || label[0] == '\0')
        return;
    if (settings->json) {
        byte_buffer_append_char(out, ',');
        field_json_bytes(out, "label", label, strlen(label));
        return;
    }
    byte_buffer_append_char(out, '\t');
    field_color(out, settings, COLOR_LABEL);
    text_append_escaped(out, label, strlen(label));
    field_color(out, settings, COLOR_END);
}

void field_json_bytes(byte_buffer *out, const char *key, const void *data, size_t size) {
    byte_buffer_append_char(out, '"');
    byte_buffer_append_string(out, key);
    byte_buffer_append_string(out, "\":");
    if (!text_append_json(out, data, size)) {
        byte_buffer_append_string(out, ",\"");
        byte_buffer_append_string(out, key);
        byte_buffer_append_string(out, "_hex\":\"");
        byte_buffer_append_hex(out, data, size);
        byte_buffer_append_char(out, '"');
    }
}

void field_json_path(byte_buffer *out, const input_job *job) {
    byte_buffer_append_char(out, '{');
    field_json_bytes(out, "path", job->input.path, strlen(job->input.path));
}
