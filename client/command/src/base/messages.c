#include "base/messages.h"

#include <stdarg.h>
#include <stdio.h>

#include "base/progress.h"

bool complain(const char *format, ...) {
    char message[2048];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(message, sizeof message, format, arguments);
    va_end(arguments);

    progress_hide();
    fprintf(stderr, "trawl: %s\n", message);
    progress_release();
    return false;
}
