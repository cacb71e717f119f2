/* --input-encoding, through iconv. */
#include <errno.h>
#include <stdlib.h>

#include "common/charset.h"
#include "common/text.h"
#include "input/charsets.h"

#define REPLACEMENT "\xef\xbf\xbd"

typedef struct conversion {
    iconv_t converter;
    size_t unit_bytes; /* what to skip of a sequence that is no character */
    uint64_t *replaced;
} conversion;

/* Returns 0 or an errno value. With `flush`, gives what is held back in case an accent follows. */
static int convert_some(iconv_t converter, transfer *work, bool flush) {
    char *from = (char *)work->from;
    char *to = (char *)work->to;
    size_t result = iconv(converter, flush ? NULL : &from, &work->from_size, &to, &work->to_size);
    work->from = (const uint8_t *)from;
    work->to = (uint8_t *)to;
    return result == (size_t)-1 ? errno : 0;
}

/* The fewest NUL bytes that make a character: 2 in UTF-16, 4 in UTF-32, and else 1. */
static size_t measure_unit(iconv_t converter) {
    size_t size = 1;
    for (; size < 4; size *= 2) {
        uint8_t made[READ_LEAST_BYTES];
        transfer work = {(const uint8_t *)"\0\0", size, made, sizeof made};
        if (convert_some(converter, &work, false) != EINVAL)
            break;
    }
    iconv(converter, NULL, NULL, NULL, NULL);
    return size;
}

static bool decode(void *handle, transfer *work, bool is_last, failure *why) {
    (void)why;
    conversion *self = handle;
    while (work->from_size > 0) {
        int cause = convert_some(self->converter, work, false);
        if (cause == 0)
            break;
        if (cause == E2BIG || (cause == EINVAL && !is_last) || work->to_size < strlen(REPLACEMENT))
            return true;
        memcpy(work->to, REPLACEMENT, sizeof REPLACEMENT - 1);
        size_t skipped = self->unit_bytes < work->from_size ? self->unit_bytes : work->from_size;
        transfer_advance(work, skipped, strlen(REPLACEMENT));
        ++*self->replaced;
    }
    if (is_last)
        convert_some(self->converter, work, true);
    return true;
}

static void close_conversion(void *handle) {
    conversion *self = handle;
    iconv_close(self->converter);
    free(self);
}

byte_source *converted_source_new(byte_source *below, const char *encoding, uint64_t *replaced,
                                  failure *why) {
    static const decoder method = {decode, close_conversion};
    conversion *self = malloc(sizeof *self);
    if (self != NULL && !charset_open(&self->converter, encoding)) {
        free(self);
        fail_because(why, "this system cannot convert from %s", text_show(encoding).text);
        return NULL;
    }
    if (self != NULL) {
        self->unit_bytes = measure_unit(self->converter);
        self->replaced = replaced;
    }
    return decoded_source_new(below, &method, self, why);
}
