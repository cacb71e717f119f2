#include "reader/record.h"

#include "common/pattern.h"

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
    spelling_append_normalized(&record->tags, tag, report->options->normalize);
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
static bool take_choice(file_report *report, const pattern_record *record, column which,
                        const char *const names[PATTERN_OPTION_VALUES], unsigned *choice) {
    span value = span_trim(record->values[which]);
    if (!value.size)
        return true;
    for (*choice = 0; *choice < PATTERN_OPTION_VALUES; ++*choice)
        if (span_agrees(value, span_of_string(names[*choice])))
            return true;
    return report_error(report, "unknown %s%s; write %s, %s or %s, or nothing",
                        column_name(report->options, which), report_quote(report, value).text,
                        names[0], names[1], names[2]);
}

static bool take_literal(file_reading *reading, pattern_record *record, trawl_pattern *pattern) {
    file_report *report = &reading->report;
    span literal = record->values[COLUMN_PATTERN];
    if (!literal.size)
        return report_error(report, "the pattern is empty; fill it in, or delete the row");
    if (!report->options->hex) {
        spelling_check_characters(report, &reading->harmless, literal);
        spelling_check_leftovers(report, literal);
    }
    if (!reading_transform(reading, &literal, &record->literal))
        return false;
    pattern->literal = literal.data;
    pattern->literal_size = literal.size;
    return true;
}

bool record_add_to_list(file_reading *reading, pattern_record *record) {
    file_report *report = &reading->report;
    trawl_pattern pattern = reading_default_pattern(reading);
    unsigned case_mode = pattern.case_mode;
    unsigned boundary = pattern.boundary;
    if (!take_literal(reading, record, &pattern) || !take_label(report, record, &pattern) ||
        !take_tags(reading, record, &pattern) ||
        !take_choice(report, record, COLUMN_CASE, pattern_case_names, &case_mode) ||
        !take_choice(report, record, COLUMN_BOUNDARY, pattern_boundary_names, &boundary))
        return false;
    pattern.case_mode = case_mode;
    pattern.boundary = boundary;
    span replacement = record->values[COLUMN_REPLACEMENT];
    if (!text_is_utf8(replacement.data, replacement.size))
        report_doubt(report, DOUBT_NOT_UTF8, replacement);
    pattern.replacement = replacement.data;
    pattern.replacement_size = replacement.size;
    return reading_add(reading, &pattern);
}
