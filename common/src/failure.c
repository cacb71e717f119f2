#include "common/failure.h"

#include "common/text.h"

#include <errno.h>
#include <stdarg.h>
#include <stdio.h>

void failure_set(failure *why, int code, const char *format, ...) {
    if (why->code != FAILURE_NONE)
        return;
    why->code = code;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(why->message, sizeof why->message, format, arguments);
    va_end(arguments);
}

void failure_replace(failure *why, int code, const char *format, ...) {
    why->code = code;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(why->message, sizeof why->message, format, arguments);
    va_end(arguments);
}

void failure_prefix(failure *why, const char *format, ...) {
    failure cause = *why;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(why->message, sizeof why->message, format, arguments);
    va_end(arguments);
    size_t used = strlen(why->message);
    snprintf(why->message + used, sizeof why->message - used, "%s", cause.message);
}

int failure_code_of_status(trawl_status status) {
    switch (status) {
    case TRAWL_ERROR_MEMORY:
    case TRAWL_ERROR_LIMIT:
        return FAILURE_RESOURCE_EXHAUSTED;
    case TRAWL_ERROR_ARGUMENT:
    case TRAWL_ERROR_PATTERN:
        return FAILURE_INVALID_ARGUMENT;
    case TRAWL_ERROR_DAMAGED:
        return FAILURE_DATA_LOSS;
    default:
        return FAILURE_INTERNAL;
    }
}

void failure_set_engine(failure *why, const trawl_error *error) {
    failure_set(why, failure_code_of_status(error->status), "%s", error->message);
}

void failure_set_system(failure *why, int number, const char *action, const char *path) {
    bool exhausted = number == ENOSPC || number == EDQUOT || number == EFBIG || number == ENOMEM;
    char meaning[128];
    failure_set(why, exhausted ? FAILURE_RESOURCE_EXHAUSTED : FAILURE_INTERNAL,
                "cannot %s '%s': %s", action, text_show(path).text,
                strerror_r(number, meaning, sizeof meaning));
}
