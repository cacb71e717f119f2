/* The options in a request's query string. They are read through the tables of common/options.h,
 * so their values are spelled as the command's are. */
#ifndef SERVER_HTTP_PARAMETERS_H
#define SERVER_HTTP_PARAMETERS_H

#include "http/request.h"

#include <common/options.h>
#include <common/pattern_file.h>

/* Which options a route takes. */
enum {
    TAKES_SCAN = 1 << 0,
    TAKES_REPLACE = 1 << 1,
    TAKES_REDACT = 1 << 2,
    TAKES_LIST = 1 << 3, /* how patterns are read */
    TAKES_FILE = 1 << 4, /* how a file of them is */
    TAKES_PAGE = 1 << 5,
    TAKES_DETAIL = 1 << 6,
    TAKES_VERSION = 1 << 7
};

typedef struct parameters {
    trawl_mode mode;
    trawl_unit offset_unit;
    uint64_t max_matches;
    uint64_t max_reply_bytes;
    bool counts_only;
    bool include_text;
    string_list tags; /* it owns these strings; the others are the connection's */
    uint32_t decode;

    trawl_action action;
    trawl_masking masking;
    const char *replacement;

    pattern_options list;
    string_list exceptions;

    uint64_t page_size;
    const char *page_token;
    const char *tag;
    bool hex;
    uint64_t expected_version;
} parameters;

/* Fails the request for an option that is not among `takes`, or a bad value. Free the result
 * whether it fails or not. */
bool parameters_read(parameters *self, http_request *request, unsigned takes);
void parameters_free(parameters *self);

#endif
