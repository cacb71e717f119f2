/* The setters that options.h declares. */
#include <errno.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "base/messages.h"
#include "base/options.h"
#include "common/text.h"

#define MAX_SECONDS 1e9

bool string_list_add(string_list *list, const char *item) {
    /* The capacity is the count rounded up to a power of two. */
    if ((list->count & (list->count - 1)) == 0) {
        size_t capacity = list->count == 0 ? 1 : list->count * 2;
        const char **items = realloc(list->items, capacity * sizeof *items);
        if (items == NULL)
            return complain("out of memory");
        list->items = items;
    }
    list->items[list->count++] = item;
    return true;
}

void string_list_free(string_list *list) {
    free(list->items);
    *list = (string_list){0};
}

bool option_flag(const option_spec *option, const char *value, void *field) {
    (void)option;
    (void)value;
    *(bool *)field = true;
    return true;
}

bool option_text(const option_spec *option, const char *value, void *field) {
    (void)option;
    *(const char **)field = value;
    return true;
}

bool option_texts(const option_spec *option, const char *value, void *field) {
    (void)option;
    return string_list_add(field, value);
}

bool option_count(const option_spec *option, const char *value, void *field) {
    char *end = NULL;
    errno = 0;
    uint64_t count = strtoull(value, &end, 10);
    if (value[0] < '0' || value[0] > '9' || *end != '\0' || errno != 0 || count == 0) {
        return complain("--%s takes a whole number from 1 to %" PRIu64 ", not '%s'", option->name,
                        UINT64_MAX, text_show(value).text);
    }
    *(uint64_t *)field = count;
    return true;
}

bool option_seconds(const option_spec *option, const char *value, void *field) {
    char *end = NULL;
    double seconds = strtod(value, &end);
    if (*end != '\0' || !(seconds > 0 && seconds <= MAX_SECONDS)) {
        return complain("--%s takes a number of seconds above 0 and up to %.0f, not '%s'",
                        option->name, MAX_SECONDS, text_show(value).text);
    }
    *(double *)field = seconds;
    return true;
}

bool option_choice(const option_spec *option, const char *value, void *field) {
    const char *choice = option->value;
    for (int position = 0; *choice != '\0'; position++) {
        size_t length = strcspn(choice, "|");
        if (strlen(value) == length && strncmp(choice, value, length) == 0) {
            memcpy(field, &position, sizeof position);
            return true;
        }
        choice += length + (choice[length] == '|');
    }
    return complain("--%s takes one of %s, not '%s'", option->name, option->value,
                    text_show(value).text);
}
