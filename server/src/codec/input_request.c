#include "codec/input_request.h"

#include "codec/reader.h"

#include <inttypes.h>

enum {
    FIELD_SET = 1,
    FIELD_DATA = 2,
    FIELD_OPTIONS = 3
};

/* A message that appears twice is merged, which is what joining the two encodings does. */
static bool add_options(byte_buffer *options, const field *next, failure *why) {
    if (!field_expect(next, WIRE_BYTES, "options", why))
        return false;
    if (next->bytes.size == 0)
        return true;
    if (!byte_buffer_reserve(options, next->bytes.size))
        return fail_memory(why);
    rope_copy(next->bytes, options->data + options->size);
    options->size += next->bytes.size;
    return true;
}

static bool add_other(input_request *self, const field *next, failure *why) {
    if (next->number == FIELD_SET)
        return field_copy_string(next, "set", self->set, sizeof self->set, why);
    return next->number != FIELD_OPTIONS || add_options(&self->options, next, why);
}

bool input_request_decode(input_request *self, rope message, uint64_t max_documents, failure *why) {
    self->set[0] = '\0';
    self->data = rope_of_bytes("", 0);
    self->document_count = self->options.size = 0;
    self->unread = message;
    for (size_t others = 0; message.size > 0;) {
        field next;
        if (!field_read(&message, &next, why))
            return false;
        if (next.number == FIELD_DATA) {
            if (!field_expect(&next, WIRE_BYTES, "data", why))
                return false;
            if (++self->document_count > max_documents)
                return fail(why, RESOURCE_EXHAUSTED,
                            "documents has more than %" PRIu64
                            " entries, which is the limit (--max-documents)",
                            max_documents);
            self->data = next.bytes;
        } else if (++others > MAX_OTHER_FIELDS) {
            return fail(why, RESOURCE_EXHAUSTED,
                        "the request has more than %d fields besides its input, the limit",
                        MAX_OTHER_FIELDS);
        } else if (!add_other(self, &next, why)) {
            return false;
        }
    }
    return true;
}

rope input_request_next_document(input_request *self) {
    static _Thread_local failure impossible; /* the message has been read once already */
    field next = {0};
    while (field_read(&self->unread, &next, &impossible) && next.number != FIELD_DATA)
        continue;
    return next.bytes;
}
