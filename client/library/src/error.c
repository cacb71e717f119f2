#include "error.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

enum {
    MAX_STRUCT_BYTES = 4096
};

const char *trawl_client_status_name(trawl_client_status status) {
    switch (status) {
#define NAME_CASE(name, value)                                                                     \
    case TRAWL_CLIENT_##name:                                                                      \
        return #name;
        TRAWL_CLIENT_STATUS_LIST(NAME_CASE)
    }
    return "UNKNOWN";
}

void tc_describe(trawl_client_error *error, trawl_client_status status, const char *format, ...) {
    if (!error)
        return;
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(error->message, sizeof error->message, format, arguments);
    va_end(arguments);
    error->status = status;
    for (unsigned char *at = (unsigned char *)error->message; *at; at++)
        if (at[0] == 0xc2 && at[1] >= 0x80 && at[1] < 0xa0) /* a C1 control in UTF-8 */
            at[0] = at[1] = '?';
        else if (*at < ' ' || *at == 0x7f)
            *at = '?';
}

trawl_client_status tc_read_struct(void *known, size_t known_size, const void *given,
                                   const char *type, trawl_client_error *error) {
    size_t size = given ? *(const size_t *)given : 0;
    if (given && (size < sizeof size || size > MAX_STRUCT_BYTES))
        return tc_fail(error, TRAWL_CLIENT_INVALID_ARGUMENT,
                       "%s.struct_size is %zu, not %zu: use its _INIT macro", type, size,
                       known_size);
    const unsigned char *bytes = given;
    for (; size > known_size; size--)
        if (bytes[size - 1])
            return tc_fail(error, TRAWL_CLIENT_UNIMPLEMENTED,
                           "%s sets byte %zu, a field from a later release of libtrawl-client",
                           type, size - 1);
    memset(known, 0, known_size);
    if (given)
        memcpy(known, given, size);
    return TRAWL_CLIENT_OK;
}
