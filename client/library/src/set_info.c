#include "set_info.h"

#include "error.h"
#include "wire/buffers.h"

#include <stdbool.h>
#include <stdlib.h>

typedef struct owned_info {
    trawl_client_set_info info;
    void *reply;
} owned_info;

trawl_client_set_info tc_set_info_view(const Trawl__V1__PatternSet *message) {
    bool known = (unsigned)message->source <= TRAWL_CLIENT_SOURCE_FILE;
    return (trawl_client_set_info){.id = message->id,
                                   .name = *message->name ? message->name : NULL,
                                   .version = message->version,
                                   .pattern_count = message->pattern_count,
                                   .bytes = message->bytes,
                                   .max_match_bytes = message->max_match_bytes,
                                   .strategy = message->strategy,
                                   .reason = message->strategy_reason,
                                   .has_replacements = message->has_replacements,
                                   .source = known ? (trawl_client_source)message->source
                                                   : TRAWL_CLIENT_SOURCE_UNKNOWN};
}

trawl_client_status tc_set_info_adopt(void *reply, const Trawl__V1__PatternSet *message,
                                      trawl_client_set_info **info, trawl_client_error *error) {
    owned_info *owned = message && info ? malloc(sizeof *owned) : NULL;
    if (owned) {
        *owned = (owned_info){tc_set_info_view(message), reply};
        *info = &owned->info;
        return TRAWL_CLIENT_OK;
    }
    wire_free(reply);
    if (!message)
        return tc_fail_reply(error, "describes no set");
    return info ? tc_fail_memory(error) : TRAWL_CLIENT_OK;
}

void trawl_client_set_info_free(trawl_client_set_info *info) {
    if (info)
        wire_free(((owned_info *)info)->reply);
    free(info);
}
