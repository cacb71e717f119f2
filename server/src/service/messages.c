#include "service/messages.h"

#include "codec/unpack.h"
#include "codec/writer.h"

#include <trawl/v1/matcher.pb-c.h>

enum {
    RESPONSE_SET = 1
};

void *read_small_request(rpc_call *call, const ProtobufCMessageDescriptor *type) {
    rope message;
    if (!rpc_read(call, &message))
        return NULL;
    return unpack_checked(type, message, SMALL_MESSAGE_BYTES, rpc_failure(call));
}

void write_set(byte_buffer *out, const set_view *view) {
    const trawl_set_info *info = trawl_set_describe(view->set->engine);
    Trawl__V1__PatternSet message = TRAWL__V1__PATTERN_SET__INIT;
    message.id = view->set->id;
    message.name = (char *)view->name;
    message.version = view->version;
    message.pattern_count = info->pattern_count;
    message.bytes = info->bytes;
    message.strategy = (char *)info->strategy;
    message.strategy_reason = (char *)info->reason;
    message.max_match_bytes = info->max_match_bytes;
    message.source = (Trawl__V1__SetSource)view->source;
    message.has_replacements = view->set->has_replacements;
    write_message(out, RESPONSE_SET, &message.base);
}
