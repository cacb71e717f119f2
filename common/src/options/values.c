/* The setters that options.h declares. */
#include "common/options.h"

#include "common/clock.h"
#include "common/text.h"
#include "options/words.h"

#include <errno.h>
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

#define MOST_SECONDS 1e9

bool string_list_add(string_list *list, const char *item, failure *why) {
    /* The capacity is the count rounded up to a power of two. */
    if ((list->count & (list->count - 1)) == 0) {
        size_t capacity = list->count == 0 ? 1 : list->count * 2;
        const char **items = realloc(list->items, capacity * sizeof *items);
        if (!items)
            return fail_because(why, "out of memory");
        list->items = items;
    }
    list->items[list->count++] = item;
    return true;
}

void string_list_free(string_list *list) {
    free(list->items);
    *list = (string_list){0};
}

bool option_flag(const option_spec *option, const char *value, void *field, failure *why) {
    bool on = !value || position_in(WORDS_FOR_ON, value) >= 0;
    if (!on && position_in(WORDS_FOR_OFF, value) < 0)
        return fail_argument(why, "--%s takes 1, 0, true or false, not '%s'", option->name,
                             text_show(value).text);
    *(bool *)field = on;
    return true;
}

bool option_text(const option_spec *option, const char *value, void *field, failure *why) {
    (void)option;
    (void)why;
    *(const char **)field = value;
    return true;
}

bool option_name(const option_spec *option, const char *value, void *field, failure *why) {
    return *value ? option_text(option, value, field, why)
                  : fail_argument(why, "--%s must not be empty", option->name);
}

bool option_texts(const option_spec *option, const char *value, void *field, failure *why) {
    (void)option;
    return string_list_add(field, value, why);
}

/* The power of two that a size's ending stands for, or -1. */
static int unit_shift(const char *ending) {
    int position = position_in("|K|M|G||Ki|Mi|Gi|B|KiB|MiB|GiB", ending);
    return position < 0 ? -1 : position % 4 * 10;
}

static bool parse_number(const option_spec *option, const char *value, uint64_t least, bool is_size,
                         uint64_t *result, failure *why) {
    uint64_t most = option->most ? option->most : UINT64_MAX;
    char *ending;
    errno = 0;
    uint64_t number = strtoull(value, &ending, 10);
    bool is_number = value[0] >= '0' && value[0] <= '9' && errno == 0;
    int shift = is_size || !*ending ? unit_shift(ending) : -1;
    if (!is_number || shift < 0 || number > most >> shift || number << shift < least)
        return fail_argument(why, "--%s takes %s from %" PRIu64 " to %" PRIu64 "%s, not '%s'",
                             option->name, is_size ? "a size" : "a whole number", least, most,
                             is_size ? " bytes, which may end in K, M or G" : "",
                             text_show(value).text);
    *result = number << shift;
    return true;
}

bool option_number(const option_spec *option, const char *value, void *field, failure *why) {
    return parse_number(option, value, option->least, false, field, why);
}

bool option_count(const option_spec *option, const char *value, void *field, failure *why) {
    return parse_number(option, value, option->least ? option->least : 1, false, field, why);
}

bool option_size(const option_spec *option, const char *value, void *field, failure *why) {
    return parse_number(option, value, option->least, true, field, why);
}

/* Such as "1.5" or "1.5s". Negative for anything else. */
static double parse_seconds(const char *value) {
    char *ending;
    double seconds = strtod(value, &ending);
    return ending != value && position_in("|s", ending) >= 0 && seconds >= 0 ? seconds : -1;
}

bool option_seconds(const option_spec *option, const char *value, void *field, failure *why) {
    double seconds = parse_seconds(value);
    if (seconds <= 0 || seconds > MOST_SECONDS)
        return fail_argument(why, "--%s takes a number of seconds above 0 and up to %.0f, not '%s'",
                             option->name, MOST_SECONDS, text_show(value).text);
    *(double *)field = seconds;
    return true;
}

bool option_duration(const option_spec *option, const char *value, void *field, failure *why) {
    double seconds = parse_seconds(value);
    double least = (double)option->least / 1000;
    double most = option->most ? (double)option->most / 1000 : MOST_SECONDS;
    if (seconds < least || seconds > most)
        return fail_argument(why, "--%s takes a number of seconds from %g to %.0f, not '%s'",
                             option->name, least, most, text_show(value).text);
    *(nanoseconds *)field = (nanoseconds)(seconds * SECOND);
    return true;
}

bool option_choice(const option_spec *option, const char *value, void *field, failure *why) {
    int position = position_in(option->value, value);
    if (position < 0)
        return fail_argument(why, "--%s takes one of %s, not '%s'", option->name, option->value,
                             text_show(value).text);
    memcpy(field, &position, sizeof position);
    return true;
}
