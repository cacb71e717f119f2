#define _GNU_SOURCE
#include "json/outline.h"

#include "json/parser.h"

enum {
    MAX_GLANCE_BYTES = 64 /* of a match that is judged by its own bytes */
};

void tw_outline_reset(tw_outline *outline) {
    outline->wanted = outline->retry_end = outline->known_record = 0;
    outline->first = outline->count = 0;
    outline->after_text = outline->failed = false;
    tw_json_begin_record(outline, 0);
}

/* The last offset, above `low` and below `high`, at which a record is sure to begin; or 0. */
static uint64_t last_record_between(const tw_window *input, uint64_t low, uint64_t high) {
    if (high < low + 4)
        return 0;
    const uint8_t *text = tw_window_at(input, low), *first = text + 2;
    const uint8_t *end = tw_window_at(input, high - 1);
    while ((end = memrchr(first, '\n', (size_t)(end - first)))) {
        uint8_t before = end[-1] == '\r' ? end[-2] : end[-1];
        if ((end[1] == '{' || end[1] == '[') && (before == '}' || before == ']'))
            return low + (uint64_t)(end + 1 - text);
    }
    return 0;
}

/* Leaves out the records that end before the byte before `offset`. */
static void skip_towards(tw_outline *outline, const tw_window *input, uint64_t offset) {
    uint64_t record = last_record_between(input, outline->position, offset);
    if (record)
        tw_json_begin_record(outline, record);
}

uint64_t tw_outline_decidable(tw_outline *outline, const tw_window *input, uint64_t from,
                              uint64_t limit) {
    if (input->last)
        return limit;
    uint64_t low = TW_MAX(TW_MAX(outline->position, outline->known_record), from);
    uint64_t record = last_record_between(input, low, limit);
    if (record)
        return outline->known_record = record;
    skip_towards(outline, input, from);
    tw_json_parse(outline, input, limit);
    return TW_MIN(outline->decided, limit);
}

/* Whether the span is sure to lie within one string, number or line of text: it has no quote or
 * line feed, and is all digits or has a byte that JSON has only in strings. */
static bool is_plainly_content(const uint8_t *text, size_t size) {
    bool all_digits = true, has_foreign_byte = false;
    for (size_t at = 0; at < size; at++) {
        if (text[at] == '"' || text[at] == '\n')
            return false;
        all_digits &= tw_is_digit(text[at]);
        has_foreign_byte = has_foreign_byte || (!tw_is_json_number_byte(text[at]) &&
                                                !strchr("truefalsn{}[]:, \t\r", text[at]));
    }
    return all_digits || has_foreign_byte;
}

bool tw_outline_admits(tw_outline *outline, const tw_window *input, uint64_t start, uint64_t end,
                       bool quickly) {
    if (end > outline->decided) {
        if (quickly && end - start <= MAX_GLANCE_BYTES &&
            start >= 3 /* after a byte-order mark */ &&
            is_plainly_content(tw_window_at(input, start), end - start))
            return true;
        skip_towards(outline, input, end);
        tw_json_parse(outline, input, end);
        assert(outline->decided >= end || outline->failed);
    }
    const tw_json_token *token = tw_outline_token(outline, end);
    return token && (token->kind == TW_JSON_TEXT || token->start <= start);
}

const tw_json_token *tw_outline_token(const tw_outline *outline, uint64_t end) {
    size_t low = outline->first, high = outline->count;
    while (low < high) {
        size_t middle = low + (high - low) / 2;
        if (outline->tokens[middle].end < end)
            low = middle + 1;
        else
            high = middle;
    }
    return low < outline->count && outline->tokens[low].start < end ? &outline->tokens[low] : NULL;
}
