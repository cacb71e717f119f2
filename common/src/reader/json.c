/* JSON Lines. The items may also be spread over lines, as jq prints them, or make up one array,
 * which may be the `list` of an object, as in MISP's warning lists. jansson parses the items one at
 * a time, so each has a line number and memory stays flat. */
#include "reader/formats.h"
#include "reader/json_text.h"
#include "reader/record.h"

#include <jansson.h>
#include <stdio.h>

typedef struct json_list {
    file_reading *reading;
    span rest;
    pattern_record record;
    bool is_surveying; /* this pass only fills the record's survey */
    column_set seen;   /* in any object */
    byte_buffer joined_encodings;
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

/* The value of a late column as a cell would have it. What no cell could hold becomes "?". */
static span late_text(json_list *list, column which, const json_t *value) {
    if (json_is_string(value))
        return (span){json_string_value(value), json_string_length(value)};
    if (json_is_null(value))
        return (span){0};
    if (json_is_boolean(value))
        return span_of_string(json_is_true(value) ? "true" : "false");
    if (which != COLUMN_ENCODINGS || !json_is_array(value))
        return span_of_string("?");
    byte_buffer *joined = &list->joined_encodings;
    joined->size = 0;
    byte_buffer_append_string(joined, json_array_size(value) ? "" : "none");
    for (size_t at = 0; at < json_array_size(value); at++) {
        const char *name = json_string_value(json_array_get(value, at));
        byte_buffer_append(joined, ",", at > 0);
        byte_buffer_append_string(joined, name ? name : "?");
    }
    return span_of_buffer(joined);
}

static void survey_object(json_list *list, json_t *object) {
    file_report *report = &list->reading->report;
    column_set present = 0;
    const char *key;
    json_t *value;
    json_object_foreach(object, key, value) {
        column_set meanings = columns_of_heading(report->options, span_of_string(key));
        for (column which = COLUMN_FIRST_LATE; which < COLUMN_COUNT; which++)
            if (column_is_in(meanings & present, which))
                survey_reject(&list->record.survey, report, which, span_of_string(key));
            else if (column_is_in(meanings, which))
                survey_cell(&list->record.survey, report, which, late_text(list, which, value));
        present |= meanings;
    }
}

static bool take_value(json_list *list, column which, const json_t *value) {
    if (which >= COLUMN_FIRST_LATE) {
        list->record.values[which] = late_text(list, which, value);
        return !list->joined_encodings.failed || report_no_memory(&list->reading->report);
    }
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

static bool take_member(json_list *list, column_set meanings, column_set present,
                        const json_t *value) {
    file_report *report = &list->reading->report;
    for (column which = COLUMN_PATTERN; which < COLUMN_COUNT; which++) {
        if (column_is_in(meanings & present, which) && which < COLUMN_FIRST_LATE)
            return report_error(report, "two keys are called '%s'; rename one",
                                text_show(column_name(report->options, which)).text);
        if (column_is_in(meanings, which) && !take_value(list, which, value))
            return false;
    }
    return true;
}

static bool take_object(json_list *list, json_t *object) {
    file_report *report = &list->reading->report;
    column_set present = 0;
    span misspelled[COLUMN_COUNT + 1] = {{0}};
    const char *key;
    json_t *value;
    json_object_foreach(object, key, value) {
        column_set meanings = columns_of_heading(report->options, span_of_string(key));
        if (!meanings)
            misspelled[column_resembling(span_of_string(key))] = span_of_string(key);
        else if (!take_member(list, meanings, present, value))
            return false;
        present |= meanings;
    }
    list->seen |= present;
    for (column which = COLUMN_LABEL; which < COLUMN_COUNT; which++)
        if (misspelled[which].size && !column_is_in(present, which))
            report_doubt(report, DOUBT_MISSPELLED_COLUMN, misspelled[which]);
    return column_is_in(present, COLUMN_PATTERN) ||
           report_error(report, "no key is called '%s'%s; name the right one with --pattern-column",
                        text_show(column_name(report->options, COLUMN_PATTERN)).text,
                        report_quote(report, span_first_line(list->rest)).text);
}

static bool add_item(json_list *list, json_t *item) {
    file_report *report = &list->reading->report;
    if (list->is_surveying)
        survey_object(list, item);
    if (list->is_surveying || (json_is_object(item) && !json_object_size(item)))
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
    /* jansson's own words quote the file. */
    bool hide = report->options->hide_text;
    return report_error(report, "this is not valid JSON%s%s%s", quoted.text, hide ? "" : ": ",
                        hide ? "" : text_show(cause->text).text);
}

/* The array of an object that wraps a list and is no pattern itself, or NULL. */
static json_t *wrapped_list(const json_list *list, json_t *item) {
    json_t *array = json_object_get(item, "list");
    if (!json_is_array(array))
        return NULL;
    const char *key;
    json_t *value;
    json_object_foreach(item, key, value) {
        column_set meanings =
            columns_of_heading(list->reading->report.options, span_of_string(key));
        if (value != array && column_is_in(meanings, COLUMN_PATTERN))
            return NULL;
    }
    return array;
}

/* Moves through the text beside the parsed items, to know their lines. */
static bool add_wrapped(json_list *list, json_t *object, json_t *array, span text) {
    const char *type = json_string_value(json_object_get(object, "type"));
    if (type && strcmp(type, "regex") == 0)
        report_doubt(&list->reading->report, DOUBT_REGULAR_EXPRESSION, (span){0});
    size_t offset = json_text_array_offset(text, "list");
    advance(list, offset);
    for (size_t at = 0; at < json_array_size(array); at++) {
        if (offset)
            skip_filler(list);
        if (!add_item(list, json_array_get(array, at)))
            return false;
        if (offset)
            advance(list, json_text_value_size(list->rest));
    }
    return true;
}

/* Parses the item that begins the text, and cuts the text to it. */
static json_t *parse_item(span *text, json_error_t *outcome) {
    size_t flags =
        JSON_DISABLE_EOF_CHECK | JSON_DECODE_ANY | JSON_ALLOW_NUL | JSON_REJECT_DUPLICATES;
    json_t *item = json_loadb(text->data, text->size, flags, outcome);
    if (item)
        text->size = (size_t)outcome->position;
    if (item || json_error_code(outcome) != json_error_numeric_overflow)
        return item;
    /* The number is valid JSON, and most likely an id that nothing here reads. */
    text->size = json_text_value_size(*text);
    byte_buffer tamed = {0};
    json_text_append_tamed(&tamed, *text);
    if (!tamed.failed)
        item = json_loadb(tamed.data, tamed.size, flags, outcome);
    byte_buffer_free(&tamed);
    return item;
}

static bool read_item(json_list *list) {
    json_error_t outcome;
    /* jansson counts its position in an int. */
    span text = span_first(list->rest, INT32_MAX);
    json_t *item = parse_item(&text, &outcome);
    if (!item)
        return fail_to_parse(list, &outcome);
    json_t *array = wrapped_list(list, item);
    bool added = array ? add_wrapped(list, item, array, text) : add_item(list, item);
    json_decref(item);
    if (added)
        advance(list, (size_t)(text.data + text.size - list->rest.data));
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

static bool pass_over_items(json_list *list, span text, bool is_surveying) {
    list->rest = text;
    list->is_surveying = is_surveying;
    list->reading->report.line = 1;
    return read_items(list);
}

/* Spares most files a second parse. A key with escapes could spell anything. */
static bool may_have_late_keys(span text) {
    for (span rest = text; span_holds(rest, "\"");) {
        rest = span_after(rest, span_find(rest, "\"") + 1);
        span name = span_trim(span_first(rest, span_find(rest, "\"")));
        if (span_begins_like(name, "encoding") || span_begins_like(name, "exception") ||
            (span_holds(name, "\\u00") && span_begins_like(name, "e")) ||
            span_starts_with(name, "\\u00"))
            return true;
    }
    return false;
}

/* A key that a flag names may be missing from an object, but not from them all. */
static bool check_chosen_keys(const json_list *list) {
    file_report *report = &list->reading->report;
    report->line = 0;
    for (column which = COLUMN_LABEL; which < COLUMN_COUNT; which++)
        if (column_chosen_name(report->options, which) && list->seen &&
            !column_is_in(list->seen, which) && !report->is_of_exceptions)
            return report_error(report, "no key is called '%s'; correct --%s-column",
                                text_show(column_name(report->options, which)).text,
                                column_usual_name(which));
    return true;
}

bool json_read(file_reading *reading, span text) {
    json_list list = {.reading = reading};
    bool read = (!may_have_late_keys(text) || pass_over_items(&list, text, true)) &&
                pass_over_items(&list, text, false) && check_chosen_keys(&list);
    record_free(&list.record);
    byte_buffer_free(&list.joined_encodings);
    /* Here a NUL can only have been written out, as \u0000. */
    reading->report.doubts[DOUBT_NUL].lines = 0;
    return read;
}
