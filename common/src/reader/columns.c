#include "reader/columns.h"

static const char *const names[COLUMN_COUNT] = {
    "pattern", "label", "tags", "case", "boundary", "replacement", "encodings", "exception"};

/* A heading such as "replace with" or "case_mode" begins with this many letters of a name. */
enum {
    TELLING_LETTERS = 7
};

const char *column_chosen_name(const pattern_options *options, column which) {
    switch (which) {
    case COLUMN_PATTERN:
        return options->pattern_column;
    case COLUMN_LABEL:
        return options->label_column;
    case COLUMN_REPLACEMENT:
        return options->replacement_column;
    default:
        return NULL;
    }
}

const char *column_name(const pattern_options *options, column which) {
    const char *chosen = column_chosen_name(options, which);
    return chosen ? chosen : names[which];
}

const char *column_usual_name(column which) {
    return names[which];
}

static span singular(span word) {
    return word.size && ascii_lower(word.data[word.size - 1]) == 's'
               ? span_first(word, word.size - 1)
               : word;
}

column_set columns_of_heading(const pattern_options *options, span heading) {
    heading = span_trim(heading);
    column_set by_flag = 0;
    column_set by_name = 0;
    for (column which = COLUMN_PATTERN; which < COLUMN_COUNT; which++) {
        const char *chosen = column_chosen_name(options, which);
        if (chosen && span_agrees(heading, span_trim(span_of_string(chosen))))
            by_flag |= 1U << which;
        else if (!chosen && span_agrees(singular(heading), singular(span_of_string(names[which]))))
            by_name |= 1U << which;
    }
    /* With --label-column tags, that column no longer gives tags. The patterns cannot be spared. */
    return by_flag ? by_flag | (by_name & 1U << COLUMN_PATTERN) : by_name;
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
        if (is_slip_for(heading, name) || (which < COLUMN_FIRST_LATE && mentions(heading, name)))
            return which;
    }
    return COLUMN_UNKNOWN;
}
