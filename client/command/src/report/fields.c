#include "report/fields.h"

#include "common/text.h"
#include "report/csv.h"

void field_path(byte_buffer *out, const input_job *job, bool escaped) {
    const char *name = job->name;
    field_color(out, settings_of(job), COLOR_PATH);
    if (escaped)
        text_append_escaped(out, name, strlen(name));
    else
        byte_buffer_append_string(out, name);
    field_color(out, settings_of(job), COLOR_END);
}

void field_line_number(input_job *job, uint64_t line) {
    field_color(&job->out.text, settings_of(job), COLOR_NUMBER);
    output_line_number(&job->out, line);
    field_color(&job->out.text, settings_of(job), COLOR_END);
    byte_buffer_append_char(&job->out.text, ':');
}

void field_number(byte_buffer *out, const report_settings *settings, uint64_t number) {
    field_color(out, settings, COLOR_NUMBER);
    byte_buffer_append_number(out, number);
    field_color(out, settings, COLOR_END);
    byte_buffer_append_char(out, ':');
}

void field_label(byte_buffer *out, const report_settings *settings, const char *label) {
    if (settings->format == FORMAT_CSV) {
        byte_buffer_append_char(out, ',');
        if (label != NULL)
            csv_append_text(out, label, strlen(label), settings->for_terminal);
        return;
    }
    if (label == NULL || label[0] == '\0')
        return;
    if (settings->format == FORMAT_JSON) {
        byte_buffer_append_char(out, ',');
        json_append_bytes(out, "label", label, strlen(label));
        return;
    }
    byte_buffer_append_char(out, '\t');
    field_color(out, settings, COLOR_LABEL);
    text_append_escaped(out, label, strlen(label));
    field_color(out, settings, COLOR_END);
}

void field_json_path(byte_buffer *out, const input_job *job) {
    byte_buffer_append_char(out, '{');
    json_append_bytes(out, "path", job->path, strlen(job->path));
}
