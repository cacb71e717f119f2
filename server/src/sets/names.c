#include "sets/names.h"

#include <common/set_id.h>
#include <common/text.h>
#include <ctype.h>

static const char *fault_of(const char *name) {
    if (!isalnum((unsigned char)*name))
        return "starts with an ASCII letter or digit";
    for (const char *next = name; *next; next++)
        if (!isalnum((unsigned char)*next) && !strchr("._-", *next))
            return "has only ASCII letters, digits, '.', '_' and '-'";
    return set_id_is_valid(name) ? "must not look like an id" : NULL;
}

bool name_check(const char *name, const char *field, failure *why) {
    if (strlen(name) > MAX_NAME_BYTES)
        return fail(why, INVALID_ARGUMENT, "%s has %zu bytes, but the limit is %d", field,
                    strlen(name), MAX_NAME_BYTES);
    const char *fault = fault_of(name);
    return !fault || fail(why, INVALID_ARGUMENT, "%s is '%s', but a name %s", field,
                          text_show(name).text, fault);
}
