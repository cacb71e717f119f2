#include "options.h"

#include "error.h"
#include "wire/convert.h"

#include <inttypes.h>

static trawl_client_status check_enum(const char *field, int value, int highest,
                                      trawl_client_error *error) {
    if (value < 0 || value > highest)
        return tc_fail(error, TRAWL_CLIENT_INVALID_ARGUMENT, "%s is %d; it must be 0 to %d", field,
                       value, highest);
    return TRAWL_CLIENT_OK;
}

static trawl_client_status check_decode(uint64_t decode, trawl_client_error *error) {
    if (decode & ~(uint64_t)WIRE_DECODE_BITS)
        return tc_fail(error, TRAWL_CLIENT_INVALID_ARGUMENT,
                       "decode is %#" PRIx64 "; it may have only the bits of %#x", decode,
                       (unsigned)WIRE_DECODE_BITS);
    return TRAWL_CLIENT_OK;
}

static trawl_client_status check_tags(const char *const *tags, size_t count,
                                      trawl_client_error *error) {
    for (size_t index = 0; index < count; index++)
        if (!tags || !tags[index])
            return tc_fail(error, TRAWL_CLIENT_INVALID_ARGUMENT, "tags[%zu] is NULL", index);
    return TRAWL_CLIENT_OK;
}

trawl_client_status tc_scan_options(const trawl_client_scan_options *options,
                                    Trawl__V1__ScanOptions *message, trawl_client_error *error) {
    trawl_client_scan_options known;
    trawl_client_status status =
        tc_read_struct(&known, sizeof known, options, "trawl_client_scan_options", error);
    if (status == TRAWL_CLIENT_OK)
        status = check_enum("mode", (int)known.mode, TRAWL_MODE_FIRST, error);
    if (status == TRAWL_CLIENT_OK)
        status = check_enum("unit", (int)known.unit, TRAWL_UNIT_UTF16, error);
    if (status == TRAWL_CLIENT_OK)
        status = check_decode(known.decode, error);
    if (status != TRAWL_CLIENT_OK)
        return status;
    const trawl_scan_options shared = {.struct_size = sizeof shared,
                                       .mode = known.mode,
                                       .unit = known.unit,
                                       .max_matches = known.max_matches,
                                       .tags = known.tags,
                                       .tag_count = known.tag_count,
                                       .decode = known.decode};
    wire_scan_options_to_message(&shared, message);
    message->counts_only = known.counts_only != 0;
    message->include_text = known.include_text != 0;
    message->max_reply_bytes = known.max_reply_bytes;
    return check_tags(known.tags, known.tag_count, error);
}

trawl_client_status tc_rewrite_options(const trawl_rewrite_options *options,
                                       Trawl__V1__ReplaceOptions *message,
                                       trawl_client_error *error) {
    trawl_rewrite_options known;
    trawl_client_status status =
        tc_read_struct(&known, sizeof known, options, "trawl_rewrite_options", error);
    if (status == TRAWL_CLIENT_OK)
        status = check_enum("action", (int)known.action, TRAWL_ACTION_REDACT, error);
    if (status == TRAWL_CLIENT_OK)
        status = check_enum("masking", (int)known.masking, TRAWL_MASK_RUNS, error);
    if (status == TRAWL_CLIENT_OK)
        status = check_decode(known.decode, error);
    if (status != TRAWL_CLIENT_OK)
        return status;
    wire_rewrite_options_to_message(&known, message);
    return check_tags(known.tags, known.tag_count, error);
}
