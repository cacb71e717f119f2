#include "reader/record.h"

#include "common/names.h"
#include "reader/normal_form.h"

void record_free(pattern_record *record) {
    byte_buffer_free(&record->literal);
    byte_buffer_free(&record->label);
    byte_buffer_free(&record->tags);
    byte_buffer_free(&record->tag_pointers);
}

void record_clear(pattern_record *record) {
    memset(record->values, 0, sizeof record->values);
    record->tags.size = 0;
}

static bool check_is_text(file_report *report, const char *what, span text) {
    if (!text_is_utf8(text.data, text.size))
        return report_error(report,
                            "the %s is not UTF-8%s; name the file's encoding, such as --encoding "
                            "windows-1252",
                            what, report_quote(report, text).text);
    if (span_has(text, '\0'))
        return report_error(report, "the %s has a NUL byte%s; delete it", what,
                            report_quote(report, text).text);
    return true;
}

bool record_add_tag(file_reading *reading, pattern_record *record, span tag) {
    file_report *report = &reading->report;
    if (!tag.size)
        return true;
    if (!check_is_text(report, "tag", tag))
        return false;
    /* Like a pattern, a tag is compared byte for byte with what someone types. */
    if (!report->options->normalize && spelling_is_decomposed(&reading->harmless, tag))
        report_doubt(report, DOUBT_DECOMPOSED, tag);
    normal_form_append(&record->tags, tag, report->options->normalize);
    byte_buffer_append_char(&record->tags, '\0');
    return true;
}

static bool is_tag_separator(char byte) {
    return byte == ',' || byte == ';' || byte == '|' || is_line_end(byte);
}

static bool take_tags(file_reading *reading, pattern_record *record, trawl_pattern *pattern) {
    span text = record->values[COLUMN_TAGS];
    for (size_t start = 0, at = 0; start < text.size; at++) {
        if (at < text.size && !is_tag_separator(text.data[at]))
            continue;
        if (!record_add_tag(reading, record, span_trim((span){text.data + start, at - start})))
            return false;
        start = at + 1;
    }
    if (record->tags.failed)
        return report_no_memory(&reading->report);
    byte_buffer *pointers = &record->tag_pointers;
    pointers->size = 0;
    for (size_t at = 0; at < record->tags.size; at += strlen(record->tags.data + at) + 1) {
        const char *tag = record->tags.data + at;
        byte_buffer_append(pointers, &tag, sizeof tag);
    }
    pattern->tags = (const void *)pointers->data;
    pattern->tag_count = pointers->size / sizeof *pattern->tags;
    return !pointers->failed || report_no_memory(&reading->report);
}

static bool take_label(file_report *report, pattern_record *record, trawl_pattern *pattern) {
    span label = record->values[COLUMN_LABEL];
    if (!label.size)
        return true;
    if (!check_is_text(report, "label", label))
        return false;
    record->label.size = 0;
    byte_buffer_append(&record->label, label.data, label.size);
    pattern->label = byte_buffer_string(&record->label);
    return !record->label.failed || report_no_memory(report);
}

/* Leaves `choice` alone if the record makes none. */
static bool take_choice(file_report *report, span value, const name_table *table,
                        unsigned *choice) {
    value = span_trim(value);
    failure why;
    return !value.size || name_parse(table, value.data, value.size, choice, &why) ||
           report_error(report, "unknown %s%s; write %s, or nothing", table->noun,
                        report_quote(report, value).text, names_offer(table).text);
}

/* Version 1.0 refused a table with one of these, so no old table has to keep loading. */
static bool is_late_choice(unsigned case_mode, unsigned boundary, const pattern_record *record) {
    return (case_mode == TRAWL_CASE_LOOSE && record->values[COLUMN_CASE].size) ||
           (boundary_is_of_network(boundary) && record->values[COLUMN_BOUNDARY].size);
}

static bool take_options(file_report *report, const pattern_record *record,
                         trawl_pattern *pattern) {
    const span *values = record->values;
    unsigned case_mode = pattern->case_mode;
    unsigned boundary = pattern->boundary;
    if (!take_choice(report, values[COLUMN_CASE], &case_names, &case_mode) ||
        !take_choice(report, values[COLUMN_BOUNDARY], &boundary_names, &boundary))
        return false;
    if (record->survey.ignored && is_late_choice(case_mode, boundary, record))
        return survey_refuse(&record->survey, report);
    pattern->case_mode = case_mode;
    pattern->boundary = boundary;
    if (!column_is_in(record->survey.ignored, COLUMN_ENCODINGS))
        survey_read_encodings(values[COLUMN_ENCODINGS], &pattern->encodings);
    if (!column_is_in(record->survey.ignored, COLUMN_EXCEPTION))
        survey_read_exception(values[COLUMN_EXCEPTION], &pattern->exception);
    return true;
}

bool record_add_to_list(file_reading *reading, pattern_record *record) {
    file_report *report = &reading->report;
    trawl_pattern pattern = reading_default_pattern(reading);
    list_entry entry = {.text = record->values[COLUMN_PATTERN],
                        .is_bare = record->pattern_is_bare,
                        .has_boundary = span_trim(record->values[COLUMN_BOUNDARY]).size > 0};
    if (!entry.text.size)
        return report_error(report, "the pattern is empty; fill it in, or delete the row");
    if (!take_options(report, record, &pattern) ||
        !reading_set_literal(reading, &pattern, entry, &record->literal) ||
        !take_label(report, record, &pattern) || !take_tags(reading, record, &pattern))
        return false;
    span replacement = record->values[COLUMN_REPLACEMENT];
    if (!text_is_utf8(replacement.data, replacement.size))
        report_doubt(report, DOUBT_NOT_UTF8, replacement);
    pattern.replacement = replacement.data;
    pattern.replacement_size = replacement.size;
    return reading_add(reading, &pattern);
}
