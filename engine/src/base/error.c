#include "base/error.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

enum {
    MAX_STRUCT_BYTES = 4096 /* anything larger is an uninitialised struct_size */
};

#define TEXT_OF(number) #number
#define VERSION_TEXT(major, minor, patch) TEXT_OF(major) "." TEXT_OF(minor) "." TEXT_OF(patch)

const char *trawl_version(void) {
    return VERSION_TEXT(TRAWL_VERSION_MAJOR, TRAWL_VERSION_MINOR, TRAWL_VERSION_PATCH);
}

const char *trawl_status_text(trawl_status status) {
    switch (status) {
#define STATUS_CASE(name, value, text)                                                             \
    case name:                                                                                     \
        return text;
        TRAWL_STATUS_LIST(STATUS_CASE)
    }
    return "unknown status";
}

trawl_status tw_fail(trawl_error *error, trawl_status status, const char *format, ...) {
    if (error) {
        va_list arguments;
        va_start(arguments, format);
        error->status = status;
        (void)vsnprintf(error->message, sizeof error->message, format, arguments);
        va_end(arguments);
    }
    return status;
}

static trawl_status read_struct_size(const void *given, size_t *given_size, size_t known_size,
                                     const char *type, trawl_error *error) {
    memcpy(given_size, given, sizeof *given_size);
    if (*given_size < sizeof *given_size || *given_size > MAX_STRUCT_BYTES)
        return tw_fail(error, TRAWL_ERROR_ARGUMENT,
                       "%s.struct_size is %zu, not %zu: set the struct up with its _INIT macro",
                       type, *given_size, known_size);
    return TRAWL_OK;
}

trawl_status tw_read_struct(void *known, size_t known_size, const void *given, const char *type,
                            trawl_error *error) {
    memset(known, 0, known_size);
    if (!given)
        return TRAWL_OK;
    size_t given_size;
    trawl_status status = read_struct_size(given, &given_size, known_size, type, error);
    if (status != TRAWL_OK)
        return status;
    for (size_t at = known_size; at < given_size; at++)
        if (((const unsigned char *)given)[at])
            return tw_fail(error, TRAWL_ERROR_VERSION,
                           "%s sets a field at byte %zu, but libtrawl %s knows only %zu bytes",
                           type, at, trawl_version(), known_size);
    memcpy(known, given, given_size < known_size ? given_size : known_size);
    return TRAWL_OK;
}

trawl_status tw_write_struct(void *given, const void *known, size_t known_size, const char *type,
                             trawl_error *error) {
    size_t given_size;
    trawl_status status = read_struct_size(given, &given_size, known_size, type, error);
    if (status != TRAWL_OK)
        return status;
    if (given_size > known_size)
        memset(given, 0, given_size);
    memcpy(given, known, given_size < known_size ? given_size : known_size);
    memcpy(given, &given_size, sizeof given_size);
    return TRAWL_OK;
}

trawl_status tw_check_enum(int value, int highest, const char *field, trawl_error *error) {
    if (value < 0 || value > highest)
        return tw_fail(error, TRAWL_ERROR_ARGUMENT, "%s is %d; it must be 0 to %d", field, value,
                       highest);
    return TRAWL_OK;
}
