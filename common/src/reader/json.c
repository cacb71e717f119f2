/* JSON Lines. The items may also be spread over lines, as jq prints them, or make up one array.
 * jansson parses them one at a time, so each has a line number and memory stays flat. */
#include "reader/formats.h"
#include "reader/record.h"

#include <jansson.h>
#include <stdio.h>

typedef struct json_list {
    file_reading *reading;
    span rest;
    pattern_record record;
    char numbers[COLUMN_COUNT][24]; /* the digits of values that are integers */
} json_list;

static void advance(json_list *list, size_t size) {
    list->reading->report.line += span_count_line_ends(span_first(list->rest, size));
    list->rest = span_after(list->rest, size);
}

/* No JSON value begins like a comment, so these need no flag. */
static void skip_filler(json_list *list) {
    for (;;) {
        span rest = list->rest = span_skip_mark(list->rest);
        if (span_starts_with(rest, "#") || span_starts_with(rest, "//"))
            advance(list, span_first_line(rest).size);
        else if (span_line_end_size(rest))
            advance(list, span_line_end_size(rest));
        else if (rest.size && (rest.data[0] == ' ' || rest.data[0] == '\t' || rest.data[0] == ','))
            advance(list, 1);
        else
            return;
    }
}

static bool skip_bracket(json_list *list, const char *bracket) {
    skip_filler(list);
    bool found = span_starts_with(list->rest, bracket);
    if (found)
        advance(list, 1);
    skip_filler(list);
    return found;
}

static bool take_text(json_list *list, column which, const json_t *value, span *text) {
    file_report *report = &list->reading->report;
    if (json_is_string(value)) {
        *text = (span){json_string_value(value), json_string_length(value)};
        *text = report->options->trim ? span_trim(*text) : *text;
    } else if (json_is_integer(value)) {
        snprintf(list->numbers[which], sizeof list->numbers[which], "%" JSON_INTEGER_FORMAT,
                 json_integer_value(value));
        *text = span_of_string(list->numbers[which]);
    } else if (!json_is_null(value)) {
        return report_error(report, "'%s' must be a string%s, in quotes",
                            text_show(column_name(report->options, which)).text,
                            which == COLUMN_TAGS ? " or an array of strings" : "");
    }
    return true;
}

static bool take_value(json_list *list, column which, const json_t *value) {
    if (which != COLUMN_TAGS || !json_is_array(value))
        return take_text(list, which, value, &list->record.values[which]);
    for (size_t at = 0; at < json_array_size(value); at++) {
        span tag = {0};
        if (!take_text(list, which, json_array_get(value, at), &tag) ||
            !record_add_tag(list->reading, &list->record, tag))
            return false;
    }
    return true;
}

static bool take_object(json_list *list, json_t *object) {
    file_report *report = &list->reading->report;
    bool present[COLUMN_COUNT + 1] = {false};
    span misspelled[COLUMN_COUNT + 1] = {{0}};
    const char *key;
    json_t *value;
    json_object_foreach(object, key, value) {
        column which = column_of_heading(report->options, span_of_string(key));
        if (which == COLUMN_UNKNOWN) {
            misspelled[column_resembling(span_of_string(key))] = span_of_string(key);
            continue;
        }
        if (present[which])
            return report_error(report, "two keys are called '%s'; rename one",
                                text_show(column_name(report->options, which)).text);
        present[which] = true;
        if (!take_value(list, which, value))
            return false;
    }
    for (column which = COLUMN_LABEL; which < COLUMN_COUNT; which++)
        if (misspelled[which].size && !present[which])
            report_doubt(report, DOUBT_MISSPELLED_COLUMN, misspelled[which]);
    return present[COLUMN_PATTERN] ||
           report_error(report, "no key is called '%s'%s; name the right one with --pattern-column",
                        text_show(column_name(report->options, COLUMN_PATTERN)).text,
                        report_quote(report, span_first_line(list->rest)).text);
}

static bool add_item(json_list *list, json_t *item) {
    file_report *report = &list->reading->report;
    if (json_is_object(item) && !json_object_size(item))
        return true;
    if (!json_is_object(item) && !json_is_string(item))
        return report_error(report,
                            "an item must be a JSON object or string%s; use --format plain if "
                            "each line is a pattern",
                            report_quote(report, span_first_line(list->rest)).text);
    record_clear(&list->record);
    bool taken =
        json_is_object(item) ? take_object(list, item) : take_value(list, COLUMN_PATTERN, item);
    return taken && record_add_to_list(list->reading, &list->record);
}

static bool fail_to_parse(json_list *list, const json_error_t *cause) {
    file_report *report = &list->reading->report;
    enum json_error_code code = json_error_code(cause);
    if (code == json_error_out_of_memory)
        return report_no_memory(report);
    /* An item that begins on a line of its own and is cut short is noticed only on the next. */
    span line = span_first_line(list->rest);
    if (span_trim(line).size == 1 && cause->position > 0) {
        advance(list, span_first(list->rest, (size_t)cause->position - 1).size);
        line.size = 0;
    }
    quotation quoted = report_quote(report, line);
    if (code == json_error_invalid_utf8)
        return report_error(report,
                            "the text is not UTF-8%s; name the file's encoding, such as "
                            "--encoding windows-1252",
                            quoted.text);
    if (code == json_error_numeric_overflow)
        return report_error(report, "a number is too large%s; put it in quotes", quoted.text);
    /* jansson's own words quote the file. */
    bool hide = report->options->hide_text;
    return report_error(report, "this is not valid JSON%s%s%s", quoted.text, hide ? "" : ": ",
                        hide ? "" : text_show(cause->text).text);
}

static bool read_item(json_list *list) {
    size_t flags =
        JSON_DISABLE_EOF_CHECK | JSON_DECODE_ANY | JSON_ALLOW_NUL | JSON_REJECT_DUPLICATES;
    json_error_t outcome;
    /* jansson counts its position in an int. */
    span text = span_first(list->rest, INT32_MAX);
    json_t *item = json_loadb(text.data, text.size, flags, &outcome);
    if (!item)
        return fail_to_parse(list, &outcome);
    bool added = add_item(list, item);
    json_decref(item);
    advance(list, (size_t)outcome.position);
    return added;
}

static bool read_items(json_list *list) {
    file_report *report = &list->reading->report;
    bool in_array = skip_bracket(list, "[");
    while (list->rest.size) {
        if (in_array && skip_bracket(list, "]"))
            return !list->rest.size ||
                   report_error(report, "more follows the array; write one array of all the "
                                        "patterns, or an object on each line");
        if (!read_item(list))
            return false;
        skip_filler(list);
    }
    return !in_array || report_error(report, "the array has no closing ]; is the file cut short?");
}

bool json_read(file_reading *reading, span text) {
    json_list list = {.reading = reading, .rest = text};
    bool read = read_items(&list);
    record_free(&list.record);
    /* Here a NUL can only have been written out, as \u0000. */
    reading->report.doubts[DOUBT_NUL].lines = 0;
    return read;
}
