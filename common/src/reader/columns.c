#include "reader/columns.h"

static const char *const names[COLUMN_COUNT] = {"pattern", "label",    "tags",
                                                "case",    "boundary", "replacement"};

/* A heading such as "replace with" or "case_mode" begins with this many letters of a name. */
enum {
    TELLING_LETTERS = 7
};

const char *column_name(const pattern_options *options, column which) {
    return which == COLUMN_PATTERN && options->pattern_column ? options->pattern_column
                                                              : names[which];
}

static span singular(span word) {
    return word.size && ascii_lower(word.data[word.size - 1]) == 's'
               ? span_first(word, word.size - 1)
               : word;
}

column column_of_heading(const pattern_options *options, span heading) {
    heading = span_trim(heading);
    const char *chosen = options->pattern_column;
    if (chosen && span_agrees(heading, span_trim(span_of_string(chosen))))
        return COLUMN_PATTERN;
    for (column which = chosen ? COLUMN_LABEL : COLUMN_PATTERN; which < COLUMN_COUNT; which++)
        if (span_agrees(singular(heading), singular(span_of_string(names[which]))))
            return which;
    return COLUMN_UNKNOWN;
}

/* One letter added, dropped or changed, or two swapped. */
static bool is_slip_for(span typed, span name) {
    while (typed.size && name.size && ascii_lower(typed.data[0]) == name.data[0]) {
        typed = span_after(typed, 1);
        name = span_after(name, 1);
    }
    while (typed.size && name.size &&
           ascii_lower(typed.data[typed.size - 1]) == name.data[name.size - 1]) {
        typed.size--;
        name.size--;
    }
    if (typed.size == 2 && name.size == 2)
        return ascii_lower(typed.data[0]) == name.data[1] &&
               ascii_lower(typed.data[1]) == name.data[0];
    return typed.size <= 1 && name.size <= 1;
}

static bool mentions(span heading, span name) {
    name = span_first(name, TELLING_LETTERS);
    for (; heading.size >= name.size; heading = span_after(heading, 1))
        if (span_agrees(span_first(heading, name.size), name))
            return true;
    return false;
}

column column_resembling(span heading) {
    heading = span_trim(heading);
    for (column which = COLUMN_LABEL; which < COLUMN_COUNT; which++) {
        span name = span_of_string(names[which]);
        if (is_slip_for(heading, name) || mentions(heading, name))
            return which;
    }
    return COLUMN_UNKNOWN;
}
