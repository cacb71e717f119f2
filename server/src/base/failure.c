#include "base/failure.h"

#include <common/text.h>
#include <errno.h>
#include <stdarg.h>
#include <stdio.h>

void failure_set(failure *why, grpc_status_code code, const char *format, ...) {
    if (why->code != GRPC_STATUS_OK)
        return;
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

void failure_set_engine(failure *why, const trawl_error *error) {
    grpc_status_code code = GRPC_STATUS_INTERNAL;
    if (error->status == TRAWL_ERROR_MEMORY || error->status == TRAWL_ERROR_LIMIT)
        code = GRPC_STATUS_RESOURCE_EXHAUSTED;
    else if (error->status == TRAWL_ERROR_ARGUMENT || error->status == TRAWL_ERROR_PATTERN)
        code = GRPC_STATUS_INVALID_ARGUMENT;
    else if (error->status == TRAWL_ERROR_DAMAGED)
        code = GRPC_STATUS_DATA_LOSS;
    failure_set(why, code, "%s", error->message);
}

void failure_set_system(failure *why, int number, const char *action, const char *path) {
    bool exhausted = number == ENOSPC || number == EDQUOT || number == EFBIG || number == ENOMEM;
    char meaning[128];
    failure_set(why, exhausted ? GRPC_STATUS_RESOURCE_EXHAUSTED : GRPC_STATUS_INTERNAL,
                "cannot %s '%s': %s", action, text_show(path).text,
                strerror_r(number, meaning, sizeof meaning));
}
