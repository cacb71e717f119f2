#include "input/name_rules.h"

#include <fnmatch.h>
#include <limits.h>
#include <stdio.h>
#include <string.h>

bool name_rules_add(const option_spec *option, const char *value, void *field, failure *why) {
    name_rules *rules = field;
    return string_list_add(&rules->items, option->name, why) &&
           string_list_add(&rules->items, value, why);
}

void name_rules_free(name_rules *rules) {
    string_list_free(&rules->items);
}

static bool fits(const char *glob, const char *name) {
    for (const char *next = name; *next != '\0'; next++) {
        bool begins_name = next == name || (next[-1] == '/' && *next != '/');
        if (begins_name && fnmatch(glob, next, 0) == 0)
            return true;
    }
    return false;
}

/* A shell completes a folder's name with a slash, which the glob is not meant to need. */
static bool fits_folder(const char *glob, const char *name) {
    size_t length = strlen(glob);
    while (length > 1 && glob[length - 1] == '/')
        length--;
    char bare[PATH_MAX];
    snprintf(bare, sizeof bare, "%.*s", (int)length, glob);
    return fits(bare, name);
}

/* The last rule that fits decides. If none does, a file is read unless the first is --include. */
bool name_rules_admit(const name_rules *rules, const char *name, bool is_folder) {
    bool is_admitted = true;
    for (size_t i = rules->items.count; i > 0; i -= 2) {
        const char *kind = rules->items.items[i - 2];
        const char *glob = rules->items.items[i - 1];
        if (is_folder != (strcmp(kind, "exclude-dir") == 0))
            continue;
        bool includes = strcmp(kind, "include") == 0;
        if (is_folder ? fits_folder(glob, name) : fits(glob, name))
            return includes;
        is_admitted = !includes;
    }
    return is_admitted;
}
